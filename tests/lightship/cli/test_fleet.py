from pathlib import Path

import pytest

from tests.lightship import fleet_commands
from tests.warehouse.store.helpers import ALDA, BREA, IMO, csv_text
from warehouse.fields import FIELDS

run = fleet_commands.run

NOTHING = {"added": 0, "updated": 0, "unchanged": 0}


def test_init_keeps_a_database_that_exists(run):
    assert run("init", "--empty", "--db", "new.duckdb").out.endswith("new.duckdb: 0 ships\n")
    run("load", "fleet.csv")
    again = run("init", "--empty")
    assert again.err
    assert "2 ships" in again.out


def test_load_reports_columns_and_counts_and_that_calibration_is_due(run):
    Path("fleet.csv").write_text(csv_text(ALDA | {"Flag": "Spain"}))
    assert "Dry run, nothing stored: 1 added" in run("load", "fleet.csv", "--dry-run").out
    first = run("load", "fleet.csv", "--json")
    empty = {"rejected": [], "warnings": [], "changed_fields": {}, "questions": []}
    assert first.json == NOTHING | empty | {"added": 1, "change_id": 1}
    assert all(words in first.err for words in ('"beam_m"', '"Flag": ignored', "lightship calibrate"))
    second = run("load", "fleet.csv")
    assert second.out == "0 added, 0 updated, 1 unchanged.\n"
    assert "lightship calibrate" not in second.err
    assert ["#1", "Alda", "Crew", "(empty)", "20"] in run(
        "load", "-", stdin=csv_text(ALDA | {"crew": 20})
    ).rows


def test_a_refused_load_gives_every_error_of_every_file(run):
    Path("bad.csv").write_text(csv_text(ALDA | {"name": "Cora", "beam_m": -1}, BREA | {"lpp_m": "long"}))
    refused = run("load", "fleet.csv", "missing.csv", "bad.csv", "--json", code=1)
    assert NOTHING.items() <= refused.json.items()
    assert [(p["place"].split(",")[0], p["row"], p["field"]) for p in refused.json["rejected"]] == [
        ("missing.csv", None, None),
        ("bad.csv", 2, "beam_m"),
        ("bad.csv", 3, "lpp_m"),
    ]
    run("load", "fleet.csv", "missing.csv", "--skip-invalid", code=1)
    run("load", "fleet.csv", "bad.csv", "--dry-run", code=1)
    assert "--skip-invalid" in run("load", "fleet.csv", "bad.csv", code=1).err
    assert run("ships", "--json").json == []
    skipped = run("load", "fleet.csv", "bad.csv", "--skip-invalid", "--json").json
    assert (skipped["added"], len(skipped["rejected"])) == (2, 2)


def test_a_mapping_serves_the_next_file(run):
    Path("yard.csv").write_text("Name,Q1,Beam\nAlda,600,32.2\n")
    options = ("--column", "Q1=lpp_m", "--unit", "Q1=ft", "--type", "tanker", "--save-mapping", "yard")
    run("load", "yard.csv", *options)
    run("load", "-", "--mapping", "yard", "--type", "bulk_carrier", stdin="Name,Q1,Beam\nBrea,500,24.5\n")
    assert [(s["ship_type"], s["lpp_m"]) for s in run("ships", "--json").json] == [
        ("tanker", 182.88),
        ("bulk_carrier", 152.4),
    ]
    assert run("mappings", "--json").json["yard"]["units"] == {"Q1": "ft"}
    assert run("mappings", "--delete", "yard", "--json").json == {}
    run("load", "yard.csv", "--mapping", "yard", code=1)


def test_ships_lists_and_filters(run):
    run("load", "fleet.csv")
    run("add", "name=Ría de Ares", "ship_type=Remolcador", "status=design", "lpp_m=28")
    run("exclude", "Brea", "--reason", "Misprint")
    assert list(run("ships", "--json").json[0]) == [*FIELDS, "excluded_reason"]
    assert [row[-1] == "Excluded" for row in run("ships").rows[2:]] == [False, True, False]
    for options, found in (
        (("--type", "tanker"), "AB"),
        (("--type", "tug", "--type", "ferry"), "R"),
        (("--search", "RIA"), "R"),
        (("--search", str(IMO)), "A"),
        (("--status", "design"), "R"),
        (("--feature", "Ice class"), "A"),
        (("--has", "lightship_t", "--min", "lpp_m=175"), "B"),
        (("--max", "lpp_m=174", "--max", "year_built=2010"), "A"),
        (("--excluded",), "B"),
    ):
        assert "".join(ship["name"][0] for ship in run("ships", "--json", *options).json) == found


def test_one_ship_from_adding_to_deleting(run):
    run("add", "name==SUM(A1) [b]\x1b", "ship_type=tanker", "lpp_m=600 ft", "beam_m=32,2", "source=Yard")
    edited = run("edit", "#1", "beam_m=", "crew=21")
    assert ["Beam (m)", "32.2", "(empty)"] in [row[2:] for row in edited.rows]
    run("include", "#1")
    ship = run("ship", "#1", "--json").json
    assert (ship["lpp_m"], ship["beam_m"], ship["crew"], ship["items"]) == (182.88, None, 21, [])
    assert [change["kind"] for change in ship["history"]] == ["add", "edit"]
    run("delete", "#1")
    page = run("ship", "#1").out
    assert all(words in page for words in ("deleted", "=SUM(A1) [b]", "Yard", "Crew", "21"))
    assert "\x1b" not in page


@pytest.mark.parametrize(
    ("arguments", "codes"),
    [
        (("add", "name=X", "ship_type=tug", "beam_m=wide", "bean=3"), ["not_a_number", "unknown_field"]),
        (("add", "name=X", "ship_type=tug", "beam_m=nan"), ["not_a_number"]),
        (("add", "name=X", "ship_type=tug", "crew=2.5"), ["not_whole"]),
        (("add", "name=X"), ["no_ship_type"]),
        (("edit", "Nobody", "crew=3"), ["no_ship"]),
        (("ships", "--type", "tankr"), ["unknown_type"]),
        (("ships", "--min", "name=A"), ["not_a_limit"]),
        (("ships", "--db", "fleet.csv"), ["damaged_database"]),
    ],
)
def test_mistakes_get_a_message(run, arguments, codes):
    refused = run(*arguments, code=1)
    assert refused.codes == codes
    assert str(refused.problems[0]) in refused.err


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (("add", "name"), "FIELD=VALUE"),
        (("add", "crew=1", "crew=2"), "crew"),
        (("exclude", "Alda"), "--reason"),
    ],
)
def test_wrong_usage_names_what_is_needed(run, arguments, named):
    assert named in run(*arguments, code=2).err
