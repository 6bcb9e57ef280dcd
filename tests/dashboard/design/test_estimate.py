import io
import re

import openpyxl
import pytest

from dashboard.estimate.particulars_form import CALIBRATION
from lightship import Database
from lightship.calibration import calibrate
from lightship.design.schema import PROPOSED
from lightship.estimate.estimator import Estimator
from lightship.estimate.warnings import calibration_warnings
from lightship.formatting import estimated
from lightship.present import sentences
from lightship.present.batch import estimates_frame, estimates_workbook
from lightship.services.opening import open_store
from regressions.settings import Settings
from tests.dashboard.design.pages import (
    SEINER,
    calculation,
    data,
    errors,
    figures,
    in_menu,
    notice,
    one,
    press,
    problems,
    saved,
    show,
    shown,
    tables,
    type_in,
)
from tests.dashboard.driving import open_page, said
from warehouse.reading import read_ships

STEPS = "From the parent ship to the design"
DESIGNS = "Buque;Tipo;Eslora pp (m);Manga;Puntal\n=SUM(A1);petrolero;174;32,2;19,1\n;granelero;180;30;15,5\n"


def start(app, way, **values):
    """Fill in the Start menu, by the keys of its widgets, and press Start."""
    in_menu(app, "Start from").radio(key="start-way").set_value(way)
    for key, value in values.items():
        in_menu(app, "Start from").session_state[f"start-{key}"] = value
    in_menu(app, "Start from").button(key="start").click()
    return in_menu(app, "Start from")


@pytest.mark.slow
def test_both_pages_lead_with_the_same_figures_which_follow_an_edit(calibrated_store):
    app, database = type_in(open_page(), "beam_m", 48.0), Database(calibrated_store.path)
    wider = database.estimate(data(app), confidence_pct=99)
    items = wider["itemised"]
    adopted = [f"{items['weight_t']:,.1f} t", f"{items['kg_m']:.2f} m", f"{items['lcg_m']:.2f} m"]
    assert figures(app) == adopted
    estimate = calculation(app).assessment.estimate
    assert shown(app, sentences.interval("lightship_t", estimate.lightship_t), sentences.accuracy(estimate))
    app.selectbox(key="confidence").set_value(99).run()
    margin_pct = calculation(app).assessment.adopted_risk.margin_pct
    assert calculation(app).assessment.risk.margin_pct == pytest.approx(wider["risk"]["margin_pct"])
    assert re.findall(r"add a margin of (\S+) %", said(app)) == [f"{margin_pct:.1f}"]
    assert figures(app.switch_page("views/weights.py").run()) == adopted


def test_without_items_both_pages_lead_with_the_estimate(calibrated_store):
    app = start(open_page(), "A type and a capacity", type="tanker", deadweight_t="50000")
    weight_t = Database(calibrated_store.path).estimate(data(app))["lightship_t"]["value"]
    first = figures(app)
    assert len(first) == 3 and first[0] == f"{estimated('lightship_t', weight_t)} t"
    assert figures(app.switch_page("views/weights.py").run()) == first


@pytest.mark.slow
def test_an_impossible_figure_is_kept_and_explained_across_pages(calibrated_store):
    app = type_in(open_page(), "beam_m", -45.3)
    assert [problem.field for problem in problems(app)] == ["beam_m"]
    assert errors(app)[0].startswith("Beam") and "-45.3 m" in errors(app)[0]
    assert not figures(app)
    app.switch_page("views/fleet.py").run().switch_page("views/estimate.py").run()
    assert app.text_input(key="design-beam_m").value == "-45.3"
    press(app, "Undo")
    assert app.text_input(key="design-beam_m").value == "45.3"
    assert len(figures(app)) == 3

    type_in(app, "deadweight_t", "150.000")
    (error,) = errors(app)
    assert '"150.000"' in error and "150000" in error
    assert app.text_input(key="design-deadweight_t").value == "150.000"
    assert data(app)["deadweight_t"] == 148_000


def test_the_estimate_stays_when_only_the_items_lack_something(calibrated_store):
    app = type_in(open_page(), "power_kw", None)
    assert ["not the items" in metric.label for metric in app.metric] == [True] * 3
    assert {problem.field for problem in problems(app)} == {"power_kw"}
    assert "Estimate page" in errors(app)[0]
    assert "_" not in errors(app)[0]


@pytest.mark.slow
def test_proposals_from_a_capacity_are_adopted_as_assumptions(calibrated_store):
    app = start(open_page(), "A type and a capacity", type="container", teu="2.500")
    assert data(app) == {"name": "New container ship", "ship_type": "container", "teu": 2500}
    assert app.text_input(key="design-lpp_m").placeholder.startswith("about ")

    press(app, "Adopt the proposed particulars")
    assert {"lpp_m", "beam_m", "depth_m"} <= data(app)["assumed"].keys() <= data(app).keys()
    assert shown(app, sentences.assumed_values(calculation(app).assessment.design))
    type_in(app, "beam_m", 32.2)
    assert "beam_m" not in data(app)["assumed"]
    assert "lpp_m" in data(app)["assumed"]


@pytest.mark.slow
def test_starting_from_a_ship_can_be_undone(calibrated_store):
    app = start(type_in(open_page(), "lpp_m", 270.0), "A reference ship", ship="9710983")
    assert (data(app)["name"], data(app)["parent"]) == ("Like Jocay", "Jocay")
    assert app.selectbox(key="design-parent").value == "9710983"
    assert shown(app, notice(app))
    assert data(press(app, "Undo"))["lpp_m"] == 270


@pytest.mark.slow
def test_a_design_file_is_opened_or_refused_by_its_line(calibrated_store):
    app = in_menu(open_page(), "Start from")
    app.radio(key="start-way").set_value("A design file")
    for content in (b'ship_type = "tug"\nlpp_m = 28,5', b'ship_type = "tug"\nlpp_m = 28.5'):
        in_menu(app, "Start from").file_uploader[0].set_value(("tug.toml", content, "text/plain"))
        in_menu(app, "Start from")
        if b"," in content:
            assert "tug.toml, line 2" in errors(app)[0]
            assert data(app)["ship_type"] == "tanker"
    assert data(app) == {"ship_type": "tug", "lpp_m": 28.5}


def test_the_tuna_seiner_is_set_beside_jocay_on_the_same_deck(calibrated_store):
    app = show(open_page(example="tuna"), "estimate", "Centres")
    weight = calculation(app).assessment.estimate.lightship_t
    assert weight.evidence == "published" and shown(app, *weight.notes)
    headings, *rows = tables(app)["Centre ratios"]
    assert headings[2:] == ["KG/Du", "LCG/Lpp"]
    assert ["Jocay", "Tuna seiner", "* 0.713", "* 0.456"] in rows


@pytest.mark.slow
def test_the_nearest_parent_is_suggested_and_taken_only_by_a_click(seiner):
    app = open_page(design=saved(seiner, lpp_m=70, beam_m=14, depth_m=7))
    assert "parent" not in data(app) and STEPS not in tables(app)
    press(app, f"Use the nearest ship: {SEINER['name']}")
    assert data(app)["parent"] == SEINER["name"]
    assert figures(app) == ["1,800.0 t", "6.50 m", "32.00 m"]
    assert tables(app)[STEPS][2][::4] == [SEINER["name"], "1,800.0"]
    assert "parent" not in data(type_in(app, "parent", None))


@pytest.mark.slow
def test_known_differences_are_added_corrected_and_deleted(seiner):
    app = press(start(open_page(), "A reference ship", ship=SEINER["name"]), "Add a known difference")
    for key, value in {"name": "Crane *1*", "weight_t": "200", "lcg_m": "12", "kg_m": "16,5"}.items():
        type_in(app, f"differences-0-{key}", value)
    # KG = (1800 × 6.5 + 200 × 16.5) / 2000, LCG = (1800 × 32 + 200 × 12) / 2000
    assert figures(app) == ["2,000.0 t", "7.50 m", "30.00 m"]
    assert "Crane *1*" in [row[0] for row in tables(app)[STEPS]]

    type_in(app, "differences-0-weight_t", "-2000")
    assert [problem.code for problem in problems(app)] == ["removal_too_large"] and not figures(app)
    assert figures(press(app, "Delete"))[0] == "1,800.0 t"
    assert "differences" not in data(app)


def test_the_parent_and_the_differences_still_count_when_an_item_has_an_error(seiner):
    crane = {"name": "Crane", "group": "outfit", "weight_t": 25}
    item = {"name": "Mast", "group": "outfit", "from_parent": "Mast"}
    app = open_page(design=saved(seiner, parent=SEINER["name"], differences=[crane], items=[item]))
    assert [problem.code for problem in problems(app)] == ["no_parent_item"]
    assert figures(app)[0] == "1,825.0 t"


def test_an_assumed_value_follows_an_edit_and_never_blocks_it(seiner):
    app = type_in(start(open_page(), "A reference ship", ship=SEINER["name"]), "lpp_m", 84)
    assert not errors(app)
    assert app.text_input(key="design-loa_m").placeholder == "about 96.00"  # 80 × 84 / 70
    assert "loa_m" in data(app)["assumed"]
    type_in(type_in(app, "loa_m", 90), "lpp_m", 80)
    assert data(app)["loa_m"] == 90 and "loa_m" not in data(app).get("assumed", {})


@pytest.mark.slow
def test_a_proposal_that_gave_way_is_not_shown_or_confirmed(calibrated_store):
    marks = {"loa_m": PROPOSED, "beam_m": PROPOSED}
    name = saved(calibrated_store, lpp_m=70, loa_m=80, beam_m=14, assumed=marks)
    app = type_in(open_page(design=name), "lpp_m", 84)
    assert not errors(app) and "80" not in app.text_input(key="design-loa_m").placeholder
    assert not errors(press(app, "Confirm all")) and "loa_m" not in data(app)


@pytest.mark.slow
def test_a_change_of_type_queries_the_items_on_both_pages(calibrated_store):
    app = open_page("weights", design=saved(calibrated_store, lpp_m=70, beam_m=14, depth_m=7))
    type_in(
        press(app, "Use the default").switch_page("views/estimate.py").run(), "ship_type", "general_cargo"
    )
    messages = [flag.message for flag in calculation(app).study.flags]
    (query,) = [message for message in messages if message.code == "item_for_other_type"]
    assert shown(app, query) and shown(app.switch_page("views/weights.py").run(), query)


@pytest.mark.slow
def test_a_table_of_designs_is_estimated_and_its_text_stays_text(calibrated_store):
    app = show(open_page("designs"), "designs", "Compare")
    one(app.radio, "Compare").set_value("A table of designs").run()
    app.file_uploader[0].set_value(("designs.csv", DESIGNS.encode(), "text/csv")).run()
    grid = app.dataframe[0].value
    assert grid["Design"].tolist() == ["=SUM(A1)", "Design 2"]
    ship = {"ship_type": "tanker", "lpp_m": 174, "beam_m": 32.2, "depth_m": 19.1}
    expected_t = Database(calibrated_store.path).estimate(ship)["lightship_t"]["value"]
    assert grid["Lightship (t)"][0] == pytest.approx(expected_t, rel=1e-3)

    estimates = Estimator.of(calibrated_store).rows(read_ships(DESIGNS.encode(), designs=True))
    cell = openpyxl.load_workbook(io.BytesIO(estimates_workbook(estimates_frame(estimates)))).active["A2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1)", "s")


@pytest.mark.slow
def test_an_earlier_calibration_gives_its_own_estimate_again(calibrated_store):
    app = open_page()
    first = figures(start(app, "A type and a capacity", type="tanker", deadweight_t="50000"))
    calibrate(calibrated_store, Settings(ship_types=("tug",), alone=True))
    assert figures(app.run()) != first
    one(app.selectbox, "Calibration").set_value(1).run()
    assert app.session_state["open_design"].choices[CALIBRATION] == 1
    assert figures(app) == first


@pytest.mark.slow
def test_an_empty_database_gets_advice_in_every_section(tmp_path):
    open_store(empty=True)
    app = open_page()
    assert shown(app, *calibration_warnings(None))
    for page in ("estimate", "weights", "designs"):
        app.switch_page(f"views/{page}.py").run()
        for section in [tab.label for tab in app.tabs]:
            assert not errors(show(app, page, section))
    assert "lightship " not in said(app).replace("the lightship ", "")


@pytest.mark.slow
def test_a_type_with_no_ships_says_that_it_is_a_guess(calibrated_store):
    app = start(open_page(), "A type and a capacity", type="other", deadweight_t="5000")
    assert "0 built ships" in said(app)
    for section in [tab.label for tab in app.tabs]:
        assert not errors(show(app, "estimate", section))


def test_a_damaged_database_gets_a_plain_message(calibrated_store):
    calibrated_store.path.write_bytes(b"not a database" * 1000)
    assert calibrated_store.path.name in errors(open_page())[0]
