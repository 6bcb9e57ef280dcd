"""Rows with a published and a calibrated cell: the particulars of a ship, and the steps of a formula."""

import ast
import math
from collections.abc import Mapping, Sequence

from lightship.estimate.offered import design_inputs
from lightship.estimate.results import Estimate
from lightship.render.workbook.arithmetic import Calculated, calculated
from lightship.render.workbook.sheet import Input, Live, Sheet, SheetCell
from regressions.calibrated_formula import factor_term
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.equation import Scope, Step, written_out
from regressions.formulas.folding import folded
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from regressions.used_equations import unread_inputs
from warehouse.messages import Message, Text

WIDTHS = (52, 9, 14, 14, 14, 14, 64)
PUBLISHED_COLUMN, CALIBRATED_COLUMN = 2, 3

Pair = tuple[Calculated | None, Calculated | None]  # the published cell, and the calibrated one
_OWN_FULLNESS = "The calibration uses the value that the fleet proposes, as it did for the reference ships."


class FormulaRows:
    def __init__(self, sheet: Sheet, estimate: Estimate) -> None:
        self.sheet, self._given = sheet, estimate.given
        self.inputs = design_inputs(estimate)
        self.cells: dict[str, Pair] = {}  # of the particulars and the features, by name

    def write(
        self,
        label: Text,
        symbol: str,
        pair: Sequence[Calculated | float | None],
        *more: SheetCell,
        style: str = "plain",
    ) -> Pair:
        """A number is an input, and NaN an empty one. Returns the row's own cells."""
        first, second = (
            None if one is None else Calculated(self.sheet.cell(column), _value(one))
            for column, one in enumerate(pair, PUBLISHED_COLUMN)
        )
        cells = [label, symbol, *map(_cell, pair), *more]
        self.sheet.line([*cells, *[""] * (len(WIDTHS) - len(cells))], style)
        return first, second

    def particular(self, name: str) -> None:
        """Its row, after the rows that it is calculated from."""
        if name in self.cells:
            return
        imputed, fallback = self.inputs.at("all"), FALLBACKS.get(name, "")
        own, of_fleet = (
            float(values[name][0]) if name in values else math.nan
            for values in (imputed.own_values, imputed.values)
        )
        pair: Sequence[Calculated | float | None]
        if fallback in CATALOGUE and (name == "displacement_t" or math.isnan(of_fleet)):
            pair, note = self._by_helper(CATALOGUE[fallback]), "Calculated"
            pair = (own, pair[1]) if name == "displacement_t" and name in self._given else pair
        elif fallback and math.isnan(of_fleet):
            self.particular(fallback)
            pair, note = (
                self.cells[fallback],
                "Not given. If the ship has one, type it over the first formula.",
            )
            pair = (pair[0], Calculated(self.sheet.cell(PUBLISHED_COLUMN), _value(pair[0])))
        elif name == "block_coefficient":
            pair, note = (own, of_fleet), _OWN_FULLNESS
        else:
            pair = own, Calculated(self.sheet.cell(PUBLISHED_COLUMN), own)
            note = "" if name in self._given else "Not known" if math.isnan(own) else "Proposed by the fleet"
        quantity = QUANTITIES[name]
        self.cells[name] = self.write(quantity.with_unit, quantity.symbol, pair, "", "", note)

    def feature(self, name: str) -> None:
        label = Message("feature_input", "{feature} (1 or 0)", feature=factor_term(name))
        self.cells[name] = self.write(label, "", (None, float(self.inputs.ships.features[name][0])))

    def steps(self, formula: Formula, coefficients: Mapping[str, Pair], sides: int) -> list[Calculated]:
        """Writes the intermediate quantities, and returns the result for the first `sides` columns."""
        scope: Scope = {name: ast.Name(f"{name}:") for name in coefficients}
        result, steps = _expression(formula, scope)
        cells = self.cells | {f"{name}:": pair for name, pair in coefficients.items()}
        for symbol, node in steps:
            pair = [*_both(node, cells, sides), None][:2]
            cells[symbol] = self.write("Intermediate quantity", symbol, pair)
        return _both(result, cells, sides)

    def _by_helper(self, helper: Formula) -> list[Calculated]:
        for name in read_inputs(helper):
            self.particular(name)
        result, steps = _expression(helper, {n: ast.Constant(x) for n, x in helper.coefficients().items()})
        cells = dict(self.cells)
        for symbol, node in steps:
            cells[symbol] = self.write("Intermediate quantity", symbol, _both(node, cells, 2))
        return _both(result, cells, 2)


def read_inputs(formula: Formula) -> list[str]:
    return [name for name in formula.inputs if name not in unread_inputs(formula)]


def _expression(formula: Formula, coefficients: Scope) -> tuple[ast.expr, list[Step]]:
    scope: Scope = {name: ast.Name(name) for name in formula.inputs}
    scope |= {name: ast.Constant(value) for name, value in unread_inputs(formula).items()}
    return folded(*written_out(formula.function, scope | coefficients), 1)


def _both(node: ast.expr, cells: Mapping[str, Pair], sides: int) -> list[Calculated]:
    return [
        calculated(node, {name: one for name, pair in cells.items() if (one := pair[side])})
        for side in range(sides)
    ]


def _value(cell: Calculated | float | None) -> float:
    return cell.value if isinstance(cell, Calculated) else math.nan if cell is None else cell


def _cell(content: Calculated | float | None) -> SheetCell:
    if content is None:
        return ""
    value = _value(content)
    known = value if math.isfinite(value) else None
    decimals = significant_decimals(known)
    return (
        Live(f"={content.text}", known, decimals)
        if isinstance(content, Calculated)
        else Input(known, decimals)
    )


def significant_decimals(value: float | None, digits: int = 5) -> int:
    """Those that show so many digits, without zeros at the end."""
    if not value:
        return 0
    most = min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 15)
    return len(f"{value:.{most}f}".partition(".")[2].rstrip("0"))
