"""Columns that give each row's unit.

They are known by their cells, whatever their headers. The header and the position then tell whose they are.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from warehouse.messages import Message
from warehouse.reading.advice import column_option, unit_option
from warehouse.reading.headers import Header, option_key
from warehouse.reading.layout import UNKNOWN_HEADER, Column, Layout, as_field, unit_key
from warehouse.reading.meanings import COLUMNS, understand
from warehouse.reading.numbers import FIGURE_START, is_placeholder
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.units import UNITS, Unit, find_unit, is_unit
from warehouse.words import compact, listed, words

UNIT_WORDS = frozenset(
    listed(
        "unit, units, uom, um, unidad, unidades, unidade, ud, uds, unid, unite, unita, einheit, eenheid, "
        "enhet, measure, measurement, measured, medida"
    )
)
_FILLERS = frozenset(listed("of, the, for, in, de, del, la, do, da, en, em, code, cd, type, tipo, system"))
_OF_ALL = frozenset(
    listed(
        "length, lengths, linear, dimension, dimensions, dimensiones, dimensoes, longitud, weight, weights"
    )
)
# Their codes look like units: MT is Malta, LT Lithuania, and PS a purse seine.
_CODES = re.compile(r"flag|bandera|bandeira|pabellon|country|pais|gear|arte|prefix|class|clase|port|puerto")
_METRIC, _IMPERIAL = {stored: stored for stored in UNITS}, {"m": "ft", "t": "tons"}
_SYSTEMS = {"metric": _METRIC, "metrico": _METRIC, "imperial": _IMPERIAL, "english": _IMPERIAL}
_IN_FEET = {"f": {"m": "ft"}}  # only under a header that says "unit"
_SAMPLE = 50


def unit_of_cell(cell: str, stored: str) -> Unit | None:
    """The unit that a cell of such a column gives to a figure that is stored in this one."""
    return find_unit((_SYSTEMS | _IN_FEET).get(compact(cell), {}).get(stored, cell), stored)


@dataclass(frozen=True)
class _Units:
    index: int
    header: Header
    cells: tuple[str, ...]  # the distinct ones
    says_unit: bool  # in its header
    about: frozenset[str]  # the header's other words

    @property
    def names_system(self) -> bool:
        """Whether it says "metric" or "imperial", which holds for a whole row."""
        return any(compact(cell) in _SYSTEMS for cell in self.cells)

    def fits(self, stored: str) -> bool:
        return any(unit_of_cell(cell, stored) for cell in self.cells)

    def converts(self, stored: str) -> bool:
        """Whether it would change any figure."""
        return any((unit := unit_of_cell(cell, stored)) and unit.name != stored for cell in self.cells)


def attach_unit_columns(layout: Layout, rows: pl.DataFrame, options: ReadOptions) -> None:
    chosen = _attach_chosen(layout, options)
    found = [one for i in layout.table.headers if i not in chosen and (one := _units_at(layout, rows, i))]
    for units in found:  # "Length (unit)" was taken for a length
        layout.ignore(units.index, UNKNOWN_HEADER)
    leading = len(found) > 1 and not _holds_figures(rows, found[0].index - 1)
    leading = leading and all(_read_at(layout, units.index + 1) for units in found)
    owners = {units: _owners(layout, rows, units, found, leading) for units in found}
    for units, own in owners.items():
        _attach(layout, units, own or [], options)
    for stored in ("m", "t", "kW"):
        fitting = [one for one in found if one.converts(stored) and owners[one] is not None]
        if len(fitting) == 1:
            _extend(layout, rows, fitting[0], stored, options)
    for index in {column.unit_column for column in layout.columns} - {None}:
        headers = dict.fromkeys(c.header.label for c in layout.columns if c.unit_column == index)
        reason = Message("gives_unit", "it only gives the unit of {headers:quoted and}", headers=[*headers])
        layout.ignore(index or 0, reason)


def _attach_chosen(layout: Layout, options: ReadOptions) -> set[int]:
    """The value of --unit may name the column that has the units."""
    chosen = set()
    for column in [*layout.columns]:
        key = unit_key(column, options)
        if key is not None and not is_unit(options.units[key]):
            named = (i for i, h in layout.table.headers.items() if option_key(h, {options.units[key]: ""}))
            if (index := next((i for i in named if i != column.index), None)) is not None:
                layout.change(column, replace(column, unit_column=index))
                chosen.add(index)
    return chosen


def _header_words(header: Header) -> frozenset[str]:
    return frozenset(words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|UOM)|(?<=[A-Z]{2})(?=Unit)", " ", header.text)))


def _units_at(layout: Layout, rows: pl.DataFrame, index: int) -> _Units | None:
    header = layout.table.headers[index]
    if header.chosen is not None or any(c.index == index and not c.field.numeric for c in layout.columns):
        return None
    given, cells = _header_words(header), rows[str(index)].drop_nulls()
    says_unit, about = bool(given & UNIT_WORDS), given - UNIT_WORDS - _FILLERS
    if _holds_figures(rows, index) and not says_unit:
        return None
    sample = [cell for cell in cells.filter(cells != "-").head(_SAMPLE) if not is_placeholder(cell)]
    if not sample or (not says_unit and _CODES.search(compact(header.text))):
        return None
    share = sum(is_unit(cell) or compact(cell) in _SYSTEMS for cell in sample) / len(sample)
    if share < 0.8 and not (says_unit and (share or not cells.str.contains(FIGURE_START).any())):
        return None
    if not says_unit and {compact(cell) for cell in sample} <= {"no", "%"}:  # these count as units too
        return None
    return _Units(index, header, tuple(cells.unique(maintain_order=True).head(50)), says_unit, about)


def _holds_figures(rows: pl.DataFrame, index: int) -> bool:
    cells = rows[str(index)].drop_nulls().head(_SAMPLE) if index >= 0 else pl.Series(dtype=pl.String)
    return cells.str.contains(FIGURE_START).sum() * 2 > len(cells)


def _stored_units(column: Column) -> list[str]:
    """Those of each field that the column may be."""
    fields = [COLUMNS[name] for name in column.meaning.fields if name in COLUMNS]
    return [one.unit for one in fields if one.unit or one.name == "gross_tonnage"]


def _read_at(layout: Layout, index: int) -> list[Column]:
    return [column for column in layout.columns if column.index == index and _stored_units(column)]


def _owners(
    layout: Layout, rows: pl.DataFrame, units: _Units, every: Sequence[_Units], leading: bool
) -> list[Column] | None:
    """The columns that its header names, or else its neighbour. None: it is of a column that is not read."""
    if units.names_system:
        return []
    twins = sum(other.about == units.about for other in every) > 1
    if units.about and not twins and (named := _named(layout, rows, units)) != []:
        return named
    beside = _read_at(layout, units.index + (1 if leading else -1))
    if any(units.fits(stored) for column in beside for stored in _stored_units(column)):
        return beside
    if not beside and _holds_figures(rows, units.index - 1) and (len(every) > 1 or units.about - _OF_ALL):
        return None
    # Units of another kind must not be passed over: a hold in tonnes is no volume.
    of_lengths = units.fits("m") and not units.fits("t")
    sure = not units.about or any(
        is_unit(cell) and not re.fullmatch("[A-Z]{2}", cell) for cell in units.cells
    )
    return beside if sure and not of_lengths else []


def _named(layout: Layout, rows: pl.DataFrame, units: _Units) -> list[Column] | None:
    columns = [column for column in layout.columns if _stored_units(column)]
    meaning = understand(" ".join(sorted(units.about)))
    fields = set(meaning.fields if meaning else ())
    by_words = [column for column in columns if units.about <= _header_words(column.header)]
    by_field = [column for column in columns if fields & set(column.meaning.fields)]
    fitting = [c for c in by_words + by_field if any(map(units.fits, _stored_units(c)))]
    unread = (i for i in layout.ignored if units.about <= _header_words(layout.table.headers[i]))
    if not by_words and units.about - _OF_ALL and any(_holds_figures(rows, i) for i in unread):
        return None
    named = list(dict.fromkeys(fitting or by_words or by_field))
    named = [column for column in named if not column.meaning.unit] or named
    # "Capacity unit" may follow the capacity of the freezer, and not that of the hold.
    before = layout.table.headers.get(units.index - 1)
    if before and units.about - _OF_ALL and units.about <= _header_words(before):
        return _read_at(layout, units.index - 1) or None
    return named


def _attach(layout: Layout, units: _Units, owners: Sequence[Column], options: ReadOptions) -> None:
    for column in owners:
        if column not in layout.columns or column.unit_column is not None:
            continue
        stored, own = column.field.unit, find_unit(column.meaning.unit, column.field.unit)
        if own and any(unit_of_cell(cell, stored) not in (own, None) for cell in units.cells):
            problem = Message(
                "units_disagree",
                'The header says {unit}, but "{other}" gives another unit.',
                unit=own.name,
                other=units.header.label,
                fix=_use_or_ignore(layout, units, [column]),
            )
            if unit_key(column, options) is None:
                layout.doubt([column], problem)
        elif not own or any(is_unit(cell) for cell in units.cells):
            layout.change(column, replace(_narrowed(column, units), unit_column=units.index))
            if units.about and not units.says_unit and units.converts(stored):
                layout.warnings.append(_read_as_units(layout, units, [column], _if_not_units(layout, units)))


def _narrowed(column: Column, units: _Units) -> Column:
    """The units may show that "Tonnage" is the gross tonnage, or "Capacity" a volume."""
    fitting = [name for name in column.meaning.fields if name in COLUMNS and units.fits(COLUMNS[name].unit)]
    return as_field(column, *fitting) if len(fitting) == 1 and "-" not in column.meaning.fields else column


def _extend(layout: Layout, rows: pl.DataFrame, units: _Units, stored: str, options: ReadOptions) -> None:
    """A list with one column of feet and metres means it for all its lengths."""
    owners = [c for c in layout.columns if c.unit_column == units.index and not units.names_system]
    alike = [column for column in layout.columns if column.field.unit == stored]
    bare = [
        column
        for column in alike
        if column.unit_column is None
        and not column.meaning.unit
        and not (owners and unit_key(column, options) is not None)
        and len(set(_stored_units(column))) == 1
    ]
    if not bare or (owners and not set(owners) & set(alike)):
        return
    general = units.about <= _OF_ALL or not units.says_unit
    if owners and (not general or any(c.unit_column not in (None, units.index) for c in alike)):
        return
    if not owners and stored != "m" and not (units.says_unit or units.names_system):
        return
    before = units.index - 1
    after_unread = before in layout.ignored and _holds_figures(rows, before)
    if not owners and not units.names_system and (after_unread or not general):
        bare = [column for column in bare if unit_key(column, options) is None]
        if not bare:
            return
        problem = Message(
            "whose_units",
            'It is not clear whether "{other}" gives the unit of {headers:quoted and}.',
            other=units.header.label,
            headers=list(dict.fromkeys(column.header.label for column in bare)),
            fix=_use_or_ignore(layout, units, bare),
        )
        layout.doubt(bare, problem)
        return
    for column in bare:
        layout.change(column, replace(column, unit_column=units.index))
    if owners:
        fix = Message(
            "if_other_unit",
            "For a column that is all in {unit}, give {options:or}.",
            on_page="For a column that is all in {unit}, choose that unit in the reading options.",
            unit=stored,
            options=[unit_option(layout.key(column.header), stored) for column in bare],
        )
        place = layout.column_place(units.header)
        layout.warnings = [w for w in layout.warnings if (w.code, w.place) != ("read_as_units", place)]
        layout.warnings.append(_read_as_units(layout, units, owners + bare, fix))
    elif not (units.says_unit or units.names_system):
        layout.warnings.append(_read_as_units(layout, units, bare, _if_not_units(layout, units)))


def _read_as_units(layout: Layout, units: _Units, columns: Sequence[Column], fix: Message) -> Message:
    return Message(
        "read_as_units",
        "This column is taken to give the unit of {headers:quoted and}.",
        headers=list(dict.fromkeys(column.header.label for column in columns)),
        place=layout.column_place(units.header),
        fix=fix,
    )


def _if_not_units(layout: Layout, units: _Units) -> Message:
    return Message(
        "if_not_units",
        "If it does not, give {option}.",
        on_page="If it does not, choose to ignore it in the reading options.",
        option=column_option(layout.key(units.header), IGNORE),
    )


def same_unit_column(layout: Layout, index: int, columns: Sequence[Column]) -> Message:
    """Advice to take the units of these columns, too, from the column at `index`."""
    header, keys = layout.table.headers[index], dict.fromkeys(layout.key(c.header) for c in columns)
    return Message(
        "use_unit_column",
        'If "{other}" gives the unit, give {options:spaces}.',
        on_page='If "{other}" gives the unit, choose {position} as the unit in the reading options.',
        other=header.label,
        position=header.position,
        options=[unit_option(key, header.position) for key in keys],
        others=[unit_option(key, columns[0].field.unit) for key in keys],
    )


def _use_or_ignore(layout: Layout, units: _Units, columns: Sequence[Column]) -> Message:
    return same_unit_column(layout, units.index, columns).replace(fix=_if_not_units(layout, units))
