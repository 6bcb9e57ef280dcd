"""What `load` says before it stores, and that its advice leads to the right ships."""

import re
import shlex
from pathlib import Path

import polars as pl
import pytest

import lightship
from lightship.present.loading import some_differences
from tests.lightship import fleet_commands
from warehouse.store import Store, versions

run = fleet_commands.run

SETUP = """Name,Type,IMO,Year,Lpp (m),Beam (m),Depth (m),Draught (m),DWT (t),Displacement (t),Lightship (t)
Amber Crest,tanker,9000003,2012,174,32.2,19.1,13.0,49000,59900,10900
Silver Shoal,tuna_seiner,9000015,2015,78.5,14.8,6.9,6.4,2450,4660,2210
"""
UNCLEAR = "Name,Type,Length,Beam (m)\nDuna,Blue fleet,28,11.5\nEva,Red fleet,30,12\nTotal,,58,\n"


def ships(*fields):
    return Store(Path("fleet.duckdb")).ships().select(fields).rows()


def test_a_fallback_type_leaves_the_seiner_her_type(run):
    run("load", "-", stdin=SETUP)
    register = "Name,IMO,Crew\nSilver Shoal,9000015,31\nLittle Auk,9000027,9\n"
    result = run("load", "-", "--type", "fishing", "--json", stdin=register)
    assert result.json["changed_fields"] == {"crew": {"replaced": 0, "filled": 1}}
    assert "This load changes 1 stored ship" in result.err
    assert ships("ship_type", "crew")[1:] == [("tuna_seiner", 31), ("fishing", 9)]


def test_the_summer_draught_stays_until_the_advice_is_followed(run):
    run("load", "-", stdin=SETUP)
    design = "Name,Type,IMO,Design draught (m)\nAmber Crest,tanker,9000003,11.0\n"
    advice = re.search(r'--column ".*?"', run("load", "-", stdin=design).err)[0]
    assert ships("draught_m")[0] == (13.0,)
    assert "The draught changes from 13 m to 11 m" in run("load", "-", *shlex.split(advice), stdin=design).err
    assert ships("draught_m")[0] == (11.0,)


def test_the_changes_are_printed_before_they_are_stored(run, monkeypatch, capsys):
    run("load", "-", stdin=SETUP)
    general, printed, record = "Name,Type,IMO\nSilver Shoal,fishing,9000015\n", [], versions.record
    assert "add --overwrite" in run("load", "-", "--dry-run", stdin=general).err
    assert ["Ship type", "1", "0"] in run("load", "-", "--overwrite", "--dry-run", stdin=general).rows
    monkeypatch.setattr(
        versions, "record", lambda *given: printed.append(capsys.readouterr().out) or record(*given)
    )
    run("load", "-", "--overwrite", stdin=general)
    assert re.search(r"Ship type +1 +0", printed[0])
    assert ships("ship_type")[1] == ("fishing",)


def test_the_first_option_of_each_question_settles_the_file_in_one_pass(run):
    refused = run("load", "-", "--json", stdin=UNCLEAR, code=1)
    asked = {(one["kind"], one["key"]): one["blocks"] for one in refused.json["questions"]}
    assert asked == {
        ("column", "Length"): True,
        ("type_word", "Blue fleet"): True,
        ("type_word", "Red fleet"): True,
        ("row", "Total"): False,
    }
    options = re.findall(r'\?\n +(--\S+ ".*?")', refused.err)  # not those that are marked optional
    answers = shlex.split(" ".join(options).replace("TYPE", "tug"))
    saved = run("load", "-", *answers, "--row", "3=ignore", "--save-mapping", "yard", stdin=UNCLEAR)
    assert ships("name", "ship_type", "lpp_m") == [("Duna", "tug", 28)]
    assert "row numbers" in saved.err
    assert '"Red fleet": Tug' in " ".join(run("mappings").out.split())
    run("load", "-", "--mapping", "yard", stdin=UNCLEAR)
    assert ships("name", "lpp_m") == [("Duna", 28), ("Eva", 30)]


def test_estimate_and_python_ask_the_same(run):
    Path("yard.csv").write_text(UNCLEAR)
    assert '--type-word "Red fleet=TYPE"' in run("estimate", "yard.csv", code=1).err
    database = lightship.Database("fleet.duckdb")
    for call in (database.load, database.estimate_table):
        with pytest.raises(lightship.LightshipError) as refusal:
            call("yard.csv", columns={"Length": "loa_m"})
        assert [one.key for one in refusal.value.questions if one.blocks] == ["Blue fleet", "Red fleet"]
    words = {"Blue fleet": "tug", "Red fleet": "ignore"}
    assert database.load("yard.csv", columns={"Length": "loa_m"}, type_words=words)["added"] == 1


def test_many_warnings_of_one_cause_take_one_line_and_hide_no_other(run):
    tugs = "".join(
        f"Tug {n},tug,{9_000_000 + 10 * n},28,\n" for n in range(80)
    )  # most check digits are wrong
    said = run("load", "-", "--dry-run", stdin=f"Name,Type,IMO,Lpp,LOA\n{tugs}Last,tug,,28,27.5\n").err
    assert (said.count("wrong check digit"), said.count("more than the length overall")) == (1, 1)


def test_a_short_list_of_changes_has_each_field_with_a_replaced_value():
    changes = pl.DataFrame(
        {"field": [*["crew"] * 50, "beam_m", "ship_type"], "old": [*["5"] * 50, None, "tug"]}
    )
    assert some_differences(changes, 3)["field"].to_list() == ["crew", "crew", "ship_type"]
