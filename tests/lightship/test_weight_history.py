"""The weight and the remaining margin over a design's revisions."""

from datetime import UTC, datetime

import pytest
from pytest import approx

from lightship.present.charts.weight_history import weight_over_revisions
from lightship.present.weight_history import history_table, history_verdict
from lightship.weight_history import RevisionWeight, weight_history
from warehouse.errors import InputError


def revision(number, weight_t, margin_pct, kg_m=5.0, kg_margin_m=0.0):
    with_margin = weight_t and {"weight_t": weight_t * (1 + margin_pct / 100), "kg_m": kg_m + kg_margin_m}
    adopted = weight_t and {"weight_t": weight_t, "kg_m": kg_m, "with_margin": with_margin}
    return RevisionWeight(number, datetime(2025, 1, number, 12, tzinfo=UTC), "", adopted, True)


# Revision 2 sets a budget of 1,050 t and 5.2 m. Revision 4 cannot be calculated.
REVISIONS = [
    revision(1, 900, 0),
    revision(2, 1000, 5, 5.0, 0.2),
    revision(3, 1030, 5, 5.1, 0.2),
    revision(4, None, 0),
    revision(5, 1060, 1, 5.3),
]


def test_growth_uses_up_the_margin_of_the_baseline():
    history = weight_history(REVISIONS)
    found = [history.figures(one) for one in REVISIONS]
    assert [one["remaining_margin_t"] for one in found] == approx([None, 50, 20, None, -10])
    assert [one["remaining_margin_pct"] for one in found] == approx([None, 100, 40, None, -20])
    assert [one["remaining_kg_margin_m"] for one in found] == approx([None, 0.2, 0.1, None, -0.1])
    assert [line.cells[2].value for line in history_table(history).lines] == [None, 100, 30, None, 30]
    assert "10.0 t over" in str(history_verdict(history)) and "0.10 m above" in str(history_verdict(history))
    chart = weight_over_revisions(history)
    assert chart.to_dict() and chart.layer[-1].data["text"].to_list() == ["50 t", "20 t", "−10 t"]


def test_another_baseline_sets_another_budget():
    history = weight_history(REVISIONS, 3)
    assert history.remaining(REVISIONS[-1], "weight_t") == approx(1081.5 - 1060)
    assert weight_history(REVISIONS, 1).remaining_pct(REVISIONS[1]) is None
    for baseline in (0, 4, 6):
        with pytest.raises(InputError):
            weight_history(REVISIONS, baseline)


def test_without_a_margin_there_is_no_budget():
    history = weight_history([revision(1, 900, 0), revision(2, 950, 0)])
    assert history_verdict(history).code == "no_budget"
    assert len(history_table(history).headings) == 4 and weight_over_revisions(history).to_dict()
