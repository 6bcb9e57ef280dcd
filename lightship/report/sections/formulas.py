"""The appendix: each formula that the study used, typeset, with its inputs and its source."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lightship.assessment import Assessment
from lightship.design import Rule
from lightship.design.model import AXES
from lightship.estimate import Estimate
from lightship.figures import fixed, in_sentence
from lightship.report.blocks import Block, Bullets, Equations, Heading, Paragraph, with_titles
from lightship.report.sections.estimate import method_title
from lightship.study import ItemRow, MethodRow
from regressions import names
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.page import facts
from regressions.formulas.quantities import QUANTITIES
from regressions.recipes import recipes

_FACTS = ("Range", "Judged", "Caution")
_MENTION = re.compile(r"\b([Ff]ormula) ([a-z0-9_]+)")
_INTRODUCTION = (
    "Weights are in tonnes, lengths in metres and power in kW, with the coefficients that this study used. "
    "A judged form was chosen on physical grounds, where the sources conflict or are absurd."
)


@dataclass
class _Entry:
    maths: dict[str, None] = field(default_factory=dict)  # one for each set of coefficients, in order
    uses: list[str] = field(default_factory=list)


class FormulaList:
    """The formulas of the items, of their centres and of the estimate, numbered as they are first used."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._entries: dict[str, _Entry] = {}
        estimate, study = assessment.estimate, assessment.study
        for item in study.items if study else ():
            for method in item.methods:
                self._add(method.formula, method.coefficients).uses.append(_use(item, method))
        for rule in (getattr(item, axis) for item in assessment.design.items for axis in AXES):
            if isinstance(rule, Rule) and rule.formula:
                self._add(rule.formula, CATALOGUE[rule.formula].coefficients(estimate.ship_type))
        worked = {(one.target, one.id) for one in assessment.methods if one.published}
        for target in estimate.predictions:
            for recipe in recipes(target, estimate.ship_type):
                for part in recipe.published.parts if (target, recipe.id) in worked else ():
                    self._add(part.formula_id, part.coefficients)

    def label(self, formula_id: str) -> str:
        return f"F{list(self._entries).index(formula_id) + 1}"

    def numbered(self, text: str) -> str:
        """The text with each formula that it names by id named by its number."""
        return _MENTION.sub(lambda m: f"{m[1]} {self.label(m[2])}" if m[2] in self._entries else m[0], text)

    def blocks(self) -> Iterator[Block]:
        if not self._entries:
            return
        sources = list(dict.fromkeys(CATALOGUE[formula_id].source for formula_id in self._entries))
        yield Heading("Formulas and sources")
        yield Paragraph(_INTRODUCTION)
        for formula_id, entry in self._entries.items():
            yield self._equations(CATALOGUE[formula_id], entry, sources)
        if calibrated := list(self._calibrated(self._assessment.estimate)):
            yield Heading("As calibrated on the reference ships", 2)
            yield Paragraph("Where a method has several formulas, the lightship weight is their sum.")
            yield from calibrated
        yield Heading("Sources", 2)
        yield Bullets("", [f"[{index}] {source}." for index, source in enumerate(sources, 1)])

    def _add(self, formula_id: str, coefficients: dict[str, float]) -> _Entry:
        entry = self._entries.setdefault(formula_id, _Entry())
        entry.maths[CATALOGUE[formula_id].equation(coefficients, "typst")] = None
        return entry

    def _equations(self, formula: Formula, entry: _Entry, sources: list[str]) -> Equations:
        symbols = "; ".join(
            f"{one.symbol}, {in_sentence(one.label)}" + f" ({one.unit})" * bool(one.unit)
            for one in (QUANTITIES[name] for name in formula.inputs)
        )
        said = [
            (label, with_titles(text))
            for label, text in facts(formula, self._assessment.estimate.ship_type)
            if label in _FACTS and text != "None published"
        ]
        judged = ", judged form" * bool(formula.judged)
        return Equations(
            self.label(formula.id),
            f"{formula.title}{judged} [{sources.index(formula.source) + 1}]",
            list(entry.maths),
            [*[("Inputs", symbols)] * bool(symbols), *said, *(("Used for", use) for use in entry.uses)],
        )

    def _calibrated(self, estimate: Estimate) -> Iterator[Equations]:
        for method in self._assessment.methods:
            model = names.staged(method.id, method.stage)
            fitted = estimate.models.targets[method.target].formula(model, estimate.ship_type)
            if method.calibrated and method.stage and fitted:
                maths = [part.equation("typst") for part in fitted.parts]
                yield Equations("", f"{method_title(method)}, {method.stage}", maths)


def _use(item: ItemRow, method: MethodRow) -> str:
    inputs = ", ".join(f"{QUANTITIES[name].symbol} = {value:,.6g}" for name, value in method.inputs.items())
    given = f", from {inputs}" if inputs else ""
    return f"{item.name}: {fixed(method.weight_t, 2)} t{', calibrated' * method.calibrated}{given}"
