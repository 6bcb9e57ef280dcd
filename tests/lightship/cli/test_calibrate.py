"""The three jobs from the command line, on a small fleet of invented tankers."""

import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

from tests.lightship.fleet_commands import run  # noqa: F401
from tests.regressions.fleets import power_law_fleet

DESIGN = 'name = "New"\nship_type = "tanker"\nlpp_m = 200\nbeam_m = 32\ndepth_m = 18\n'
TRUE_T = 0.2 * 200**1.3 * 32**0.8 * 18**0.45
NO_WARNINGS = {"warnings": [], "warning_codes": []}
FEW = ("--formula", "steel_osorio")


@pytest.fixture
def cli(run):  # noqa: F811
    fleet = power_law_fleet(24).drop("ship_id", "block_coefficient").with_columns(pl.col(pl.Float64).round(2))
    fleet.head(12).write_csv("first.csv")
    fleet.tail(12).with_columns(pl.col("lightship_t") * 1.25).write_csv("heavier.csv")
    Path("new.toml").write_text(DESIGN)
    run("load", "first.csv")
    return run


@pytest.mark.slow
def test_load_recalibrate_estimate_and_go_back(cli):
    made = cli("calibrate", *FEW, "--label", "<b>first</b>")
    assert "steel_osorio:refitted" in made.out
    assert "Calibrating" in made.err
    [first] = cli("estimate", "new.toml", "--json").json
    assert first["lightship_t"]["value"] == pytest.approx(TRUE_T, rel=0.06)
    assert (first["name"], first["lightship_t"]["ships"], first["itemised"]) == ("New", 12, None)
    pinned = cli("estimate", "new.toml", "--json", "--calibration", "1").json[0]

    cli("load", "heavier.csv")
    [stale] = cli("estimate", "new.toml", "--json").json
    assert stale["lightship_t"] == first["lightship_t"]
    assert stale["warning_codes"][0] == "calibration_out_of_date"

    assert cli("calibrate", *FEW, "--json").json["ships"] == 24
    [second] = cli("estimate", "new.toml", "--json").json
    assert second["lightship_t"]["value"] > 1.04 * first["lightship_t"]["value"]
    assert "calibration_out_of_date" not in second["warning_codes"]

    again = cli("estimate", "new.toml", "--json", "--calibration", "1").json[0]
    assert again | NO_WARNINGS == pinned | NO_WARNINGS
    assert "<b>first</b>" in cli("calibrations").out
    assert [(one["active"], one["out_of_date"]) for one in cli("calibrations", "--json").json] == [
        (False, True),
        (True, False),
    ]
    scores = cli("compare", "1", "2", "--json").json["scores"][0]
    assert (scores["first"]["ships"], scores["second"]["ships"]) == (12, 24)
    assert f"{scores['second']['error_pct']:.1f}" in cli("compare", "1", "2").out
    cli("activate", "1")
    assert cli("estimate", "new.toml", "--json").json[0]["lightship_t"] == first["lightship_t"]


@pytest.mark.slow
def test_a_calibration_shows_coefficients_and_residuals_and_honours_the_choice_of_ships(cli):
    cli("exclude", "tanker 0", "--reason", "Lengthened")
    cli("edit", "tanker 1", "status=design")
    cli("calibrate", *FEW, "--type", "Petrolero", "--fix", "steel_osorio.a=1.5")
    model = ("--type", "tanker", "--model", "steel_osorio:refitted")
    [details] = cli("calibration", *model, "--json").json
    exponent = next(c for c in details["fit"]["coefficients"] if c["name"].endswith("osorio.a"))
    assert (exponent["published"], exponent["value"], exponent["state"]) == (1.376, 1.5, "held")
    assert {ship["name"] for ship in details["held_out"]} == {f"tanker {i}" for i in range(2, 12)}
    assert "Standard error" in cli("calibration", *model).out
    assert "power_law" in cli("calibration", "--type", "tanker", "--model", "powerlaw", code=1).err
    assert cli("calibrate", *FEW, "--include-designs", "--json").json["ships"] == 11
    [with_designs] = cli("estimate", "new.toml", "--json").json
    assert with_designs["lightship_t"]["ships"] == 10
    assert "design studies" in with_designs["warnings"][0]


@pytest.mark.slow
def test_a_table_is_estimated_in_its_order_and_stores_no_ship(cli):
    Path("designs.csv").write_text(
        "Buque;Tipo;Lpp;Manga;Puntal\nB;Petrolero;250;42;21,5\nA;Petrolero;200;32;18\n"
    )
    found = cli("estimate", "designs.csv", "--json").json
    assert [one["name"] for one in found] == ["B", "A"]
    alone = cli("estimate", "new.toml", "--json").json[0]
    assert found[1]["lightship_t"] == pytest.approx(alone["lightship_t"])
    assert "90 % interval" in cli("estimate", "-", stdin=Path("designs.csv").read_text()).out
    assert len(cli("ships", "--json").json) == 12
    Path("designs.csv").write_text("name,ship_type,lpp_m,beam_m\nA,tanker,200,32\nB,tanker,200,-32\n")
    refused = cli("estimate", "designs.csv", "--json", code=1)
    assert "row 3" in refused.err
    assert not refused.out


@pytest.mark.slow
def test_items_are_summed_alone_and_margins_applied(cli):
    items = "".join(
        f'[[items]]\nname = "{group}"\ngroup = "{group}"\nweight_t = {w}\nlcg_m = {x}\nkg_m = {z}\n'
        for group, w, x, z in (("steel", 9000, 100, 10), ("machinery", 1000, 20, 8))
    )
    Path("new.toml").write_text(f"{DESIGN}[margins]\nweight_pct = 4\nkg_m = 0.5\nlcg_m = 1.0\n{items}")
    itemised = cli("estimate", "new.toml", "--json").json[0]["itemised"]
    assert itemised.pop("with_margin") == pytest.approx({"weight_t": 10_400, "kg_m": 10.3, "lcg_m": 93})
    assert [itemised[key] for key in ("weight_t", "kg_m", "lcg_m")] == pytest.approx([10_000, 9.8, 92])
    assert "10,400.0" in cli("estimate", "new.toml").out


def test_a_power_law_of_the_users_choice(cli):
    law = cli("fit", "lightship_t", "lpp_m", "beam_m", "depth_m", "--type", "tanker", "--json").json
    assert sum(c["value"] for c in law["coefficients"][1:]) == pytest.approx(1.3 + 0.8 + 0.45, abs=0.1)
    assert cli("fit", "power_kw", "beam_m").out.startswith("power_kw = ")


@pytest.mark.parametrize(
    ("arguments", "exit_code", "codes", "named"),
    [
        (["calibrate", "--type", "tankr"], 1, ["unknown_type"], '"tanker"'),
        (["calibrate", "--type", "tug"], 1, ["no_ship_chosen"], "tugs"),
        (["calibrate", "--min", "lpp_m=450"], 1, ["no_ship_chosen"], "450"),
        (["calibrate", "--fix", "steel_watson.a=high"], 2, ["not_a_number"], "high"),
        (["calibrate", "--shrinkage", "-1"], 2, [], "--shrinkage"),
        (["calibration"], 1, ["no_calibration"], "lightship calibrate"),
        (["activate", "9"], 1, ["no_such_calibration"], "9"),
        (["estimate", "missing.csv"], 1, ["unknown_design"], "missing.csv"),
        (["estimate", "new.toml", "--confidence", "100"], 2, [], "--confidence"),
        (["estimate", "new.toml", "--type", "tug"], 2, [], "new.toml"),
        (["fit", "lightship_t", "lpp"], 1, ["unknown_field"], '"lpp_m"'),
    ],
)
def test_mistakes_name_the_fix(cli, arguments, exit_code, codes, named):
    refused = cli(*arguments, code=exit_code)
    assert refused.codes == codes
    assert named in refused.err


def test_estimating_imports_nothing_that_only_fitting_needs(calibrated_store):
    command = [sys.executable, "-X", "importtime", "-m", "lightship", "estimate", "suezmax"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    modules = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "polars" in modules
    assert not modules & {"scipy", "sklearn", "statsmodels", "pandas", "pyarrow", "streamlit"}
