import pytest

from tests.dashboard.design.pages import data, errors, press, show, tables
from tests.dashboard.driving import open_page
from tests.dashboard.fleet_pages import unfold
from tests.lightship.deadweight.ships import SOFIA, SOFIA_CSV

TITLE = "Draught, trim and GM"


@pytest.mark.slow
def test_loads_get_positions_and_a_pasted_table_replaces_the_approximations(calibrated_store):
    app = open_page("weights", example="tuna")
    ship = {name: value for name, value in SOFIA.items() if value} | {"lightship_t": 3385}
    ship |= {
        "lightship_kg_m": 7.81,
        "lightship_lcg_m": 59.84,
        "deadweight": {"cargo": [{"weight_t": 10_543}]},
    }
    app.session_state["open_design"].edit(ship)
    assert tables(show(app, "weights", "Loading and stability"))[TITLE][2][6] == "–"
    assert float(tables(press(app, "Give usual positions to the loads that have none"))[TITLE][2][6]) > 0

    text = SOFIA_CSV.read_text(encoding="utf-8")
    unfold(app, "Hull and hydrostatic table").text_area[0].set_value(text.replace("10453", "7000"))
    assert "row 5" in errors(press(app, "Use this table"))[0]
    app.text_area[0].set_value(text)
    empty, full = tables(press(app, "Use this table"))[TITLE][1:]
    assert (empty[1], empty[3], empty[6], full[1], full[3]) == ("2.10", "10.14", "2.33", "7.90", "6.86")
    assert "hydrostatics" not in data(press(app, "Remove the table"))["deadweight"]
