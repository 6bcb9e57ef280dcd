"""How often more of one particular alone gives a lighter ship, among ships that a fit has not seen."""

from dataclasses import replace

import numpy as np
import polars as pl

from regressions.fitting.estimator import Calibrator
from regressions.fitting.folds import rows_of_folds, sister_groups
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import LEVELS
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays

GROWN = {
    "Lpp": ("lpp_m",),
    "Both lengths": ("lpp_m", "loa_m"),
    "Beam": ("beam_m",),
    "Depth": ("depth_m",),
    "Power": ("power_kw",),
}
FACTORS = (1.01, 1.05, 1.2, 2.0)


def lighter(fleet: pl.DataFrame) -> dict[str, tuple[int, int]]:
    """By particular: the ships that give it, and those that get lighter at any factor and level of input."""
    ships = ShipArrays.from_frame(fleet)
    sisters, fell = sister_groups(ships), {label: np.zeros(len(ships), bool) for label in GROWN}
    for rows in rows_of_folds(sisters):
        others = np.setdiff1d(np.arange(len(ships)), rows)[:, None]
        models, tested = Calibrator(ships, sisters, Settings()).fit(others).calibrated_, ships.take(rows)
        weights = models.targets[LIGHTSHIP]
        for known in (tested, tested.only(LEVELS["early"]), tested.only(LEVELS["dimensions"])):
            before = weights.predict(models.inputs(known)).value
            series = known.take(np.tile(np.arange(len(rows)), len(FACTORS)))
            for label, names in GROWN.items():
                grown = {name: series.values[name] * np.repeat(FACTORS, len(rows)) for name in names}
                after = weights.predict(models.inputs(replace(series, values=series.values | grown))).value
                fell[label][rows] |= (after.reshape(len(FACTORS), -1) < before * (1 - 1e-9)).any(0)
    return {
        label: (int(ships.knows(names[0]).sum()), int(fell[label].sum())) for label, names in GROWN.items()
    }
