"""A weight with its centre of gravity, and the sum of several."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum
from typing import Any, Literal

from warehouse.messages import plain_data

Axis = Literal["lcg_m", "kg_m", "tcg_m"]
AXES: dict[Axis, str] = {"lcg_m": "LCG", "kg_m": "KG", "tcg_m": "TCG"}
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
        moments = {f"{axis.removesuffix('_m')}_moment_tm": self.moment_tm(axis) for axis in AXES}
        return plain_data(self) | moments


def sum_masses(masses: Iterable[Mass]) -> Mass:
    """The LCG and KG are unknown if those of any part are. A part without a TCG is on the centreline.

    Where removals cancel the other parts, the sum has no centres.
    """
    parts = [mass for mass in masses if mass.weight_t]
    weight_t = fsum(part.weight_t for part in parts)
    if abs(weight_t) <= _ROUNDING * sum(abs(part.weight_t) for part in parts):
        return Mass(0.0)
    centres: dict[str, float] = {}
    for axis in AXES:
        moments = [moment for part in parts if (moment := part.moment_tm(axis)) is not None]
        if moments and (axis == "tcg_m" or len(moments) == len(parts)):
            centres[axis] = fsum(moments) / weight_t
    return Mass(weight_t, **centres)
