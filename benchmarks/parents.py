"""Measure scaling from a parent on pairs of built ships, and write the tables of docs/parent.md.

Run with `python -m benchmarks.parents`. It also prints the constants of regressions/parent_error.py.
"""

from itertools import combinations

import numpy as np
import polars as pl
from threadpoolctl import threadpool_limits

from regressions import model_ids, parent_model
from regressions.fitting.calibrate import calibrate
from regressions.fitting.folds import in_fixed_order, sister_groups
from regressions.fitting.validation import fit_all
from regressions.formulas.declaration import LIGHTSHIP
from regressions.parent_error import reliability, same_builder
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from seeds import FLEET_CSV
from warehouse.reading import read_ships

BANDS = (0.01, 0.03, 0.06, 0.1, 0.2, 0.3)  # the greatest distance of each
_FOLDS = 5


def built_fleet() -> pl.DataFrame:
    ships = read_ships(FLEET_CSV).ships.rename({"row": "ship_id"})
    return in_fixed_order(Settings().select(ships))


def pairs(fleet: pl.DataFrame) -> pl.DataFrame:
    """Each ship as the parent of each other of her type, with exponents from a model that saw neither."""
    arrays = ShipArrays.from_frame(fleet)
    sisters, ships, rows = sister_groups(arrays), fleet.to_dicts(), {}
    fold = np.random.default_rng(0).permutation(sisters.max() + 1)[sisters] % _FOLDS
    for left_out in combinations(range(_FOLDS), 2):
        unseen = np.isin(fold, left_out)
        kept = np.flatnonzero(~unseen)
        with threadpool_limits(1):
            models = fit_all(arrays.take(kept), sisters[kept], Settings()).calibrated
        tested = [ships[row] for row in np.flatnonzero(unseen & arrays.knows(LIGHTSHIP))]
        for parent in tested:
            law = parent_model.laws(models, parent)[LIGHTSHIP]
            for ship in tested:
                if ship is not parent and ship["ship_type"] == parent["ship_type"]:
                    rows.setdefault((parent["ship_id"], ship["ship_id"]), _pair(parent, ship, law))
    held_out = calibrate(fleet, Settings()).predictions.filter(target=LIGHTSHIP, model=model_ids.DEFAULT)
    errors = held_out.select("ship_id", fleet_error=pl.col("predicted") / pl.col("actual") - 1)
    found = pl.DataFrame([row for row in rows.values() if row], infer_schema_length=None)
    return found.join(errors, on="ship_id", how="left").sort("parent_id", "ship_id")


def _pair(parent: dict, ship: dict, law: parent_model.Law) -> dict | None:
    """None unless length, beam and depth can all be compared, and the ships are near enough."""
    ratios = parent_model.ratios(parent, ship)
    distance = parent_model.distance(ratios)
    if distance > BANDS[-1] or not {one.dimension for one in ratios} >= set(parent_model.HULL):
        return None
    cubic_number = parent_model.Law(dict.fromkeys(parent_model.HULL, 1.0), law.source)
    laws = {"error": law, "published_error": parent_model.PUBLISHED_LAW, "cubic_error": cubic_number}
    return {
        "parent_id": parent["ship_id"],
        "ship_id": ship["ship_id"],
        "ship_type": ship["ship_type"],
        "distance": distance,
        "builder": {True: "same", False: "other", None: "unknown"}[same_builder(parent, ship)],
        "parent_trust": reliability(parent),
        "ship_trust": reliability(ship),
        **{name: parent[LIGHTSHIP] * one.factor(ratios) / ship[LIGHTSHIP] - 1 for name, one in laws.items()},
    }
