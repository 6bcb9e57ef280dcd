"""What is stored with a calibration keeps its names, whatever the classes are called."""

import gzip
import json
from dataclasses import fields, make_dataclass
from pathlib import Path

import pytest

from regressions import scores, storage
from regressions.fitted_models import FittedModels
from regressions.imputation import VARIABLES
from regressions.settings import Settings
from warehouse.errors import StoreError
from warehouse.store import Store

FROZEN = Path(__file__).parents[1] / "formats" / "data" / "1" / "lightship.duckdb.gz"

# A name here may never be changed or removed. A field may be added, with a default.
MODELS = {
    "Calibrated": "particulars targets ranges",
    "Choice": "model members evidence ships half_width spread",
    "TargetModels": "models choices",
    "Particulars": "shapes feature_names feature_effects extras_sd rising_volume",
    "TypeShape": "mean loadings covariance known usual",
    "Process": "level axes offset terms closeness points types families row_noise weights log_noise "
    "noise_size_slope",
    "Axes": "centre extras_scale",
    "Term": "scope linear likeness",
    "MonotoneProcess": "level axes offset terms closeness points types families row_noise weights log_noise "
    "noise_size_slope caution gap_caution builders builder_effects",
    "PlanCoordinates": "centre extras_scale loading usual",
    "ByType": "models",
    "CentreRatio": "dimension must_be_given ships span middle slope levels variances",
    "BuiltUpCentre": "dimension must_be_given ships span middle slope levels variances target house_effect",
    "PowerLaw": "coefficients",
    "SimilarShips": "law hulls residuals weights",
    "FormulaModel": "parts",
    "CalibratedFormula": "parts stage limits factors refusal",
    "CorrectionFactors": "features size_exponent usual_m3",
    "Part": "formula_id coefficients scale definition",
}
RECORDS = {
    scores.ValidationReport: "folds types scores fits outliers left_out fold_errors_pct",
    scores.TypeReport: "target ship_type ships default depth depth_code depth_values",
    scores.Score: "target scope model ships error_pct bias_pct rms_pct worst_pct coverage_pct half_width_pct "
    "default_error_pct",
    scores.CoefficientReport: "target ship_type model coefficients influential",
    scores.Coefficient: "name value published standard_error low high state",
    scores.NamedShip: "ship_id name target ship_type figure",
    Settings: "ship_types alone least most with_features without_features min_confidence include_designs "
    "formulas fixed free shrinkage",
}
DEPTH_CODES = [
    *("no_formula", "formulas_refitted", "formulas_scaled"),
    *("formulas_not_fitted", "formulas_validated", "formulas_not_validated"),
]


def stored_fields(kind):
    return " ".join(field.name for field in fields(kind) if not field.name.startswith("_"))


def as_released(stored):
    """Without the fields that were added since, which must have their defaults."""
    if added := {"Part": "definition", "Particulars": "rising_volume"}.get(stored.get("kind")):
        assert not stored.pop(added)
    return stored


@pytest.fixture(scope="module")
def frozen(tmp_path_factory):
    """The documents of the first release's calibration."""
    path = tmp_path_factory.mktemp("frozen") / "old.duckdb"
    path.write_bytes(gzip.decompress(FROZEN.read_bytes()))
    store = Store(path)
    return {name: store.calibration_document(1, name) for name in ("models", "report")}


def test_the_stored_names_and_fields():
    assert {name: stored_fields(kind) for name, kind in storage.STORED_CLASSES.items()} == MODELS
    assert {kind: stored_fields(kind) for kind in RECORDS} == RECORDS
    assert [scores.explain_depth(code).code for code in DEPTH_CODES] == DEPTH_CODES


def test_the_order_of_the_columns_of_stored_arrays():
    assert " ".join(VARIABLES) == (
        "lpp_m beam_m depth_m loa_m upper_depth_m draught_m deadweight_t power_kw speed_kn gross_tonnage "
        "cargo_volume_m3 teu crew bollard_pull_t engine_rpm year_built high_tensile_pct block_coefficient"
    )


def test_renamed_classes_open_a_released_calibration_and_store_it_again(frozen, monkeypatch):
    for name, kind in list(storage.STORED_CLASSES.items()):
        renamed = make_dataclass(f"Renamed{kind.__name__}", [], bases=(kind,), frozen=True)
        monkeypatch.setitem(storage.STORED_CLASSES, name, renamed)
        monkeypatch.setitem(storage._STORED_NAMES, renamed, name)
    models = storage.from_json(frozen["models"])
    assert isinstance(models, FittedModels)
    assert type(models).__name__ == "RenamedFittedModels"
    assert json.loads(storage.to_json(models), object_hook=as_released) == json.loads(frozen["models"])


def test_a_calibration_without_a_depth_code_shows_its_stored_sentence(frozen):
    sentences = [one["depth"] for one in json.loads(frozen["report"])["types"]]
    assert sentences
    assert [one.explanation for one in scores.ValidationReport.from_json(frozen["report"]).types] == sentences


def test_an_unknown_class_is_refused():
    with pytest.raises(StoreError) as refused:
        storage.from_json('{"kind": "os.system"}')
    (problem,) = refused.value.problems
    assert (problem.code, problem.fix.code) == ("unreadable_calibration", "recalibrate")
