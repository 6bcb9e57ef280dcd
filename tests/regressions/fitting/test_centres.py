import numpy as np
import polars as pl
import pytest
from scipy import stats

from regressions.fitting.centres import fit_ratio
from regressions.fitting.validation import fit_all
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import hulls, inputs, noise, training

DESIGN = {"ship_type": "tanker", "lpp_m": 200.0, "beam_m": 32.0, "depth_m": 18.0}


def test_the_interval_of_one_type_at_one_size_is_students_prediction_interval():
    ratios = np.array([0.42, 0.44, 0.45, 0.47, 0.43])
    fleet = training(hulls(5).with_columns(lpp_m=200.0, lightship_lcg_m=200 * ratios), "lightship_lcg_m")
    fit, design = fit_ratio(fleet, "lpp_m"), inputs(fleet.inputs.imputer, DESIGN)
    logs = np.log(ratios)
    assert fit.related.model.predict(design)[0] == pytest.approx(np.log(200) + logs.mean())
    expected = stats.t.ppf(0.95, 4) * logs.std(ddof=1) * np.sqrt(1 + 1 / 5)
    assert fit.half_width * fit.related.model.log_sd(design)[0] == pytest.approx(expected, rel=1e-4)


def test_many_ships_settle_how_the_ratio_drifts_with_size():
    kg = 1.2 * pl.col("depth_m") ** 0.75 * noise(300, 0.02)
    fit = fit_ratio(training(hulls(300).with_columns(lightship_kg_m=kg), "lightship_kg_m"), "depth_m")
    assert fit.related.model.slope == pytest.approx(-0.25, abs=0.02)


def test_ratios_to_different_decks_are_never_mixed():
    def kg_m(upper_ratio, design):
        two_decks = hulls(4, seed=1).with_columns(upper_depth_m=pl.col("depth_m") * 1.4, depth_m=None)
        fleet = pl.concat(
            [
                hulls(4).with_columns(lightship_kg_m=0.6 * pl.col("depth_m")),
                two_decks.with_columns(lightship_kg_m=upper_ratio * pl.col("upper_depth_m")),
            ],
            how="vertical_relaxed",
        )
        calibrated = fit_all(ShipArrays.from_frame(fleet), np.arange(8), Settings()).calibrated
        ratio = "ratio_to_upper_depth" if "upper_depth_m" in design else "ratio_to_depth"
        model = calibrated.targets["lightship_kg_m"].models[ratio]
        return np.exp(model.predict(inputs(calibrated.particulars, design))[0])

    assert kg_m(0.5, DESIGN) == pytest.approx(kg_m(0.9, DESIGN))
    with_upper = DESIGN | {"upper_depth_m": 25.0}
    assert kg_m(0.9, with_upper) / kg_m(0.5, with_upper) == pytest.approx(0.9 / 0.5)
