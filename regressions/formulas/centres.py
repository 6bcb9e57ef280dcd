"""Centres of gravity of the weight groups."""

from regressions.formulas.arithmetic import Num, interp, maximum
from regressions.formulas.declaration import MACHINERY_KG, OUTFIT_KG, STEEL_KG, STEEL_LCG, formula
from regressions.formulas.sources import (
    AHTS_250T,
    ALVARINO,
    BULK_40K,
    BULK_100K,
    GARCIA_GARCES,
    PARSONS,
    SUEZMAX,
    TUNA,
    implemented,
    quoted,
)
from warehouse.ship_types import AHTS, BULK_CARRIER, GENERAL_CARGO, REEFER, TANKER, TUNA_SEINER

_SUM_IS_LOW = (
    "Give the erections as items of their own. Without them, hull, machinery and outfit by Kupras and "
    "Parsons gave a lightship KG 10 to 46 % too low on six built ships, which is on the unsafe side."
)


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


@formula(
    STEEL_KG,
    source=implemented("Kupras"),
    evidence="programs",
    judged="Lightship uses L/B in the second term, as two programs do. Another has L/D there.",
    caution=_SUM_IS_LOW,
)
def steel_kg_kupras(
    lpp_m: Num, beam_m: Num, depth_m: Num, block_coefficient: Num, *,
    offset: float = 46.6, k: float = 0.135, k_slender: float = 0.008, k_short: float = 0.001,
) -> Num:  # fmt: skip
    """Steel KG of a cargo ship's hull without erections, by Kupras.

    The last term, for ships under 120 m, was found in one program only. It is at most 0.2 % of the depth.
    """
    return depth_m * (
        0.01 * (offset + k * (0.81 - block_coefficient) * (lpp_m / depth_m) ** 2)
        + k_slender * (lpp_m / beam_m - 6.5)
        + k_short * maximum(1 - (lpp_m - 60) / 60, 0)
    )


@formula(STEEL_LCG, source=implemented(PARSONS), evidence="programs")
def steel_lcg_parsons(lpp_m: Num, buoyancy_centre_m: Num, *, aft_pct: float = 0.15) -> Num:
    """Steel LCG of a hull without erections, by Parsons."""
    return buoyancy_centre_m - aft_pct * lpp_m / 100


@formula(MACHINERY_KG, source=implemented(PARSONS), evidence="programs", caution=_SUM_IS_LOW)
def machinery_kg_parsons(double_bottom_height_m: Num, engine_room_top_m: Num, *, k: float = 0.35) -> Num:
    """Machinery KG, by Parsons."""
    return double_bottom_height_m + k * (engine_room_top_m - double_bottom_height_m)


@formula(OUTFIT_KG, source=implemented("Kupras"), evidence="programs", caution=_SUM_IS_LOW)
def outfit_kg_kupras(lpp_m: Num, depth_m: Num, *, short: float = 1.25, long: float = 2.5) -> Num:
    """Outfit KG, by Kupras."""
    return depth_m + interp(lpp_m, (125, 250), (short, long))
