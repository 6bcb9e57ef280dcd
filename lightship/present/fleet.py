"""The reference ships as tables: lists, one ship, changes, saved mappings, and what each type lacks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import polars as pl

from lightship import formatting
from lightship.fleet_coverage import missing_data
from lightship.formatting import local_time
from lightship.present.blocks import Block, Cell, Heading, Line, Number, Paragraph, Table, number
from warehouse.fields import FIELDS, Ship, Value, choice_term
from warehouse.messages import Count, Message, Text
from warehouse.ship_types import FEATURES, SHIP_TYPES

if TYPE_CHECKING:
    from lightship.weight_table.of_ship import ShipTable
    from warehouse.reading import ReadOptions
    from warehouse.store import ChangeRecord, ShipRecord

ShipHistory = Sequence[tuple["ChangeRecord", pl.DataFrame]]  # each change, with its details for one ship

DECIMAL_MARKS = {".": "Point", ",": "Comma"}
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp850": "DOS (850)",
    "mac-roman": "Mac Roman",
}

_LISTED = {
    "imo": "IMO",
    "year_built": "Year",
    **{
        name: f"{FIELDS[name].symbol} ({FIELDS[name].unit})"
        for name in ("lpp_m", "beam_m", "depth_m", "draught_m", "deadweight_t")
    },
    "lightship_t": "Lightship (t)",
}
_IDENTIFIERS = ("imo", "year_built")  # numbers that are not quantities
_ORIGIN = ("lightship_basis", "confidence", "source", "note")
_CHANGED = {"items": "Itemised weights", "excluded_reason": "Reason for exclusion"}
_ACTIONS = {"added": "Ship added", "deleted": "Ship deleted", "restored": "Ship restored"}
_DIFFERENCE = ["What", "Before", "After"]
_COVERAGE = {
    "built": "Built ships",
    "weighed": "With weight",
    "with_kg": "With KG",
    "with_lcg": "With LCG",
    "with_groups": "With groups",
    "shortest_m": "From (m)",
    "longest_m": "To (m)",
    "designs": "Design studies",
    "excluded": "Excluded",
}


def value_text(name: str, value: Value) -> str:
    """A stored value of a field, with all the digits that it was given."""
    if value is None:
        return ""
    if not isinstance(value, str):
        rounded = formatting.number(name, value)
        return rounded if float(rounded.replace(",", "")) == value else f"{value:,.10g}"
    if name == "features":
        return "; ".join(FEATURES.get(word, word) for word in value.split(";"))
    return choice_term(value).label if FIELDS[name].choices else value


def ship_list(ships: pl.DataFrame) -> Table:
    lines = [
        Line(
            [
                f"#{ship['ship_id']}",
                ship["name"],
                SHIP_TYPES[ship["ship_type"]].term,
                *(Number(ship[n], "" if ship[n] is None else formatting.number(n, ship[n])) for n in _LISTED),
                _remark(ship),
            ]
        )
        for ship in ships.iter_rows(named=True)
    ]
    return Table("", ["Number", "Ship", "Type", *_LISTED.values(), "Remark"], lines, wide=(1,))


def _remark(ship: Mapping[str, Any]) -> str:
    if ship["status"] == "design":
        return "Design study, excluded" if ship["excluded_reason"] else "Design study"
    return "Excluded" if ship["excluded_reason"] else ""


def ship_overview(ship: "ShipRecord", items: pl.DataFrame, history: ShipHistory) -> Iterator[Block]:
    yield Heading(Message("ship_title", "#{number} {name}", number=ship.id, name=ship.values["name"]))
    yield from map(Paragraph, ship_remarks(ship))
    yield from ship_particulars(ship)
    if items.height:
        yield ship_items(items)
    yield ship_history(history)


def ship_remarks(ship: "ShipRecord") -> Iterator[Message]:
    """Why a calibration does not use this ship."""
    if ship.deleted:
        yield Message("ship_deleted", "This ship is deleted. Its history is kept.")
    if ship.excluded_reason:
        yield Message("ship_excluded", "Excluded from calibrations: {reason}", reason=ship.excluded_reason)
    if ship.values["status"] == "design":
        yield Message(
            "design_study",
            "This is a design study, and its figures are estimates. Fits use it only if you ask for that.",
        )


def ship_particulars(ship: "ShipRecord", without: Sequence[str] = ()) -> Iterator[Table]:
    """The known values in up to three tables: identity, particulars and origin."""
    known = [name for name in FIELDS if ship.values[name] is not None and name not in ("name", *without)]
    figures = [name for name in known if FIELDS[name].numeric and name not in _IDENTIFIERS]
    tables = {
        "Identity": [name for name in known if name not in (*figures, *_ORIGIN)],
        "Particulars": figures,
        "Origin": [name for name in known if name in _ORIGIN],
    }

    def cell(name: str) -> Cell:
        value = ship.values[name]
        text = value_text(name, value)
        return Number(float(value or 0), text) if name in figures else text

    for title, names in tables.items():
        if names:
            yield Table("", [title, ""], [Line([FIELDS[name].heading, cell(name)]) for name in names])


def ship_items(items: pl.DataFrame) -> Table:
    columns = {
        "quantity": "Quantity",
        "weight_t": "Weight of one (t)",
        "lcg_m": "LCG (m)",
        "kg_m": "KG (m)",
        "tcg_m": "TCG (m)",
    }
    lines = [
        Line([name, choice_term(group) if group else "", *map(_item_figure, columns, figures)])
        for name, group, *figures in items.select("name", "group", *columns).rows()
    ]
    return Table("Itemised weights", ["Item", "Group", *columns.values()], lines)


def table_sums(read: "ShipTable", ship: Ship) -> Table:
    """The sums of a ship's weight table beside her own figures."""
    lines = [
        Line(
            [
                FIELDS[name].heading,
                number(total, FIELDS[name].decimals or 1),
                Number(None, "Filled" if name in read.filled else value_text(name, ship.get(name))),
            ]
        )
        for name, total in read.sums.items()
    ]
    items = Message("table_sums", "Sum of {items}", items=Count(len(read.items), "item"))
    return Table("Sums of the table", ["", items, "The ship"], lines)


def _item_figure(column: str, value: float | None) -> Number:
    """With two decimals, or more where it was given more."""
    if value is not None and (column == "quantity" or round(value, 2) != value):
        return Number(value, f"{value:,.10g}")
    return number(value, 2)


def ship_history(history: ShipHistory) -> Table:
    lines = [
        Line(
            [*_change_cells(change), change.subject if change.kind in ("load", "undo") else "", *_values(row)]
        )
        for change, details in history
        for row in details.iter_rows(named=True)
    ]
    return Table("History", ["Change", "Time", "Kind", "From", *_DIFFERENCE], lines, wide=(3,))


def change_kind(change: "ChangeRecord") -> str:
    return "Bundled fleet" if change.kind == "bundled" else change.kind.capitalize()


def _id(value: int | None) -> Number:
    return Number(value, str(value or ""))


def _change_cells(change: "ChangeRecord") -> list[Cell]:
    return [_id(change.id), local_time(change.created_at), change_kind(change)]


def change_list(changes: Sequence["ChangeRecord"]) -> Table:
    lines = [
        Line(
            [
                *_change_cells(change),
                change.subject,
                *(number(count, 0) for count in (change.added, change.updated, change.deleted)),
                _id(change.undone_by),
            ]
        )
        for change in changes
    ]
    headings = ["Change", "Time", "Kind", "What", "Added", "Updated", "Deleted", "Undone by"]
    return Table("", headings, lines, wide=(3,))


def change_details(details: pl.DataFrame) -> Table:
    """A line for each value that changes, and for each ship that is added, deleted or restored."""
    lines = [
        Line([f"#{row['ship_id']}", row["name"], *_values(row)]) for row in details.iter_rows(named=True)
    ]
    return Table("", ["Number", "Ship", *_DIFFERENCE], lines, wide=(1,))


def edit_conflict(opened: Ship, now: Ship, mine: Ship) -> Table:
    """The values that were changed elsewhere while a form was open. `mine` holds the form's changes."""
    versions = {"When you opened it": opened, "Now stored": now, "After saving yours": now | mine}
    lines = [
        Line([field.heading, *(value_text(name, ship[name]) for ship in versions.values())])
        for name, field in FIELDS.items()
        if now[name] != opened[name]
    ]
    return Table("Changed elsewhere", ["What", *versions], lines)


def changed_label(name: str) -> str:
    """The heading of anything that a change can set."""
    return FIELDS[name].heading if name in FIELDS else _CHANGED[name]


def _values(row: Mapping[str, Any]) -> list[str]:
    """What changed, with its value before and after."""
    if row["field"] is None:
        return [_ACTIONS[row["action"]], "", ""]
    field = FIELDS.get(row["field"])
    texts = [value_text(field.name, row[side]) if field else row[side] for side in ("old", "new")]
    return [changed_label(row["field"]), *(text or "(empty)" for text in texts)]


def mapping_list(mappings: Mapping[str, "ReadOptions"]) -> Table:
    lines = [
        Line([name, Message("options", "{options:semicolons}", options=list(_options(options)))])
        for name, options in mappings.items()
    ]
    return Table("", ["Mapping", "Options"], lines, wide=(1,))


def _options(options: "ReadOptions") -> Iterator[Text]:
    from lightship.present.questions import answer_label
    from warehouse.reading.meanings import meaning_term  # a list of ships does not need the reader

    for header, meaning in options.columns.items():
        yield Message("column_option", '"{header}": {meaning}', header=header, meaning=meaning_term(meaning))
    for header, unit in options.units.items():
        yield Message("unit_option", '"{header}" in {unit}', header=header, unit=unit)
    for word, ship_type in options.type_words.items():
        yield Message(
            "type_word", '"{word}": {answer}', word=word, answer=answer_label("type_word", ship_type)
        )
    for row, choice in options.rows.items():
        yield Message("row_choice", 'Row "{key}": {answer}', key=row, answer=answer_label("row", choice))
    whole_file = {
        "Type": options.ship_type and choice_term(options.ship_type),
        "Decimal mark": options.decimal and DECIMAL_MARKS[options.decimal],
        "Sheet": options.sheet,
        "Encoding": options.encoding and ENCODINGS.get(options.encoding, options.encoding),
    }
    for label, value in whole_file.items():
        if value:
            yield Message("file_option", "{label}: {value}", label=label, value=value)


def coverage_table(coverage: pl.DataFrame) -> Table:
    """Of the counts of `coverage_by_type`."""
    lines = [
        Line([SHIP_TYPES[row["ship_type"]].term, missing_data(row), *(number(row[n], 0) for n in _COVERAGE)])
        for row in coverage.iter_rows(named=True)
    ]
    note = (
        "Built ships do not include excluded ones. From and To are the lengths of the shortest and the "
        "longest ship with a weight. An estimate outside these lengths is an extrapolation."
    )
    headings = ["Ship type", "What is missing", *_COVERAGE.values()]
    return Table("Ships by type", headings, lines, wide=(1,), notes=[note])
