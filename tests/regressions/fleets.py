"""Fleets for the tests: the bundled one, and invented ones whose true coefficients are known."""

import numpy as np
import polars as pl

from regressions.fitting.folds import sister_groups
from regressions.fitting.imputation import fit_imputer
from regressions.fitting.training import TrainingSet
from regressions.imputation import ModelInputs
from regressions.ship_arrays import ShipArrays
from seeds import FLEET_CSV
from warehouse.frames import SHIP_SCHEMA, ship_frame


def numbered(frame):
    return frame.with_columns(ship_id=pl.int_range(1, frame.height + 1))


def built_fleet():
    return numbered(pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA).filter(status="built"))


def hulls(count, ship_type="tanker", seed=0):
    """Plausible and varied particulars, without weights."""
    random = np.random.default_rng(seed)

    def about(value, spread):
        return value * np.exp(spread * random.standard_normal(count))

    lpp = np.exp(random.uniform(np.log(90), np.log(320), count))
    beam = about(lpp / 6, 0.1)
    depth = about(beam / 1.9, 0.1)
    draught = about(0.7 * depth, 0.04)
    columns = {
        "lpp_m": lpp,
        "beam_m": beam,
        "depth_m": depth,
        "draught_m": draught,
        "deadweight_t": about(0.7 * lpp * beam * draught, 0.03),
        "power_kw": about(10 * beam**2, 0.15),
        "engine_rpm": about(100, 0.1),
        "block_coefficient": about(0.8, 0.02),
    }
    frame = ship_frame(
        {"name": f"{ship_type} {i}", "ship_type": ship_type, "status": "built"} for i in range(count)
    )
    return numbered(frame.with_columns(**columns))


def noise(count, spread, seed=1):
    return pl.Series(np.exp(spread * np.random.default_rng(seed).standard_normal(count)))


def power_law_fleet(count, spread=0.03, ship_type="tanker"):
    """W = 0.2 · L^1.3 · B^0.8 · D^0.45, with noise."""
    weight = 0.2 * pl.col("lpp_m") ** 1.3 * pl.col("beam_m") ** 0.8 * pl.col("depth_m") ** 0.45
    return hulls(count, ship_type).with_columns(lightship_t=weight * noise(count, spread))


def training(frame, target="lightship_t"):
    ships = ShipArrays.from_frame(frame)
    return TrainingSet(ModelInputs(ships, fit_imputer(ships)), sister_groups(ships), target)


def inputs(imputer, *ships):
    return ModelInputs(ShipArrays.from_frame(ship_frame(ships)), imputer)
