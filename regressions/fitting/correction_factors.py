"""Fit the correction factors of one formula, on its ships of all types together.

It is a ridge regression of ln(actual / published) on the size and on the features. Ships are compared within
their type, so the level of each type is left to its scale factor.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from regressions.calibrated_formula import FACTOR_PREFIX, SIZE, CorrectionFactors, cubic_number_m3
from regressions.fitting.folds import stratified_sample
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.training import Linearised, TrainingSet
from regressions.ship_arrays import FEATURE_NAMES, Array
from warehouse.ship_types import SHIP_TYPES

FEWEST_FOR_FACTORS, FEWEST_WITH_FEATURE = 10, 3  # ships, with sisters counted once
_MOST_SHIPS = 3000
# Prior standard deviations, Lightship's own judgement: of the logarithm of a feature's factor, and of the
# exponent of L·B·D for the fleet, and of what a family and a type add to it.
_FEATURE_SD = 0.1
_EXPONENT_SDS = 0.1, 0.033, 0.033
_FIRST_SCATTER = 0.12  # of ln(actual / published); it is then measured


@dataclass(frozen=True)
class FactorFit:
    """The correction factors for one type. Arrays have one entry for each training ship of the type."""

    factors: CorrectionFactors
    of_size: Array  # what leaving out her sister group adds to the logarithm of a ship's size factor
    of_features: Array
    linearised: Linearised | None = None  # of all types

    @classmethod
    def none(cls, count: int) -> "FactorFit":
        return cls(CorrectionFactors(), np.zeros(count), np.zeros(count))

    def without_size(self) -> "FactorFit":
        factors = CorrectionFactors(self.factors.features)
        return replace(self, factors=factors, of_size=np.zeros(len(self.of_size)))


def size_name(ship_type: str) -> str:
    """Of a type's size exponent, among the coefficients of all types."""
    return f"{FACTOR_PREFIX}{SIZE}.{ship_type}"


def fit_factors(by_type: Mapping[str, TrainingSet], residuals: Mapping[str, Array]) -> dict[str, FactorFit]:
    """`residuals` are ln(actual / published) for each type's ships, and NaN for those that are not used."""
    fits = {ship_type: FactorFit.none(len(one)) for ship_type, one in residuals.items()}
    pool = _Pool.of(by_type, residuals)
    if pool is None:
        return fits
    features = [
        j
        for j, has in enumerate(pool.features.T)
        if _independent(pool.sisters[has > 0]) >= FEWEST_WITH_FEATURE
    ]
    within = pool.centred(np.column_stack([pool.residuals, pool.log_size, pool.features[:, features]]))
    varying = np.abs(within[:, 2:]).max(0, initial=0) > 1e-9
    features, by_feature = np.array(features, int)[varying], within[:, 2:][:, varying]

    of_type, exponent_sds = _exponent_terms(pool.types)
    x = np.hstack([by_feature, of_type[pool.type_index] * within[:, [1]]])
    variances = np.concatenate([np.full(len(features), _FEATURE_SD), exponent_sds]) ** 2
    problem = LeastSquares(x, within[:, 0], pool.weights, _FIRST_SCATTER**2 / variances)
    misses = problem.y - x @ problem.solve()
    scatter = pool.weights @ misses**2 / max(len(misses) - len(pool.types) - 1, 1)
    problem = replace(problem, penalty=max(scatter, 1e-8) / variances)
    solution = by_type[pool.types[0]].solve(problem)

    count = len(features)
    factors, exponents = np.exp(solution[:count]).tolist(), (of_type @ solution[count:]).tolist()
    linearised = Linearised(
        problem,
        np.arange(len(x)),
        [*(FACTOR_PREFIX + FEATURE_NAMES[j] for j in features), *map(size_name, pool.types)],
        np.vstack([np.eye(count, x.shape[1]), np.pad(of_type, ((0, 0), (count, 0)))]),
        [*factors, *exponents],
        [True] * count + [False] * len(exponents),
        pool.sisters,
    )
    changes = x * problem.changes_without_sisters(pool.sisters)
    offered = pool.offered_features()[:, features]
    for index, ship_type in enumerate(pool.types):
        own, fit = pool.type_index == index, fits[ship_type]
        fit.of_features[pool.rows[own]] = changes[own, :count].sum(1)
        fit.of_size[pool.rows[own]] = changes[own, count:].sum(1)
        named = zip(features, factors, offered[index], strict=True)
        usual_m3 = float(f"{np.exp(pool.log_size[own].mean()):.2g}")
        found = CorrectionFactors(
            {FEATURE_NAMES[j]: factor for j, factor, shown in named if shown}, exponents[index], usual_m3
        )
        fits[ship_type] = replace(fit, factors=found, linearised=linearised)
    return fits


def _independent(sisters: Array) -> int:
    return len(set(sisters.tolist()))


def _exponent_terms(types: list[str]) -> tuple[Array, Array]:
    """For each type, the terms that its size exponent is the sum of; and the prior of each term."""
    families = np.array([SHIP_TYPES[name].family for name in types])
    terms = [np.ones((len(types), 1)), families[:, None] == np.unique(families), np.eye(len(types))]
    return np.hstack(terms), np.repeat(_EXPONENT_SDS, [one.shape[1] for one in terms])


@dataclass(frozen=True)
class _Pool:
    """The ships of all types that one formula is fitted on."""

    types: list[str]
    type_index: Array
    rows: Array  # within the ship's type
    residuals: Array
    log_size: Array
    features: Array
    weights: Array
    sisters: Array

    @classmethod
    def of(cls, by_type: Mapping[str, TrainingSet], residuals: Mapping[str, Array]) -> "_Pool | None":
        """None if the ships are too few."""
        types: list[str] = []
        pieces = []
        for ship_type, of_ships in residuals.items():
            training = by_type[ship_type]
            imputed = training.inputs.at("all")
            log_size = np.log(cubic_number_m3(imputed.values))
            rows = np.flatnonzero(np.isfinite(of_ships + log_size))
            if _independent(training.sisters[rows]) > 1:
                features = np.column_stack([imputed.ships.features[name] for name in FEATURE_NAMES])
                columns = (of_ships, log_size, features, training.weights, training.sisters)
                pieces.append((np.full(len(rows), len(types)), rows, *(one[rows] for one in columns)))
                types.append(ship_type)
        joined = [np.concatenate(column) for column in zip(*pieces, strict=True)]
        if not types or _independent(joined[-1]) < FEWEST_FOR_FACTORS:
            return None
        sample = stratified_sample(joined[0], joined[-1], _MOST_SHIPS)
        return cls(types, *(column[sample] for column in joined))

    def centred(self, columns: Array) -> Array:
        """Minus the weighted mean of each ship's type."""
        shares = (self.type_index == np.arange(len(self.types))[:, None]) * self.weights
        return columns - (shares @ columns / shares.sum(1, keepdims=True))[self.type_index]

    def offered_features(self) -> Array:
        """By type and feature. One that only one family has, such as an LNG cargo, stays in that family."""
        names, family = np.unique([SHIP_TYPES[name].family for name in self.types], return_inverse=True)
        in_family = (family[self.type_index] == np.arange(len(names))[:, None]) @ self.features > 0
        return in_family[family] | (in_family.sum(0) > 1)
