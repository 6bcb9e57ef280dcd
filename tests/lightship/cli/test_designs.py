import shutil
from pathlib import Path

import polars as pl
import pytest
from pytest import approx

from lightship.calibration import calibrate
from lightship.design.sources import read_design
from lightship.design.validation import parse_design
from lightship.services.opening import open_store
from seeds import FLEET_CSV, FOLDER
from tests.lightship.fleet_commands import run  # noqa: F401
from tests.lightship.study.helpers import DATA
from warehouse.reading import read_ships

DESIGN = """ship_type = "tanker"  # my comment
lpp_m = 273.5
beam_m = 45.3
depth_m = 24

[[items]]
name = "Hull"
group = "steel"
weight_t = {}
lcg_m = 132
kg_m = 12
"""


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    """Large tankers and the ships that the example designs draw on: quick to calibrate."""
    store = open_store(tmp_path_factory.mktemp("cli") / "fleet.duckdb", empty=True)
    fleet = pl.read_csv(FLEET_CSV, infer_schema=False)
    tankers = fleet.filter(pl.col("lpp_m").cast(float) > 235, ship_type="tanker", status="built")
    others = fleet.filter(pl.col("name").str.contains("Jocay|Albatún Dos|12-14"))
    store.load([read_ships(pl.concat([tankers, others]).write_csv().encode(), name="fleet.csv")])
    store.load([read_ships(FOLDER / "reference_items.csv")])
    calibrate(store)
    return store.path


@pytest.fixture
def command(run, calibrated):  # noqa: F811
    shutil.copy(calibrated, "fleet.duckdb")
    return run


@pytest.mark.slow
def test_every_example_design_runs_by_name(command):
    listed = command("designs", "--json").json
    assert [design["name"] for design in listed] == ["ahts", "bulk100", "bulk40", "suezmax", "tuna"]
    for design in listed:
        out, study = command("study", design["name"]).out, command("study", design["name"], "--json").json
        names = [one["name"] for one in (*study["items"], *study["deadweight"]["conditions"])]
        totals_t = (
            study["itemised"]["with_margin"]["weight_t"],
            study["deadweight"]["balance"]["by_weights_t"],
        )
        flags = [flag["message"] for flag in study["flags"]]
        assert [text for text in (*names, *map("{:,.1f}".format, totals_t), *flags) if text not in out] == []


def test_a_total_outside_the_interval_is_said_by_study_and_estimate(command):
    Path("a.toml").write_text(DESIGN.format(45_000))
    study, (estimate,) = (
        command("study", "a.toml", "--json").json,
        command("estimate", "a.toml", "--json").json,
    )
    assert study["comparisons"][0]["estimate"] == approx(estimate["lightship_t"]["value"])
    assert study["itemised"] == estimate["itemised"]
    assert study["flags"][0]["rule"] == "outside_interval"
    assert study["flags"][0]["message"] in estimate["warnings"]


def test_a_calibrated_method_differs_from_the_published_one(command):
    methods = '"steel_double_hull_tanker", "steel_osorio", { formula = "steel_osorio", calibrated = true }'
    Path("a.toml").write_text(
        "block_coefficient = 0.83\n" + DESIGN.replace("weight_t = {}", f"methods = [{methods}]")
    )
    double_hull, published, calibrated = command("study", "a.toml", "--json").json["items"][0]["methods"]
    assert double_hull["weight_t"] == approx(22_534, rel=1e-3)
    assert calibrated["calibrated"] and 15_000 < calibrated["weight_t"] < published["weight_t"]


def test_new_proposes_what_is_missing_and_never_overwrites_unasked(command):
    command("new", "tanker", "deadweight_t=148000", "name=Ría", "--output", "a.toml")
    design = read_design("a.toml")
    assert (design.name, "deadweight_t" in design.assumed, "lpp_m" in design.assumed) == ("Ría", False, True)
    assert 240 < design.ship["lpp_m"] < 290
    assert "--overwrite" in command("new", "--from", "tuna", "--output", "a.toml", code=1).err
    assert read_design("a.toml") == design
    command("new", "--from", "tuna", "--output", "a.toml", "--overwrite")
    assert read_design("a.toml") == read_design("tuna")


def test_new_from_a_design_or_like_a_ship(command):
    copy = parse_design(command("new", "--from", "suezmax", "draught_m=17").out)
    assert (copy.ship["draught_m"], list(copy.assumed)) == (17, ["block_coefficient"])
    assert parse_design(command("new", "--like", "Eagle San Antonio").out).ship["beam_m"] == 49


@pytest.mark.parametrize(
    ("arguments", "code", "named"),
    [
        (["new", "tankr"], "unknown_type", '"tanker"'),
        (["new", "tanker", "lpp=200"], "unknown_field", '"lpp_m"'),
        (["new", "--from", "tuna", "--output", "nowhere/a.toml"], "no_folder", "nowhere"),
        (["study", "tunna"], "unknown_design", '"tuna"'),
        (["save", "nothing.toml"], "unreadable", "nothing.toml"),
        (["items", "nothing.csv"], "no_file", "nothing.csv"),
    ],
)
def test_mistakes_get_a_message(command, arguments, code, named):
    outcome = command(*arguments, code=1)
    assert outcome.codes == [code]
    assert named in outcome.err and not outcome.out


def test_new_needs_something_to_start_from(command):
    assert "--like" in command("new", code=2).err


def test_items_checks_a_table_and_writes_a_design(command):
    outcome = command("items", str(DATA / "bulk40.csv"))
    assert "21,202.0" in outcome.err
    assert len(parse_design(outcome.out).items) == 4
    table = str(DATA / "bulk100_machinery.csv")
    flags = command("items", table, "power_kw=20291.8", "--json").json["flags"]
    assert {"printed_subtotal", "far_from_formula"} <= {flag["rule"] for flag in flags}
    Path("a.toml").write_text(DESIGN.format(24_000))
    added = [
        parse_design(command("items", table, "--design", "a.toml", *more).out) for more in ([], ["--replace"])
    ]
    assert [len(design.items) for design in added] == [7, 6]


@pytest.mark.slow
def test_a_saved_design_keeps_its_revisions_and_runs_by_name(command):
    for weight_t, said in ((24_000, "revision 1"), (24_000, "unchanged"), (25_000, "revision 2")):
        Path("mine.toml").write_text(DESIGN.format(weight_t))
        assert said in command("save", "mine.toml", "--note", "Steel").out
    totals = [command("study", "mine", "--json", *more).json for more in ([], ["--revision", "1"])]
    assert [total["itemised"]["weight_t"] for total in totals] == [25_000, 24_000]
    assert [design["revision"] for design in command("designs", "mine", "--json").json] == [1, 2]
    assert "mine" in command("designs").out
    assert command("new", "--from", "mine").out == DESIGN.format(25_000)
    assert command("save", "mine.toml", "--name", "tuna", code=1).codes == ["name_of_example"]


def test_new_takes_a_parent_and_matches_a_changed_design(command):
    command("new", "tanker", "lpp_m=260", "parent=Eagle San Antonio", "-o", "a.toml")
    design = read_design("a.toml")
    assert (design.parent, design.known_ship) == ("Eagle San Antonio", {"ship_type": "tanker", "lpp_m": 260})
    command("new", "--from", "a.toml", "lpp_m=280", "--match", "-o", "b.toml")
    study = command("study", "b.toml", "--json").json
    assert study["itemised"]["weight_t"] == approx(study["comparisons"][0]["estimate"], rel=1e-3)
    assert "--from" in command("new", "tanker", "--match", code=2).err
