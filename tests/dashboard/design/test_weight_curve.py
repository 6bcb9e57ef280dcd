"""The tabs of the uncertainty and of the weight curve."""

import pytest

from tests.dashboard.design.pages import errors, one, show, tables
from tests.dashboard.driving import open_page, said


@pytest.mark.slow
def test_the_curve_is_divided_as_typed_and_the_margins_follow_the_confidence(calibrated_store):
    app = show(open_page("weights", example="tuna"), "weights", "Side view and weight curve")
    assert "From station" in str(tables(app)) and "Radii of gyration" in said(app)
    one(app.radio, "Divide by").set_value("Frames").run()
    one(app.text_input, "Frame spacing").set_value("600").run()
    assert "in metres" in errors(app)[0]
    one(app.text_input, "Frame spacing").set_value("0,6; 20=0,7").run()
    assert not errors(app) and "12.700" in str(tables(app))  # frame 21
    show(app, "weights", "Totals and uncertainty")
    one(app.selectbox, "Confidence").set_value(99).run()
    assert "Margin for 99 %" in str(tables(app))
