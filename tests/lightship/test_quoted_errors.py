"""No table of a calibration quotes an error that rests on one or two ships."""

from lightship.present.calibration import TOO_FEW, ranking_table
from regressions.scores import Score, ValidationReport


def test_a_model_tested_on_two_ships_has_no_rank_and_no_error():
    scores = [
        Score("lightship_t", "tug", model, ships, error, 1.0, error, error, None, None, None)
        for model, ships, error in [("power_law", 2, 0.5), ("default", 3, 8.0)]
    ]
    table = ranking_table(ValidationReport(3, [], scores, [], []), "lightship_t", "tug")
    figures = [[cell.value for cell in line.cells[1:]] for line in table.lines]
    assert figures == [[3, 8.0, 1.0, 8.0], [2, None, None, None]]
    assert [line.cells[0].code for line in table.lines] == ["ranked_model", "model"]
    assert TOO_FEW in table.notes
