"""A formula as a calibration keeps it: with its range, and with correction factors outside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from regressions.formula_sums import FormulaModel, FormulaTerm
from regressions.formulas.evaluation import known_value
from regressions.imputation import ModelInputs
from regressions.ship_arrays import TWO_DECKS, Array
from warehouse.messages import Term
from warehouse.ship_types import FEATURES

SIZE = "size"
FACTOR_PREFIX = "factor."  # of a correction factor among the coefficients of a report
_LABELS = {SIZE: "Size", TWO_DECKS: "Two decks", **FEATURES}

Limits = dict[str, list[float | None]]  # by quantity: its least and greatest value. None is an open end
Refusal = Literal["", "not_converged", "implausible_part"]


def factor_term(name: str) -> Term:
    return Term(FACTOR_PREFIX + name, _LABELS[name])


def cubic_number_m3(values: Mapping[str, Array]) -> Array:
    return values["lpp_m"] * values["beam_m"] * values["depth_m"]


@dataclass(frozen=True)
class CorrectionFactors:
    """(L·B·D / usual_m3) ^ size_exponent, times the factor of each feature that the ship has."""

    features: dict[str, float] = field(default_factory=dict)
    size_exponent: float = 0.0
    usual_m3: float = 1.0

    def __bool__(self) -> bool:
        return bool(self.features or self.size_exponent)

    def each(self, inputs: ModelInputs) -> dict[str, Array]:
        """By name. A factor is one for a ship that lacks the feature, or whose size is not known."""
        found = {}
        if self.size_exponent:
            size = (cubic_number_m3(inputs.at("all").values) / self.usual_m3) ** self.size_exponent
            found[SIZE] = np.where(np.isnan(size), 1.0, size)
        return found | {name: factor ** inputs.ships.features[name] for name, factor in self.features.items()}

    def product(self, inputs: ModelInputs) -> Array | float:
        return np.prod(list(self.each(inputs).values()), axis=0)


@dataclass(frozen=True)
class CalibratedFormula(FormulaModel):
    """One stage of a formula for one ship type. It gives nothing for a ship outside the formula's range."""

    stage: str
    limits: Limits
    factors: CorrectionFactors = field(default_factory=CorrectionFactors)
    refusal: Refusal = ""  # of the stage that is offered: why the refit was not kept, if it was not

    def predict(self, inputs: ModelInputs) -> Array:
        values = inputs.at("all").values
        log_value = np.log(self.value(values) * self.factors.product(inputs))
        return np.where(outside(self.limits, values), np.nan, log_value)


def limits_of(parts: Sequence[FormulaTerm]) -> Limits:
    """The range that the formulas share.

    A range that a source gives with the coefficient of one type is no part of it. That is the span of the
    ships from which the coefficient was read, and a calibration replaces the coefficient.
    """
    limits: Limits = {}
    for name in dict.fromkeys(name for part in parts for name in part.formula.valid):
        spans = [part.formula.valid[name] for part in parts if name in part.formula.valid]
        limits[name] = [
            max((low for low, _ in spans if low is not None), default=None),
            min((high for _, high in spans if high is not None), default=None),
        ]
    return limits


def outside(limits: Limits, values: Mapping[str, Array]) -> Array:
    """A ship whose value is unknown is not outside."""
    found = np.zeros(len(values["lpp_m"]), bool)
    for name, (low, high) in limits.items():
        value = known_value(name, values, {})
        found |= (value < (-np.inf if low is None else low)) | (value > (np.inf if high is None else high))
    return found
