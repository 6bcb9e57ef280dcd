from pathlib import Path

import pytest
from openpyxl import load_workbook
from pytest import approx

from lightship import Database
from tests.lightship.fleet_commands import run  # noqa: F401
from tests.lightship.render.test_pdf import pages_in

# ruff: noqa: F811

DESIGN = """name = "Hull 7"
ship_type = "tanker"
lpp_m = 200
beam_m = 32
depth_m = 18
draught_m = 12

[margins]
weight_pct = {}

[assumed]
draught_m = "A guess"

[[items]]
name = "Hull"
group = "steel"
weight_t = {}
lcg_m = 96
kg_m = 10
"""


@pytest.fixture(autouse=True)
def _two_revisions(run, calibrated_store):
    for margin_pct, weight_t in ((8, 10_000), (0, 10_500)):
        Path("hull.toml").write_text(DESIGN.format(margin_pct, weight_t))
        run("save", "hull.toml")


def test_two_revisions_are_compared(run):
    compared = run("compare-designs", "hull@1", "hull", "--json").json
    assert [one["label"] for one in compared["designs"]] == ["hull@1", "hull"]
    assert compared["differences"]["items"]["Hull"] == {"weight_t": 500, "lcg_m": 0, "kg_m": 0}
    assert compared["changes"]["by_kind"] == {"changed": {"items": 1, "weight_t": 500, "kg_m": 0, "lcg_m": 0}}
    differing, every = (run("compare-designs", "hull@1", "hull", *more).out for more in ([], ["--all"]))
    assert "+500" in differing and "200.00" not in differing and "200.00" in every


def test_a_design_whose_name_looks_like_a_revision_is_found_first(run):
    run("save", "hull.toml", "--name", "hull@1")
    assert run("study", "hull@1", "--json").json["itemised"]["weight_t"] == 10_500


def test_comparing_needs_two_designs_that_exist(run):
    run("compare-designs", "hull", "hull", code=2)
    assert run("compare-designs", "hull", "hul", code=1).codes == ["unknown_design"]
    run("compare-designs", "hull", "hull@3", code=1)


def test_an_inclining_result_is_compared_and_joins_the_fleet(run):
    measured = ("lightship_t=10000", "lightship_kg_m=10,4", "year_built=2025")
    dry = run("inclining", "hull", *measured, "--dry-run", "--json").json
    assert (dry["ship_id"], dry["left_out"]) == (None, ["draught_m"])
    assert [one["itemised_error_pct"] for one in dry["results"]] == approx([5, 100 * (10 / 10.4 - 1)])
    run("ship", "Hull 7", code=1)

    assert "10,000" in run("inclining", "hull", *measured).out
    ship = run("ship", "Hull 7", "--json").json
    assert (ship["lightship_t"], ship["lightship_kg_m"], ship["draught_m"]) == (10_000, 10.4, None)
    run("inclining", "hull", *measured, code=1)  # she is stored already
    run("undo")
    run("ship", "Hull 7", code=1)


@pytest.mark.parametrize("measured", ["lightship_kg_m=10", "lightship_t=10.000", "lightship_t=-5"])
def test_a_missing_or_doubtful_weight_is_refused_in_a_dry_run_too(run, measured):
    assert not run("inclining", "hull", measured, "--dry-run", code=1).out


@pytest.mark.slow
def test_the_remaining_margin_is_the_same_in_every_output(run):
    assert [one["weight_control"]["remaining_margin_t"] for one in Database().designs("hull")] == [800, 300]
    assert "Revision 2 has 300.0 t of it left." in run("designs", "hull").out
    assert run("designs", "hull", "--baseline", "2", "--json").json[1]["weight_control"]["budget_t"] == 10_500
    assert run("designs", "hull", "--baseline", "3", code=1).codes == ["no_such_baseline"]
    assert run("report", "hull.toml", "--baseline", "1", code=1).codes == ["baseline_not_saved"]

    run("report", "hull", "--short")
    assert "Revision 2 has 300.0 t of it left." in " ".join(pages_in(Path("hull.pdf").read_bytes()))
    rows = load_workbook("hull.xlsx")["Weight control"].values
    assert [row[3] for row in rows if isinstance(row[3], int | float)] == [800, 300]


def test_a_sister_is_checked_against_her_lead_ship(run):
    first = run("inclining", "hull@1", "lightship_t=10400", "lightship_lcg_m=96", "name=Lead", "--json").json
    assert (first["limits"]["against"], first["limits"]["known"]["lightship_t"]) == (None, 10_800)

    measured = ("lightship_t=10550", "lightship_lcg_m=96.5", "--dry-run")
    named = run("inclining", "hull", *measured, "--against", "Lead", "--json").json["limits"]
    assert [one["within"] for one in named["rules"]] == [False, None, False]  # 1.44 % heavier, and no KG
    for lpp_m, against in ((200, "Lead"), (210, None)):
        sister = {"name": "Second", "ship_type": "tanker", "parent": "Lead", "lpp_m": lpp_m}
        assert (
            Database().enter_inclining(sister, dry_run=True, lightship_t=10_550)["limits"]["against"]
            == against
        )
    run("inclining", "hull", "lightship_t=10550", "--against", "Nobody", code=1)
    run("ship", "Hull 7", code=1)
