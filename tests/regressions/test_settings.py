import polars as pl
import pytest

from regressions.settings import Settings
from tests.regressions.fleets import built_fleet
from warehouse.errors import InputError
from warehouse.messages import Surface, render


def test_filters_apply_to_the_named_types_and_the_others_are_kept():
    fleet = built_fleet()
    settings = {"ship_types": ["tanker"], "least": {"lpp_m": 300}, "min_confidence": "medium"}
    tankers = fleet.filter(pl.col("lpp_m") >= 300, pl.col("confidence") != "low", ship_type="tanker")
    assert Settings(**settings, alone=True).select(fleet).equals(tankers)
    assert (
        Settings(**settings).select(fleet).height == tankers.height + (fleet["ship_type"] != "tanker").sum()
    )
    shuttles = fleet["features"].str.contains("shuttle").sum()
    assert Settings(with_features=["shuttle"]).select(fleet).height == shuttles
    assert Settings(without_features=["shuttle"]).select(fleet).height == fleet.height - shuttles


@pytest.mark.parametrize(
    ("settings", "code", "suggested"),
    [
        ({"formulas": ["steel_watsen"]}, "unknown_formula", "steel_watson"),
        ({"free": ["steel_watson.z"]}, "unknown_coefficient", "steel_watson.k"),
        ({"with_features": ["iceclass"]}, "unknown_feature", "ice_class"),
        ({"least": {"lpp_m": 200}, "most": {"lpp_m": 100}}, "limits_reversed", None),
        ({"free": ["steel_watson.a"], "fixed": {"steel_watson.a": None}}, "fixed_and_free", None),
        ({"shrinkage": float("nan")}, "invalid_setting", None),
        ({"alone": True}, "alone_without_types", None),
    ],
)
def test_wrong_settings_name_the_fix(settings, code, suggested):
    with pytest.raises(InputError) as refused:
        Settings(**settings).check()
    (problem,) = refused.value.problems
    assert (problem.code, problem.fix and problem.fix.values["word"]) == (code, suggested)


def test_the_description_has_each_choice_and_no_id_on_a_page():
    assert Settings().describe().code == "default_settings"
    described = Settings(
        ship_types=["bulk_carrier"],
        alone=True,
        least={"year_built": 2000},
        with_features=["ice_class"],
        formulas=["steel_watson"],
        fixed={"steel_watson.a": 1.3},
        free=["outfit_area.ke_long"],
    ).describe()
    codes = [choice.code for choice in described.values["choices"]]
    assert codes == ["only_types", "least", "with_feature", "formulas", "fixed_at", "free"]
    on_page = render(described, Surface.DASHBOARD)
    assert "2000" in on_page
    assert "_" not in on_page
