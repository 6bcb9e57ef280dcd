"""Weights that are spread along the ship as trapezoids."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lightship.study.error_terms import Floats, Indices

_SHORTEST_M = 0.001  # stands for a point load
_MOST_CELLS = 500_000  # trapezoids times edges at one time, which bounds the memory
# The coffin's middle ordinate over its mean, after Kurdyumov's "Strength of Ships".
_FINE_MIDDLE, _FULL_MIDDLE, _FINE_UP_TO = 1.20, 1.17, 0.7


class Trapezoids(NamedTuple):
    items: Indices  # the item that each belongs to
    from_m: Floats
    length_m: Floats
    weight_t: Floats
    slope: Floats  # the end ordinates are the mean times 1 − slope and 1 + slope

    @property
    def centre_m(self) -> Floats:
        return self.from_m + self.length_m * (0.5 + self.slope / 6)

    @property
    def own_square_m2(self) -> Floats:
        """The square of each one's radius of gyration about its own centre."""
        return self.length_m**2 * (1 / 12 - self.slope**2 / 36)

    def only(self, chosen: "np.ndarray | slice") -> "Trapezoids":
        return Trapezoids._make(column[chosen] for column in self)

    def between(self, edges_m: Floats) -> tuple[Floats, Floats]:
        """The weight between each two edges, and its moment about the aft perpendicular."""
        weight_t, moment_tm = np.zeros((2, len(edges_m)))
        step = max(_MOST_CELLS // len(edges_m), 1)
        for start in range(0, len(self.items), step):
            _, from_m, length_m, whole_t, slope = self.only(slice(start, start + step))
            along = np.clip((edges_m[:, None] - from_m) / length_m, 0, 1)
            aft_of = along * (1 - slope + slope * along)
            weight_t += aft_of @ whole_t
            moment_tm += aft_of @ (whole_t * from_m)
            moment_tm += (along**2 * ((1 - slope) / 2 + 2 / 3 * slope * along)) @ (whole_t * length_m)
        return np.diff(weight_t), np.diff(moment_tm)


def trapezoids(
    items: Indices, from_m: Floats, to_m: Floats, weight_t: Floats, centre_m: Floats
) -> Trapezoids:
    """A centre outside the middle third gives a triangle, which is shorter than the extent."""
    aft_m = np.maximum(from_m, to_m - 3 * (to_m - centre_m))
    fore_m = np.minimum(to_m, from_m + 3 * (centre_m - from_m))
    point = fore_m - aft_m < _SHORTEST_M
    aft_m = np.where(point, centre_m - _SHORTEST_M / 2, aft_m)
    length_m = np.where(point, _SHORTEST_M, fore_m - aft_m)
    slope = np.clip(6 * ((centre_m - aft_m) / length_m - 0.5), -1, 1)
    return Trapezoids(items, aft_m, length_m, weight_t, slope)


def coffin(
    item: int, from_m: float, to_m: float, weight_t: float, centre_m: float, block_coefficient: float | None
) -> Trapezoids | None:
    """Level over the middle third, with the ends set to give the centre. None if an end would be negative."""
    middle = _FINE_MIDDLE if block_coefficient and block_coefficient <= _FINE_UP_TO else _FULL_MIDDLE
    length_m = to_m - from_m
    tilt = 54 / 7 * ((centre_m - from_m) / length_m - 0.5)
    ordinates = np.array([3 - 2 * middle - tilt, middle, middle, 3 - 2 * middle + tilt])
    if ordinates.min() < 0:
        return None
    means = (ordinates[:-1] + ordinates[1:]) / 2
    return Trapezoids(
        np.full(3, item),
        from_m + length_m / 3 * np.arange(3),
        np.full(3, length_m / 3),
        weight_t / 3 * means,
        ordinates[1:] / means - 1,
    )


def joined(parts: Sequence[Trapezoids]) -> Trapezoids:
    return Trapezoids(*map(np.concatenate, zip(*parts, strict=True)))
