"""Fit the joint distribution of the particulars, by expectation and maximisation."""

from dataclasses import replace

import numpy as np

from regressions.imputation import (
    EMPTY_IMPUTER,
    EXTRAS,
    FROM_HULL,
    TO_HULL,
    VARIABLES,
    ImputedShips,
    Imputer,
    TypeShape,
    box_t,
    to_logs,
)
from regressions.ship_arrays import FEATURE_NAMES, TWO_DECKS, Array, ShipArrays
from warehouse.ship_types import SHIP_TYPES, TUNA_SEINER

FEWEST_SHIPS = 3
_ROUNDS = 3  # always this many; there is no test of convergence
_TYPES = list(SHIP_TYPES)
_FAMILIES = sorted({ship_type.family for ship_type in SHIP_TYPES.values()})
_FAMILY_OF = np.array([[SHIP_TYPES[name].family == family for family in _FAMILIES] for name in _TYPES], float)

# Exponents on (L, B, D) that geometric similarity suggests; the fleet's own are drawn toward these.
_SIMILAR = {
    "loa_m": (1, 0, 0),
    **dict.fromkeys(("upper_depth_m", "draught_m"), (0, 0, 1)),
    **dict.fromkeys(("deadweight_t", "gross_tonnage", "cargo_volume_m3", "teu"), (1, 1, 1)),
    **dict.fromkeys(("power_kw", "bollard_pull_t"), (0, 1, 1)),
}
_SIMILAR_SLOPES = np.array([_SIMILAR.get(name, (0, 0, 0)) for name in EXTRAS]) @ FROM_HULL
# Prior standard deviations, in units of an extra's own scatter.
_LEVEL_SD, _FLEET_SLOPE_SD, _SLOPE_SD, _FEATURE_SD = 10.0, 10.0, 3.0, 1.0
# A prior counts as this many ships.
_HULL_PRIOR_SHIPS, _EXTRAS_PRIOR_SHIPS = 3, 20


def fit_imputer(ships: ShipArrays) -> Imputer:
    logs = to_logs(ships)
    logs[:, -1] = np.log(_block_coefficient(ships))
    whole = np.flatnonzero(~np.isnan(logs[:, :3]).any(1))
    if len(whole) < FEWEST_SHIPS:
        return EMPTY_IMPUTER
    model = _maximise(ships.take(whole), logs[whole], None)
    for _ in range(_ROUNDS):
        model = _maximise(ships, logs, model.condition(ships, logs))
    # A tuna seiner's weight is published as a power of her well volume, and must not fall as she grows.
    return replace(model, rising_volume=[TUNA_SEINER])


def _block_coefficient(ships: ShipArrays) -> Array:
    values = ships.values
    loaded_t = np.where(
        ships.knows("displacement_t"),
        values["displacement_t"],
        values["lightship_t"] + values["deadweight_t"],
    )
    return np.where(ships.knows("block_coefficient"), values["block_coefficient"], loaded_t / box_t(values))


def _maximise(ships: ShipArrays, logs: Array, previous: ImputedShips | None) -> Imputer:
    """The parameters, given the gaps as the previous round filled them."""
    member = (ships.types[:, None] == np.array(_TYPES)).astype(float)
    hull = previous.hull if previous else logs[:, :3] @ TO_HULL.T
    width = len(VARIABLES)
    gap_covariance = previous.spread[previous.case] if previous else np.zeros((len(ships), width, width))
    hull_means, hull_covariances = _hull_by_type(member, hull, gap_covariance[:, :3, :3])

    features = np.column_stack([ships.features[name] for name in FEATURE_NAMES])
    # This feature is derived from the depth to the upper deck, so it must not be used to predict that depth.
    features[:, FEATURE_NAMES.index(TWO_DECKS)] = 0
    levels, slopes, effects, residuals = _regress_extras(member, hull, hull_means, features, logs[:, 3:])
    seen = ~np.isnan(residuals)
    own_variance = (np.nansum(residuals**2, 0) + 0.1**2) / (seen.sum(0) + 1)
    residuals = np.where(seen, residuals, previous.latent[:, 3:] if previous else 0)
    scatter = residuals[:, :, None] * residuals[:, None, :] + gap_covariance[:, 3:, 3:]
    extras_covariances = _extras_by_type(member, scatter if previous else None, own_variance)

    counts = member.T @ ~np.isnan(logs)
    related = _FAMILY_OF @ _FAMILY_OF.T
    known = np.where((related @ member.sum(0))[:, None] >= FEWEST_SHIPS, related @ counts, counts.sum(0))
    shapes = {}
    for t, name in enumerate(_TYPES):
        loadings, covariance = np.eye(width), np.zeros((width, width))
        loadings[:3, :3], loadings[3:, :3] = FROM_HULL, slopes[t]
        covariance[:3, :3], covariance[3:, 3:] = hull_covariances[t], extras_covariances[t]
        shapes[name] = TypeShape(
            mean=np.concatenate([FROM_HULL @ hull_means[t], levels[t]]),
            loadings=loadings,
            covariance=covariance,
            known=(known[t] >= FEWEST_SHIPS) | (np.arange(width) < 3),
            usual=counts[t] > member[:, t].sum() / 2,
        )
    return Imputer(shapes, list(FEATURE_NAMES), np.pad(effects, ((0, 0), (3, 0))), np.sqrt(own_variance))


def _hull_by_type(member: Array, hull: Array, gap_covariance: Array) -> tuple[Array, Array]:
    """Each type's mean and covariance of (size, L/B, B/D). A type without ships takes its family's mean."""
    counts, sums = member.sum(0)[:, None], member.T @ hull
    related, trace = _FAMILY_OF @ _FAMILY_OF.T, 1e-6
    family_means = (related @ sums + trace * hull.mean(0)) / (related @ counts + trace)
    means = (sums + trace * family_means) / (counts + trace)
    deviation = hull - member @ means
    scatter = np.tensordot(member.T, deviation[:, :, None] * deviation[:, None, :] + gap_covariance, 1)
    pooled = (scatter.sum(0) + np.diag([0.3, 0.1, 0.1]) ** 2) / (len(hull) + 1)
    return means, (scatter + _HULL_PRIOR_SHIPS * pooled) / (counts[:, :, None] + _HULL_PRIOR_SHIPS)


def _regress_extras(
    member: Array, hull: Array, hull_means: Array, features: Array, extras: Array
) -> tuple[Array, Array, Array, Array]:
    """Ridge regressions of each extra on the hull, pooled over fleet, family and type.

    Returns the level at each type's mean hull, the slopes by type, the features' effects, and the residuals.
    """
    scopes = np.hstack([np.eye(len(_TYPES)), _FAMILY_OF])  # type by (type or family)
    within, centre = hull - member @ hull_means, hull.mean(0)
    scoped = member @ scopes
    design = np.hstack(
        [
            _FLEET_SLOPE_SD * (hull - centre),
            _LEVEL_SD * scoped,
            _SLOPE_SD * (scoped[:, :, None] * within[:, None, :]).reshape(len(hull), -1),
            _FEATURE_SD * features,
        ]
    )
    targets = extras - hull @ _SIMILAR_SLOPES.T
    offsets, weights = np.zeros(len(EXTRAS)), np.zeros((design.shape[1], len(EXTRAS)))
    residuals = np.full_like(extras, np.nan)
    for j, target in enumerate(targets.T):
        rows = ~np.isnan(target)
        if rows.any():
            used = design[rows].any(0)
            x, offsets[j] = design[rows][:, used], target[rows].mean()
            inverse = np.linalg.inv(x.T @ x + np.eye(used.sum()))
            weights[used, j] = inverse @ (x.T @ (target[rows] - offsets[j]))
            # In-sample residuals are too small by the share of the degrees of freedom that the fit used.
            freedom = max(rows.sum() - (used.sum() - np.trace(inverse)), 1)
            residuals[rows, j] = (target[rows] - offsets[j] - x @ weights[used, j]) * np.sqrt(
                rows.sum() / freedom
            )

    fleet, level, slope, effects = np.split(weights, np.cumsum([3, scopes.shape[1], 3 * scopes.shape[1]]))
    fleet = _FLEET_SLOPE_SD * fleet
    levels = (
        offsets + hull_means @ _SIMILAR_SLOPES.T + (hull_means - centre) @ fleet + _LEVEL_SD * scopes @ level
    )
    by_type = np.einsum("ts,she->teh", scopes, _SLOPE_SD * slope.reshape(-1, 3, len(EXTRAS)))
    return levels, _SIMILAR_SLOPES + fleet.T + by_type, _FEATURE_SD * effects, residuals


def _extras_by_type(member: Array, scatter: Array | None, own_variance: Array) -> Array:
    """Each family's covariance of the extras, drawn toward the fleet's, and that toward independence."""
    if scatter is None:
        return np.tile(np.diag(own_variance), (len(_TYPES), 1, 1))
    pooled = (scatter.sum(0) + _EXTRAS_PRIOR_SHIPS * np.diag(own_variance)) / (
        len(member) + _EXTRAS_PRIOR_SHIPS
    )
    related = _FAMILY_OF @ _FAMILY_OF.T @ member.T
    counts = related.sum(1)[:, None, None]
    return (np.tensordot(related, scatter, 1) + _EXTRAS_PRIOR_SHIPS * pooled) / (counts + _EXTRAS_PRIOR_SHIPS)
