import json
import subprocess
import sys

import numpy as np
import polars as pl
import pytest

import seeds
from lightship.calibration import stored_calibration
from lightship.services import opening, shipped_calibration
from regressions import storage
from regressions.ship_arrays import ShipArrays
from tests import bundled_fleet
from tests.regressions.fleets import built_fleet
from warehouse.store import bundled

FIX = "The shipped calibration is not current. Run: python -m lightship.services.shipped_calibration"
KEYS = ["ship_id", "target", "model"]


def share_that_differs(first, second):
    """Another BLAS moves the end of an iteration a little, and may tip a close choice for a few ships."""
    return 1 - np.isclose(first, second, rtol=1e-4, equal_nan=True).mean()


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {path}.union(*(key_paths(one, f"{path}.{key}") for key, one in value.items()))
    return (
        {path}.union(*(key_paths(one, path) for one in value if isinstance(one, dict | list)))
        if isinstance(value, list)
        else {path}
    )


def estimates(calibration):
    """Of the bundled ships: each target with its interval, and each model alone."""
    models = storage.from_json(calibration["documents"]["models"])
    inputs = models.inputs(ShipArrays.from_frame(built_fleet()))
    found = {}
    for target, fitted in models.targets.items():
        chosen = fitted.predict(inputs)
        found[target] = np.array([chosen.value, chosen.low, chosen.high])
        found |= {(target, name): np.exp(model.predict(inputs)) for name, model in fitted.models.items()}
    return found


def assert_alike(shipped, fresh):
    assert shipped["made_for"] == fresh["made_for"], FIX
    reports = [json.loads(one["documents"]["report"]) for one in (shipped, fresh)]
    assert key_paths(reports[0]) == key_paths(reports[1]), FIX

    then, now = (pl.DataFrame(one["predictions"]).sort(KEYS) for one in (shipped, fresh))
    assert then.select(KEYS).equals(now.select(KEYS)), FIX
    for column in ("predicted", "low", "high"):
        assert share_that_differs(then[column].to_numpy(), now[column].to_numpy()) < 0.02, FIX

    then, now = estimates(shipped), estimates(fresh)
    assert then.keys() == now.keys(), FIX
    assert [name for name in now if share_that_differs(then[name], now[name]) > 0.02] == [], FIX


def test_it_is_what_calibrating_the_bundled_fleet_gives():
    assert_alike(shipped_calibration.read(), shipped_calibration.calibrated_afresh())


def test_a_new_database_has_it_whole(calibrated_store):
    calibration = stored_calibration(calibrated_store)
    assert (calibration.id, calibration.out_of_date) == (1, False)
    assert calibration.held_out("lightship_t").height == bundled_fleet.WEIGHED
    held_out = calibration.held_out("lightship_t").join(calibrated_store.ships(), on="ship_id")
    assert held_out["actual"].to_list() == pytest.approx(held_out["lightship_t"].to_list())


def test_the_first_start_imports_neither_the_fitting_nor_the_reader(tmp_path):
    script = (
        "import sys; from lightship.services.opening import open_services; "
        "assert open_services().calibrations.active(); "
        "print([name for name in ('regressions.fitting', 'warehouse.reading') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]", FIX


@pytest.mark.parametrize("change", ["ships", "order", "version", "missing", "damaged"])
def test_the_first_start_calibrates_if_it_does_not_match(change, tmp_path, monkeypatch):
    if change in ("ships", "order"):
        fleet = pl.read_csv(seeds.FLEET_CSV, infer_schema=False)
        (fleet.head(-1) if change == "ships" else fleet.reverse()).write_csv(tmp_path / "fleet.csv")
        monkeypatch.setattr(bundled, "FILES", [tmp_path / "fleet.csv", bundled.FILES[1]])
    elif change == "version":
        monkeypatch.setattr(shipped_calibration, "__version__", "99")
    else:
        if change == "damaged":
            (tmp_path / "calibration.gz").write_bytes(seeds.CALIBRATION.read_bytes()[:5000])
        monkeypatch.setattr(seeds, "CALIBRATION", tmp_path / "calibration.gz")
    calibrated = []
    monkeypatch.setattr(opening, "first_calibration", calibrated.append)
    store = opening.open_store(tmp_path / "new.duckdb")
    assert (calibrated, store.calibration()) == ([store], None)
