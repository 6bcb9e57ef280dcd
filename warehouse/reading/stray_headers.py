"""A line in the middle of a list that looks like a header. The rows below it show whether it is one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from warehouse.reading.choices import find_ship_type
from warehouse.reading.headers import Header
from warehouse.reading.meanings import COLUMNS, Meaning
from warehouse.reading.numbers import FIGURE_START, is_placeholder
from warehouse.units import find_unit

Headers = Mapping[int, Header]


def continued(above: Headers, later: Headers, below: Sequence[Sequence[str]]) -> Headers | None:
    """The header above, if the later one is only a piece of it; None if that starts a list of its own.

    A piece leaves columns without a header that the rows below still fill, and gives no column another
    meaning. It may give a column another unit.
    """
    old = {i: h.meaning for i, h in above.items() if h.meaning and _suits(h.meaning, i, below)}
    new = {i: h.meaning for i, h in later.items() if h.text and h.meaning and _suits(h.meaning, i, below)}
    lost = [i for i in old if not later[i].text and not later[i].meaning]
    if not lost or any(_fields(old[i]).isdisjoint(_fields(new[i])) for i in old.keys() & new):
        return None
    names = [i for i in old if old[i].field == "name"]
    if any(meaning.field == "name" and i not in names for i, meaning in new.items()):
        return None
    renamed = [i for i in old if later[i].text and not later[i].meaning and _is_numeric(old[i])]
    if renamed and not set(names) & set(lost):
        return None
    units = {i: replace(later[i], meaning=new[i]) for i in old.keys() & new if _other_unit(old[i], new[i])}
    return {**above, **units}


def in_unit(header: Header, cell: str) -> Header:
    """A header with the unit that a later line gives, if that is another one."""
    meaning = header.meaning
    if not meaning or not meaning.fields or meaning.fields[0] not in COLUMNS:
        return header
    stored = COLUMNS[meaning.fields[0]].unit
    if not stored or find_unit(cell, stored) in (None, find_unit(meaning.unit or stored, stored)):
        return header
    return replace(header, text=f"{header.text} ({cell.strip('[]() ')})", meaning=replace(meaning, unit=cell))


def _fields(meaning: Meaning) -> set[str]:
    return {name for part in meaning.parts or (meaning,) for name in part.fields}


def _other_unit(old: Meaning, new: Meaning) -> bool:
    def units(meaning: Meaning) -> list[str]:
        return [part.unit.lower() for part in meaning.parts or (meaning,)]

    return any(units(new)) and units(new) != units(old)


def _is_numeric(meaning: Meaning) -> bool:
    return any(COLUMNS[name].numeric for name in _fields(meaning) if name in COLUMNS)


def _suits(meaning: Meaning, index: int, below: Sequence[Sequence[str]]) -> bool:
    """Whether most cells of a column are of the kind that a header says."""

    def suits(cell: str) -> bool:
        if meaning.parts:
            return len(re.findall(r"[0-9][0-9.,]*", cell)) == len(meaning.parts)
        if meaning.field == "ship_type":
            return find_ship_type(cell) is not None
        return bool(re.match(FIGURE_START, cell)) == _is_numeric(meaning)

    cells = [line[index] for line in below if not is_placeholder(line[index])]
    return sum(map(suits, cells)) * 2 > len(cells)
