from lightship.present.fleet import change_details, mapping_list, ship_overview, ship_remarks
from lightship.render.terminal import terminal_text
from lightship.services.opening import open_services
from warehouse.messages import Surface, render
from warehouse.reading import ReadOptions


def test_a_ship_keeps_its_digits_and_its_changes_have_labels(tmp_path):
    fleet = open_services(tmp_path / "own.duckdb", empty=True).fleet
    ship_id = fleet.add({"name": "lpp_m", "ship_type": "tug", "lpp_m": 28.125, "beam_m": 11.5}).ship_id
    change_id = fleet.edit(ship_id, {"ship_type": "ahts", "beam_m": None}).change_id
    fleet.exclude(ship_id, "Converted")
    details = fleet.details(ship_id)

    assert [line.cells[1:] for line in change_details(fleet.change(change_id).details).lines] == [
        ["lpp_m", "Ship type", "Tug", "AHTS"],
        ["lpp_m", "Beam (m)", "11.5", "(empty)"],
    ]
    assert [(one.code, one.values) for one in ship_remarks(details.ship)] == [
        ("ship_excluded", {"reason": "Converted"})
    ]
    assert "28.125" in terminal_text(ship_overview(*details))


def test_a_mapping_is_shown_with_labels():
    options = ReadOptions(columns={"Size": "lpp_m"}, units={"Size": "ft"}, decimal=",", ship_type="tanker")
    (line,) = mapping_list({"yard": options}).lines
    shown = render(line.cells[1], Surface.DASHBOARD)
    assert all(part in shown for part in ("Length between perpendiculars", "ft", "Comma", "Oil tanker"))
