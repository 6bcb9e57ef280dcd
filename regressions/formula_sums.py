"""The ways in which published formulas give a whole ship's weight or centre.

A steel formula becomes a lightship formula when a machinery and an outfit formula are added to it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.catalogue import cached_by_catalogue, defined_formula
from regressions.formulas.declaration import LIGHTSHIP, MACHINERY, OUTFIT, STEEL, Style, plural_term
from regressions.imputation import VARIABLES, ModelInputs
from regressions.ship_arrays import Array
from warehouse.messages import Message
from warehouse.ship_types import AHTS, CHEMICAL_TANKER, GAS_CARRIER, GENERAL_CARGO, TANKER

GROUP_WEIGHTS = (STEEL, MACHINERY, OUTFIT)
_USUAL = {MACHINERY: "machinery_diesel", OUTFIT: "outfit_area"}
# It holds for any diesel-electric ship, but a sum is made for a whole type.
_SUMMED_ONLY_FOR = {"machinery_diesel_electric": (AHTS,)}
# What a calibration knows of a ship, or can propose for it.
AVAILABLE = {*VARIABLES, "displacement_t", "superstructure_volume_m3"}


@dataclass(frozen=True)
class FormulaTerm:
    """One formula with its coefficients, and the calibration's factor outside it."""

    formula_id: str
    coefficients: dict[str, float]
    scale: float = 1.0
    definition: str = ""  # of an own formula, which may be changed or removed after the calibration

    @property
    def formula(self) -> Formula:
        return defined_formula(self.definition) if self.definition else CATALOGUE[self.formula_id]

    def equation(self, style: Style = "text") -> str:
        factor = {} if self.scale == 1 else {"scale": self.scale}
        return self.formula.equation(self.coefficients | factor, style)

    def value(self, values: Mapping[str, Array]) -> Array:
        """NaN where an input is missing, or the formula gives nothing positive."""
        return self.apply(self.formula.arguments(values))

    def apply(self, arguments: Mapping[str, Array | float]) -> Array:
        with np.errstate(all="ignore"):
            value = self.scale * self.formula.function(**arguments, **self.coefficients)
        return np.where(value > 0, value, np.nan)


@dataclass(frozen=True)
class FormulaModel:
    parts: list[FormulaTerm]

    def value(self, values: Mapping[str, Array]) -> Array:
        return np.sum([part.value(values) for part in self.parts], axis=0)

    def predict(self, inputs: ModelInputs) -> Array:
        return np.log(self.value(inputs.at("all").values))


@dataclass(frozen=True)
class FormulaSum:
    id: str
    lead: str  # the formula under test; the others complete it
    published: FormulaModel
    borrowed: tuple[Message, ...] = ()  # one for each formula that uses the coefficients of another ship type

    @property
    def is_own(self) -> bool:
        """Whether it has an own formula, which never stands in for an estimate that the ships cannot give."""
        return any(part.definition for part in self.published.parts)


@cached_by_catalogue
def formula_sums(target: str, ship_type: str) -> tuple[FormulaSum, ...]:
    """Whole-ship formulas first; then each steel formula; then each other machinery or outfit formula."""
    whole = [
        FormulaSum(f.id, f.id, FormulaModel([_part(f, ship_type)])) for f in _applicable(target, ship_type)
    ]
    steels = _applicable(STEEL, ship_type) if target == LIGHTSHIP else []
    usual = {group: CATALOGUE[formula_id] for group, formula_id in _USUAL.items()}
    sums = [_sum(steel.id, steel, {STEEL: steel, **usual}, ship_type) for steel in steels]
    sums += [
        _sum(f"{steel.id}+{other.id}", other, {STEEL: steel, **usual, group: other}, ship_type)
        for steel in steels[:1]
        for group in usual
        for other in _applicable(group, ship_type)
        if other is not usual[group]
    ]
    return (*whole, *sums)


def _applicable(target: str, ship_type: str) -> list[Formula]:
    """Those that need only a ship's particulars. This leaves out the formulas that need a parent ship."""
    return [
        formula
        for formula in CATALOGUE.values()
        if formula.target == target
        and formula.applies_to(ship_type)
        and not formula.lacks(AVAILABLE)
        and not formula.needs(ship_type)
        and ship_type in _SUMMED_ONLY_FOR.get(formula.id, (ship_type,))
        and len(formula.coefficients(ship_type)) == len(formula.coefficient_names)
    ]


def _part(formula: Formula, ship_type: str) -> FormulaTerm:
    return FormulaTerm(formula.id, formula.coefficients(ship_type), definition=formula.definition)


def _sum(sum_id: str, lead: Formula, formulas: dict[str, Formula], ship_type: str) -> FormulaSum:
    used_types = {formula.id: _coefficients_type(formula, ship_type) for formula in formulas.values()}
    borrowed = tuple(
        Message(
            "coefficients_of_other_type",
            "The formula {formula:quoted} has no coefficients for {ships}, so it uses those for {others}.",
            formula=CATALOGUE[formula_id].term,
            ships=plural_term(ship_type),
            others=plural_term(used_type),
        )
        for formula_id, used_type in used_types.items()
        if used_type != ship_type
    )
    parts = [_part(formula, used_types[formula.id]) for formula in formulas.values()]
    return FormulaSum(sum_id, lead.id, FormulaModel(parts), borrowed)


def _coefficients_type(formula: Formula, ship_type: str) -> str:
    """The type whose coefficients are used where the source has none for this one."""
    nearest = TANKER if ship_type in (CHEMICAL_TANKER, GAS_CARRIER) else GENERAL_CARGO
    return next(used_type for used_type in (ship_type, nearest, TANKER) if formula.applies_to(used_type))
