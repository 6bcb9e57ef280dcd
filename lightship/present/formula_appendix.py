"""A report's appendix: each formula that was used, typeset, with its inputs and its source."""

from collections.abc import Iterator
from itertools import product

from lightship.assessment import Assessment
from lightship.design.schema import CentreRule
from lightship.estimate.methods import published_parts
from lightship.estimate.offered import named_factors
from lightship.estimate.results import Estimate
from lightship.mass import AXES
from lightship.present.blocks import Block, Equations, EquationUse, Heading, Paragraph, Sources
from lightship.present.estimate import labels_of_method
from lightship.present.formulas import formula_facts
from lightship.present.sentences import clauses, with_unit
from lightship.study.item_rows import ItemRow, MethodRow
from regressions import model_ids
from regressions.calibrated_formula import SIZE
from regressions.formula_sums import FormulaTerm
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.notation import NOTATIONS
from regressions.formulas.quantities import QUANTITIES, Quantity
from regressions.used_equations import factor_equation, factors_of, unread_inputs, used_equation
from warehouse.messages import Amount, Message, Text

_FACTS = ("range", "evidence", "correction", "caution")
_CALIBRATED = (
    "Where a method has several formulas, the lightship weight is their sum. Fc is the product of this "
    "design's correction factors. The other symbols are defined above."
)
_INTRODUCTION = (
    "Weights are in tonnes, lengths in metres and power in kW. The coefficients are those used for this "
    "design. Where the sources disagree on a formula, or misprint it, Lightship uses a corrected version."
)


class FormulaList:
    """The formulas of the items, of their centres and of the estimate, numbered as they are first used."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._uses: dict[str, dict[str, list[Text]]] = {}  # by formula, then by equation
        estimate, study = assessment.estimate, assessment.study
        self._with_all_inputs: set[str] = set()  # the others are shown without their optional inputs
        for item in study.items if study else ():
            for method in item.methods:
                self._add(method.formula, _item_equation(method), _use(item, method))
                if not method.calibrated:
                    self._with_all_inputs.add(method.formula)
        for given, axis in product(assessment.design.items, AXES):
            if isinstance(rule := getattr(given, axis), CentreRule) and rule.formula:
                use = Message("centre_use", "the {axis} of {item}", axis=AXES[axis], item=given.name)
                formula = CATALOGUE[rule.formula]
                self._add(
                    formula.id, formula.equation(formula.coefficients(estimate.ship_type), "typst"), use
                )
        for one in assessment.methods:
            for part in published_parts(one, estimate.ship_type):
                self._add(part.formula_id, used_equation(part, "typst"), "the estimate's cross-checks")
        self.labels = {formula_id: f"F{index}" for index, formula_id in enumerate(self._uses, 1)}

    def blocks(self) -> Iterator[Block]:
        if not self._uses:
            return
        formulas = [CATALOGUE[formula_id] for formula_id in self._uses]
        sources = list(dict.fromkeys(formula.source for formula in formulas))
        yield Heading("Formulas and sources")
        yield Paragraph(_INTRODUCTION)
        yield from (self._equations(formula, sources.index(formula.source) + 1) for formula in formulas)
        if calibrated := list(self._calibrated(self._assessment.estimate)):
            yield Heading("As calibrated on the reference ships", 2)
            yield Paragraph(_CALIBRATED)
            yield from calibrated
        yield Heading("Sources", 2)
        yield Sources([Message("cited_source", "{source}.", source=source) for source in sources])

    def _add(self, formula_id: str, equation: str, use: Text) -> None:
        self._uses.setdefault(formula_id, {}).setdefault(equation, []).append(use)

    def _equations(self, formula: Formula, source_number: int) -> Equations:
        unread = () if formula.id in self._with_all_inputs else unread_inputs(formula)
        symbols = clauses(_symbol(QUANTITIES[name]) for name in formula.inputs if name not in unread)
        facts: list[tuple[Text, Text]] = [("Inputs", symbols)] if symbols else []
        known = formula_facts(formula, self._assessment.estimate.ship_type)
        facts += [(fact.label, fact.text) for code, fact in known.items() if code in _FACTS]
        uses_by_equation = self._uses[formula.id]
        first = next(iter(uses_by_equation))
        variants = [
            EquationUse(steps(equation, "" if equation == first else first), list(dict.fromkeys(uses)))
            for equation, uses in uses_by_equation.items()
        ]
        name = [formula.term, "corrected formula" if formula.judged else ""]
        title = Message("formula_title", "{name} [{source}]", name=name, source=source_number)
        return Equations(self.labels[formula.id], title, variants, facts)

    def _calibrated(self, estimate: Estimate) -> Iterator[Equations]:
        for method in self._assessment.methods:
            fitted = estimate.models.targets[method.target].formula(method.model, estimate.ship_type)
            if method.calibrated and fitted and method.stage != model_ids.PUBLISHED:
                variants, facts = [], []
                for part in fitted.parts:
                    equation = used_equation(part, "typst", with_factor=bool(method.factors))
                    variants.append(EquationUse(steps(equation, next(iter(self._uses[part.formula_id])))))
                if method.factors:
                    of_features = [value for name, value in method.factors.items() if name != SIZE]
                    variants.append(
                        EquationUse(steps(factor_equation(factors_of(fitted), "typst", of_features)))
                    )
                    facts = [("Correction factors", clauses(named_factors(method.factors)))]
                title = Message(
                    "calibrated_title",
                    "{method} ({labels}), {stage}",
                    method=method.label,
                    labels=labels_of_method(method, estimate.ship_type, self.labels),
                    stage=method.stage,
                )
                yield Equations("", title, variants, facts)


def steps(equation: str, shown: str = "") -> list[str]:
    """The result, and those intermediate steps that differ from the ones in an equation already shown."""
    result, *others = equation.split(NOTATIONS["typst"].between_lines)
    known = shown.split(NOTATIONS["typst"].between_lines)
    return [step.replace("&=", "=") for step in (result, *(step for step in others if step not in known))]


def _item_equation(method: MethodRow) -> str:
    if not method.calibrated:
        return CATALOGUE[method.formula].equation(method.coefficients, "typst")
    coefficients = dict(method.coefficients)
    part = FormulaTerm(method.formula, coefficients, coefficients.pop("scale"))
    return used_equation(part, "typst", of_item=True)


def _symbol(quantity: Quantity) -> Message:
    meaning = Message(
        "symbol_meaning", "{symbol}, {meaning:lower}", symbol=quantity.symbol, meaning=quantity.term
    )
    return with_unit(meaning, quantity.unit) if quantity.unit else meaning


def _use(item: ItemRow, method: MethodRow) -> Message:
    parts: list[Text] = [Amount(method.weight_t, "t", 2), "calibrated" if method.calibrated else ""]
    unread = unread_inputs(CATALOGUE[method.formula]) if method.calibrated else {}
    used = {name: value for name, value in method.inputs.items() if name not in unread}
    if inputs := [f"{QUANTITIES[name].symbol} = {value:,.6g}" for name, value in used.items()]:
        parts.append(Message("from_inputs", "from {inputs}", inputs=inputs))
    return Message("item_use", "{item}: {parts}", item=item.name, parts=parts)
