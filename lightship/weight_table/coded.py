"""What the codes of a weight table say: which rows are subtotals, and what the nodes are called."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lightship.design.item_codes import Numbering, code_paths
from lightship.weight_table.checks import centres_compared, weight_of, weights_agree
from lightship.weight_table.doubts import row_advice
from lightship.weight_table.labels import is_labelled_sum, is_margin, is_surely_a_sum, without_sum_words
from lightship.weight_table.lines import WeightLine
from warehouse.messages import Message
from warehouse.reading.options import IGNORE

_MISPRINT = 0.1  # a row as near as this to the rows under its code is probably their sum, with a mistake


class CodedRows(NamedTuple):
    sums: dict[WeightLine, list[WeightLine]]  # each with its items
    headings: list[WeightLine]
    remarks: list[Message]

    @property
    def names(self) -> dict[str, str]:
        """Of the nodes. A heading's name comes before that of a subtotal."""
        named = [(line.code, without_sum_words(line.name)) for line in (*self.sums, *self.headings)]
        return {code: name for code, name in named if name and name != code}


def read_codes(lines: Sequence[WeightLine], numbering: Numbering | None) -> CodedRows:
    """From the lowest level up, so that a subtotal is compared only with items."""
    coded = [line for line in lines if line.code and not is_margin(line)]
    paths = code_paths({line.code for line in coded}, numbering)
    at: dict[str, list[WeightLine]] = defaultdict(list)
    for line in sorted(coded, key=lambda line: -len(paths[line.code])):
        if line.weight_t is not None:
            at[paths[line.code][-1]].append(line)
    below: dict[str, list[WeightLine]] = defaultdict(list)
    found = CodedRows({}, [], [])
    for code, rows in at.items():
        sums = _sums_among(rows, below[code], found.remarks)
        found.sums.update(sums)
        items = [row for row in rows if row not in sums]
        for upper in paths[rows[0].code][:-1]:
            below[upper] += items
    with_items = {code for rows in at.values() for code in paths[rows[0].code]}
    found.headings.extend(
        line
        for line in coded
        if line.weight_t is None and not line.centres and paths[line.code][-1] in with_items
    )
    return found


def _sums_among(
    rows: list[WeightLine], lower: list[WeightLine], remarks: list[Message]
) -> dict[WeightLine, list[WeightLine]]:
    """Of the rows that have one code, those that sum the others and the items of the lower levels."""
    sums = [row for row in rows if is_labelled_sum(row)]
    parts = [*(row for row in rows if not is_labelled_sum(row)), *lower]
    if confirmed := [row for row in sums[-2:] if parts and _is_labelled_sum_of(row, parts)]:
        return dict.fromkeys(confirmed, parts)
    for row in dict.fromkeys([rows[0], rows[-1]]):
        parts = [*(other for other in rows if other is not row), *lower]
        if _is_sum_of(row, parts, heads_a_level=bool(lower)):
            return {row: parts}
        near = abs(weight_of(parts) - row.mass.weight_t) <= _MISPRINT * abs(row.mass.weight_t)
        if lower and near and not row.stated_item:
            remarks.append(
                Message(
                    "near_sum_read_as_item",
                    "{name} is read as an item of {weight_t:,.2f} t, beside the {others_t:,.2f} t of the "
                    "other rows under code {code}.",
                    name=row.label,
                    weight_t=row.mass.weight_t,
                    others_t=weight_of(parts),
                    code=row.code,
                    place=row.place,
                    row=row.number,
                    fix=row_advice("it is their sum", [row.key], IGNORE),
                )
            )
    return {}


def _is_labelled_sum_of(row: WeightLine, parts: list[WeightLine]) -> bool:
    near = abs(weight_of(parts) - row.mass.weight_t) <= _MISPRINT * abs(row.mass.weight_t)
    return weights_agree(row, parts) or (near and (is_surely_a_sum(row, ()) or len(parts) > 1))


def _is_sum_of(row: WeightLine, parts: list[WeightLine], *, heads_a_level: bool) -> bool:
    """Rows of the same code are often alike, so among them the weight alone is not enough."""
    if row.stated_item or not (parts and row.weight_t and weights_agree(row, parts)):
        return False
    agreeing = [agrees for _, agrees in centres_compared(row, parts).values()]
    if heads_a_level:
        return len(parts) > 1 or all(agreeing)
    spread = len({tuple(part.centres.values()) for part in parts}) > 1
    exact = abs(weight_of(parts) - row.weight_t) <= 0.001 * abs(row.weight_t)
    return exact and len(parts) > 1 and spread and bool(agreeing) and all(agreeing)
