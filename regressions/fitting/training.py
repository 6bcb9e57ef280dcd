"""The ships that a fit may learn from, and what a fit gives back."""

from dataclasses import dataclass, replace
from functools import cached_property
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
    final: bool = False  # its fits are stored, and are not those of a fold

    def __len__(self) -> int:
        return len(self.sisters)

    @property
    def log_target(self) -> Array:
        return np.log(self.inputs.ships.values[self.target])

    @cached_property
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
        return replace(self, inputs=self.inputs.take(rows), sisters=self.sisters[rows])

    def solve(self, problem: LeastSquares) -> Array:
        """By statsmodels or scikit-learn if it is to be stored. Both ways give the same solution."""
        if not self.final:
            return problem.solve()
        from regressions.fitting.libraries import library_solution  # slow to import, and folds need none

        return library_solution(problem)

    def solve_robustly(self, problem: LeastSquares) -> tuple[LeastSquares, Array]:
        """The problem with Huber's weights, and its solution."""
        if not self.final:
            robust = problem.robust()
            return robust, robust.solve()
        from regressions.fitting.libraries import huber_fit

        return huber_fit(problem)


@dataclass(frozen=True)
class Linearised:
    """A fit as a linear problem about its solution, from which statsmodels gives standard errors."""

    problem: LeastSquares
    rows: Array  # the training ship of each row of the problem
    names: list[str]
    contrasts: Array  # one row for each name: the combination of the parameters that gives it
    values: list[float]
    logged: list[bool]  # the combination is the logarithm of the value
    sisters: Array | None = None  # the sister group of each row of the problem
    shared: "Linearised | None" = None  # the fit of the correction factors, which this one takes as known


@dataclass(frozen=True)
class ModelFit(Generic[FittedModel]):
    model: FittedModel
    cross_validated: Array  # each ship's log prediction with its sister group left out; or NaN
    cross_validated_sd: Array | None = None
    linearised: Linearised | None = None
