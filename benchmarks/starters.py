"""The error of the default breakdowns against the built ships of the bundled fleet.

Run `python -m benchmarks.starters`. It prints the table of docs/weight-study.md.
"""

from collections.abc import Iterable
from statistics import mean, median
from typing import Any

import polars as pl

from lightship.study.calculate import calculate_study
from lightship.templates.breakdowns import BREAKDOWNS
from lightship.templates.new_design import NEEDED, start_design
from seeds import FLEET_CSV
from warehouse.frames import SHIP_SCHEMA
from warehouse.ship_types import SHIP_TYPES

# No displacement and no block coefficient: either would give the ship's own weight away.
_KNOWN = (
    *("ship_type", *NEEDED, "upper_depth_m", "deadweight_t", "speed_kn", "engine_rpm", "crew"),
    *("bollard_pull_t", "features"),
)
HEADER = """\
| Type | Breakdown | Built ships | Mean absolute error | Median error | Nine in ten within |
|---|---|---|---|---|---|"""


def built_ships(ship_type: str) -> list[dict[str, Any]]:
    """Every one with a weight and the particulars that a default breakdown needs."""
    fleet = pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA).filter(status="built", ship_type=ship_type)
    return fleet.drop_nulls(["lightship_t", *NEEDED]).to_dicts()


def error_pct(ship: dict[str, Any]) -> float:
    """Of the default breakdown's total, before margins."""
    total = calculate_study(start_design({name: ship[name] for name in _KNOWN})).total
    assert total
    return 100 * (total.weight_t / ship["lightship_t"] - 1)


def table_row(ship_type: str) -> str:
    errors = [error_pct(ship) for ship in built_ships(ship_type)]
    figures = ["not measured", "–", "–"]
    if errors:
        sizes = sorted(map(abs, errors))
        ninth = sizes[-(len(sizes) // 10) - 1]
        figures = [f"{mean(sizes):.1f} %", f"{median(errors):+.1f} %", f"{ninth:.0f} %"]
    kind = "items" if ship_type in BREAKDOWNS else "three groups"
    return f"| {' | '.join([SHIP_TYPES[ship_type].label, kind, str(len(errors)), *figures])} |"


def table(ship_types: Iterable[str]) -> str:
    return "\n".join([HEADER, *map(table_row, ship_types)])


if __name__ == "__main__":
    print(table(dict.fromkeys([*BREAKDOWNS, *SHIP_TYPES])))
