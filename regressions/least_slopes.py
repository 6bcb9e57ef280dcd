"""Hold some slopes of a linear prediction above a minimum, with the least change to the prediction."""

import numpy as np

from regressions.ship_arrays import Array

_MOST_PIVOTS = 10


def given_precision(covariance: Array, given: Array) -> Array:
    """By case, the inverse covariance of the given variables, with zeros for the others."""
    both = given[:, :, None] & given[:, None, :]
    return np.linalg.inv(np.where(both, covariance, np.eye(len(covariance)))) * both


def least_change(precision: Array, columns: list[int], needed: Array) -> Array:
    """By case, the change of all slopes that adds at least `needed` to those of `columns` that are given.

    Of all such changes, it moves the predictions for ships of the type least: where depth gains slope,
    draught and tonnage lose some. This quadratic programme is solved by pivoting on its dual.
    """
    toward, change = precision[:, :, columns], np.zeros(precision.shape[:2])
    held = toward[:, columns].diagonal(axis1=1, axis2=2) > 0
    active = held & (needed > 1e-12)
    if not active.any():
        return change
    for _ in range(_MOST_PIVOTS):
        matrix = np.where(active[:, :, None] & active[:, None, :], toward[:, columns], np.eye(len(columns)))
        multipliers = np.linalg.solve(matrix, (needed * active)[:, :, None])
        change = (toward @ multipliers)[:, :, 0]
        wanted = np.where(active, multipliers[:, :, 0] > 0, held & (change[:, columns] < needed - 1e-12))
        if (wanted == active).all():
            break
        active = wanted
    # The minimum holds even if the pivoting has not ended.
    change[:, columns] = np.where(held, np.maximum(change[:, columns], needed), 0)
    return change
