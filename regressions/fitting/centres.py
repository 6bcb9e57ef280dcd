"""Fit a centre as a ratio to one dimension, and as a corrected sum. Both are pooled over related types."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from regressions.built_up_centres import BuiltUpCentre, summed_centre
from regressions.fitted_models import COVERAGE
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.training import ModelFit, TrainingSet
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG, LCG
from regressions.ship_arrays import Array
from regressions.simple_models import CentreRatio, centre_family
from warehouse.ship_types import SHIP_TYPES

# KG is fitted as a ratio to each depth separately, so that the two depths are never mixed.
DIMENSIONS = {KG: ("upper_depth_m", "depth_m"), LCG: ("lpp_m",)}
# KG/D falls with size as in the published bulk-carrier formula, unless the ships show another slope.
_PUBLISHED_SLOPE = {KG: CATALOGUE["kg_junco_bulk"].published["a"] - 1, LCG: 0.0}
# Prior variances, as multiples of the scatter of ships within a type.
_TYPE_VARIANCE, _SLOPE_VARIANCE = 1.0, 9.0
_FLAT = 1e-8
# The same for the corrections of the sum. Erections are what it knows least, so their prior is wide.
_CORRECTION_VARIANCE, _HOUSE_VARIANCE = 0.5, 100.0


@dataclass(frozen=True)
class RatioFit:
    related: ModelFit[CentreRatio]  # for the types whose centre family has ships
    borrowed: CentreRatio  # for any type, from the mean of all
    half_width: float | None


def fit_ratio(training: TrainingSet, dimension: str) -> RatioFit:
    """`training` holds the ships that give both the centre and the dimension."""
    ships, published = training.inputs.ships, _PUBLISHED_SLOPE[training.target]
    log_dimension = np.log(ships.values[dimension])
    middle = float(log_dimension.mean())
    offset = log_dimension - middle
    y = training.log_target - log_dimension - published * offset

    families, types, rows = _levels(ships.types, others=1)
    x = (ships.types[:, None] == np.array(types)) @ rows
    x[:, -1] = offset
    penalty = np.array([*[_FLAT] * len(families), *[1 / _TYPE_VARIANCE] * len(types), 1 / _SLOPE_VARIANCE])
    problem = LeastSquares(x, y, training.basis_weights, penalty)
    solution, inverse = training.solve(problem), np.linalg.inv(problem.normal_matrix)

    freedom = training.independent - len(families)
    variance = (problem.weights @ (y - x @ solution) ** 2 + penalty @ solution**2) / max(
        len(y) - len(families), 1
    )
    noise = np.mean(1 / problem.weights)  # a design is taken to be like the average ship
    variances = {
        name: (
            variance * np.array([inverse[-1, -1], 2 * row @ inverse[-1], noise + row @ inverse @ row])
        ).tolist()
        for name, row in zip(types, rows, strict=True)
    }
    levels = dict(zip(types, (rows @ solution).tolist(), strict=True))
    model = CentreRatio(
        dimension=dimension,
        must_be_given=dimension == "upper_depth_m",
        ships=int(ships.built.sum()),
        span=np.percentile(ships.values[dimension], [0, 100]).tolist(),
        middle=middle,
        slope=published + solution[-1],
        levels=levels,
        variances=variances,
    )
    mean_level = float(np.average(y - solution[-1] * offset, weights=problem.weights))
    borrowed = replace(model, must_be_given=False, levels=dict.fromkeys(SHIP_TYPES, mean_level), variances={})
    cross_validated = training.log_target - y + problem.leave_sisters_out(training.sisters)
    return RatioFit(ModelFit(model, cross_validated), borrowed, _half_width(freedom))


def fit_built_up(training: TrainingSet) -> tuple[ModelFit[BuiltUpCentre], float | None]:
    """The fit and its half-width. `training` holds the ships that give the centre and have a sum."""
    target, ships, values = training.target, training.inputs.ships, training.inputs.at("all").values
    summed, by_house = summed_centre(target, training.inputs)
    y, log_size = training.log_target - np.log(summed), BuiltUpCentre.log_size(target, values)
    middle = float(log_size.mean())

    _, types, rows = _levels(ships.types, others=2)
    x = (ships.types[:, None] == np.array(types)) @ rows
    x[:, -2], x[:, -1] = log_size - middle, by_house
    penalty = 1 / np.array([*[_CORRECTION_VARIANCE] * (x.shape[1] - 1), _HOUSE_VARIANCE])
    problem = LeastSquares(x, y, training.weights, penalty)
    solution, inverse = training.solve(problem), np.linalg.inv(problem.normal_matrix)

    variance = (problem.weights @ (y - x @ solution) ** 2 + penalty @ solution**2) / max(len(y) - 1, 1)
    noise, variances = np.diag([np.mean(1 / problem.weights), 0, 0]), {}
    for name, row in zip(types, rows, strict=True):
        terms = np.vstack([row, np.eye(len(row))[-2:]])
        variances[name] = (variance * (noise + terms @ inverse @ terms.T)).ravel().tolist()
    dimension = DIMENSIONS[target][-1]
    sizes = np.where(np.isnan(values[dimension]), np.exp(log_size), values[dimension])
    model = BuiltUpCentre(
        dimension=dimension,
        must_be_given=False,
        ships=int(ships.built.sum()),
        span=[float(sizes.min()), float(sizes.max())],
        middle=middle,
        slope=float(solution[-2]),
        levels=dict(zip(types, (rows @ solution).tolist(), strict=True)),
        variances=variances,
        target=target,
        house_effect=float(solution[-1]),
    )
    cross_validated = np.log(summed) + problem.leave_sisters_out(training.sisters)
    return ModelFit(model, cross_validated), _half_width(training.independent - 1)


def _levels(ship_types: Array, others: int) -> tuple[list[str], list[str], Array]:
    """The centre families of these ships, all their types, and a row for each type.

    A row marks the type's family and the type, and has empty places for the other coefficients.
    """
    families = sorted({centre_family(name) for name in np.unique(ship_types).tolist()})
    types = [name for name in SHIP_TYPES if centre_family(name) in families]
    rows = [
        [*(centre_family(name) == k for k in families), *(name == t for t in types), *[0] * others]
        for name in types
    ]
    return families, types, np.array(rows, float)


def _half_width(freedom: int) -> float | None:
    return float(stdtrit(freedom, (1 + COVERAGE) / 2)) if freedom >= 2 else None
