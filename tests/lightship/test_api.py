"""Python can do what each command does, and gets the same data."""

from pathlib import Path

import openpyxl
import pytest
import typer
from pytest import approx

import lightship
from lightship.cli import app
from tests.lightship.fleet_commands import run  # noqa: F401

# ruff: noqa: F811

CALLS = {
    **{name: name for name in ("load", "ships", "ship", "history", "undo", "export", "backup", "restore")},
    **{name: name for name in ("mappings", "calibrate", "calibrations", "calibration", "activate", "fit")},
    **{name: name for name in ("estimate", "study", "report", "designs")},
    **{name: f"{name}_ship" for name in ("add", "edit", "exclude", "include", "delete")},
    **{"new": "new_design", "save": "save_design", "items": "import_items", "inclining": "enter_inclining"},
    **{"compare": "compare_calibrations", "compare-designs": "compare_designs", "init": "__init__"},
    **{"curve": "weight_curve", "hydrostatics": "with_hydrostatics"},
    **{"define": "define", "equations": "write_equations"},
}
TANKER = {"name": "Hull 7", "ship_type": "tanker", "lpp_m": 200.0, "beam_m": 32.0, "depth_m": 18.0}


@pytest.fixture
def database(run, calibrated_store):
    return lightship.Database()


def test_every_command_has_a_call():
    assert typer.main.get_command(app).commands.keys() - CALLS.keys() == {"dashboard", "formulas"}
    assert [call for call in CALLS.values() if not hasattr(lightship.Database, call)] == []


def test_calls_give_what_the_commands_print(database, run):
    model = "steel_watson:scaled"
    for command, result in {
        "load fleet.csv --dry-run": database.load("fleet.csv", dry_run=True),
        "ship Jocay": database.ship(9710983),
        "history": database.history(),
        "calibrations": database.calibrations(),
        "calibration --type tug": database.calibration(ship_types=["tug"]),
        f"calibration --type tanker --model {model}": database.model("petrolero", model),
        "compare 1 1": database.compare_calibrations(1, 1),
        "fit power_kw beam_m --type tug": database.fit("power_kw", "beam_m", ship_types=["tug"]),
        "estimate tuna": [database.estimate("tuna")],
        "estimate fleet.csv": database.estimate_table("fleet.csv"),
        "study ahts": database.study("ahts"),
        "designs": database.designs(),
        "compare-designs bulk40 bulk100": database.compare_designs("bulk40", "bulk100"),
        "inclining ahts lightship_t=3900 --dry-run": database.enter_inclining(
            "ahts", lightship_t=3900, dry_run=True
        ),
        "formulas --type tug": lightship.formulas(ship_type="tug"),
        "formulas steel_watson": lightship.formulas("steel_watson"),
        "formulas spares P=9000": lightship.formulas("spares", P=9000),
    }.items():
        assert run(*command.split(), "--json").json == result, command


def test_a_ship_is_added_changed_and_restored(run):
    database = lightship.Database()
    assert database.add_ship(name="Eume", ship_type="remolcador", lpp_m="100 ft")["ship_id"] == 1
    backup = database.backup()
    database.edit_ship("Eume", beam_m="11,5", lpp_m=None)
    database.exclude_ship("#1", "Converted")
    assert database.ships("tug", excluded=True).select("lpp_m", "beam_m").row(0) == (None, 11.5)
    database.include_ship("Eume")
    deletion = database.delete_ship("Eume")["change_id"]
    assert database.undo()["undoes"] == deletion
    assert database.change(deletion)["details"][0]["action"] == "deleted"
    assert database.export("out.csv") == [Path("out.csv")]
    database.restore(backup)
    assert database.ships(least={"lpp_m": 30})["lpp_m"].to_list() == [30.48]
    assert database.coverage().filter(ship_type="tug")["built"].item() == 1


def test_a_saved_mapping_is_used(run):
    database = lightship.Database()
    Path("yard.csv").write_text("Name,Q1,Beam\nAlda,600,32.2\n")
    database.save_mapping("yard", columns={"Q1": "lpp_m"}, units={"Q1": "ft"}, ship_type="tanker")
    database.load("yard.csv", mapping="yard")
    assert database.ship("Alda")["lpp_m"] == 182.88
    database.delete_mapping("yard")
    assert database.mappings() == {}


@pytest.mark.slow
def test_a_design_goes_from_its_start_to_a_report(database):
    design = database.new_design(**TANKER)
    assert database.save_design(design) == {"name": "Hull 7", "revision": 1, "is_new": True}
    database.save_design(database.design("Hull 7", beam_m="33,5"))
    assert database.compare_designs("Hull 7@1", "Hull 7")["differences"]["particulars"]["beam_m"] == 1.5
    database.write_design(design, "hull.toml")
    assert database.design("hull.toml") == database.design("Hull 7", revision=1) == design
    assert database.report(design) == [Path("Hull 7.pdf"), Path("Hull 7.xlsx")]
    assert Path("Hull 7.pdf").read_bytes().startswith(b"%PDF")


def test_what_the_dashboard_does_with_a_design(database):
    Path("weights.csv").write_text(
        "Item,Group,Weight (t),LCG,KG\nHull,steel,9000,100,10\nEngine,machinery,1000,20,8\n"
    )
    imported = database.import_items("weights.csv", TANKER)
    assert imported["itemised"]["lcg_m"] == approx(92)
    assert len(database.with_default_breakdown(imported["design"])["items"]) > 10
    database.add_ship(**TANKER | {"name": "Parent", "lpp_m": 160, "lightship_t": 9000, "lightship_lcg_m": 72})
    scaled = database.estimate(TANKER | {"parent": "Parent", "lpp_m": 160})
    assert (scaled["lightship_t"]["value"], scaled["lcg_m"]["value"]) == (9000, 72)
    longer = database.sensitivity(TANKER).filter(dimension="lpp_m", change_pct=10)
    assert longer["value_m"].item() == approx(220) and longer["weight_change_pct"].item() > 0
    database.estimate_table("fleet.csv", workbook="estimates.xlsx")
    assert [row[0] for row in openpyxl.load_workbook("estimates.xlsx").active.values][1:] == ["Alda", "Brea"]


def test_a_doubtful_number_is_refused_or_warned_of(run):
    database = lightship.Database()
    with pytest.raises(lightship.LightshipError) as refusal:
        database.add_ship(name="A", ship_type="tanker", deadweight_t="148.000")
    assert refusal.value.problems[0].code == "ambiguous_number"
    with pytest.warns(UserWarning, match="148000"):
        database.add_ship(name="A", ship_type="tanker", deadweight_t="148,000")
    assert database.ship("A")["deadweight_t"] == 148_000


def test_a_database_need_not_be_created(tmp_path):
    with pytest.raises(lightship.LightshipError) as refusal:
        lightship.Database(tmp_path / "typo.duckdb", create=False)
    assert refusal.value.problems[0].code == "no_database"
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_saved_revision_shows_its_results_beside_todays(database, run):
    database.add_ship(**TANKER | {"name": "Parent", "lightship_t": 9000})
    database.save_design(TANKER | {"parent": "Parent"})
    assert "9,300" not in run("estimate", "Hull 7").out
    database.edit_ship("Parent", lightship_t=9300)
    saved = database.estimate("Hull 7")["saved_results"]
    assert [saved[when]["adopted"]["weight_t"] for when in ("saved", "today")] == [9000, 9300]
    said = (
        run("estimate", "Hull 7").out,
        run("study", "Hull 7").out,
        run("report", "Hull 7", "-o", "a.xlsx").err,
    )
    assert all("9,000" in text and "9,300" in text for text in said)


def test_a_ship_is_added_with_her_weight_table(run):
    Path("weights.csv").write_text(
        "Item,Group,Weight (t)\nHull,steel,700\nEngine,machinery,100\nWinch,outfit,200\n"
    )
    database = lightship.Database()
    database.add_ship(name="Eume", ship_type="tug", items="weights.csv")
    assert (database.ship("Eume")["lightship_t"], len(database.ship("Eume")["items"])) == (1000, 3)
