"""The Gaussian process in which more length, beam, depth or power alone never gives a lighter ship.

Its trend is linear in the logarithms that a design gives, so the trend's slopes can be held above a minimum.
Its smooth part reads those particulars only through one number, the plan size √(L·B). Along that number, it
may not fall faster than the trend rises. docs/method.md has the equations.
"""

from dataclasses import dataclass, field

import numpy as np

from regressions.gaussian_process import EXTRA, HULL, SHAPE, Coordinates, GaussianProcess, similarity
from regressions.imputation import FROM_HULL, LEVELS, TO_HULL, VARIABLES, ImputedShips, ModelInputs, TypeShape
from regressions.least_slopes import given_precision, least_change
from regressions.ship_arrays import Array, by_value, chunks
from warehouse.ship_types import OTHER

# The smooth part reads these, each against what is usual for the plan size.
RELATIVE_TO_PLAN = ("draught_m", "deadweight_t", "gross_tonnage", "year_built")
RELATIVE_COLUMNS = [VARIABLES.index(name) for name in RELATIVE_TO_PLAN]
# Columns of a ship's coordinates, after those of the plain process.
FEATURE, LOADING, PLAN, RELATIVE = slice(EXTRA.stop, -6), slice(-6, -5), slice(-5, -4), slice(-4, None)

# The length is the geometric mean of Lpp and of the Lpp that the length overall suggests.
# These two turn the latent variables into the change of the log length, and of the log plan size.
_OVERALL = np.eye(len(VARIABLES))[VARIABLES.index("loa_m")] / 2
LATENT_TO_LENGTH = np.pad(FROM_HULL[0], (0, len(VARIABLES) - 3)) + _OVERALL
LATENT_TO_PLAN = (LATENT_TO_LENGTH + np.pad(FROM_HULL[1], (0, len(VARIABLES) - 3))) / 2

# Lightship's own judgement: the weight grows at least as this power of each particular.
LEAST_EXPONENTS = {
    **dict.fromkeys(LEVELS["dimensions"], 0.02),
    "power_kw": 0.005,
    "draught_m": 0.0,  # in the trend only, because the smooth part reads the draught too
}
_RISING = [VARIABLES.index(name) for name in LEAST_EXPONENTS]
_LEAST = np.array(list(LEAST_EXPONENTS.values()))
# The least and the most of the trend's exponent on the plan size that the smooth part may cancel.
_LEAST_SPARE, _MOST_SPARE = 0.4, 3.0
_STEP, _REACH = 0.2, 4.0  # of the grid along the plan size, in length scales


@dataclass(frozen=True)
class PlanCoordinates(Coordinates):
    """Adds the deadweight coefficient, the plan size, and the particulars relative to the plan size."""

    loading: dict[str, Array]  # by type: the change of deadweight/(L·B·T) for each latent variable
    usual: dict[
        str, Array
    ]  # by type: the intercept and the slope on the plan size of each relative particular

    def points(self, imputed: ImputedShips) -> Array:
        """An extra that is not given takes its proposed value, but the smooth part reads only given ones."""
        latent, overall = imputed.latent, imputed.latent @ _OVERALL
        longer = np.outer(overall, TO_HULL[:, 0])
        plan = (imputed.logs[:, 0] + overall + imputed.logs[:, 1]) / 2
        extras, loading = latent[:, 3:-1].copy(), np.empty(len(plan))
        relative = imputed.logs[:, RELATIVE_COLUMNS]
        for ship_type, rows in by_value(imputed.ships.types):
            extras[rows] *= self._scale(ship_type)
            loading[rows] = latent[rows] @ self._loading(ship_type)
            intercepts, slopes = self.usual_of(ship_type)
            relative[rows] -= intercepts + np.outer(plan[rows], slopes)
        relative = np.where(imputed.given[:, RELATIVE_COLUMNS], relative, 0)
        hull, shape = imputed.hull + longer - self.centre, latent[:, :3] + longer
        return np.column_stack(
            [np.ones(len(plan)), hull, shape, extras, imputed.features, loading, plan, relative]
        )

    def from_latent(self, ship_type: str, width: int) -> Array:
        matrix = super().from_latent(ship_type, width)
        for columns in (HULL, SHAPE):
            matrix[:, columns] += np.outer(_OVERALL, TO_HULL[:, 0])
        matrix[:, LOADING.start] = self._loading(ship_type)
        return matrix

    def usual_of(self, ship_type: str) -> Array:
        """A type that a later release adds counts as another type."""
        return self.usual.get(ship_type, self.usual[OTHER])

    def _loading(self, ship_type: str) -> Array:
        return self.loading.get(ship_type, self.loading[OTHER])


@dataclass(frozen=True)
class _Held:
    """Designs of one type, with their slopes held above the minimum."""

    trend: Array
    plan_shift: Array  # added to a plan size that is proposed, so that it never falls as a particular grows
    spare: Array  # the exponent on the plan size that the smooth part may cancel


@dataclass(frozen=True)
class MonotoneProcess(GaussianProcess):
    axes: PlanCoordinates
    caution: float = 1.0  # a factor on the variance of the model
    gap_caution: float = 1.0  # and one on the variance from missing particulars
    # Sorted keys of the builders, and what each adds to the log weight.
    builders: Array = field(default_factory=lambda: np.zeros(0, str))
    builder_effects: Array = field(default_factory=lambda: np.zeros(0))

    def predict(self, inputs: ModelInputs) -> Array:
        """Log weight."""
        return self._log_weight(inputs, smooth=True)

    def trend(self, inputs: ModelInputs) -> Array:
        return self._log_weight(inputs, smooth=False)

    def variance_of_model(self, inputs: ModelInputs) -> Array:
        return self.caution * super().variance_of_model(inputs)

    def _variance_of_gaps(self, ship_type: str, spread: Array) -> Array:
        return self.gap_caution * super()._variance_of_gaps(ship_type, spread)

    def _linear(self, points: Array) -> Array:
        """Unusual extras are not limited: that would bend the trend, whose slopes must be known."""
        return points

    def _log_weight(self, inputs: ModelInputs, *, smooth: bool) -> Array:
        imputed = inputs.at(self.level)
        points, result = self.axes.points(imputed), self._of_builders(inputs.ships.builders)
        for ship_type, of_type in by_value(inputs.ships.types):
            shape = inputs.imputer.shape(ship_type)
            held = self._held(ship_type, shape, imputed, of_type, points[of_type])
            result[of_type] += held.trend
            if not smooth or not len(self._view(ship_type).related):
                continue
            given = imputed.given[of_type][:, RELATIVE_COLUMNS]
            for _, alike in by_value(given @ (1 << np.arange(given.shape[1]))):
                drift = np.zeros(points.shape[1])  # of the coordinates, as the log plan size grows by one
                drift[PLAN], drift[RELATIVE] = 1, -self.axes.usual_of(ship_type)[1] * given[alike[0]]
                for rows in chunks(alike):
                    moved = points[of_type[rows]] + np.outer(held.plan_shift[rows], drift)
                    result[of_type[rows]] += self._smooth(ship_type, moved, drift, held.spare[rows])
        return result

    def _of_builders(self, builders: Array) -> Array:
        if not len(self.builders):
            return np.zeros(len(builders))
        place = np.searchsorted(self.builders, builders).clip(max=len(self.builders) - 1)
        return np.where(self.builders[place] == builders, self.builder_effects[place], 0.0)

    def _held(
        self, ship_type: str, shape: TypeShape, imputed: ImputedShips, rows: Array, points: Array
    ) -> _Held:
        """The slopes depend on which particulars are given, so they are held for each such case."""
        view = self._view(ship_type)
        cases, first, case = np.unique(imputed.case[rows], return_index=True, return_inverse=True)
        given, gain = imputed.given[rows[first]], imputed.gain[cases][:, :, _RISING]
        precision = given_precision(shape.covariance_of_logs, given)

        plan_slopes = LATENT_TO_PLAN @ gain
        to_plan = least_change(precision, _RISING, -plan_slopes)
        plan_slopes += to_plan[:, _RISING]

        slopes = view.from_latent @ view.slopes @ gain
        to_trend = least_change(precision, _RISING, _LEAST + _LEAST_SPARE * plan_slopes - slopes)
        slopes += to_trend[:, _RISING]

        counts = given[:, _RISING] & (plan_slopes > 1e-9)
        spare = np.where(counts, (slopes - _LEAST) / np.where(counts, plan_slopes, 1), _MOST_SPARE).min(1)
        departures = imputed.latent[rows] @ shape.loadings.T
        return _Held(
            points @ view.slopes + (departures * to_trend[case]).sum(1),
            (departures * to_plan[case]).sum(1),
            spare.clip(max=_MOST_SPARE)[case],
        )

    def _smooth(self, ship_type: str, points: Array, drift: Array, spare: Array) -> Array:
        """The smooth part, flattened wherever it falls with the plan size faster than `spare` allows.

        The kernel splits into a factor across the line of plan sizes and one along it, so one product gives
        the whole line. The line is the same for every design on it, which makes the result monotone.
        """
        view, read = self._view(ship_type), self.closeness > 0
        references = (self.points[view.related] * self.closeness)[:, read]
        near, direction = (points * self.closeness)[:, read], (drift * self.closeness)[read]
        speed = np.linalg.norm(direction)
        direction /= speed
        place, reference_place = near @ direction, references @ direction
        grid = np.arange(reference_place.min() - _REACH, reference_place.max() + _REACH, _STEP)
        across = similarity(
            near - np.outer(place, direction), references - np.outer(reference_place, direction)
        )
        along = np.exp(-0.5 * np.minimum((grid - reference_place[:, None]) ** 2, 100))
        rise = np.outer(spare / speed, grid)
        line = (across * (view.shared * self.weights[view.related])) @ along + rise
        from_below = np.maximum.accumulate(line, axis=1)
        from_above = np.minimum.accumulate(line[:, ::-1], axis=1)[:, ::-1]
        line = (from_below + from_above) / 2 - rise
        steps = np.clip((place - grid[0]) / _STEP, 0, len(grid) - 1)
        ship, below = np.arange(len(points)), np.minimum(steps.astype(int), len(grid) - 2)
        return line[ship, below] + (steps - below) * (line[ship, below + 1] - line[ship, below])
