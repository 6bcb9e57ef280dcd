"""Weight and centres of the whole lightship."""

from regressions.formulas.arithmetic import KW_PER_HP, Num
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP, formula
from regressions.formulas.sources import (
    BULK_40K,
    BULK_100K,
    JUNCO,
    SEN_YANG,
    SEN_YANG_HULLS,
    TUNA,
    WATSON_BOOK,
    quoted,
)
from warehouse.ship_types import BULK_CARRIER, TUNA_SEINER


@formula(LIGHTSHIP, ship_types=[TUNA_SEINER], source=quoted(JUNCO, TUNA))
def lightship_junco_tuna(cargo_volume_m3: Num, *, k: float = 3.92, a: float = 0.82) -> Num:
    """Lightship of a tuna seiner, by Junco.

    The volume is that of the fish wells.
    """
    return k * cargo_volume_m3**a


@formula(KG, ship_types=[TUNA_SEINER], source=quoted(JUNCO, TUNA))
def kg_junco_tuna(lpp_m: Num, depth_m: Num, *, k: float = 0.29, a: float = 1.91) -> Num:
    """Lightship KG of a tuna seiner, by Junco."""
    return k * depth_m * (1 + lpp_m / 100) ** a


@formula(LCG, ship_types=[TUNA_SEINER], source=quoted(JUNCO, TUNA))
def lcg_junco_tuna(lpp_m: Num, *, k: float = 0.48, offset: float = 4.6) -> Num:
    """Lightship LCG of a tuna seiner, by Junco."""
    return k * lpp_m - offset


@formula(LIGHTSHIP, ship_types=[BULK_CARRIER], source=quoted(JUNCO, BULK_40K, BULK_100K))
def lightship_junco_bulk(
    lpp_m: Num, beam_m: Num, depth_m: Num, power_kw: Num, *,
    k_steel: float = 0.0254, a: float = 1.5, b: float = 1, c: float = 0.5,
    k_machinery: float = 8, a_machinery: float = 0.49963,
    k_outfit: float = 0.11994, a_outfit: float = 0.99983,
) -> Num:  # fmt: skip
    """Lightship of a bulk carrier, by Junco.

    The three terms are steel, machinery and outfit. Give the power in kW: the formula converts it to hp.
    """
    hp = power_kw / KW_PER_HP
    return (
        k_steel * lpp_m**a * beam_m**b * depth_m**c
        + k_machinery * hp**a_machinery
        + k_outfit * (lpp_m * beam_m) ** a_outfit
    )


@formula(KG, ship_types=[BULK_CARRIER], source=quoted(JUNCO, BULK_40K))
def kg_junco_bulk(depth_m: Num, *, k: float = 0.9764, a: float = 0.83292) -> Num:
    """Lightship KG of a bulk carrier, by Junco."""
    return k * depth_m**a


@formula(LCG, ship_types=[BULK_CARRIER], source=quoted(JUNCO, BULK_40K))
def lcg_junco_bulk(lpp_m: Num, *, k: float = 0.43912) -> Num:
    """Lightship LCG of a bulk carrier, by Junco."""
    return k * lpp_m


@formula(LIGHTSHIP, ship_types=[BULK_CARRIER], valid=SEN_YANG_HULLS, source=SEN_YANG, evidence="programs")
def lightship_sen_yang(
    lpp_m: Num, beam_m: Num, depth_m: Num, block_coefficient: Num, power_kw: Num, *,
    k_steel: float = 0.034, a: float = 1.7, b: float = 0.7, c: float = 0.4,
    k_machinery: float = 0.17, k_outfit: float = 1,
) -> Num:  # fmt: skip
    """Lightship of a bulk carrier, by Sen and Yang.

    The three terms are their steel, machinery and outfit. It was made as a textbook example of optimisation.
    """
    return (
        k_steel * lpp_m**a * beam_m**b * depth_m**c * block_coefficient**0.5
        + k_machinery * power_kw**0.9
        + k_outfit * lpp_m**0.8 * beam_m**0.6 * depth_m**0.3 * block_coefficient**0.1
    )


@formula(KG, source=f"{WATSON_BOOK}, section 4.8.2", evidence="text")
def kg_from_parent(depth_m: Num, parent_lightship_kg_m: Num, parent_depth_m: Num) -> Num:
    """Lightship KG from a parent, by Watson.

    Take the parent's special items off first, and add those of the new ship afterwards. Watson advises it as
    a check even on a detailed sum.
    """
    return parent_lightship_kg_m * depth_m / parent_depth_m
