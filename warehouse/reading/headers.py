"""A column's header: its lines, and what it means with the user's options applied."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from warehouse.errors import InputError
from warehouse.fixes import term_hint
from warehouse.messages import Message
from warehouse.reading.lcg import ORIGINS
from warehouse.reading.meanings import (
    COLUMNS,
    MEANINGS,
    Meaning,
    contradicts,
    fits,
    meaning_term,
    understand,
    without_unit,
)
from warehouse.reading.numbers import is_placeholder
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.units import is_unit
from warehouse.words import compact, listed


@dataclass(frozen=True)
class Header:
    text: str  # all its lines as one
    position: str  # such as "column F"
    meaning: Meaning | None
    chosen: str | None = None  # the key of --column that names it

    @property
    def label(self) -> str:
        return self.text or self.position


def read_header(
    names: Sequence[str], units: Sequence[str], position: str, options: ReadOptions, items: bool
) -> Header:
    lines = [" ".join(line.split()) for line in dict.fromkeys(names) if line]
    unit = "".join(
        f" ({line.strip('[]() ')})" for line in units if lines and (line == "%" or not is_placeholder(line))
    )
    header = Header(" ".join(lines) + unit, position, _meaning(lines, unit, items))
    key = option_key(header, options.columns)
    return (
        header if key is None else replace(header, meaning=_chosen(header, options.columns[key]), chosen=key)
    )


def _meaning(lines: Sequence[str], unit: str, items: bool) -> Meaning | None:
    """That of all lines together, or else of the lower ones, unless the heading above contradicts them."""
    doubtful = None
    for top in range(len(lines)):
        heading, (first, *rest) = " ".join(lines[:top]), lines[top:]
        meaning = understand(" ".join(lines[top:]) + unit, items)
        if not meaning or meaning.remark:
            meaning = understand(" ".join([first, *(f"({line})" for line in rest)]) + unit, items)
        if meaning and not contradicts(heading, meaning):
            if not meaning.remark:
                return _under(heading, meaning)
            doubtful = doubtful or meaning
    if doubtful or len(lines) < 2:
        return doubtful
    return understand(f"{lines[0]} ({' '.join(lines[1:])}){unit}", items)


def _under(heading: str, meaning: Meaning) -> Meaning:
    """A heading such as "Dimensions (ft)" gives its unit to the columns under it."""
    if not heading:
        return meaning
    if meaning.fields == ("lightship_lcg_m",) and not meaning.origin:
        with_heading = understand(f"LCG {heading}")
        meaning = replace(meaning, origin=with_heading.origin) if with_heading else meaning
    return replace(meaning, unit=meaning.unit or _unit_in(heading, meaning.fields))


def _unit_in(text: str, fields: Sequence[str]) -> str:
    units = (unit for _, unit in without_unit(text) if compact(unit))
    return next((unit for unit in units if any(fits(unit, name) for name in fields)), "")


def option_key(header: Header, option: Mapping[str, str]) -> str | None:
    """The key of an option that names a column: by its header, with or without the unit, or its position."""
    if header.text in option:
        return header.text
    if not option:
        return None
    names = [header.position, header.text]
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", header.text)
    if is_unit(header.text[len(bare) :]):
        names.append(bare)
    # A single letter keeps its case: D is the depth, and d the draught.
    keys = {key if len(key) == 1 else compact(key): key for key in option}
    spellings = (name if len(name) == 1 else compact(name) for name in names if name)
    return next((keys[one] for one in spellings if one in keys), None)


def _chosen(header: Header, choice: str) -> Meaning | None:
    """The meaning that --column gives: a field, several for a cell of dimensions, or none."""
    if choice.strip().lower() == IGNORE:
        return None
    parts = tuple(_chosen_field(header, name) for name in listed(choice) or (choice,))
    return parts[0] if len(parts) == 1 else Meaning((), rank=-1, parts=parts)


def _chosen_field(header: Header, choice: str) -> Meaning:
    """A field that the user names. The header still gives its unit, and the origin of an LCG."""
    known = understand(choice)
    name = "lightship_lcg_m" if choice in ORIGINS else choice if choice in COLUMNS else known and known.field
    if not name:
        hint = term_hint(choice, map(meaning_term, MEANINGS)) or Message(
            "fields", "The fields are: {fields:key}.", fields=[field.term for field in COLUMNS.values()]
        )
        raise InputError(
            Message(
                "unknown_meaning",
                '--column "{header}={choice}": there is no field "{choice}".',
                on_page='The column "{header}" is mapped to "{choice}", but there is no such field.',
                header=header.label,
                choice=choice,
                fix=hint,
            )
        )
    own = header.meaning if header.meaning and header.meaning.fields == (name,) else Meaning((name,))
    unit = own.unit or _unit_in(header.text, [name])
    return Meaning((name,), unit, rank=-1, origin=choice if choice in ORIGINS else own.origin)
