"""Accommodation, by space, by material or by unit. The rates themselves are in rates.py."""

from regressions.formulas.arithmetic import Num
from regressions.formulas.declaration import ACCOMMODATION_ITEM, formula
from regressions.formulas.sources import (
    AHTS_250T,
    BULK_40K,
    BULK_100K,
    JUNCO,
    SUEZMAX,
    TUNA,
    WATSON_BOOK,
    quoted,
)


@formula(ACCOMMODATION_ITEM, source=quoted(JUNCO, TUNA, AHTS_250T, SUEZMAX))
def accommodation_space(area_m2: Num, space_kg_m2: Num) -> Num:
    """A fitted-out space, by its floor area.

    Lockers count as dry stores.
    """
    return area_m2 * space_kg_m2 / 1000


@formula(ACCOMMODATION_ITEM, source=quoted(JUNCO, BULK_40K, BULK_100K))
def accommodation_material(area_m2: Num, material_kg_m2: Num) -> Num:
    """A lining or covering, by the area that it covers."""
    return area_m2 * material_kg_m2 / 1000


@formula(ACCOMMODATION_ITEM, source=quoted(JUNCO, BULK_40K, BULK_100K))
def accommodation_unit(count: Num, unit_t: Num) -> Num:
    """Cabins or toilets, by their number."""
    return count * unit_t


@formula(
    ACCOMMODATION_ITEM,
    source=f"{WATSON_BOOK}, page 128",
    evidence="text",
    caution="It includes the steel of the house. Leave that out of the steel group.",
)
def accommodation_block(house_volume_m3: Num, *, k: float = 0.13) -> Num:
    """A steel house, fitted out to the standard of a cargo ship, by Watson.

    The centre of a tier is 0.6 of its height above its deck.
    """
    return k * house_volume_m3
