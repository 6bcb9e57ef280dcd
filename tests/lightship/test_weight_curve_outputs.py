"""The weight curve and the uncertainty, as the commands, Python, the workbook and the chart give them."""

import csv
import json

import openpyxl
import pytest
from pytest import approx
from typer.testing import CliRunner

import lightship
from benchmarks.weight_curve import SHIPS, coffin_gap_pct, default_curve
from lightship.cli import app
from lightship.design.sources import design_toml
from lightship.design.validation import design_from_dict
from lightship.present import charts
from lightship.present.uncertainty import confidence_table, uncertainty_blocks
from lightship.present.weight_curve import curve_blocks, curve_notes
from lightship.services.opening import open_services
from tests.lightship.present.test_charts import drawn
from tests.lightship.render.conftest import empty_store, store  # noqa: F401
from tests.lightship.render.designs import BARGE, HULL, assessed, item
from warehouse.errors import InputError

# ruff: noqa: F811


def area_and_centre(steps):
    rows = [[float(step[key]) for key in ("from_m", "to_m", "weight_t")] for step in steps]
    total_t = sum(weight_t for _, _, weight_t in rows)
    return total_t, sum((aft + fore) / 2 * weight_t for aft, fore, weight_t in rows) / total_t


def test_every_export_has_the_weight_and_centre_of_the_study(empty_store, tmp_path):
    design = tmp_path / "barge.toml"
    design.write_text(design_toml(design_from_dict(BARGE)), encoding="utf-8")

    def run(*words):
        result = CliRunner().invoke(app, [*map(str, words), "--db", str(empty_store.path)])
        assert result.exit_code == 0, result.output
        return result.stdout

    study = json.loads(run("study", design, "--json", "--confidence", 95))
    risk = study["uncertainty"]["risk"]
    assert study["itemised"]["high"] == approx(2000 * (1 + risk["margin_pct"] / 100))
    run("curve", design, "--frame-spacing", 0.5, "--frame-spacing", "20=0.8", "-o", tmp_path / "frames.csv")
    frames = list(csv.DictReader((tmp_path / "frames.csv").read_text().splitlines()))
    assert [(row["from_m"], row["to_m"]) for row in frames if row["from_frame"] == "20"] == [("10", "10.8")]
    run("report", design, "--stations", 10, "-o", tmp_path / "study.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "study.xlsx")["Weight curve"].values
    keys = ("from", "to", "from_m", "to_m", "weight_t")
    sheet = [dict(zip(keys, row, strict=False)) for row in rows if isinstance(row[0], int | float)]
    assert len(sheet) == 12
    from_python = lightship.Database(empty_store.path).weight_curve(BARGE, stations=7)
    assert from_python["gyradii_m"] == study["gyradii_m"]
    for steps in (study["distribution"], frames, sheet, from_python["distribution"]):
        assert area_and_centre(steps) == approx((2000, 45.5))


def test_a_design_without_a_curve_says_why_and_is_still_studied(empty_store):
    for items, reason in (([], "needs items"), ([item("Mast", "outfit", 5, None)], '"Mast"')):
        found = assessed(empty_store, HULL | {"items": items})
        assert (found.study_dict()["distribution"], found.study_dict()["gyradii_m"]) == (None, None)
        assert reason in str(next(curve_blocks(found)).text)
    with pytest.raises(InputError, match=r"\.csv or \.xlsx"):
        lightship.Database(empty_store.path).weight_curve(BARGE, "curve.pdf")


def test_a_removal_from_an_empty_place_is_noted(empty_store):
    items = [
        item("Hull", "steel", 1000, from_m=0, to_m=100),
        item("Crane", "outfit", -50, from_m=49, to_m=51),
    ]
    curve = assessed(empty_store, HULL | {"items": items}).weight_curve
    (note,) = curve_notes(curve, curve.distribution())
    assert (note.code, note.values["weight_t"]) == ("removal_moved", approx(30))


def test_the_tables_give_the_subtotals_of_the_tree_and_the_margins(empty_store):
    parts = [("Shell", 360, "110", 5), ("Frames", 480, "110", 5)]  # ±18 and ±24 t
    parts += [("Main deck", 240, "130", 10), ("Lower deck", 320, "130", 10)]  # ±24 and ±32 t
    items = [item(name, "steel", t, code=code, uncertainty_pct=pct) for name, t, code, pct in parts]
    found = assessed(empty_store, HULL | {"items": items})
    subtotals = list(uncertainty_blocks(found))[-1]
    half_widths_t = [line.cells[3].value for line in subtotals.lines if line.style != "heading"]
    assert (half_widths_t[0], half_widths_t[-3:]) == (approx(50), approx([30, 40, 50]))
    assert confidence_table(found).lines[0].cells[-1].value == approx(100 * 50 / 1400)


def test_the_curve_lies_under_the_side_view_on_its_axis(empty_store):
    items = [
        item("Hull", "steel", 900, from_m=0, to_m=100),
        item("Winch", "outfit", 100, 80.5, from_m=80, to_m=81),
    ]
    found = assessed(empty_store, HULL | {"items": items})
    chart = charts.side_view(found.study, found.particulars, found.weight_curve.distribution())
    marks = drawn(chart.properties(width=900), "symbol")
    steps, winch = [one for one in marks if one["size"] == 200], marks[-2]
    peak = min(steps, key=lambda one: one["y"])
    assert peak["x"] == approx(winch["x"]) and peak["y"] > winch["y"]


@pytest.mark.slow
def test_sofias_default_curve_is_nearer_hers_than_a_plain_coffin(store):
    services, sofia = open_services(store.path), SHIPS[0]
    gap_pct, _ = default_curve(services, sofia, services.designs.new(sofia.particulars))
    assert gap_pct < coffin_gap_pct(sofia) < 6.6
