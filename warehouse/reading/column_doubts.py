"""Columns that are each understood, but that may mislead when they are read together."""

import re
from itertools import combinations

from warehouse.errors import InputError
from warehouse.fields import DESIGN, SUMMER
from warehouse.reading.columns import Column, Layout, mapping_option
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
            choices = " or ".join(mapping_option(header, name) for name in ("lpp_m", "bollard_pull_t"))
            message = f"This may be the length between perpendiculars or the bollard pull. Give {choices}."
            raise InputError(layout.problem(header, message))


def _says(column: Column, draught: frozenset[str]) -> bool:
    """Whether a column is for that draught. Of "design/scantling" in one cell, the latter is read."""
    given = set(words(column.header.text))
    both = not (given.isdisjoint(_AT_DESIGN) or given.isdisjoint(_AT_SUMMER))
    return draught is _AT_SUMMER if both else not given.isdisjoint(draught)


def _keep_weights_of_one_draught(layout: Layout) -> None:
    """A design displacement less a summer deadweight is no lightship."""
    weights = layout.of("deadweight_t") + layout.of("displacement_t")
    summer = next((column for column in weights if _says(column, _AT_SUMMER)), None)
    for column in weights:
        if summer and _says(column, _AT_DESIGN) and column.header.chosen is None:
            why = f'it is for another draught than "{summer.header.label}"'
            advice = f"If the two draughts are one, give {mapping_option(column.header, column.field.name)}."
            layout.ignore(column.index, why, advice)


def _compare_draughts(layout: Layout) -> None:
    """A design draught beside a summer deadweight would describe a fuller hull than the ship's."""
    columns = layout.of("draught_m") + layout.of("deadweight_t") + layout.of("displacement_t")
    for one, other in combinations(columns, 2):
        if _says(one, _AT_DESIGN) != _says(other, _AT_DESIGN):
            message = (
                f'This and "{other.header.label}" may be for different draughts. They should be for one.'
            )
            layout.warnings.append(layout.problem(one.header, message))


def _doubt_power_of_one_engine(layout: Layout) -> None:
    headers = layout.table.headers
    counts = (i for i in layout.ignored if _ENGINE_COUNT.match(" ".join(words(headers[i].text))))
    count = next((i for i in counts if layout.table.rows()[str(i)].str.contains("^[2-9]").any()), None)
    for column in layout.of("power_kw")[:1]:
        if count is not None and "total" not in words(column.header.text):
            message = (
                f'Read as the power of all main engines, and not multiplied by "{headers[count].label}". '
                'If it is that of one, write it as "2 x 2700".'
            )
            layout.warnings.append(layout.problem(column.header, message))


def _point_out_missing_depth(layout: Layout) -> None:
    for column in layout.of("upper_depth_m")[:1]:
        if not layout.of("depth_m") and column.header.chosen is None:
            message = (
                "No column gives the depth to the main deck. If the upper deck is the main deck, "
                f"as on a tanker, give {mapping_option(column.header, 'depth_m')}."
            )
            layout.warnings.append(layout.problem(column.header, message))
