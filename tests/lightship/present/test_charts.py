import re

import polars as pl
import pytest
import vl_convert
from pytest import approx

from lightship.assessment import assess
from lightship.calibration import usable_ships
from lightship.design.sources import read_design
from lightship.present import charts
from lightship.present.charts import labels, palette
from tests.lightship.render.conftest import empty_store, store  # noqa: F401
from tests.lightship.render.designs import BARGE, assessed, item

# ruff: noqa: F811


@pytest.fixture(scope="module")
def tuna(store):
    return assess(store, read_design("tuna"))


def all_charts(assessment, fleet, dark=False):
    study, estimate = assessment.study, assessment.estimate
    return [
        charts.among_ships(assessment, fleet, dark=dark),
        charts.centre_ratios(assessment, fleet, dark=dark),
        charts.method_values(assessment, dark=dark),
        charts.response(estimate, dark=dark),
        charts.side_view(study, estimate.particulars, dark=dark),
        charts.group_shares(study, dark=dark),
    ]


def rows(chart, key):
    return [row for data in chart.to_dict()["datasets"].values() for row in data if key in row]


def drawn(chart, kind):
    """The marks of that kind as the renderer places them, legends and axes aside."""

    def walk(mark):
        if mark.get("marktype") == kind and mark.get("role") == "mark":
            yield from mark["items"]
        for part in mark.get("items", ()):
            yield from walk(part)

    return list(walk(vl_convert.vegalite_to_scenegraph(chart.to_dict())["scenegraph"]))


@pytest.mark.parametrize("dark", [False, True])
def test_every_chart_is_drawn_in_its_theme_without_field_names(store, tuna, dark):
    for chart in all_charts(tuna, usable_ships(store), dark):
        svg = vl_convert.vegalite_to_svg(chart.to_dict())
        assert not palette.is_message(chart)
        assert palette.ink(dark).text in svg
        assert palette.ink(not dark).text not in svg
        assert not any("_" in text for text in re.findall(r">([^<]+)</t", svg))


def test_ratios_to_different_decks_are_never_mixed(store, tuna):
    upper, main = (
        {row["name"]: row for row in rows(charts.centre_ratios(tuna, usable_ships(store), ratio), "kind")}
        for ratio in ("KG/Du", "KG/D")
    )
    assert (upper["Jocay"]["x"], upper["Jocay"]["y"]) == approx((0.456, 0.713), abs=5e-4)
    assert upper.keys() & {"Titania"} == main.keys() & {"Jocay"} == set()
    assert upper[tuna.design.name]["y"] == approx(tuna.study.total.kg_m / 11)
    assert {row["kind"] for row in upper.values()} == {"This design", "Built, this type", "Design study"}


def test_the_design_stands_among_its_type_with_its_interval(store):
    assessment = assessed(store, BARGE)
    chart, weight = charts.among_ships(assessment, usable_ships(store)), assessment.estimate.lightship_t
    points = rows(chart, "kind")
    assert {row["type"] for row in points} == {"Oil tanker"}
    assert [(row["x"], row["y"]) for row in points[-2:]] == [(20_000, weight.value), (20_000, 2000)]
    assert rows(chart, "high") == [{"x": 20_000, "y": weight.low, "high": weight.high}]


@pytest.mark.parametrize("width_px", [400, 1200])
def test_the_side_view_is_to_scale_at_any_width(store, width_px):
    items = [item("Hull", "steel", 100, 50, 4), item("Mast", "outfit", 100, 80, 14)]
    assessment = assessed(store, BARGE | {"items": items})
    chart = charts.side_view(assessment.study, assessment.estimate.particulars).properties(width=width_px)
    steel, outfit, total = drawn(chart, "symbol")[-3:]
    assert (outfit["x"] - steel["x"]) / (steel["y"] - outfit["y"]) == approx(30 / 10)
    assert total["x"] == approx((steel["x"] + outfit["x"]) / 2)


def test_shares_are_of_the_total_before_margins(store):
    shares = rows(charts.group_shares(assessed(store, BARGE).study), "share_pct")
    assert {row["group"]: row["share_pct"] for row in shares} == {"Steel": 80, "Machinery": 15, "Outfit": 5}


def test_with_nothing_to_plot_each_chart_says_so(empty_store):
    assessment = assessed(empty_store, {"ship_type": "tug", "lightship_t": 300, "deadweight": {}})
    for chart in all_charts(assessment, usable_ships(empty_store)):
        assert palette.is_message(chart)
        assert drawn(chart, "text")[0]["text"].endswith(".")


def test_charts_of_the_world_fleet_stay_small(store):
    ships = usable_ships(store).filter(ship_type="tanker").drop_nulls(["lpp_m", "depth_m"])
    fleet = ships.sample(100_000, with_replacement=True, seed=1).with_columns(
        lightship_kg_m=0.6 * pl.col("depth_m"), lightship_lcg_m=0.45 * pl.col("lpp_m")
    )
    for draw in (charts.among_ships, charts.centre_ratios):
        points = rows(draw(assessed(store, BARGE), fleet), "kind")
        assert 100 < len(points) <= palette.MOST_POINTS + 2
        assert "This design" in {row["kind"] for row in points}


def test_names_keep_clear_of_each_other_and_of_the_edge():
    first, second, at_edge = labels.place([("Alda", 100, 0), ("Brea", 100, 1), ("Cora", 295, 90)], 300)
    assert [side.align for side in (first, second, at_edge)] == ["left", "right", "right"]
    assert None in labels.place([("Alda", 100, 0)] * 12, 300)
