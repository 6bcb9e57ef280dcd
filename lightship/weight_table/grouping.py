"""The weight group of each row: as the table gives it, or as a guess from its name."""

from collections.abc import Sequence
from functools import lru_cache

from lightship.design.item_codes import Numbering
from lightship.design.numberings import group_of_code
from lightship.design.schema import WeightGroup
from lightship.study.item_kinds import (
    ITEM_KINDS,
    folded_words,
    groups_named,
    has_word,
    is_structure,
    kinds_named,
    says_only,
)
from lightship.weight_table.labels import is_labelled_sum, is_whole_ship
from lightship.weight_table.lines import WeightLine
from warehouse.weight_groups import GROUP_WORDS, group_of_part

_SUPERSTRUCTURE = r"supere?struc?tur[ae]s?|deck ?houses?|aufbauten"
_NEVER_STEEL = {"engine_seating", "engine_room_gratings", "funnel", "paint", "cathodic_hull"}


@lru_cache(maxsize=4096)
def group_in(text: str) -> WeightGroup | None:
    """The group that a heading names. "Engine-room equipment" is machinery."""
    folded = folded_words(text)
    if has_word(r"(deck|cargo) machinery|maquinaria de cubierta", folded):
        return "outfit"
    found = [group for group, pattern in GROUP_WORDS.items() if has_word(rf"(?:{pattern})\b", folded)]
    if found[1:] and is_structure(text) and not groups_named(text):
        return "steel"
    if not found and has_word(_SUPERSTRUCTURE, folded) and says_only(_SUPERSTRUCTURE, text):
        return "steel"
    return next((group for group in ("machinery", "outfit") if group in found), next(iter(found), None))


def likely_group(line: WeightLine) -> WeightGroup | None:
    return (
        line.group
        or guessed_group(line.name)
        or (guessed_group(line.group_cell) if line.group_cell else None)
    )


def guessed_group(name: str) -> WeightGroup | None:
    kinds = kinds_named(name)
    if kinds and not kinds & _NEVER_STEEL and group_of_part(name, first_phrase=True) == "steel":
        return "steel"  # a crane's foundation, or a fire bulkhead
    by_kind = next((kind.group for key, kind in ITEM_KINDS.items() if key in kinds), None)
    by_heading = group_in(name)
    return by_kind or (by_heading if by_heading == "machinery" else None) or group_of_part(name) or by_heading


def give_groups(lines: Sequence[WeightLine], numbering: Numbering | None) -> None:
    """From its cell, else its SWBS or SFI code, its own name, or the heading or merged cell above it."""
    section: WeightGroup | None = None
    subheaded = summed = False  # since the section's heading
    for line in lines:
        if line.group_cell:
            section = group_in(line.group_cell)
        elif line.weight_t is None and not line.centres:
            if is_whole_ship(line) or group_in(line.name):
                section, subheaded, summed = (
                    None if is_whole_ship(line) else group_in(line.name),
                    False,
                    False,
                )
            elif line.name and summed and not subheaded:
                section = None  # its sum ended the section, and this heading begins another
            elif line.name and line.in_table:
                subheaded = True
        elif line.weight_t and is_labelled_sum(line):
            summed = True
        own = group_in(line.name) if groups_named(line.name) else None
        by_code = group_of_code(line.code, numbering)
        line.group = (section or by_code or own) if line.group_cell else (by_code or own or section)
        if line.weight_t is not None and own and is_labelled_sum(line):
            section = None
