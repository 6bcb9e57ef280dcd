"""The ships that a fit may learn from, and what a fit gives back."""

from dataclasses import dataclass
from typing import Generic, Self, TypeVar

import numpy as np

from regressions.fitting.least_squares import LeastSquares
from regressions.imputation import ModelInputs
from regressions.ship_arrays import Array

# In the fits of one type, a ship of low confidence counts as half. The pooled models fit its noise instead.
LOW_CONFIDENCE_WEIGHT = 0.5
# Lightship's own assumption, as no bundled ship is inclined. Rows of low confidence have nearly twice the
# variance of the others, and a measured weight is taken as one more such step. See docs/method.md.
INCLINED_WEIGHT = 2.0

FittedModel = TypeVar("FittedModel", covariant=True)


@dataclass(frozen=True)
class TrainingSet:
    inputs: ModelInputs
    sisters: Array  # the number of each ship's sister group
    target: str

    def __len__(self) -> int:
        return len(self.sisters)

    @property
    def log_target(self) -> Array:
        return np.log(self.inputs.ships.values[self.target])

    @property
    def weights(self) -> Array:
        return np.where(self.inputs.ships.low_confidence, LOW_CONFIDENCE_WEIGHT, 1.0) * self.basis_weights

    @property
    def basis_weights(self) -> Array:
        """The weights without regard to confidence."""
        return np.where(self.inputs.ships.inclined, INCLINED_WEIGHT, 1.0)

    @property
    def independent(self) -> int:
        """The number of ships, with sisters counted once."""
        return len(np.unique(self.sisters))

    def take(self, rows: Array) -> Self:
        return type(self)(self.inputs.take(rows), self.sisters[rows], self.target)


@dataclass(frozen=True)
class Linearised:
    """A fit as a linear problem about its solution, from which statsmodels gives standard errors."""

    problem: LeastSquares
    rows: Array  # the training ship of each row of the problem
    names: list[str]
    contrasts: Array  # one row for each name: the combination of the parameters that gives it
    values: list[float]
    logged: list[bool]  # the combination is the logarithm of the value


@dataclass(frozen=True)
class ModelFit(Generic[FittedModel]):
    model: FittedModel
    cross_validated: Array  # each ship's log prediction with its sister group left out; or NaN
    cross_validated_sd: Array | None = None
    linearised: Linearised | None = None
