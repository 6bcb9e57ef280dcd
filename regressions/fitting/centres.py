"""Fit a centre as a ratio to one dimension, pooled over related types."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from regressions.fitted_models import COVERAGE
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.training import ModelFit, TrainingSet
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG, LCG
from regressions.simple_models import CentreRatio, centre_family
from warehouse.ship_types import SHIP_TYPES

# KG is fitted as a ratio to each depth separately, so that the two depths are never mixed.
DIMENSIONS = {KG: ("upper_depth_m", "depth_m"), LCG: ("lpp_m",)}
# KG/D falls with size as in the published bulk-carrier formula, unless the ships show another slope.
_PUBLISHED_SLOPE = {KG: CATALOGUE["kg_junco_bulk"].published["a"] - 1, LCG: 0.0}
# Prior variances, as multiples of the scatter of ships within a type.
_TYPE_VARIANCE, _SLOPE_VARIANCE = 1.0, 9.0
_FLAT = 1e-8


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

    families = sorted({centre_family(name) for name in np.unique(ships.types).tolist()})
    types = [name for name in SHIP_TYPES if centre_family(name) in families]
    rows = np.array(
        [[*(centre_family(name) == k for k in families), *(name == t for t in types), 0] for name in types],
        float,
    )
    x = (ships.types[:, None] == np.array(types)) @ rows
    x[:, -1] = offset
    penalty = np.array([*[_FLAT] * len(families), *[1 / _TYPE_VARIANCE] * len(types), 1 / _SLOPE_VARIANCE])
    problem = LeastSquares(x, y, training.basis_weights, penalty)
    solution, inverse = problem.solve(), np.linalg.inv(problem.normal_matrix)

    freedom = training.independent - len(families)
    variance = (problem.weights @ (y - x @ solution) ** 2 + penalty @ solution**2) / max(
        len(y) - len(families), 1
    )
    variances = {
        name: (
            variance * np.array([inverse[-1, -1], 2 * row @ inverse[-1], 1 + row @ inverse @ row])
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
    half_width = float(stdtrit(freedom, (1 + COVERAGE) / 2)) if freedom >= 2 else None
    return RatioFit(ModelFit(model, cross_validated), borrowed, half_width)
