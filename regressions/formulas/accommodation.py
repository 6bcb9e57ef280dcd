"""Accommodation, by space, by material or by unit. The rates themselves are in rates.py."""

from regressions.formulas.arithmetic import Num
from regressions.formulas.declaration import ACCOMMODATION_ITEM, formula
from regressions.formulas.sources import AHTS_250T, BULK_40K, BULK_100K, JUNCO, SUEZMAX, TUNA, quoted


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
