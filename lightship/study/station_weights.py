"""From weights and moments between stations to level steps with the same area and centre, none negative."""

import numpy as np

from lightship.study.error_terms import Floats


def levelled(weights_t: Floats, moments_tm: Floats, middles_m: Floats) -> Floats:
    """Each step gives its neighbour the weight that keeps its moment, by the lever rule."""
    excess_tm = moments_tm - weights_t * middles_m
    forward = excess_tm * weights_t > 0
    across_t = (np.where(forward, excess_tm, 0)[:-1] + np.where(forward, 0, excess_tm)[1:]) / np.diff(
        middles_m
    )
    return weights_t - np.diff(across_t, prepend=0, append=0)


def never_negative(weights_t: Floats, middles_m: Floats, total_t: float) -> Floats:
    """What a step lacks is taken from the nearest steps on both sides.

    The cumulative curve is made level wherever it falls. That keeps the area under it, and so the centre.
    """
    pools: list[tuple[float, float, int]] = []  # the level, the length and the number of steps
    for level_t, length_m in zip(
        np.cumsum(weights_t)[:-1].tolist(), np.diff(middles_m).tolist(), strict=True
    ):
        count = 1
        while pools and pools[-1][0] > level_t:
            other_t, other_m, more = pools.pop()
            level_t = (level_t * length_m + other_t * other_m) / (length_m + other_m)
            length_m, count = length_m + other_m, count + more
        pools.append((level_t, length_m, count))
    rising_t = [level_t for level_t, _, count in pools for _ in range(count)]
    return np.diff(np.clip(rising_t, 0, total_t), prepend=0, append=total_t)


def centred(weights_t: Floats, middles_m: Floats, centre_m: float) -> Floats:
    """An end step has no outer neighbour for its moment. So it draws weight from the steps nearest to it."""
    lacking_tm = float(weights_t @ (centre_m - middles_m))
    inwards = slice(None, None, -1 if lacking_tm > 0 else 1)
    found_t, arms_m = weights_t[inwards].copy(), np.abs(middles_m[inwards] - middles_m[inwards][0])[1:]
    can_give_tm = found_t[1:] * arms_m
    given_t = np.clip((abs(lacking_tm) - np.cumsum(can_give_tm) + can_give_tm) / arms_m, 0, found_t[1:])
    found_t[1:] -= given_t
    found_t[0] += given_t.sum()
    return found_t[inwards]
