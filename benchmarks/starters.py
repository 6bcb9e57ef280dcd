"""How far the default breakdowns are from the estimate, before and after their calibration.

Run `python -m benchmarks.starters [DATABASE]`. It prints the table of docs/weight-study.md.
Without a database it calibrates the bundled fleet first.
"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from lightship.mass import Mass
from lightship.services.opening import Services, open_services
from lightship.study.results import Study
from seeds import FLEET_CSV
from warehouse.frames import SHIP_SCHEMA
from warehouse.ship_types import SHIP_TYPES

_DIMENSIONS = ("lpp_m", "beam_m", "depth_m", "upper_depth_m")
HEADER = """\
| Type | Designs | Weight, % | KG, % of depth | LCG, % of length | Largest after calibration |
|---|--:|---|---|---|---|"""


def starts(ship_type: str, places: tuple[float, ...] = (0.1, 0.5, 0.9)) -> list[dict[str, Any]]:
    """Built ships at these places in the order of size: the capacity alone, and the dimensions alone."""
    fleet = pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA).filter(status="built")
    ships = fleet.filter(ship_type=ship_type if ship_type in fleet["ship_type"] else "general_cargo")
    capacity, found = SHIP_TYPES[ship_type].capacity, []
    for needed, names in (([capacity], [capacity]), (["lpp_m", "beam_m"], _DIMENSIONS)):
        rows = ships.drop_nulls(needed).sort(needed[0], "name").select(names).to_dicts()
        found += [rows[round(place * (len(rows) - 1))] for place in places if rows]
    return [{"ship_type": ship_type} | {name: x for name, x in row.items() if x} for row in found]


def differences_pct(study: Study, total: Mass | None) -> list[float | None]:
    """From the estimate: in weight, in KG over the main-deck depth, and in LCG over the length."""
    ship: dict[str, Any] = study.design.ship
    estimates = {one.key: one.estimate for one in study.comparisons}
    scales = {"weight_t": estimates.get("weight_t"), "kg_m": ship["depth_m"], "lcg_m": ship["lpp_m"]}
    return [
        100 * (getattr(total, key) - estimates[key]) / scale if key in estimates else None
        for key, scale in scales.items()
    ]


def table_row(services: Services, ship_type: str) -> str:
    studies = [services.estimates.study(services.designs.new(start)) for start in starts(ship_type)]
    before = zip(*(differences_pct(study, study.uncalibrated) for study in studies), strict=True)
    after = [abs(x) for study in studies for x in differences_pct(study, study.total) if x is not None]
    cells = [_spread([x for x in column if x is not None]) for column in before]
    return (
        f"| {' | '.join([SHIP_TYPES[ship_type].label, str(len(studies)), *cells, f'{max(after):.2f} %'])} |"
    )


def _spread(values: list[float]) -> str:
    return f"{median(values):+.0f} ({min(values):+.0f} to {max(values):+.0f})" if values else "no estimate"


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        opened = open_services(sys.argv[1] if sys.argv[1:] else Path(folder) / "lightship.duckdb")
        print("\n".join([HEADER, *(table_row(opened, name) for name in SHIP_TYPES)]))
