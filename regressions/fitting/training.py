"""The ships that a fit may learn from, and what a fit gives back."""

from dataclasses import dataclass
from typing import Generic, Self, TypeVar

import numpy as np

from regressions.fitting.least_squares import LeastSquares
from regressions.imputation import ModelInputs
from regressions.ship_arrays import Array

# In the classical fits, a ship from a doubtful source counts as half. Pooled models learn a ratio.
DOUBTFUL_WEIGHT = 0.5

Fitted = TypeVar("Fitted", covariant=True)


@dataclass(frozen=True)
class Training:
    inputs: ModelInputs
    groups: Array  # sisters share a number
    target: str

    def __len__(self) -> int:
        return len(self.groups)

    @property
    def log_target(self) -> Array:
        return np.log(self.inputs.ships.values[self.target])

    @property
    def weights(self) -> Array:
        return np.where(self.inputs.ships.doubtful, DOUBTFUL_WEIGHT, 1.0)

    @property
    def independent(self) -> int:
        """The number of ships, with sisters counted once."""
        return len(np.unique(self.groups))

    def take(self, rows: Array) -> Self:
        return type(self)(self.inputs.take(rows), self.groups[rows], self.target)


@dataclass(frozen=True)
class Linearised:
    """A fit as a linear problem about its solution, from which statsmodels gives standard errors."""

    problem: LeastSquares
    rows: Array  # the training ship of each row of the problem
    names: list[str]
    contrasts: Array  # one row a name: the combination of the parameters that gives it
    values: list[float]
    logged: list[bool]  # the combination is the logarithm of the value


@dataclass(frozen=True)
class Fit(Generic[Fitted]):
    model: Fitted
    held_out: Array  # each training ship's log prediction, had it and its sisters been left out; or NaN
    held_out_sd: Array | None = None
    linearised: Linearised | None = None
