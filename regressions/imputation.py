"""Imputation: propose the missing particulars of a ship from those that are known.

For each type, the logarithms of all particulars are jointly normal. The hull is described by its size and two
proportions. Every other particular is an "extra", described by how far it departs from what is usual for that
hull. Conditioning on whatever is known gives the rest, with its uncertainty.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from regressions.formulas import CATALOGUE
from regressions.least_slopes import given_precision, least_change
from regressions.ship_arrays import FEATURE_NAMES, Array, ShipArrays, by_value, chunks
from warehouse.ship_types import OTHER

SEA_WATER_T_M3 = CATALOGUE["displacement"].published["density"]

MAIN_DIMENSIONS = ("lpp_m", "beam_m", "depth_m")
LENGTHS = (*MAIN_DIMENSIONS, "loa_m", "upper_depth_m", "draught_m")
EARLY = (*LENGTHS, "deadweight_t", "power_kw", "speed_kn")
LATE = (
    *("gross_tonnage", "cargo_volume_m3", "teu", "crew", "bollard_pull_t", "engine_rpm"),
    *("year_built", "high_tensile_pct"),
)
# The block coefficient is proposed but never read: together with the deadweight it determines the lightship.
VARIABLES = (*EARLY, *LATE, "block_coefficient")
EXTRAS = VARIABLES[len(MAIN_DIMENSIONS) :]

# What a model may read, from least to most. A design is estimated at the first level that holds all it gives.
LEVELS: dict[str, tuple[str, ...]] = {"dimensions": LENGTHS[:-1], "early": EARLY, "all": (*EARLY, *LATE)}

# A logarithm does not suit these two. They are divided instead, to have about the scatter of the others.
_PLAIN_SCALE = {"year_built": 50.0, "high_tensile_pct": 100.0}
# (size, L/B, B/D) from the logarithms of (L, B, D), and back.
TO_HULL = np.array([[1 / 3, 1 / 3, 1 / 3], [1, -1, 0], [0, 1, -1]])
FROM_HULL = np.linalg.inv(TO_HULL)
# For a fleet that gives no engine speeds: the bundled fleet's medians, above and below this length.
_SLOW_SPEED_FROM_M, _USUAL_RPM = 160, (104.0, 750.0)
_FASTEST_RPM = 2100.0  # in the bundled fleet; the law of large cargo ships gives far more for a coaster
_UPPER, _VOLUME = VARIABLES.index("upper_depth_m"), VARIABLES.index("cargo_volume_m3")
_GROWING = [VARIABLES.index(name) for name in (*LEVELS["dimensions"], "power_kw")]


def to_logs(ships: ShipArrays) -> Array:
    """One column for each variable."""
    columns = [(name, ships.values[name]) for name in VARIABLES]
    return np.column_stack([v / _PLAIN_SCALE[n] if n in _PLAIN_SCALE else np.log(v) for n, v in columns])


def box_t(values: dict[str, Array]) -> Array:
    """The displacement that a block coefficient of one would give."""
    return SEA_WATER_T_M3 * values["lpp_m"] * values["beam_m"] * values["draught_m"]


@dataclass(frozen=True)
class TypeShape:
    """logs = mean + loadings @ latent, where latent is how the hull and each extra depart from the usual."""

    mean: Array
    loadings: Array
    covariance: Array  # of the latent variables
    known: Array  # variables that enough ships of the family give
    usual: Array  # variables that most ships of this type give

    @property
    def covariance_of_logs(self) -> Array:
        return self.loadings @ self.covariance @ self.loadings.T


@dataclass(frozen=True)
class ImputedShips:
    """Ships with their gaps filled. Ships of one type with the same gaps share a case."""

    ships: ShipArrays
    logs: Array
    latent: Array
    features: Array
    given: Array  # which variables were read
    case: Array
    spread: Array  # by case: covariance of the latent variables
    log_sd: Array  # by case and variable
    gain: Array  # by case: change of each latent variable as the log of each given variable grows by one

    def take(self, rows: Array) -> Self:
        per_ship = {
            name: getattr(self, name)[rows] for name in ("logs", "latent", "features", "given", "case")
        }
        return replace(self, ships=self.ships.take(rows), **per_ship)

    @property
    def hull(self) -> Array:
        return self.logs[:, :3] @ TO_HULL.T

    def uncertainty(self, name: str) -> Array:
        """Standard deviation of the logarithm of a variable; zero where it is given."""
        return self.log_sd[self.case, VARIABLES.index(name)]

    @cached_property
    def values(self) -> dict[str, Array]:
        """Given values, else proposed ones. Block coefficient and displacement are always the fleet's."""
        values = {}
        for name, logs in zip(VARIABLES, self.logs.T, strict=True):
            proposed = logs * _PLAIN_SCALE[name] if name in _PLAIN_SCALE else np.exp(logs)
            values[name] = np.where(self.ships.knows(name), self.ships.values[name], proposed)
        usual_rpm = np.where(values["lpp_m"] >= _SLOW_SPEED_FROM_M, *_USUAL_RPM)
        rpm = np.where(np.isnan(values["engine_rpm"]), usual_rpm, values["engine_rpm"])
        values["engine_rpm"] = np.where(self.ships.knows("engine_rpm"), rpm, rpm.clip(max=_FASTEST_RPM))
        values["block_coefficient"] = np.clip(np.exp(self.logs[:, -1]), 0.3, 0.95)
        return values | {"displacement_t": values["block_coefficient"] * box_t(values)}

    @cached_property
    def own_values(self) -> dict[str, Array]:
        """With a design's own block coefficient and displacement. Never for scoring or a fitted model."""
        given, values = self.ships.values, self.values
        fullness = np.where(
            self.ships.knows("block_coefficient"), given["block_coefficient"], values["block_coefficient"]
        )
        displacement_t = np.where(
            self.ships.knows("displacement_t"), given["displacement_t"], fullness * box_t(values)
        )
        return values | {"block_coefficient": fullness, "displacement_t": displacement_t}


@dataclass(frozen=True)
class Imputer:
    shapes: dict[str, TypeShape]  # empty where the fleet is too small to propose anything
    feature_names: list[str]
    feature_effects: Array  # feature by variable
    extras_sd: Array  # scatter of each extra about what its hull suggests
    # The types whose proposed cargo volume never falls as a dimension or the power grows.
    rising_volume: list[str] = field(default_factory=list)

    def shape(self, ship_type: str) -> TypeShape:
        return self.shapes.get(ship_type) or self.shapes[OTHER]

    def impute(self, ships: ShipArrays, level: str) -> ImputedShips:
        imputed = self.condition(ships, to_logs(ships.only(LEVELS[level])))
        for ship_type in self.rising_volume:
            rows = np.flatnonzero((ships.types == ship_type) & ~imputed.given[:, _VOLUME])
            if len(rows):
                imputed.logs[rows, _VOLUME] += _to_rising_volume(self.shape(ship_type), imputed, rows)
        return imputed

    def condition(self, ships: ShipArrays, logs: Array) -> ImputedShips:
        """Fill the NaNs of `logs` with their conditional means."""
        count, width = logs.shape
        features = np.column_stack([ships.features[name] for name in self.feature_names])
        if not self.shapes or not count:
            none = np.zeros((1, width))
            case = np.zeros(count, int)
            return ImputedShips(ships, logs, logs * np.nan, features, ~np.isnan(logs), case, none, none, none)
        names, type_index = np.unique(ships.types, return_inverse=True)
        shapes = [self.shape(name) for name in names.tolist()]
        known = np.array([shape.known for shape in shapes])[type_index]
        given = ~np.isnan(logs) & known
        _, first, case = np.unique(
            (type_index << width) + given @ (1 << np.arange(width)), return_index=True, return_inverse=True
        )

        loadings = np.array([shape.loadings for shape in shapes])[type_index[first]]
        covariance = np.array([shape.covariance for shape in shapes])[type_index[first]]
        read = loadings * given[first][:, :, None]
        cross = read @ covariance
        gain = np.linalg.solve(cross @ read.mT + np.eye(width) * ~given[first][:, None, :], cross).mT
        spread = covariance - gain @ cross
        log_sd = np.sqrt(np.maximum(((loadings @ spread) * loadings).sum(2), 0)) * ~given[first]

        expected = np.array([shape.mean for shape in shapes])[type_index] + features @ self.feature_effects
        departure = np.where(given, logs - expected, 0)
        latent, filled = np.empty_like(logs), np.empty_like(logs)
        for rows in chunks(np.arange(count)):
            latent[rows] = np.einsum("nij,nj->ni", gain[case[rows]], departure[rows])
            filled[rows] = expected[rows] + np.einsum("nij,nj->ni", loadings[case[rows]], latent[rows])
        # An upper deck is proposed only for the types that usually have one.
        known[:, _UPPER] &= np.array([shape.usual[_UPPER] for shape in shapes])[type_index]
        filled = np.where(given, logs, np.where(known, filled, np.nan))
        return ImputedShips(ships, filled, latent, features, given, case, spread, log_sd, gain)


def _to_rising_volume(shape: TypeShape, imputed: ImputedShips, rows: Array) -> Array:
    cases, first, case = np.unique(imputed.case[rows], return_index=True, return_inverse=True)
    slopes = shape.loadings[_VOLUME] @ imputed.gain[cases][:, :, _GROWING]
    precision = given_precision(shape.covariance_of_logs, imputed.given[rows[first]])
    change = least_change(precision, _GROWING, 1e-6 - slopes)
    return (imputed.latent[rows] @ shape.loadings.T * change[case]).sum(1)


EMPTY_IMPUTER = Imputer({}, list(FEATURE_NAMES), np.zeros(0), np.zeros(0))


@dataclass(frozen=True)
class ModelInputs:
    """What models are given: ships, imputed at whichever level a model reads."""

    ships: ShipArrays
    imputer: Imputer
    _levels: dict[str, ImputedShips] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.ships)

    def at(self, level: str) -> ImputedShips:
        if level not in self._levels:
            self._levels[level] = self.imputer.impute(self.ships, level)
        return self._levels[level]

    def take(self, rows: Array) -> "ModelInputs":
        levels = {level: imputed.take(rows) for level, imputed in self._levels.items()}
        return ModelInputs(self.ships.take(rows), self.imputer, levels)

    @cached_property
    def of_types(self) -> "dict[str, tuple[Array, ModelInputs]]":
        """Each type's rows and inputs. They are taken once, for the many models that are fitted by type."""
        return {name: (rows, self.take(rows)) for name, rows in by_value(self.ships.types)}

    def levels(self) -> Array:
        """For each ship, the first level that holds everything it gives."""
        chosen = np.full(len(self), "all", dtype=object)
        for level, fields in reversed(LEVELS.items()):
            beyond = [self.ships.knows(name) for name in LEVELS["all"] if name not in fields]
            chosen[~np.any([np.zeros(len(self), bool), *beyond], axis=0)] = level
        return chosen.astype(str)
