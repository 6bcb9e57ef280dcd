"""The space that an item fills when the design does not say. All sizes are Lightship's own judgement."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lightship.design.schema import Design, Item
from lightship.study.item_kinds import (
    folded_words,
    groups_named,
    has_word,
    is_catch_all,
    kind_of_formula,
    kinds_named,
)
from lightship.study.item_rows import ItemRow
from regressions.formulas import get_formula
from regressions.formulas.declaration import LIGHTSHIP, MACHINERY, OUTFIT, STEEL


class Space(NamedTuple):
    label: str
    length: float  # shares of Lpp, of the beam and of the depth
    breadth: float
    height: float


WHOLE = math.inf  # a length: from end to end
HULL = Space("Hull, as a coffin", WHOLE, 1, 1)
OFF_CENTRE_HULL = Space(
    "Hull, as a trapezoid", WHOLE, 1, 1
)  # its centre is too far from amidships for a coffin
THROUGHOUT = Space("Throughout the ship", WHOLE, 0.9, 0.9)
BOTH_ENDS = Space("At both ends", 0.06, 0.5, 0.1)
HOUSE = Space("House", 0.1, 0.8, 0.5)  # the length is that of the ship type's house
CARGO = Space("Cargo length", 0.65, 0.7, 0.2)
ENGINE_ROOM = Space("Engine room", 0.15, 0.6, 0.6)
MACHINE = Space("One machine", 0.05, 0.2, 0.3)
STRUCTURE = Space("Part of the hull", 0.02, 1, 1)
LOCAL = Space("Local", 0.02, 0.7, 0.1)

_SMALL, _LARGE = 0.001, 0.02  # shares of the lightship. The name of a small item is not read
_BY_KIND = {
    **dict.fromkeys(("main_engine_specific", "propeller", "thrusters", "shafting", "generators"), MACHINE),
    **dict.fromkeys(("steering_gear", "funnel", "navigation", "engine_seating", "towing_gear"), MACHINE),
    **dict.fromkeys(("machinery_remainder", "spares", "refrigeration", "engine_room_piping"), ENGINE_ROOM),
    **dict.fromkeys(("engine_room_tanks", "engine_room_gratings", "engine_room_other"), ENGINE_ROOM),
    **dict.fromkeys(("hatch_cover", "cargo_pumps", "deck_foam", "cathodic_ballast_tanks"), CARGO),
    "mooring": BOTH_ENDS,
    **dict.fromkeys(("accommodation", "air_conditioning", "doors", "lifesaving"), HOUSE),
    **dict.fromkeys(("paint", "cathodic_hull", "hull_piping", "electrical"), THROUGHOUT),
}
_WHOLE_GROUPS = {"steel": HULL, "machinery": ENGINE_ROOM, "outfit": THROUGHOUT, "accommodation": HOUSE}
_WHOLE_TARGETS = {LIGHTSHIP: HULL, STEEL: HULL, MACHINERY: ENGINE_ROOM, OUTFIT: THROUGHOUT}
_HOUSE = r"deck ?house|superstructure|wheelhouse|caseta|superestructura"
_CARGO = (
    r"cargo (tanks|cranes|systems)|deck cranes|hold insulation|cell guides|lashing|coamings|brazolas|"
    r"movable decks|internal ramps|tank hatches"
)
_ALONG_THE_HULL = r"shell|decks?\b|bottom|framing|bulkheads|bulwarks?\b|forro|cubiertas?\b|fondo|mamparos"
_A_PART = r"\d|aft\b|fore|stern|bow\b|poop|popa|proa|block|bloque"


def item_spaces(design: Design, rows: Sequence[ItemRow], total_t: float) -> list[Space]:
    steel_t = sum(row.weight_t for row in rows if row.group == "steel")
    return [
        _space(item, row, abs(row.weight_t) / total_t, row.weight_t > max(steel_t / 2, total_t / 5))
        for item, row in zip(design.items, rows, strict=True)
    ]


def _space(item: Item, row: ItemRow, share: float, outweighs_half_the_steel: bool) -> Space:
    if share < _SMALL:
        return LOCAL
    words = folded_words(row.name)
    if row.group == "accommodation" or has_word(_HOUSE, words):
        return HOUSE
    if share >= _LARGE and (whole := _whole_group(item, row)):
        return whole
    a_part = has_word(_A_PART, words) and row.quantity <= 1
    if row.group == "steel" and outweighs_half_the_steel and not a_part:
        return HULL
    found = CARGO if has_word(_CARGO, words) else _by_kind(row)
    if found and not (a_part and found in (CARGO, THROUGHOUT)):
        return found
    if row.group == "steel":
        if has_word(_ALONG_THE_HULL, words) and not a_part:
            return THROUGHOUT
        return STRUCTURE if share >= _LARGE else LOCAL
    if is_catch_all(row.name) or (share >= _LARGE and row.group == "machinery"):
        return _WHOLE_GROUPS[row.group]
    return LOCAL


def _whole_group(item: Item, row: ItemRow) -> Space | None:
    """For an item that stands for all of a weight group, by its formula, its parent or its name."""
    targets = [get_formula(method.formula).target for method in row.counted_methods]
    if targets and targets[0] in _WHOLE_TARGETS:
        return _WHOLE_TARGETS[targets[0]]
    if has_word(r"light ?(ship|weight)|rosca", folded_words(row.name)):
        return HULL
    named = item.from_parent in _WHOLE_GROUPS or groups_named(row.name)
    return _WHOLE_GROUPS[row.group] if named and not has_word(r"\d", folded_words(row.name)) else None


def _by_kind(row: ItemRow) -> Space | None:
    kinds = {*kinds_named(row.name), *(kind_of_formula(method.formula) for method in row.counted_methods)}
    return next((space for kind, space in _BY_KIND.items() if kind in kinds), None)
