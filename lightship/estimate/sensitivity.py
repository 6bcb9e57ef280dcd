"""How the estimated weight responds to each main dimension."""

import numpy as np
import polars as pl

from lightship.estimate.estimator import Estimator
from lightship.estimate.results import Estimate
from regressions.imputation import MAIN_DIMENSIONS
from warehouse.frames import ship_frame

_FOLLOWS = {"lpp_m": "loa_m", "depth_m": "upper_depth_m"}
_CHANGES_PCT = (-10, -7.5, -5, -2.5, 0, 2.5, 5, 7.5, 10)


def weight_sensitivity(estimate: Estimate) -> pl.DataFrame:
    """Columns: dimension, change_pct, value_m, lightship_t, weight_change_pct.

    One dimension moves and the other two stay. Capacity and power are left to follow the hull: held fixed,
    they would describe a larger hull that carries no more. From a parent ship, the power stays as it is.
    """
    particulars, parent = estimate.particulars, estimate.parent
    hull = {name: float(particulars[name] or 0) for name in MAIN_DIMENSIONS if particulars.get(name)}
    base = {name: estimate.given.get(name) for name in ("ship_type", "features", *_FOLLOWS.values())} | hull
    cases = [(name, change) for name in hull for change in _CHANGES_PCT]
    designs = [
        base
        | {n: float(v) * (1 + change / 100) for n in (name, _FOLLOWS.get(name, "")) if (v := base.get(n))}
        for name, change in cases
    ]
    schema = {"dimension": pl.String, "change_pct": pl.Float64}
    if parent and estimate.lightship_t.evidence == "parent":
        weights = np.array([parent.weight_with(name, 1 + change / 100) for name, change in cases])
    else:
        weights = Estimator(estimate.calibration, estimate.models).predict(ship_frame(designs)).value
    factor = pl.col("weight") / pl.col("weight").filter(pl.col("change_pct") == 0).first()
    return (
        pl.DataFrame(cases, schema, orient="row")
        .with_columns(
            value_m=pl.Series(
                [design[name] for design, (name, _) in zip(designs, cases, strict=True)], dtype=pl.Float64
            ),
            weight=pl.Series(weights),
        )
        .with_columns(
            lightship_t=factor * (estimate.lightship_t.value or np.nan), weight_change_pct=100 * (factor - 1)
        )
        .drop("weight")
        .drop_nans()
    )
