"""Penalised least squares, with leave-sisters-out predictions that need no refit for each group."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from regressions.ship_arrays import Array, by_value

HUBER_T = 1.345
_NORMAL_MAD = 0.6744897501960817
JITTER = 1e-10  # keeps a system solvable when a column is empty


@dataclass(frozen=True)
class LeastSquares:
    """Minimises sum(weights * (y - x @ b)²) + sum(penalty * b²)."""

    x: Array
    y: Array
    weights: Array
    penalty: Array | float = 0.0

    @cached_property
    def normal_matrix(self) -> Array:
        return (self.x.T * self.weights) @ self.x + np.eye(self.x.shape[1]) * (self.penalty + JITTER)

    def solve(self) -> Array:
        return np.linalg.solve(self.normal_matrix, self.x.T @ (self.weights * self.y))

    def leave_sisters_out(self, groups: Array) -> Array:
        """Each row's prediction by the fit without its group: the hat-matrix identity, for groups."""
        solution = self.solve()
        weighted = self.x * self.weights[:, None]
        _, group = np.unique(groups, return_inverse=True)
        order = np.argsort(group, kind="stable")
        starts = np.flatnonzero(np.diff(group[order], prepend=-1))
        own = np.stack(
            [np.add.reduceat((weighted * column[:, None])[order], starts) for column in self.x.T], 1
        )
        pull = np.add.reduceat((weighted * (self.y - self.x @ solution)[:, None])[order], starts)
        shift = np.linalg.solve(self.normal_matrix - own, pull[:, :, None])[:, :, 0]
        return (self.x * (solution - shift[group])).sum(1)

    def changes_without_sisters(self, groups: Array) -> Array:
        """For each row, the change of the solution when its group is left out.

        It solves a system of the size of each group, which is quicker where the coefficients are many.
        """
        gains = np.linalg.solve(self.normal_matrix, self.x.T * self.weights).T
        residuals, changes = self.y - self.x @ (self.y @ gains), np.empty_like(self.x)
        _, group, sizes = np.unique(groups, return_inverse=True, return_counts=True)
        for size, of_size in by_value(sizes[group]):
            rows = of_size[np.argsort(group[of_size], kind="stable")].reshape(-1, size)
            errors = np.linalg.solve(np.eye(size) - self.x[rows] @ gains[rows].mT, residuals[rows, None])
            changes[rows] = -(gains[rows] * errors).sum(1, keepdims=True)
        return changes

    def robust(self) -> "LeastSquares":
        """The same problem with Huber's weights, so that one wrong ship has little effect on the fit."""
        problem = self
        for _ in range(30):
            residuals = np.abs(self.y - self.x @ problem.solve()) * np.sqrt(self.weights)
            limit = HUBER_T * max(float(np.median(residuals)) / _NORMAL_MAD, 1e-9)
            weights = self.weights * limit / np.maximum(residuals, limit)
            if np.abs(weights - problem.weights).max() < 1e-3:
                break
            problem = LeastSquares(self.x, self.y, weights, self.penalty)
        return problem
