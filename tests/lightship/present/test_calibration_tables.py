from lightship.present.calibration import calibration_overview, model_overview, ranking_table
from lightship.render.terminal import terminal_text
from lightship.services.opening import open_services
from warehouse.messages import Surface, render


def test_a_ranking_has_ids_in_the_terminal_and_labels_on_a_page(calibrated_store):
    calibration = open_services(calibrated_store.path).calibrations.get()
    scores = calibration.report.ranking("lightship_t", "tanker")
    table = ranking_table(calibration.report, "lightship_t", "tanker", marked="power_law")
    typed = terminal_text(calibration_overview(calibration, ["tanker"])).split()

    assert [line.cells[2].value for line in table.lines] == [score.error_pct for score in scores]
    assert all(score.model in typed for score in scores)
    assert not any("_" in render(line.cells[0], Surface.DASHBOARD) for line in table.lines)
    assert [line.cells[0].values["model"].key for line in table.lines if line.style == "lead"] == [
        "power_law"
    ]
    default = calibration.report.score("lightship_t", "tanker")
    assert (table.notes[0].code, table.notes[0].values["inside"]) == ("interval_score", default.coverage_pct)


def test_a_model_lists_its_ships_with_the_largest_error_first(calibrated_store):
    calibration = open_services(calibrated_store.path).calibrations.get()
    (details,) = calibration.details("tanker", "steel_watson:refitted")
    *_, ships = model_overview(details)
    errors_pct = [abs(line.cells[-1].value) for line in ships.lines]
    assert errors_pct == sorted(details.held_out["error_pct"].abs(), reverse=True)
