import json

import pytest
from streamlit.testing.v1 import AppTest

from tests.dashboard.driving import PATIENCE_S, said
from tests.dashboard.fleet_pages import MARKUP, checked, control, figures, fill, is_escaped, press, store_of

pytestmark = pytest.mark.slow


def catalogue_page():
    from dashboard.calibration import catalogue
    from dashboard.components.messages import show_notice
    from lightship.services.formulas import formulas_of

    with formulas_of():
        show_notice()
        catalogue.show()


def test_a_formula_is_defined_evaluated_changed_and_removed():
    store = store_of()
    app = checked(AppTest.from_function(catalogue_page, default_timeout=PATIENCE_S).run())
    press(app, "Define a formula")
    fill(app, {"Id": "office", "Expression": "k * L * beem", "Title": MARKUP})
    assert 'Did you mean "beam_m"?' in said(app)
    fill(app, {"Expression": "k * (L * B", "Coefficient k": "1,9"})
    press(app, "Store the formula")
    assert "k * ▶(L * B" in said(app) and store.formulas() == {}
    fill(app, {"Expression": "k * L * B"})
    press(app, "Store the formula")
    assert control(app, "Formula").value == "office" and is_escaped(app)
    fill(app, {"Length between perpendiculars (m)": 100, "Beam (m)": 20})
    assert figures(app) == {"Lightship weight": "3,800.0 t"}

    press(app, "Change")
    fill(app, {"Coefficient k": 2})
    press(app, "Store the formula")
    assert json.loads(store.formulas()["office"])["coefficients"] == {"k": 2}
    press(app, "Remove the formula")
    assert "The earlier definition was: W = 2·L·B" in said(app) and store.formulas() == {}
