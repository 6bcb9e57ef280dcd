"""The inverse of a covariance that is one block for each family, plus a few columns that all ships share.

By Woodbury's identity, only the blocks are inverted. For the bundled fleet that is a tenth of the work.
"""

from collections.abc import Callable

import numpy as np

from regressions.ship_arrays import Array


def inverse(covariance: Array) -> Array:
    """By Cholesky's method: quicker than numpy's inverse, and without the slow import of scipy."""
    root = _lower_inverse(np.linalg.cholesky(covariance))
    return root.T @ root


def _lower_inverse(lower: Array) -> Array:
    half = len(lower) // 2
    if half < 24:
        return np.linalg.inv(lower)
    result = np.zeros_like(lower)
    result[:half, :half], result[half:, half:] = (
        _lower_inverse(lower[:half, :half]),
        _lower_inverse(lower[half:, half:]),
    )
    result[half:, :half] = -result[half:, half:] @ lower[half:, :half] @ result[:half, :half]
    return result


class BlockPrecision:
    """The inverse of blocks + shared @ shared.T. `rows` holds the rows of each block."""

    def __init__(
        self,
        rows: list[Array],
        blocks: list[Array],
        shared: Array,
        invert: Callable[[Array], Array] = inverse,
    ) -> None:
        self.rows, self._inverses = rows, [invert(block) for block in blocks]
        solved = self._by_blocks(shared)
        inner = np.eye(shared.shape[1]) + shared.T @ solved
        self._correction = solved @ _lower_inverse(np.linalg.cholesky(inner)).T

    def __matmul__(self, columns: Array) -> Array:
        return self._by_blocks(columns) - self._correction @ (self._correction.T @ columns)

    def blocks(self) -> list[Array]:
        """The parts of the inverse that lie within one block."""
        parts = [self._correction[rows] for rows in self.rows]
        return [block - part @ part.T for block, part in zip(self._inverses, parts, strict=True)]

    def dense(self) -> Array:
        result = -self._correction @ self._correction.T
        for rows, block in zip(self.rows, self._inverses, strict=True):
            result[np.ix_(rows, rows)] += block
        return result

    def _by_blocks(self, columns: Array) -> Array:
        result = np.empty_like(columns)
        for rows, block in zip(self.rows, self._inverses, strict=True):
            result[rows] = block @ columns[rows]
        return result
