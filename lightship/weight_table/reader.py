"""Reads a weight table in steps: sheets, columns, rows, items. What it cannot guess is asked all at once."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple

from lightship.design.item_codes import Numbering
from lightship.design.numberings import group_of_code
from lightship.flags import Flag
from lightship.weight_table.checks import check_margin, check_products, check_sum, weight_of
from lightship.weight_table.columns import ask_about_unknown, chosen_key, settle_columns
from lightship.weight_table.doubts import Doubts, by_cause, choose_role, row_advice
from lightship.weight_table.faults import column_doubts, drop_doubtful_columns, report_faults
from lightship.weight_table.figures import settle_numbers
from lightship.weight_table.grouping import likely_group
from lightship.weight_table.labels import is_surely_carried, is_the_lightship
from lightship.weight_table.lines import WeightLine, read_lines
from lightship.weight_table.margins import settle_margins
from lightship.weight_table.outline import Outline, outline_of
from lightship.weight_table.placing import (
    check_extents,
    doubts_about_sizes,
    move_to_aft_perpendicular,
    share_centres,
)
from lightship.weight_table.roles import STORED_UNITS, WEIGHTS, WeightColumn, check_roles
from lightship.weight_table.row_choices import name_the_nameless, unused_choices, with_choices
from lightship.weight_table.scales import settle_origin, settle_units
from lightship.weight_table.scope import Scope, lightship_scope, scope_remarks
from lightship.weight_table.sections import Section, SheetRow
from lightship.weight_table.sheets import no_weight_table, notes_of, table_rows, visible
from lightship.weight_table.table import WeightTable, item_of
from warehouse.errors import InputError
from warehouse.messages import Count, Message, Place
from warehouse.reading import ReadOptions
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid
from warehouse.reading.notes import noted_origin
from warehouse.reading.numbers import NumberFormat
from warehouse.reading.options import IGNORE, KEEP

__all__ = ["UNTYPED", "WeightTable", "read_weight_table"]

_MOST_FLAGS_APART = 3  # a few misprints are each a cause of their own
# The design that a table goes into when no ship is given.
UNTYPED = {"ship_type": "other", "assumed": {"ship_type": "The table does not give the ship type"}}


class _Reading(NamedTuple):
    scope: Scope
    outline: Outline
    flags: list[Flag]


def read_weight_table(
    source: Path | bytes,
    options: ReadOptions | None = None,
    *,
    name: str | None = None,
    ship: Mapping[str, Any] | None = None,
) -> WeightTable:
    """The options' columns are `roles.ROLES`. The ship's Lpp moves an LCG, and her size shows wrong units."""
    options, doubts = options or ReadOptions(), Doubts()
    check_roles(options.columns)
    grids = visible(read_grids(source, name=name, sheet=options.sheet, encoding=options.encoding))
    doubts.remarks += (warning for grid in grids for warning in grid.warnings)
    rows = table_rows(grids, options.columns)
    sections = _settled_sections(rows, grids, options)
    doubts.remarks += _unused_options(list(sections), options)
    numbers = settle_numbers(sections, options.decimal, doubts)
    if not any(section.of(*WEIGHTS) for section in sections):
        asked = [error for own in sections.values() for error in own.errors]
        raise InputError([no_weight_table(grids), *asked, *doubts.errors])
    reading = _read(rows, numbers or NumberFormat(), options, doubts)
    scope, outline = reading.scope, reading.outline
    mistakes = {line: [flag.message.sentences() for flag in check_products(line)] for line in outline.items}
    doubts.remarks += (*outline.remarks, *scope_remarks(scope), *share_centres(outline))
    report_faults(scope.lines, outline, doubts)
    # A table below the lightship, such as one of tanks, is not read, and so has no questions.
    used = {line.section: list[WeightLine]() for line in scope.lines if line.section}
    for line in outline.items:
        if line.section:
            used[line.section].append(line)
    for section, items in used.items():
        _place(section, items, ship or {}, sections[section], sizes_are_known=numbers is not None)
        doubts.errors += sections[section].errors
        doubts.remarks += sections[section].remarks
    doubts.errors += _without_items(reading, grids) if not doubts.errors else ()
    if doubts.errors:
        raise InputError(by_cause(doubts.errors))
    return _table(reading, list(used), mistakes, doubts)


def _settled_sections(
    rows: Sequence[SheetRow], grids: Sequence[Grid], options: ReadOptions
) -> dict[Section, Doubts]:
    sections = {section: Doubts() for section in dict.fromkeys(row.section for row in rows if row.section)}
    for section, doubts in sections.items():
        settle_columns(section, options.columns, doubts)
    notes = {id(grid): notes_of(grid, rows, grids) for grid in grids}
    everywhere = [note for texts in notes.values() for note in texts]  # such as those of a summary sheet
    for section, doubts in sections.items():
        texts = notes[id(section.grid)] or everywhere
        settle_units(section, partial(_given_unit, section, options), texts, doubts)
        settle_origin(section, texts, doubts)
        noted = noted_origin(texts)
        ask_about_unknown(section, (noted and noted.meaning) or "lcg_m", doubts)
    return sections


def _given_unit(section: Section, options: ReadOptions, column: WeightColumn) -> str | None:
    key = chosen_key(section, column.position, options.units)
    of_weights = options.units.get("weight_t") if STORED_UNITS[column.role] == "t" else None
    return options.units[key] if key else options.units.get(column.role, of_weights)


def _unused_options(sections: Sequence[Section], options: ReadOptions) -> Iterator[Message]:
    for option, roles in ((options.columns, ()), (options.units, ("weight_t", *STORED_UNITS))):
        used = {
            chosen_key(section, column.position, option) for section in sections for column in section.columns
        }
        for key in (key for key in option if key not in used and key not in roles):
            template = 'An option names "{key}", but no column has that header.'
            yield Message("unused_option", template, key=key, place=Place(sections[0].grid.source))


def _numbering(sections: Sequence[Section]) -> Numbering | None:
    roles = {column.role for section in sections for column in section.columns}
    return "swbs" if "swbs" in roles else "sfi" if "sfi" in roles else None


def _read(rows: Sequence[SheetRow], numbers: NumberFormat, options: ReadOptions, doubts: Doubts) -> _Reading:
    """A bare "Weight" beside a quantity may be of one or of all: the printed moments and sums decide."""
    sections = list(dict.fromkeys(row.section for row in rows if row.section))

    def lines_of(weight_is_of_one: bool) -> list[WeightLine]:
        lines = read_lines(rows, numbers, weight_is_of_one=weight_is_of_one)
        if drop_doubtful_columns(lines, _numbering(sections), doubts):
            return lines_of(weight_is_of_one)
        doubts.remarks += unused_choices(lines, options.rows)
        return with_choices(lines, options.rows)

    whole = _checked(lines_of(False), _numbering(sections))
    counted = dict.fromkeys(
        line.section for line in whole.outline.items if line.section and line.quantity != 1
    )
    doubtful = [(section, column) for section in counted for column in section.of("weight")]
    if not doubtful:
        return whole
    each = _checked(lines_of(True), _numbering(sections))
    if len(each.flags) == len(whole.flags):
        for section, column in doubtful:
            template = '"{header}" may be the weight of one unit, or of the whole quantity.'
            fix = choose_role(column, "unit_weight", "total_weight", code="choose_weight_meaning")
            message = Message("unclear_weight", template, header=column.header, fix=fix)
            doubts.errors.append(message.at(section.grid.place()))
    return min(whole, each, key=lambda reading: len(reading.flags))


def _checked(lines: Sequence[WeightLine], numbering: Numbering | None) -> _Reading:
    name_the_nameless(lines)
    remarks = list(settle_margins(lines, numbering))
    scope = lightship_scope(lines, numbering)
    outline = outline_of(scope.lines, numbering)
    outline.remarks += remarks
    flags = [flag for line in outline.items for flag in check_products(line)]
    for line, parts in outline.sums:
        # Margins move the centres too, by amounts that the table need not print.
        flags += check_sum(line, parts, centres=not any(part in outline.margins for part in parts))
    for margin in outline.margins:
        flags += check_margin(margin, outline.items, [line for line, _ in outline.sums])
    return _Reading(scope, outline, flags)


def _place(
    section: Section,
    items: Sequence[WeightLine],
    ship: Mapping[str, Any],
    doubts: Doubts,
    *,
    sizes_are_known: bool,
) -> None:
    column_doubts(section, items, doubts)
    if sizes_are_known:
        asked = {error.place.header for error in doubts.errors}
        doubts.errors += (
            one for one in doubts_about_sizes(section, items, ship) if one.place.header not in asked
        )
    move_to_aft_perpendicular(section, items, ship, doubts)
    if sizes_are_known and not doubts.errors:  # or else the extents may be wrong for that reason alone
        check_extents(section, items, doubts)


def _without_items(reading: _Reading, grids: Sequence[Grid]) -> Iterator[Message]:
    place = Place(grids[0].source)
    if not reading.outline.items and reading.scope.left_out:
        template = (
            "This is a loading condition without a row for the lightship. Its rows are loads, not items."
        )
        yield Message("only_loads", template, place=place)
    elif not reading.outline.items:
        yield Message("no_items", "No row has both a name and a weight.", place=place)
    for line in (line for line in reading.outline.items if not line.name):
        fix = row_advice("it is an item", [line.key], KEEP)
        yield line.about(Message("row_without_name", "It has a weight, but no name.", fix=fix))


def _table(
    reading: _Reading, sections: Sequence[Section], mistakes: Mapping[WeightLine, list[str]], doubts: Doubts
) -> WeightTable:
    outline, numbering = reading.outline, _numbering(sections)
    items_t = weight_of(outline.items)
    rows_t, column_t = weight_of(outline.margins), sum(line.margin_t for line in outline.items)
    # A row of the margin may only sum the column of the items' margins.
    margin_t = rows_t if isclose(rows_t, column_t, rel_tol=0.01) else rows_t + column_t
    strips = all(line.extent and not likely_group(line) for line in outline.items)
    whole = reading.scope.undivided
    columns = (column for section in sections for column in section.columns if column.text or column.role)
    flags = by_cause((flag.message for flag in reading.flags), _MOST_FLAGS_APART)
    return WeightTable(
        items=[item_of(line, mistakes[line], undivided=strips or line is whole) for line in outline.items],
        margin_pct=round(100 * margin_t / items_t, 3) if margin_t and items_t else None,
        columns=list(dict.fromkeys(column.explanation for column in columns)),
        remarks=by_cause([*doubts.remarks, *_remarks(outline, numbering)]),
        flags=list(map(Flag, flags)),
        weight_tree={"names": outline.node_names} | ({"numbering": numbering} if numbering else {}),
        undivided=strips or whole is not None,
    )


def _remarks(outline: Outline, numbering: Numbering | None) -> Iterator[Message]:
    items = outline.items
    for line in outline.margins:
        template = "{name} is a margin, not an item. Only its weight is used."
        fix = row_advice("it is an item", [line.key], KEEP)
        yield line.about(Message("read_as_margin", template, name=line.label, fix=fix))
    for line in (line for line in items if not line.kept and is_surely_carried(line)):
        template, fix = (
            "{name} is counted, but has the name of a load.",
            row_advice("it is a load", [line.key], IGNORE),
        )
        yield line.about(Message("load_read_as_item", template, name=line.label, fix=fix))
    if margin_t := sum(line.margin_t for line in items):
        template = (
            "The margins on the items add up to {margin_t:,.2f} t. They become one margin on the whole."
        )
        yield Message("margins_of_items", template, margin_t=margin_t)
    if count := sum(bool(not line.group_cell and group_of_code(line.code, numbering)) for line in items):
        yield Message(
            "groups_from_codes", "For {items}, the group follows from the code.", items=Count(count, "item")
        )
    guesses = [likely_group(line) for line in items if line.group is None and not is_the_lightship(line)]
    if count := sum(map(bool, guesses)):
        template = "For {items}, the group was guessed from the name, and is marked as assumed."
        yield Message("groups_guessed", template, items=Count(count, "item"))
    if count := guesses.count(None):
        template = "For {items}, nothing gives the group. The group that is used is marked as assumed."
        yield Message("groups_unknown", template, items=Count(count, "item"))
