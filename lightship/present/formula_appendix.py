"""The appendix: each formula that the study used, typeset, with its inputs and its source."""

import re
from collections.abc import Iterator
from itertools import product

from lightship.assessment import Assessment
from lightship.design.schema import CentreRule
from lightship.estimate.methods import published_parts
from lightship.estimate.results import Estimate
from lightship.formatting import fixed
from lightship.mass import AXES
from lightship.present.blocks import Block, Equations, EquationUse, Heading, Paragraph, Sources, with_titles
from lightship.present.estimate import labels_of_method
from lightship.present.formulas import facts
from lightship.study.results import ItemRow, MethodRow
from regressions import model_ids
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.notation import NOTATIONS
from regressions.formulas.quantities import QUANTITIES
from warehouse.messages import in_sentence

_FACTS = ("Range", "Judged", "Caution")
_MENTION = re.compile(r"\b([Ff]ormula) ([a-z0-9_]+)")
_CALIBRATED = (
    "Where a method has several formulas, the lightship weight is their sum. A symbol that is not defined "
    "here is as above."
)
_INTRODUCTION = (
    "Weights are in tonnes, lengths in metres and power in kW, with the coefficients that this study used. "
    "A judged form was chosen on physical grounds, where the sources conflict or are absurd."
)


class FormulaList:
    """The formulas of the items, of their centres and of the estimate, numbered as they are first used."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._uses: dict[str, dict[str, list[str]]] = {}  # by formula, then by equation
        estimate, study = assessment.estimate, assessment.study
        for item in study.items if study else ():
            for method in item.methods:
                self._add(method.formula, method.coefficients, _use(item, method))
        for given, axis in product(assessment.design.items, AXES):
            if isinstance(rule := getattr(given, axis), CentreRule) and rule.formula:
                coefficients = CATALOGUE[rule.formula].coefficients(estimate.ship_type)
                self._add(rule.formula, coefficients, f"the {AXES[axis]} of {given.name}")
        for one in assessment.methods:
            for part in published_parts(one, estimate.ship_type):
                self._add(part.formula_id, part.coefficients, "the estimate's published methods")

    @property
    def labels(self) -> dict[str, str]:
        """Such as "F3", by the formula's id."""
        return {formula_id: f"F{index}" for index, formula_id in enumerate(self._uses, 1)}

    def blocks(self) -> Iterator[Block]:
        if not self._uses:
            return
        sources = list(dict.fromkeys(CATALOGUE[formula_id].source for formula_id in self._uses))
        yield Heading("Formulas and sources")
        yield Paragraph(_INTRODUCTION)
        yield from (self._equations(CATALOGUE[formula_id], sources) for formula_id in self._uses)
        if calibrated := list(self._calibrated(self._assessment.estimate)):
            yield Heading("As calibrated on the reference ships", 2)
            yield Paragraph(_CALIBRATED)
            yield from calibrated
        yield Heading("Sources", 2)
        yield Sources([f"{with_titles(source)}." for source in sources])

    def _add(self, formula_id: str, coefficients: dict[str, float], use: str) -> None:
        equation = CATALOGUE[formula_id].equation(coefficients, "typst")
        self._uses.setdefault(formula_id, {}).setdefault(equation, []).append(use)

    def _equations(self, formula: Formula, sources: list[str]) -> Equations:
        symbols = "; ".join(
            f"{one.symbol}, {in_sentence(one.label)}" + f" ({one.unit})" * bool(one.unit)
            for one in (QUANTITIES[name] for name in formula.inputs)
        )
        said = [
            (label, with_titles(text))
            for label, text in facts(formula, self._assessment.estimate.ship_type)
            if label in _FACTS and text != "None published"
        ]
        variants = self._uses[formula.id]
        first = next(iter(variants))
        return Equations(
            self.labels[formula.id],
            f"{formula.title}{', judged form' * bool(formula.judged)} [{sources.index(formula.source) + 1}]",
            [
                EquationUse(steps(equation, "" if equation == first else first), list(dict.fromkeys(uses)))
                for equation, uses in variants.items()
            ],
            [*[("Inputs", symbols)] * bool(symbols), *said],
        )

    def _calibrated(self, estimate: Estimate) -> Iterator[Equations]:
        for method in self._assessment.methods:
            model = model_ids.staged(method.id, method.stage)
            fitted = estimate.models.targets[method.target].formula(model, estimate.ship_type)
            if method.calibrated and method.stage and fitted:
                worked = [
                    EquationUse(steps(part.equation("typst"), next(iter(self._uses[part.formula_id]))))
                    for part in fitted.parts
                ]
                title = f"{method.label} ({labels_of_method(method, estimate.ship_type, self.labels)}), {method.stage}"
                yield Equations("", title, worked)


def steps(equation: str, shown: str = "") -> list[str]:
    """The result, and those intermediate steps that differ from the ones in an equation already shown."""
    result, *others = equation.split(NOTATIONS["typst"].between_lines)
    known = shown.split(NOTATIONS["typst"].between_lines)
    return [step.replace("&=", "=") for step in (result, *(step for step in others if step not in known))]


def _use(item: ItemRow, method: MethodRow) -> str:
    inputs = ", ".join(f"{QUANTITIES[name].symbol} = {value:,.6g}" for name, value in method.inputs.items())
    given = f", from {inputs}" if inputs else ""
    return f"{item.name}: {fixed(method.weight_t, 2)} t{', calibrated' * method.calibrated}{given}"
