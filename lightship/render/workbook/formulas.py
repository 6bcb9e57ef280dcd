"""A calibration's equations and coefficients as a workbook, with a sheet of live formulas for each type."""

import io
import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter import Workbook

from lightship.calibration import Calibration
from lightship.estimate.offered import Offer, offer
from lightship.estimate.results import Estimate
from lightship.present import sentences
from lightship.present.blocks import Heading, Number, Paragraph, number
from lightship.present.calibrated_formulas import FACTORS_NOTE, gains_table, offer_sentence
from lightship.render.workbook.arithmetic import Calculated
from lightship.render.workbook.formula_rows import (
    WIDTHS,
    FormulaRows,
    Pair,
    read_inputs,
    significant_decimals,
)
from lightship.render.workbook.sheet import BLANK, Sheet
from regressions import model_ids
from regressions.calibrated_formula import (
    FACTOR_PREFIX,
    SIZE,
    CalibratedFormula,
    CorrectionFactors,
    Limits,
    factor_term,
)
from regressions.fitted_models import TARGETS
from regressions.formula_sums import FormulaSum, FormulaTerm, formula_sums
from regressions.formulas.notation import PRODUCT
from regressions.formulas.quantities import QUANTITIES
from regressions.formulas.validity import range_text
from regressions.imputation import MAIN_DIMENSIONS
from regressions.scores import Coefficient
from regressions.used_equations import FACTOR, factor_equation, factors_of, used_equation
from warehouse.fields import FIELDS
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES

_HOW_TO_USE = (
    "Each ship type has a sheet. Blue figures are inputs: type the particulars of your ship at the top, and "
    "the results follow. With the same particulars, they are the figures of an estimate's Methods table. "
    "A particular that the fleet proposed does not follow the others: take it from an estimate of your ship."
)
_ERRORS = "Errors are mean absolute and cross-validated, on the built ships of this type inside the range."
_FIGURES = (2, 3, 4, 5)


class _Method(NamedTuple):
    target: str
    formula_sum: FormulaSum
    offered: Offer | None

    @property
    def changed(self) -> Offer | None:
        """The offer, unless that is the published formula."""
        return self.offered if self.offered and self.offered.stage != model_ids.PUBLISHED else None

    @property
    def factors(self) -> CorrectionFactors:
        return factors_of(self.offered.fitted) if self.offered else CorrectionFactors()

    @property
    def limits(self) -> Limits:
        fitted = self.offered and self.offered.fitted
        return fitted.limits if isinstance(fitted, CalibratedFormula) else {}


def _first_stage(*methods: _Method) -> str:
    return model_ids.first_stage(one.formula_sum.id for one in methods).capitalize()


def formula_workbook(calibration: Calibration, estimates: Sequence[Estimate]) -> bytes:
    """Each estimate is of another type, and its particulars are the inputs of that type's sheet."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": "Calibrated formulas"})
        first = Sheet(book, "Summary", [70, 12, 14, 14])
        first.blocks([Heading("Calibrated formulas"), Paragraph(sentences.calibration_used(calibration))])
        first.blocks(map(Paragraph, (_HOW_TO_USE, FACTORS_NOTE)))
        first.blocks(filter(None, [gains_table(calibration.report, [one.ship_type for one in estimates])]))
        for estimate in estimates:
            sheet = Sheet(book, SHIP_TYPES[estimate.ship_type].label, WIDTHS)
            _TypeSheet(FormulaRows(sheet, estimate), calibration, estimate).write()
    return content.getvalue()


class _TypeSheet:
    def __init__(self, rows: FormulaRows, calibration: Calibration, estimate: Estimate) -> None:
        self._rows, self._sheet, self._report, self._estimate = rows, rows.sheet, calibration.report, estimate
        self._methods = [
            _Method(target, formula_sum, offer(estimate, rows.inputs, target, formula_sum.id))
            for target in TARGETS
            for formula_sum in formula_sums(target, estimate.ship_type)
        ]
        self._before = _first_stage(*self._methods)

    def write(self) -> None:
        sheet, estimate = self._sheet, self._estimate
        sheet.line([SHIP_TYPES[estimate.ship_type].term], "title")
        if estimate.name:
            sheet.words(Message("particulars_of", "The particulars are those of {ship}.", ship=estimate.name))
        self._particulars()
        sheet.skip()
        results_row = sheet.row
        sheet.row += len(self._methods) + 2  # the results come first, and refer to the rows below them
        results = [self._method(method) for method in self._methods]
        sheet.row = results_row
        errors = [f"{self._before}: error (%)", "Calibrated: error (%)"]
        sheet.header(
            ["Result", "Unit", self._before, "Calibrated", *errors, "Stage that is offered"], _FIGURES
        )
        for method, pair in zip(self._methods, results, strict=True):
            self._result(method, pair)
        sheet.words(_ERRORS, "note")

    def _particulars(self) -> None:
        self._sheet.header(["Particular", "Symbol", self._before, "Calibrated", "", "", "Note"], _FIGURES)
        read = {*MAIN_DIMENSIONS}
        for method in self._methods:
            read.update(
                method.limits, *(read_inputs(one.formula) for one in method.formula_sum.published.parts)
            )
        for name in [name for name in dict.fromkeys([*FIELDS, *QUANTITIES]) if name in read]:
            self._rows.particular(name)
        for name in dict.fromkeys(name for method in self._methods for name in method.factors.features):
            self._rows.feature(name)

    def _result(self, method: _Method, pair: Pair) -> None:
        offered, models = method.offered, [model_ids.staged(method.formula_sum.id, model_ids.PUBLISHED)]
        models.append(offered.model if offered else "")
        scores = [self._report.score(method.target, self._estimate.ship_type, model) for model in models]
        errors = [number(score.error_pct if score and score.quotable else None) for score in scores]
        stage = offered.stage.capitalize() if offered else "Not calibrated for this type"
        if offered and not method.changed:
            stage = _first_stage(method)
        label = model_ids.model_term(method.formula_sum.id)
        self._rows.write(label, FIELDS[method.target].unit, pair, *errors, stage)

    def _method(self, method: _Method) -> Pair:
        sheet, offered, published = self._sheet, method.offered, method.formula_sum.published.parts
        sheet.skip()
        title = model_ids.model_term(method.formula_sum.id)
        headings = ["Symbol", _first_stage(method), "Calibrated", "Standard error", "", "Equation"]
        sheet.header([title, *headings], _FIGURES)
        fit = offered and self._report.fit(method.target, self._estimate.ship_type, offered.model)
        found = {one.name: one for one in fit.coefficients} if fit else {}
        factor = self._factor(method.factors, found) if method.factors else None
        fitted = method.changed.fitted.parts if method.changed else [None] * len(published)
        parts = [self._part(*both, factor, found) for both in zip(published, fitted, strict=True)]
        inside = [self._inside(name, *span) for name, span in method.limits.items()]

        totals: list[Calculated | None] = [_total([pair[0] for pair in parts], []), None]
        if offered:
            totals[1] = _total([pair[bool(method.changed)] for pair in parts], inside)
        target = FIELDS[method.target]
        pair = self._rows.write(sentences.with_unit(target.label, target.unit), "", totals, style="sum")
        if offered and isinstance(offered.fitted, CalibratedFormula):
            sheet.words(offer_sentence(offered.stage, offered.fitted.refusal), "note")
        for note in method.formula_sum.borrowed:
            sheet.words(note, "note")
        return pair

    def _factor(self, factors: CorrectionFactors, found: dict[str, Coefficient]) -> Calculated | None:
        rows, terms = self._rows, []

        def cell(label: Message | str, value: float, name: str = "") -> Calculated:
            return _known(rows.write(label, "", (None, value), _error(found.get(FACTOR_PREFIX + name)))[1])

        if factors.size_exponent:
            usual = cell("Usual L·B·D of the type (m³)", factors.usual_m3)
            exponent = cell("Exponent of the size factor", factors.size_exponent, SIZE)
            sizes = [_known(rows.cells[name][1]) for name in MAIN_DIMENSIONS]
            text = f"({'*'.join(one.text for one in sizes)}/{usual.text})^{exponent.text}"
            terms.append(
                Calculated(text, (math.prod(one.value for one in sizes) / usual.value) ** exponent.value)
            )
        for name, value in factors.features.items():
            label = Message("factor_for", "Factor: {feature:lower}", feature=factor_term(name))
            factor, has = cell(label, value, name), _known(rows.cells[name][1])
            terms.append(Calculated(f"{factor.text}^{has.text}", factor.value**has.value))
        equation = factor_equation(factors, "text")
        return rows.write(
            "Correction factor", FACTOR, (None, _product(terms)), "", "", equation, style="lead"
        )[1]

    def _part(
        self,
        before: FormulaTerm,
        after: FormulaTerm | None,
        factor: Calculated | None,
        found: dict[str, Coefficient],
    ) -> Pair:
        rows, formula = self._rows, before.formula
        rows.sheet.line([formula.term, *[""] * 5, used_equation(before, "text")], "heading")
        coefficients = {
            name: rows.write(
                "Coefficient",
                name,
                (float(value), float(after.coefficients[name]) if after else None),
                _error(found.get(f"{formula.id}.{name}")),
            )
            for name, value in before.coefficients.items()
        }
        scale = after and rows.write(
            "Scale factor", "", (None, after.scale), _error(found.get(f"{formula.id}.scale"))
        )
        results = rows.steps(formula, coefficients, 2 if after else 1)
        pair = results[0], _product([*filter(None, (factor, scale[1])), results[1]]) if scale else None
        equation = used_equation(after, "text", with_factor=bool(factor)) if after else ""
        gives = formula.gives
        label = sentences.with_unit(gives.label, gives.unit)
        return rows.write(label, gives.symbol, pair, "", "", equation, style="lead")

    def _inside(self, name: str, low: float | None, high: float | None) -> Calculated:
        """A value that is not known is not outside."""
        cell = _known(self._rows.cells[name][1])
        tests = [f"{cell.text}{sign}{end!r}" for sign, end in ((">=", low), ("<=", high)) if end is not None]
        outside = (low is not None and cell.value < low) or (high is not None and cell.value > high)
        inside = Calculated(f"IF(COUNT({cell.text})=0,1,IF(AND({','.join(tests)}),1,0))", float(not outside))
        label = Message(
            "inside_input",
            "{quantity} is inside the range, {span} (1 or 0)",
            quantity=QUANTITIES[name].term,
            span=range_text(name, low, high),
        )
        return _known(self._rows.write(label, "", (None, inside))[1])


def _known(cell: Calculated | None) -> Calculated:
    assert cell is not None
    return cell


def _product(terms: Sequence[Calculated]) -> Calculated:
    return Calculated("*".join(one.within(PRODUCT) for one in terms), math.prod(one.value for one in terms))


def _total(parts: Sequence[Calculated | None], inside: Sequence[Calculated]) -> Calculated:
    """As in an estimate, there is no figure outside the range, or where a part is not positive."""
    cells = [_known(one) for one in parts]
    valid = all(one.value > 0 for one in (*cells, *inside))
    least, total = ",".join(one.text for one in (*cells, *inside)), "+".join(one.text for one in cells)
    return Calculated(
        f"IF(MIN({least})>0,{total},{BLANK})", sum(one.value for one in cells) if valid else math.nan
    )


def _error(coefficient: Coefficient | None) -> Number | str:
    error = coefficient.standard_error if coefficient else None
    return "" if error is None else number(error, significant_decimals(error, 2))
