"""The tables about a design, as data. The barge's figures can be calculated by hand."""

import json

import pytest
from pytest import approx

from lightship.assessment import assess
from lightship.comparison import compare_designs
from lightship.design.sources import example_designs, read_design
from lightship.estimate.estimator import Estimator
from lightship.formatting import estimated, rounded_estimate
from lightship.inclining import as_reference_ship, measured_results
from lightship.present import batch, deadweight, items, sentences, totals
from lightship.present.adopted import adopted_headline, adopted_table
from lightship.present.blocks import Number, Table, cell_text
from lightship.present.comparison import comparison_tables
from lightship.present.inclining import inclining_table
from lightship.present.overview import estimate_overview, study_overview
from lightship.render.terminal import terminal_text
from regressions.formulas import CATALOGUE
from tests.lightship.render.conftest import empty_store, store  # noqa: F401
from tests.lightship.render.designs import BARGE, HULL, assessed, item
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.frames import ship_frame
from warehouse.messages import Surface

# ruff: noqa: F811


@pytest.fixture(scope="module")
def barge(store):
    return assessed(store, BARGE)


def values(table):
    """The numbers of each line, by its first cell."""
    return {
        str(line.cells[0]): [cell.value for cell in line.cells if isinstance(cell, Number)]
        for line in table.lines
    }


def texts(table):
    return {
        str(line.cells[0]): [cell_text(c, Surface.DASHBOARD) for c in line.cells[1:]] for line in table.lines
    }


@pytest.mark.parametrize(
    ("value", "rounded", "text"),
    [(38_901.4, 38_900, "38,900"), (3305.3, 3305, "3,305"), (456.78, 456.8, "456.8"), (12.34, 12.3, "12.3")],
)
def test_an_estimated_weight_keeps_four_figures(value, rounded, text):
    assert (rounded_estimate("lightship_t", value)[0], estimated("lightship_t", value)) == (rounded, text)


def test_totals_and_margins(barge):
    study = barge.study
    *groups, before, after = values(totals.totals_table(study)).values()
    assert [group[-1] for group in groups] == [80, 15, 5]
    assert before == approx([2000, 45.5, 5.2, 0.2, 91_000, 10_400, 400, 100])
    assert after[:3] == approx([2200, 46.5, 5.7])
    table = adopted_table(barge.adopted, barge.estimate)
    assert list(values(table).values()) == [[2000, None, 2200], [5.2, None, 5.7], [45.5, None, 46.5]]
    assert [cells[1] for cells in texts(table).values()] == ["+10 %", "+0.5 m", "+1 m"]


def test_the_balance(barge):
    result = barge.study.deadweight
    found = values(deadweight.balance_table(result, barge.study.deadweight_basis))
    expected = {
        "by_weights_t": 8100,
        "by_form_t": 8200,
        "surplus_t": -100,
        "closing_draught_m": 5 * (8100 / 8200) ** (0.8 / (2.6 / 3)),  # the condition's own
        "available_deadweight_t": 6000,
        "contract_t": 5900,
    }
    assert {key: found[label][0] for key, label in deadweight.BALANCE_LABELS.items()} == approx(expected)
    departure, arrival = deadweight.conditions_table(result).lines
    assert (departure.cells[0].code, arrival.cells[0]) == ("governs", "Arrival")


def test_only_a_plain_given_weight_has_no_small_print(barge):
    details = {line.cells[0]: line.detail for line in items.items_table(barge.study).lines}
    assert details["Pumps"] == ""
    assert details["Engines"].values["text"].values["parts"][0].values["quantity"] == 2


def test_items_with_the_same_note_share_it(store):
    listed = [item(name, "outfit", 10, assumed="Crane [margins] lpp_m") for name in ("A", "B")]
    (note,) = items.item_notes(assessed(store, HULL | {"items": listed}).study)
    assert str(note) == "A; B. Assumed: Crane [margins] lpp_m."


def test_the_headline_marks_what_is_doubtful(store, barge):
    bare = assessed(store, read_design("tuna").ship)
    assert adopted_headline(bare).cards[0].marks == ["Extrapolated", "Uncalibrated"]
    assert adopted_headline(barge).cards[0].marks == ["Outside the estimate's interval"]
    assert [term.key for term in sentences.assumed_values(barge.design).values["fields"]] == ["draught_m"]


@pytest.mark.parametrize("name", example_designs())
def test_the_overviews_show_labels_and_no_ids(store, name):
    assessment = assess(store, read_design(name))
    blocks = [*estimate_overview(assessment), *study_overview(assessment)]
    assert values(blocks[1])["Lightship weight (t)"][0] == round(assessment.study.total.weight_t, 1)
    for table in (block for block in blocks if isinstance(block, Table)):
        assert all(len(line.cells) == len(table.headings) for line in table.lines if line.style != "heading")
    text = terminal_text(blocks)
    assert not [key for key in CATALOGUE if "_" in key and key in text]
    assert not [key for key in FIELDS if "_" in key and key in terminal_text(blocks[:3])]


def test_the_overviews_need_no_ships_and_no_items(empty_store):
    assessment = assessed(empty_store, {"ship_type": "tug"})
    blocks = [*estimate_overview(assessment), *study_overview(assessment)]
    assert values(blocks[1])["Lightship weight (t)"] == [None]
    assert terminal_text(blocks)


def test_the_terminal_and_the_frame_show_the_same_estimates(store):
    estimates = list(Estimator.of(store).each(ship_frame([HULL, HULL | {"lpp_m": 110, "name": "Long"}])))
    table, frame = batch.estimates_table(estimates), batch.estimates_frame(estimates)
    assert list(table.headings) == frame.columns
    assert values(table) == {row[0]: [*row[2:12], row[13]] for row in frame.rows()}
    assert frame["Design"].to_list() == ["Design 1", "Long"]
    assert [note.values["note"] for note in table.notes[1:]] == [
        *dict.fromkeys(estimates[0].warnings + estimates[1].warnings)
    ]


def test_a_pair_of_designs_has_differences(store, barge):
    heavier = [item("Hull", "steel", 1700), *BARGE["items"][1:], item("Pumps", "machinery", 20)]
    other = assessed(store, BARGE | {"lpp_m": 104, "year_built": 2024, "items": heavier})
    comparison = compare_designs({"A": barge, "B": other})
    found = json.loads(json.dumps(comparison.to_dict()))
    assert [one["label"] for one in found["designs"]] == ["A", "B"]
    assert found["designs"][1]["items"]["Pumps [2]"]["weight_t"] == 20
    assert found["differences"]["groups_t"] == {"steel": 100, "machinery": 20, "outfit": 0}
    assert found["differences"]["with_margin"]["weight_t"] == approx(132)
    assert found["differences"]["particulars"]["lpp_m"] == 4
    adopted, *_, particulars, _, listed = comparison_tables(comparison, differences_only=True)
    assert texts(adopted)["Lightship weight (t)"] == ["2,000.0", "2,120.0", "+120.0"]
    assert found["differences"]["adopted_with_margin"]["weight_t"] == approx(132)
    assert texts(particulars) == {
        FIELDS["year_built"].heading: ["–", "2024", ""],
        FIELDS["lpp_m"].heading: ["100.00", "104.00", "+4.00"],
    }
    assert {name: figures[0] for name, figures in values(listed).items()} == approx(
        {"Hull": 100, "Pumps": 20, "The whole change": 120}
    )


def test_three_designs_have_no_differences(barge):
    comparison = compare_designs(dict.fromkeys("ABC", barge))
    assert comparison.to_dict()["differences"] is None
    assert list(comparison_tables(comparison)[0].headings[1:]) == ["A", "B", "C"]
    assert comparison_tables(comparison, differences_only=True) == []


def test_an_inclining_result_is_set_against_both_predictions(barge):
    measured, estimate_t = {"lightship_t": 2000}, barge.estimate.lightship_t.value
    (found,) = values(inclining_table(barge, measured_results(barge, measured))).values()
    assert found == approx([2000, estimate_t, (estimate_t - 2000) / 20, 2200, 10])
    ship = as_reference_ship(barge, measured)
    assert type(ship["note"]) is str
    assert estimated("lightship_t", estimate_t) in ship["note"]
    assert "draught_m" not in ship
    with pytest.raises(InputError) as refused:
        as_reference_ship(barge, {"lightship_kg_m": 5})
    assert refused.value.problems[0].code == "inclining_weight_missing"
