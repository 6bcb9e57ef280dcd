"""The simpler fitted models. Each gives the logarithm of its target, or NaN where it does not apply."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from regressions.gaussian_process import similarity
from regressions.imputation import TO_HULL, ModelInputs
from regressions.ship_arrays import Array, by_value, chunks
from warehouse.ship_types import SHIP_TYPES, TUG

_HULL_LENGTH_SCALE = 0.15  # hulls within about this share of each other's size and proportions are alike
_UNLIKE_WEIGHT = 0.5  # the power law itself counts as this many similar ships


class Model(Protocol):
    def predict(self, inputs: ModelInputs) -> Array: ...


@dataclass(frozen=True)
class ByType:
    models: dict[str, Model]

    def predict(self, inputs: ModelInputs) -> Array:
        result = np.full(len(inputs), np.nan)
        for ship_type, (rows, of_type) in inputs.of_types.items():
            if ship_type in self.models:
                result[rows] = self.models[ship_type].predict(of_type)
        return result


@dataclass(frozen=True)
class PowerLaw:
    """k · L^a · B^b · D^c."""

    coefficients: Array  # log k, a, b, c

    @staticmethod
    def design(inputs: ModelInputs) -> Array:
        return np.column_stack([np.ones(len(inputs)), inputs.at("all").logs[:, :3]])

    def predict(self, inputs: ModelInputs) -> Array:
        return self.design(inputs) @ self.coefficients


@dataclass(frozen=True)
class SimilarShips:
    """A power law, moved toward the ships that are most like the design: scaling from several parents."""

    law: PowerLaw
    hulls: Array  # logarithms of L, B and D
    residuals: Array
    weights: Array

    def correction(self, hulls: Array, usable: Array | bool = True) -> Array:
        near = similarity(hulls @ TO_HULL.T / _HULL_LENGTH_SCALE, self.hulls @ TO_HULL.T / _HULL_LENGTH_SCALE)
        near *= self.weights * usable
        return near @ self.residuals / (near.sum(1) + _UNLIKE_WEIGHT)

    def predict(self, inputs: ModelInputs) -> Array:
        result, hulls = self.law.predict(inputs), inputs.at("all").logs[:, :3]
        for rows in chunks(np.arange(len(inputs))):
            result[rows] += self.correction(hulls[rows])
        return result


def centre_family(ship_type: str) -> str:
    """The types that share centre ratios. All cargo ships do, as they have their engine and house aft.

    A tug shares none with supply vessels, whose high forecastle and house raise their KG.
    """
    if ship_type == TUG:
        return TUG
    family = SHIP_TYPES[ship_type].family
    return "cargo" if family == "full" else family


@dataclass(frozen=True)
class CentreRatio:
    """A centre as a ratio to one dimension. The ratio has a level for each type, and changes with size."""

    dimension: str
    must_be_given: bool
    ships: int  # built ships of all types that it is based on
    span: list[float]  # their least and greatest dimension
    middle: float  # mean log of the dimension
    slope: float
    levels: dict[str, float]
    variances: dict[str, list[float]]  # by type: the predictive variance, as a polynomial in log dimension

    def predict(self, inputs: ModelInputs) -> Array:
        log_dimension = self._log_dimension(inputs)
        result = log_dimension + self.slope * (log_dimension - self.middle)
        for ship_type, rows in by_value(inputs.ships.types):
            result[rows] += self.levels.get(ship_type, np.nan)
        return result

    def log_sd(self, inputs: ModelInputs) -> Array:
        offset = self._log_dimension(inputs) - self.middle
        variance = inputs.at("all").uncertainty(self.dimension) ** 2
        for ship_type, rows in by_value(inputs.ships.types):
            variance[rows] += np.polyval(self.variances.get(ship_type, [np.nan]), offset[rows])
        return np.sqrt(variance)

    def _log_dimension(self, inputs: ModelInputs) -> Array:
        values = inputs.ships.values if self.must_be_given else inputs.at("all").values
        return np.log(values[self.dimension])
