"""Penalised least squares, with leave-sisters-out predictions that need no refit for each group."""

from dataclasses import dataclass

import numpy as np

from regressions.ship_arrays import Array

HUBER_T = 1.345
_NORMAL_MAD = 0.6744897501960817
_JITTER = 1e-10  # keeps a system solvable when a column is empty


@dataclass(frozen=True)
class LeastSquares:
    """Minimises sum(weights * (y - x @ b)²) + sum(penalty * b²)."""

    x: Array
    y: Array
    weights: Array
    penalty: Array | float = 0.0

    @property
    def normal_matrix(self) -> Array:
        return (self.x.T * self.weights) @ self.x + np.eye(self.x.shape[1]) * (self.penalty + _JITTER)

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
