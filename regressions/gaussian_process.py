"""The pooled model of lightship weight: a Gaussian process on its logarithm.

The covariance is a sum of terms. Each is linear or smooth, and is shared by the whole fleet, by a family of
types, or by one type. With the linear terms alone it is a ridge regression with partial pooling.

New calibrations use the subclass in monotone_process.py. The prediction here serves those stored before it,
and must not change.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from regressions.block_covariance import BlockPrecision
from regressions.imputation import EXTRAS, LENGTHS, VARIABLES, ImputedShips, ModelInputs
from regressions.ship_arrays import Array, by_value, chunks
from warehouse.ship_types import OTHER, SHIP_TYPES

# Columns of a ship's coordinates.
LEVEL, HULL, SHAPE = slice(0, 1), slice(1, 4), slice(4, 7)
EXTRA = slice(7, 7 + len(EXTRAS) - 1)
FEATURE = slice(EXTRA.stop, None)

SIMILAR_EXPONENT = 3.0  # weight grows as length cubed in geometrically similar ships; the fit corrects this
MOST_UNUSUAL = 3.0  # in standard deviations; an extra that is more unusual is probably a mistake
_IS_LENGTH = np.isin(VARIABLES, LENGTHS)
_SCALE_STEP = 0.03
_SCALES = np.arange(-4, 5, _SCALE_STEP)  # logarithms of a hull's scale, about the fleet's centre
_LEAST_EXPONENT = 0.1  # weight grows at least as this power of the scale


@dataclass(frozen=True)
class KernelTerm:
    scope: str  # "fleet", "family" or "type"
    linear: Array  # prior variance of the coefficient of each coordinate
    likeness: float  # prior variance of the smooth part


@dataclass(frozen=True)
class Coordinates:
    """Makes a ship's coordinates: 1, hull minus the fleet's mean, hull minus the type's, extras, features."""

    centre: Array
    extras_scale: dict[str, Array]  # by type

    def points(self, imputed: ImputedShips) -> Array:
        """An extra that is not given counts as usual for the hull."""
        extras = (imputed.latent * imputed.given)[:, 3:-1]
        for ship_type, rows in by_value(imputed.ships.types):
            extras[rows] *= self._scale(ship_type)
        hull, shape = imputed.hull - self.centre, imputed.latent[:, :3]
        return np.column_stack([np.ones(len(hull)), hull, shape, extras, imputed.features])

    def from_latent(self, ship_type: str, width: int) -> Array:
        """The change of the coordinates for a change of each latent variable."""
        matrix = np.zeros((len(VARIABLES), width))
        matrix[:3, HULL] = matrix[:3, SHAPE] = np.eye(3)
        matrix[3:-1, EXTRA] = np.diag(self._scale(ship_type))
        return matrix

    def _scale(self, ship_type: str) -> Array:
        return self.extras_scale.get(ship_type, self.extras_scale[OTHER])


def clipped(points: Array) -> Array:
    points = points.copy()
    points[..., EXTRA] = np.clip(points[..., EXTRA], -MOST_UNUSUAL, MOST_UNUSUAL)
    return points


def similarity(a: Array, b: Array) -> Array:
    """The squared-exponential kernel between rows that are already divided by their length scales."""
    return np.exp(np.minimum(a @ b.T - 0.5 * (a * a).sum(1)[:, None] - 0.5 * (b * b).sum(1), 0))


def smooth_share(terms: list[KernelTerm], types: Array, other_types: Array) -> Array:
    """The share of the smooth terms' variance that ships of these types have in common."""
    families, other_families = (
        np.array([SHIP_TYPES[name].family for name in names.tolist()], str) for names in (types, other_types)
    )
    same = {"family": families[:, None] == other_families, "type": types[:, None] == other_types}
    shared = np.zeros((len(types), len(other_types)))
    for term in terms:
        if term.likeness:
            shared += term.likeness * same[term.scope]
    return shared / (sum(term.likeness for term in terms) or 1)


def family_kernels(terms: list[KernelTerm], linear: Array, near: Array, types: Array) -> Array:
    """Each term's covariance between the ships of one family. `near` is in length scales."""
    near = near[:, near.any(0)]
    smooth = similarity(near, near) if any(term.likeness for term in terms) else 0.0
    type_index = np.unique(types, return_inverse=True)[1]
    same_type = (type_index[:, None] == type_index).astype(float)
    kernels = np.empty((len(terms), len(types), len(types)))
    for kernel, term in zip(kernels, terms, strict=True):
        if term.likeness:
            np.multiply(term.likeness, smooth, out=kernel)
        else:
            read = term.linear > 0
            np.dot(linear[:, read] * term.linear[read], linear[:, read].T, out=kernel)
        if term.scope == "type":
            kernel *= same_type
    return kernels


def precision_of(
    terms: list[KernelTerm], linear: Array, near: Array, types: Array, families: Array, noise: Array
) -> BlockPrecision:
    """The inverse of the covariance of the reference rows."""
    variances = {
        scope: np.sum([term.linear * (term.scope == scope) for term in terms], axis=0)
        for scope in ("fleet", "family", "type")
    }
    own = [KernelTerm(scope, variances[scope], 0.0) for scope in ("family", "type")]
    own += [term for term in terms if term.likeness]
    rows = [block for _, block in by_value(families)]
    blocks = [family_kernels(own, linear[b], near[b], types[b]).sum(0) + np.diag(noise[b]) for b in rows]
    return BlockPrecision(rows, blocks, linear * np.sqrt(variances["fleet"]))


@dataclass(frozen=True)
class _TypeView:
    """The parts of the covariance that are the same for every design of one type."""

    loadings: Array  # coordinate by reference row: the linear covariance
    related: Array  # reference rows with which it shares a smooth part
    shared: Array  # the variance of that part, for each of them
    prior: Array  # prior variance by coordinate
    prior_smooth: float
    slopes: Array  # the coefficient of each coordinate in the linear part
    from_latent: Array


@dataclass(frozen=True)
class GaussianProcess:
    level: str
    axes: Coordinates
    offset: float
    terms: list[KernelTerm]
    closeness: Array  # one over the length scale of each coordinate in the smooth part
    # The reference rows: single ships, or the means of pools of similar ships.
    points: Array
    types: Array
    families: Array
    row_noise: Array
    weights: Array  # the inverse covariance times the rows' log weights
    log_noise: dict[str, float]  # by type: log variance of one ship about the process, at the centre's size
    noise_size_slope: float
    _known_precision: Array | None = field(default=None, repr=False)  # saves inverting it again

    def predict(self, inputs: ModelInputs) -> Array:
        """Log weight.

        It is calculated for a series of hulls geometrically similar to each design, and may not fall as they
        grow. So a hull that is scaled up is never lighter, whatever the fleet.
        """
        imputed = inputs.at(self.level)
        points = self.axes.points(imputed)
        result = np.empty(len(points))
        for ship_type, of_type in by_value(inputs.ships.types):
            view = self._view(ship_type)
            for case, within in by_value(imputed.case[of_type]):
                read = imputed.given[of_type[within[0]]] | (np.arange(len(VARIABLES)) < 3)
                drift = (imputed.gain[case] @ _IS_LENGTH * read) @ view.from_latent
                for rows in chunks(of_type[within]):
                    result[rows] = self._never_falling(view, points[rows], drift)
        return result

    def trend(self, inputs: ModelInputs) -> Array:
        """The log weight from the linear terms alone."""
        points = clipped(self.axes.points(inputs.at(self.level)))
        result = np.empty(len(points))
        for ship_type, rows in by_value(inputs.ships.types):
            result[rows] = points[rows] @ self._view(ship_type).slopes
        return result

    def likeness(self, inputs: ModelInputs, others: ModelInputs) -> Array:
        """Design by other ship: their correlation in the smooth terms, from 0 to 1."""
        near, far = (self.axes.points(one.at(self.level)) * self.closeness for one in (inputs, others))
        return smooth_share(self.terms, inputs.ships.types, others.ships.types) * similarity(near, far)

    def log_sd(self, inputs: ModelInputs) -> Array:
        """Standard deviation of the log weight: from the model, the scatter of ships, and missing inputs."""
        return np.sqrt(self.variance_of_model(inputs) + self.variance_beside_model(inputs))

    def variance_of_model(self, inputs: ModelInputs) -> Array:
        """It grows as a design moves away from the reference ships."""
        points = self.axes.points(inputs.at(self.level))
        variance, few, covariances = np.empty(len(points)), [], []
        for ship_type, of_type in by_value(inputs.ships.types):
            view = self._view(ship_type)
            # For many designs, it is quicker to reduce the precision to the columns that they have.
            many = len(of_type) > len(view.loadings) + len(view.related)
            reduced = self._reduced_precision(view) if many else None
            references = self.points[view.related] * self.closeness
            for rows in chunks(of_type):
                linear = self._linear(points[rows])
                near = similarity(points[rows] * self.closeness, references)
                variance[rows] = linear**2 @ view.prior + view.prior_smooth
                if reduced is not None:
                    both = np.hstack([linear, near])
                    variance[rows] -= ((both @ reduced) * both).sum(1)
                else:
                    few.append(rows)
                    covariances.append(linear @ view.loadings)
                    covariances[-1][:, view.related] += near * view.shared
        if few:
            both = np.vstack(covariances)
            variance[np.concatenate(few)] -= ((both @ self._precision) * both).sum(1)
        return np.maximum(variance, 0)

    def _reduced_precision(self, view: _TypeView) -> Array:
        half = np.vstack(
            [view.loadings @ self._precision, view.shared[:, None] * self._precision[view.related]]
        )
        return np.hstack([half @ view.loadings.T, half[:, view.related] * view.shared])

    def variance_beside_model(self, inputs: ModelInputs) -> Array:
        """The scatter of real ships, plus the effect of the inputs that had to be proposed."""
        imputed = inputs.at(self.level)
        sizes = self.points[:, 1]
        size = np.clip(imputed.hull[:, 0] - self.axes.centre[0], sizes.min(), sizes.max())
        variance = np.exp(self.noise_size_slope * size)
        for ship_type, rows in by_value(inputs.ships.types):
            variance[rows] *= np.exp(self.log_noise.get(ship_type, max(self.log_noise.values())))
            variance[rows] += self._variance_of_gaps(ship_type, imputed.spread)[imputed.case[rows]]
        return variance

    def _variance_of_gaps(self, ship_type: str, spread: Array) -> Array:
        view = self._view(ship_type)
        gradient = view.from_latent @ view.slopes
        return spread @ gradient @ gradient

    def _linear(self, points: Array) -> Array:
        """The coordinates as the linear terms read them."""
        return clipped(points)

    def _view(self, ship_type: str) -> _TypeView:
        if ship_type not in self._views:
            shares = {
                "fleet": np.ones(len(self.points)),
                "family": self.families == SHIP_TYPES[ship_type].family,
                "type": self.types == ship_type,
            }
            in_scope = np.array([shares[term.scope] for term in self.terms], float)
            linear = np.array([term.linear for term in self.terms])
            smooth = np.array([term.likeness for term in self.terms])
            related = np.flatnonzero(smooth @ in_scope)
            loadings = (linear.T @ in_scope) * self._linear(self.points).T
            shared = (smooth @ in_scope)[related]
            slopes = loadings @ self.weights
            slopes[LEVEL] += self.offset
            slopes[HULL.start] += SIMILAR_EXPONENT
            from_latent = self.axes.from_latent(ship_type, len(slopes))
            self._views[ship_type] = _TypeView(
                loadings, related, shared, linear.sum(0), smooth.sum(), slopes, from_latent
            )
        return self._views[ship_type]

    @cached_property
    def _views(self) -> dict[str, _TypeView]:
        return {}

    @cached_property
    def _precision(self) -> Array:
        if self._known_precision is not None:
            return self._known_precision
        linear, near = self._linear(self.points), self.points * self.closeness
        return precision_of(self.terms, linear, near, self.types, self.families, self.row_noise).dense()

    def _never_falling(self, view: _TypeView, points: Array, drift: Array) -> Array:
        """Log weight, as the running maximum along the line of geometrically similar hulls through each ship.

        `drift` is the change of the coordinates for a unit change of the log scale.
        The kernel splits into a factor across the line and one along it, so one product serves all scales.
        """
        references = self.points[view.related] * self.closeness
        weights = view.shared * self.weights[view.related]
        speed = np.linalg.norm(drift * self.closeness)
        if speed == 0:  # no length is given, so there is no hull to scale
            return clipped(points) @ view.slopes + similarity(points * self.closeness, references) @ weights
        direction = drift * self.closeness / speed
        scale = (points * self.closeness) @ direction / speed
        place = (scale - _SCALES[0]) / _SCALE_STEP
        below = np.clip(place, 0, len(_SCALES) - 2).astype(int)
        scales = _SCALES[: below.max() + 2]
        origins = points - scale[:, None] * drift

        reference_place = references @ direction
        across = similarity(origins * self.closeness, references - np.outer(reference_place, direction))
        along = (across * weights) @ np.exp(-0.5 * (speed * scales - reference_place[:, None]) ** 2)
        along += _linear_along(view.slopes, origins, drift, scales)
        along = np.maximum.accumulate(along - _LEAST_EXPONENT * scales, axis=1) + _LEAST_EXPONENT * scales
        ship, share = np.arange(len(points)), place - below
        return (1 - share) * along[ship, below] + share * along[ship, below + 1]


def _linear_along(slopes: Array, origins: Array, drift: Array, scales: Array) -> Array:
    plain = slopes.copy()
    plain[EXTRA] = 0
    extras = origins[:, None, EXTRA] + scales[:, None] * drift[EXTRA]
    np.clip(extras, -MOST_UNUSUAL, MOST_UNUSUAL, out=extras)
    return (origins @ plain)[:, None] + scales * (drift @ plain) + extras @ slopes[EXTRA]
