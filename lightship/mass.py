"""A weight with its centre of gravity, and the sum of several."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum
from typing import Any, Literal, NamedTuple

from warehouse.messages import plain_data

Axis = Literal["lcg_m", "kg_m", "tcg_m"]
AXES: dict[Axis, str] = {"lcg_m": "LCG", "kg_m": "KG", "tcg_m": "TCG"}
_MOMENT_KEYS = {axis: axis.replace("_m", "_moment_tm") for axis in AXES}
_PLAIN = {float, int, bool, str, type(None)}
_ROUNDING = 1e-12  # 0.1 + 0.2 - 0.3 is not exactly zero


@dataclass(frozen=True)
class Mass:
    """A centre is None where it is not known."""

    weight_t: float
    lcg_m: float | None = None
    kg_m: float | None = None
    tcg_m: float | None = None

    @property
    def figures(self) -> tuple[float, float | None, float | None, float | None]:
        return self.weight_t, self.lcg_m, self.kg_m, self.tcg_m

    def moment_tm(self, axis: str) -> float | None:
        arm_m = getattr(self, axis)
        return None if arm_m is None else self.weight_t * arm_m

    def to_dict(self) -> dict[str, Any]:
        # Numbers and texts pass `plain_data` by, which is too slow for a list of 20,000 items.
        values = {key: one if type(one) in _PLAIN else plain_data(one) for key, one in vars(self).items()}
        return values | {key: self.moment_tm(axis) for axis, key in _MOMENT_KEYS.items()}


class KgInterval(NamedTuple):
    """How far the 90 % interval of a KG reaches. That of an estimate reaches further up than down."""

    below_m: float
    above_m: float


def sum_masses(masses: Iterable[Mass]) -> Mass:
    """The LCG and KG are unknown if those of any part are. A part without a TCG is on the centreline.

    Where removals cancel the other parts, the sum has no centres.
    """
    parts = [mass for mass in masses if mass.weight_t]
    weights_t = [part.weight_t for part in parts]
    weight_t = fsum(weights_t)
    if abs(weight_t) <= _ROUNDING * sum(map(abs, weights_t)):
        return Mass(0.0)
    centres: dict[str, float] = {}
    for axis in AXES:
        moments = [part.weight_t * arm_m for part in parts if (arm_m := getattr(part, axis)) is not None]
        if moments and (axis == "tcg_m" or len(moments) == len(parts)):
            centres[axis] = fsum(moments) / weight_t
    return Mass(weight_t, **centres)
