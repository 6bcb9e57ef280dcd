"""Centres of gravity of the weight groups."""

from regressions.formulas.arithmetic import Num
from regressions.formulas.declaration import MACHINERY_KG, STEEL_KG, STEEL_LCG, formula
from regressions.formulas.sources import (
    AHTS_250T,
    ALVARINO,
    BULK_40K,
    BULK_100K,
    GARCIA_GARCES,
    SUEZMAX,
    TUNA,
    quoted,
)
from warehouse.ship_types import AHTS, BULK_CARRIER, GENERAL_CARGO, REEFER, TANKER, TUNA_SEINER


@formula(STEEL_KG, ship_types=[BULK_CARRIER, TANKER], source=quoted(GARCIA_GARCES, BULK_40K, SUEZMAX))
def steel_kg_bulk(depth_m: Num, *, k: float = 0.41635, offset: float = 1.7306) -> Num:
    """Steel KG of a bulk carrier, also used for tankers."""
    return k * depth_m + offset


@formula(STEEL_LCG, ship_types=[BULK_CARRIER, TANKER], source=quoted(GARCIA_GARCES, BULK_40K, SUEZMAX))
def steel_lcg_bulk(lpp_m: Num, *, k: float = 0.48245, offset: float = 0.117) -> Num:
    """Steel LCG of a bulk carrier, also used for tankers."""
    return k * lpp_m + offset


@formula(STEEL_KG, ship_types=[REEFER, TUNA_SEINER], source=quoted(GARCIA_GARCES, TUNA))
def steel_kg_reefer(upper_depth_m: Num, *, k: float = 0.918, a: float = 0.86) -> Num:
    """Steel KG of a reefer, also used for tuna seiners."""
    return k * upper_depth_m**a


@formula(STEEL_LCG, ship_types=[REEFER, TUNA_SEINER], source=quoted(GARCIA_GARCES, TUNA))
def steel_lcg_reefer(lpp_m: Num, *, k: float = 0.943, a: float = 0.83) -> Num:
    """Steel LCG of a reefer, also used for tuna seiners."""
    return k * lpp_m**a


@formula(STEEL_KG, ship_types=[GENERAL_CARGO, AHTS], source=quoted(GARCIA_GARCES, AHTS_250T))
def steel_kg_cargo(depth_m: Num, *, k: float = 0.54747, offset: float = 1.1725) -> Num:
    """Steel KG of a cargo ship, also used for an AHTS."""
    return k * depth_m + offset


@formula(STEEL_LCG, ship_types=[GENERAL_CARGO, AHTS], source=quoted(GARCIA_GARCES, AHTS_250T))
def steel_lcg_cargo(lpp_m: Num, *, k: float = 0.44653, offset: float = 0.614) -> Num:
    """Steel LCG of a cargo ship, also used for an AHTS."""
    return k * lpp_m + offset


@formula(MACHINERY_KG, source=quoted(ALVARINO, BULK_40K, BULK_100K, AHTS_250T))
def machinery_kg(depth_m: Num, draught_m: Num, *, k_draught: float = 0.17, k_depth: float = 0.36) -> Num:
    """Machinery KG."""
    return k_draught * draught_m + k_depth * depth_m
