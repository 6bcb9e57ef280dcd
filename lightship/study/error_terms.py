"""Errors of many items that are partly shared. All sizes are 90 % half-widths, which add as squares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


class ErrorTerm(NamedTuple):
    """Each item's error is its size times the random number of its cause. Causes are independent."""

    causes: Indices
    sizes: Floats


@dataclass(frozen=True)
class Errors:
    """An item's error is the sum of its terms. No size is negative."""

    terms: tuple[ErrorTerm, ...]

    @property
    def of_items(self) -> Floats:
        return np.sqrt(sum(term.sizes**2 for term in self.terms))

    def of_sum(self, factors: Floats | Mask | float = 1.0) -> float:
        """The half-width of the sum of the items, each multiplied by its factor."""
        return math.sqrt(sum(np.sum(np.bincount(t.causes, t.sizes * factors) ** 2) for t in self.terms))

    def of_sums(self, members: Sequence[Sequence[int]]) -> Floats:
        """The half-width of each of several subtotals, from the indices of its items."""
        items = np.fromiter(chain.from_iterable(members), np.intp)
        sums = np.repeat(np.arange(len(members)), [len(one) for one in members])
        squares = np.zeros(len(members))
        for causes, sizes in self.terms:
            count = causes.max() + 1
            pairs, pair_of = np.unique(sums * count + causes[items], return_inverse=True)
            squares += np.bincount(pairs // count, np.bincount(pair_of, sizes[items]) ** 2, len(members))
        return np.sqrt(squares)

    def parts_of_square(self, factors: Floats | float = 1.0) -> Floats:
        """Each item's covariance with the sum. Together they are the square of `of_sum`."""
        parts = (t.sizes * factors * np.bincount(t.causes, t.sizes * factors)[t.causes] for t in self.terms)
        return sum(parts, np.zeros(len(self.terms[0].sizes)))

    def limited(self, chosen: Mask, least: float, most: float = math.inf) -> "Errors":
        """With the half-width of the sum of the chosen items between these limits.

        To widen it, a part of each item's error becomes common to them all, so that its own size stays.
        The sizes change only if that is not enough, or if the sum is too wide.
        """
        now = self.of_sum(chosen)
        if now > max(most, least):
            return self._scaled(chosen, max(most, least) / now)
        sizes = self.of_items * chosen
        if now >= least or not (together := float(sizes.sum())):
            return self
        common = 1.0 if together <= least else (least**2 - now**2) / (together**2 - now**2)
        term = ErrorTerm(np.zeros(len(sizes), np.intp), sizes * math.sqrt(common) * max(least / together, 1))
        return Errors((*self._scaled(chosen, math.sqrt(1 - common)).terms, term))

    def _scaled(self, chosen: Mask, factor: float) -> "Errors":
        factors = np.where(chosen, factor, 1.0)
        return Errors(tuple(ErrorTerm(term.causes, term.sizes * factors) for term in self.terms))
