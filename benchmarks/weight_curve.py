"""The default weight curve beside those of three built ships, and the time that a long list takes.

Run `python -m benchmarks.weight_curve [DATABASE]`. It prints the figures of docs/weight-curve.md.
Without a database it calibrates the bundled fleet first.

The real curves are derived from the data of two public loading programs, and were not confirmed with the
owners: Sofia's from github.com/a-givertzman/sss, and the ro-ros' from github.com/Rasmus-Mol/RORO-Thesis.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from benchmarks.starters import starts
from lightship.design.schema import GROUPS, Design
from lightship.design.validation import design_from_dict
from lightship.services.opening import Services, open_services
from lightship.study.error_terms import Floats
from lightship.study.trapezoids import coffin
from lightship.study.uncertainty import roll_up
from lightship.study.weight_curve import weight_curve
from warehouse.ship_types import SHIP_TYPES


class BuiltShip(NamedTuple):
    name: str
    particulars: dict[str, Any]
    ends_m: tuple[float, float]
    lcg_m: float
    gyradius_m: float  # of the curve alone, without the heights of the weights
    weights_t: tuple[float, ...]  # in twenty equal parts, from aft

    @property
    def edges_m(self) -> Floats:
        return np.linspace(*self.ends_m, len(self.weights_t) + 1)

    def gap_pct(self, shares_aft: Floats) -> float:
        """The largest gap between the cumulative curves, each as a share of its own lightship."""
        real = np.cumsum([0, *self.weights_t]) / sum(self.weights_t)
        return float(100 * np.abs(shares_aft - real).max())


# Only the ends of the ro-ros are known. Their Lpp is taken to leave equal overhangs.
# fmt: off
SHIPS = (
    BuiltShip(
        "Sofia",
        {"ship_type": "general_cargo", "loa_m": 138.86, "lpp_m": 130.5, "beam_m": 15.87, "depth_m": 11.15,
         "draught_m": 7.997, "deadweight_t": 10_890, "speed_kn": 14.7},
        (-3.2, 134.3), 59.86, 39.77,
        (177.9, 272.7, 250.3, 166.3, 125.6, 123.4, 207.1, 157.7, 128.3, 126.8, 173.2, 165.5, 146.7, 162.0,
         223.5, 125.4, 124.9, 105.2, 192.6, 75.2)),
    BuiltShip(
        "Finlandia Seaways",
        {"ship_type": "roro", "loa_m": 165.9, "lpp_m": 153.3},
        (-6.3, 159.6), 70.29, 46.67,
        (337.3, 262.4, 284.4, 385.5, 632.8, 214.7, 241.3, 263.1, 276.9, 286.6, 292.8, 264.8, 239.8, 248.0,
         236.2, 265.1, 401.9, 389.3, 208.1, 41.3)),
    BuiltShip(
        "Hollandia Seaways",
        {"ship_type": "roro", "loa_m": 238.0, "lpp_m": 226.0},
        (-6.0, 232.0), 100.05, 65.04,
        (974.6, 701.8, 660.7, 932.0, 1618.1, 2333.5, 1377.1, 860.2, 816.0, 772.5, 792.4, 764.2, 738.9, 746.5,
         688.7, 689.2, 647.4, 573.0, 637.9, 801.4)),
)
# fmt: on
HEADER = """\
| Ship | Plain coffin, true LCG | Default curve | Default curve, true LCG | Gyradius: real, default |
|---|--:|--:|--:|---|"""


def coffin_gap_pct(ship: BuiltShip) -> float | None:
    parts = coffin(0, *ship.ends_m, 1.0, ship.lcg_m, None)
    return ship.gap_pct(np.cumsum([0, *parts.between(ship.edges_m)[0]])) if parts else None


def default_curve(services: Services, ship: BuiltShip, design: Design) -> tuple[float, float]:
    """Its gap in per cent, and its longitudinal radius of gyration."""
    curve = services.estimates.assess(design).weight_curve
    steps = curve.distribution()
    shares = steps.weights_t / curve.total_t
    arms_m = (steps.edges_m[:-1] + steps.edges_m[1:]) / 2 - curve.lcg_m
    shares_aft = np.interp(ship.edges_m, steps.edges_m, np.cumsum([0, *shares]))
    return ship.gap_pct(shares_aft), float(np.sqrt(shares @ arms_m**2))


def table_row(services: Services, ship: BuiltShip) -> str:
    told = ship.particulars | {"lightship_lcg_m": ship.lcg_m}
    gap_pct, gyradius_m = default_curve(services, ship, design_from_dict(ship.particulars))
    told_pct, _ = default_curve(services, ship, design_from_dict(told))
    gaps = " | ".join(f"{one:.1f} %" for one in (coffin_gap_pct(ship), gap_pct, told_pct))
    return f"| {ship.name} | {gaps} | {ship.gyradius_m:.1f} m, {gyradius_m:.1f} m |"


def gyradii(services: Services) -> str:
    ratios = {}
    for name in SHIP_TYPES:
        curve = services.estimates.assess(services.designs.new(starts(name, (0.5,))[-1])).weight_curve
        roll, pitch, yaw = (radius or 0 for radius in curve.gyradii_m)
        ratios[name] = roll / curve.ship["beam_m"], pitch / curve.ship["lpp_m"], yaw / curve.ship["lpp_m"]
    return "\n".join(
        f"{name}: roll {a:.2f} B, pitch {b:.3f} L, yaw {c:.3f} L" for name, (a, b, c) in ratios.items()
    )


def speed(services: Services, count: int = 20_000) -> str:
    """In processor time, beside the study that they are part of."""
    random = np.random.default_rng(1)
    items = [
        {"name": f"Part {n}", "group": GROUPS[n % 4], "weight_t": weight_t, "lcg_m": lcg_m, "kg_m": kg_m}
        for n, (weight_t, lcg_m, kg_m) in enumerate(random.uniform(0, (0.3, 130, 15), (count, 3)).tolist())
    ]
    design = design_from_dict(SHIPS[0].particulars | {"items": items})
    estimate = services.estimates.estimate_design(design)
    times = [time.process_time()]
    study = services.estimates.study(design)
    times.append(time.process_time())
    roll_up(design, study.items, study.total, estimate)
    times.append(time.process_time())
    weight_curve(study, design.ship).to_dict()
    whole_s, rolling_s, curve_s = np.diff([*times, time.process_time()])
    rolling, curve = rolling_s / whole_s, curve_s / whole_s
    return f"Of a study of {count:,} items, the roll-up takes {rolling:.0%}. The curve adds {curve:.0%}."


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        opened = open_services(sys.argv[1] if sys.argv[1:] else Path(folder) / "lightship.duckdb")
        print(
            "\n".join(
                [HEADER, *(table_row(opened, ship) for ship in SHIPS), "", gyradii(opened), "", speed(opened)]
            )
        )
