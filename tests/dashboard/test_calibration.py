import re

import pytest

from lightship.calibration import stored_calibration
from regressions.settings import Settings
from tests import bundled_fleet
from tests.dashboard.driving import said
from tests.dashboard.fleet_pages import (
    MARKUP,
    control,
    figures,
    fill,
    grid,
    is_escaped,
    open_section,
    press,
    printed,
    store_of,
    unfold,
    visit,
)
from warehouse.fixes import LOAD_SHIPS

CHOOSE = "Settings"


def test_without_ships_every_section_and_recalibrate_give_guidance():
    store_of(None)
    app = open_section("calibration", "Ranking")
    texts = [said(visit(app, "calibration", tab.label)) for tab in app.tabs]
    assert sum("before the first calibration" in text for text in texts) == 3
    assert LOAD_SHIPS.on_page in said(press(app, "Recalibrate"))


@pytest.mark.slow
def test_the_headline_and_the_ranking_are_the_stored_scores_in_words(calibrated_store):
    report = stored_calibration(calibrated_store).report
    app = open_section("calibration", "Ranking")
    assert "Calibration 1 is up to date" in said(app)
    early = report.score("lightship_t", "all", "default_early")
    assert figures(app)["Weight, mean error"] == f"{early.error_pct:.1f} %"
    rows = printed(
        fill(app, {"Ship type": "bulk_carrier", "Show the scaled and the refitted stage too": True}),
        "Bulk carrier: lightship weight",
    )[1:]
    assert [row[2] for row in rows] == [
        f"{score.error_pct:.1f}" for score in report.ranking("lightship_t", "bulk_carrier")
    ]
    assert not any("_" in row[0] for row in rows)
    assert str(report.of_type("lightship_t", "bulk_carrier").explanation) in said(app)
    assert all('"title": "Ship"' in chart.proto.spec for chart in app.get("vega_lite_chart"))
    assert len(app.get("vega_lite_chart")) == 2

    by_type = printed(visit(app, "calibration", "Accuracy and outliers"), "Errors by ship type")[1:]
    assert sum(int(row[1]) for row in by_type) == bundled_fleet.WEIGHED
    assert re.search("Not tested.*: tuna seiners", said(app))
    left_out = printed(app, "Errors with a whole source or era left out")
    assert {"Each source in turn", "RINA", "Built from 2010"} <= {row[0] for row in left_out}


def test_a_type_without_weights_shows_its_formula_as_unvalidated(calibrated_store):
    app = fill(open_section("calibration", "Equations"), {"Ship type": "tuna_seiner"})
    assert "No model could be tested for this quantity on tuna seiners" in said(app)
    assert "3.92" in app.latex[0].value


@pytest.mark.slow
def test_an_outlier_is_excluded_with_a_reason_which_outdates_the_calibration(calibrated_store):
    app = (
        open_section("calibration", "Accuracy and outliers").radio("errors_shown").set_value("Outliers").run()
    )
    worst = grid(app, "remark")["name"][0]
    assert re.search(rf"Outliers of.*{re.escape(worst)}", said(app))
    press(fill(app, {"Reason for excluding it": "Misprint"}), "Exclude this ship")
    assert calibrated_store.ships().filter(excluded_reason="Misprint")["name"].item() == worst
    assert "Calibration 1 is out of date" in said(app)
    assert "Now excluded: Misprint" in grid(app, "remark")["remark"][0]


@pytest.mark.slow
def test_choices_reach_the_calibration_and_an_earlier_one_can_be_compared_and_activated(calibrated_store):
    app = fill(
        open_section("calibration", CHOOSE),
        {
            "Ship types": ["bulk_carrier"],
            "Limit size, year or any figure": ["lpp_m"],
            "Without the features": ["self_unloader"],
            "Formulas to fit": ["steel_watson"],
            "Coefficients to fix": ["steel_watson.a"],
            "Shrinkage toward the published values": 2.0,
            "Label of the next calibration": MARKUP,
        },
    )
    fill(
        app,
        {
            "Leave the other types out": True,
            "Length between perpendiculars (m), from": 150.0,
            'Fix "Steel by Watson and Gilfillan: a" at': 1.3,
        },
    )
    app.switch_page("views/fleet.py").run().switch_page("views/calibration.py").run()
    press(visit(app, "calibration", "Equations"), "Recalibrate")
    made = stored_calibration(calibrated_store)
    assert made.record.label == MARKUP
    assert made.settings == Settings(
        ship_types=["bulk_carrier"],
        alone=True,
        least={"lpp_m": 150},
        without_features=["self_unloader"],
        formulas=["steel_watson"],
        fixed={"steel_watson.a": 1.3},
        shrinkage=2,
    )
    assert MARKUP in said(app)
    assert is_escaped(app)
    assert "steel_watson" not in said(app)

    fill(app, {"Formula, best first": "steel_watson:refitted"})
    assert "E^{1.36}" in app.latex[0].value
    assert "E^{1.3}" in app.latex[1].value
    assert ["Steel by Watson and Gilfillan: a", "Held", "1.36", "1.3"] in [
        row[:4] for row in printed(app, "Coefficients")
    ]

    compared = printed(unfold(visit(app, "calibration", CHOOSE), "All calibrations"), "Calibrations compared")
    assert compared[2][:3] == [
        "All ships",
        str(bundled_fleet.WEIGHED),
        str(made.report.score("lightship_t", "all").ships),
    ]
    press(fill(app, {"Calibration": 1}), "Activate")
    assert calibrated_store.calibration().id == 1
    assert control(app, "Ship types").value == []


def test_choices_that_cannot_be_met_store_nothing():
    store = store_of()
    app = press(fill(open_section("calibration", CHOOSE), {"Ship types": ["reefer"]}), "Recalibrate")
    assert "reefers" in app.error[0].value
    both = dict.fromkeys(("Coefficients to fix", "Coefficients to free"), ("steel_watson.a",))
    press(fill(app, both), "Recalibrate")
    assert "Steel by Watson and Gilfillan: a" in app.error[0].value
    assert store.calibrations() == []


def test_a_formula_is_evaluated_as_published_and_with_other_coefficients():
    store_of(None)
    app = fill(open_section("calibration", "Formula catalogue"), {"Formula": "steel_double_hull_tanker"})
    assert "To evaluate it, give: length between perpendiculars; beam" in said(app)
    hull = {"Length between perpendiculars (m)": 273.5, "Beam (m)": 45.3, "Depth to main deck (m)": 24.0}
    steel_t = 0.0658 * 273.5**1.7 * 45.3**0.102 * 24**0.886
    assert figures(fill(app, hull))["Steel weight"] == f"{steel_t:,.1f} t"
    assert "Validity: unknown" in said(app)
    assert "45,000 to 300,000 t" in fill(app, {"Deadweight (t)": 40_000.0}).warning[0].value
    assert figures(fill(app, {"k": 2 * 0.0658}))["Steel weight"] == f"{2 * steel_t:,.1f} t"
    assert "-1 m" in fill(app, {"Beam (m)": -1.0}).error[0].value
