"""Time a comparison of long lists of items, and the steps of an estimate: python -m benchmarks.comparing

Processor time in one process, beside the calculation of the designs themselves.
"""

import random
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.estimating import row
from benchmarks.yard_list import SHIP, yard_items
from lightship.assessment import assess
from lightship.comparison import compare_designs
from lightship.design.validation import design_from_dict
from lightship.estimate.explanation import explain
from lightship.present.comparison import comparison_tables
from lightship.render.terminal import terminal_text
from lightship.services.opening import open_store
from warehouse.store import Store


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def revised(items: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """In another order, with a tenth removed, a tenth renamed and a third heavier."""
    draw = random.Random(2)
    return [
        item
        | ({"name": f"New {item['name']}"} if draw.random() < 0.1 else {})
        | ({"weight_t": 1.1 * item["weight_t"]} if draw.random() < 1 / 3 else {})
        for item in draw.sample(items, round(0.9 * len(items)))
    ]


def comparing(store: Store, count: int) -> None:
    lists = {"First": (items := yard_items(count)), "Second": revised(items)}
    designs, studies_s = timed(
        lambda: {name: assess(store, design_from_dict(SHIP | {"items": one})) for name, one in lists.items()}
    )
    _, seconds = timed(
        lambda: terminal_text(comparison_tables(compare_designs(designs), differences_only=True))
    )
    row(f"Comparing two revisions of {count:,} items", seconds, "calculating both", seconds / studies_s)


def explaining(store: Store) -> None:
    design = design_from_dict(SHIP | {"draught_m": 17.7, "power_kw": 18_000, "features": "ice_class"})
    found = assess(store, design)
    assessing_s = min(timed(lambda: assess(store, design))[1] for _ in range(9))
    seconds = min(timed(lambda: explain(found.estimate, found.fleet))[1] for _ in range(9))
    row("The steps of an estimate", seconds, "the estimate with its cross-checks", seconds / assessing_s)


def main() -> None:
    print("| Step | Time (s) | Baseline | Times the baseline | |\n|---|--:|---|--:|--:|")
    with TemporaryDirectory() as folder:
        store = open_store(Path(folder) / "bundled.duckdb")
        explaining(store)
        for count in (2_000, 20_000):
            comparing(store, count)


if __name__ == "__main__":
    main()
