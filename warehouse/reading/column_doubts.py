"""Columns that are each understood, but that may mislead when they are read together."""

import re
from itertools import combinations

from warehouse.fields import AT_A_DRAUGHT, DESIGN, FIELDS, SUMMER
from warehouse.messages import Message
from warehouse.reading.advice import choose_meaning, column_option
from warehouse.reading.layout import Column, Layout, as_field
from warehouse.words import compact, fold, words

_AT_DESIGN = frozenset(map(fold, (*DESIGN, "Td")))
_AT_SUMMER = frozenset(map(fold, (*SUMMER, "Ts", "SDWT")))
_ENGINE_COUNT = re.compile(r"(?:no|nr|n|num\w*|qty) (?:of |de )?(?:main )?(?:engines|motores|m e)\b")


def doubt_columns(layout: Layout) -> None:
    _refuse_bp_after_loa(layout)
    _keep_weights_of_one_draught(layout)
    _compare_draughts(layout)
    _doubt_power_of_one_engine(layout)
    _point_out_missing_depth(layout)


def _refuse_bp_after_loa(layout: Layout) -> None:
    after_loa = [column.index + 1 for column in layout.of("loa_m") if not layout.of("lpp_m")]
    for column in layout.of("bollard_pull_t"):
        header = column.header
        if compact(header.text) == "bp" and column.index in after_loa and header.chosen is None:
            layout.change(column, as_field(column, "lpp_m"))
            layout.refusals.append(
                Message(
                    "ambiguous_column",
                    "This may be the {first:lower} or the {second:lower}.",
                    first=FIELDS["lpp_m"].term,
                    second=column.field.term,
                    place=layout.column_place(header),
                    fix=choose_meaning(header.label, "lpp_m", "bollard_pull_t"),
                )
            )


def _says(column: Column, draught: frozenset[str]) -> bool:
    """Whether a column is for that draught. Of "design/scantling" in one cell, the latter is read."""
    given = set(words(column.header.text))
    both = not (given.isdisjoint(_AT_DESIGN) or given.isdisjoint(_AT_SUMMER))
    return draught is _AT_SUMMER if both else not given.isdisjoint(draught)


def at_design_draught(layout: Layout) -> list[str]:
    """The fields whose headers say that they are for the design draught, and which the user did not map."""
    return [
        name
        for name in AT_A_DRAUGHT
        if any(_says(column, _AT_DESIGN) and column.header.chosen is None for column in layout.of(name))
    ]


def _keep_weights_of_one_draught(layout: Layout) -> None:
    """A design displacement minus a summer deadweight would give a wrong lightship."""
    weights = layout.of("deadweight_t") + layout.of("displacement_t")
    summer = next((column for column in weights if _says(column, _AT_SUMMER)), None)
    for column in weights:
        if summer and _says(column, _AT_DESIGN) and column.header.chosen is None:
            reason = Message(
                "other_draught", 'it is for a different draught than "{header}"', header=summer.header.label
            )
            fix = Message(
                "map_if_same_draught",
                "If the two draughts are the same, give {option}.",
                on_page="If the two draughts are the same, choose {option} for it in the reading options.",
                option=column_option(column.header.label, column.field.name),
            )
            layout.ignore(column.index, reason, fix)


def _compare_draughts(layout: Layout) -> None:
    """A design draught beside a summer deadweight would describe a fuller hull than the ship's."""
    columns = layout.of("draught_m") + layout.of("deadweight_t") + layout.of("displacement_t")
    for one, other in combinations(columns, 2):
        if _says(one, _AT_DESIGN) != _says(other, _AT_DESIGN):
            layout.warnings.append(
                Message(
                    "different_draughts",
                    'This column and "{other}" may be for different draughts. They must be for the same one.',
                    other=other.header.label,
                    place=layout.column_place(one.header),
                )
            )


def _doubt_power_of_one_engine(layout: Layout) -> None:
    headers = layout.table.headers
    counts = (i for i in layout.ignored if _ENGINE_COUNT.match(" ".join(words(headers[i].text))))
    count = next((i for i in counts if layout.table.rows()[str(i)].str.contains("^[2-9]").any()), None)
    for column in layout.of("power_kw")[:1]:
        if count is not None and "total" not in words(column.header.text):
            layout.warnings.append(
                Message(
                    "power_of_all_engines",
                    'This is read as the power of all main engines. It is not multiplied by "{other}". '
                    'If it is the power of one engine, write it like "2 x 2700".',
                    other=headers[count].label,
                    place=layout.column_place(column.header),
                )
            )


def _point_out_missing_depth(layout: Layout) -> None:
    for column in layout.of("upper_depth_m")[:1]:
        if not layout.of("depth_m") and column.header.chosen is None:
            fix = Message(
                "map_if_main_deck",
                "If the upper deck is the main deck, as on a tanker, give {option}.",
                on_page="If the upper deck is the main deck, as on a tanker, choose {option} for this column "
                "in the reading options.",
                option=column_option(column.header.label, "depth_m"),
            )
            layout.warnings.append(
                Message(
                    "no_main_depth",
                    "No column gives the depth to the main deck.",
                    fix=fix,
                    place=layout.column_place(column.header),
                )
            )
