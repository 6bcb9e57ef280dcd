"""The adopted figures and the verdict on the deadweight. The barge displaces 8,200 t."""

import pytest
from pytest import approx

from lightship.adopted import row_dict
from lightship.assessment import assess
from lightship.calibration import usable_ships
from lightship.design.validation import design_from_dict
from lightship.present import charts
from lightship.present.adopted import adopted_headline, adopted_notes, early_headline, reliability, rests_on
from lightship.present.blocks import Table
from lightship.present.cross_checks import cross_checks_table
from lightship.present.estimate import methods_table
from lightship.present.overview import estimate_overview, study_overview
from lightship.present.verdict import verdict_sentences
from lightship.services.designs import DesignService
from tests.lightship.present.test_charts import rows
from tests.lightship.present.test_design_tables import values
from tests.lightship.render.conftest import empty_store, store  # noqa: F401
from tests.lightship.render.designs import BARGE, HULL, assessed, item

# ruff: noqa: F811

BARE = HULL | {"block_coefficient": 0.8, "margins": {"weight_pct": 10, "kg_pct": 5}}
STATED = {"lightship_t": 2500, "lightship_kg_m": 6}


def codes(messages):
    return [one.code for one in messages]


def test_items_come_before_a_stated_lightship(store):
    assessment = assessed(store, BARGE | STATED)
    adopted = assessment.to_dict()["adopted"]
    assert [adopted[key] for key in ("weight_t", "kg_m", "lcg_m")] == approx([2000, 5.2, 45.5])
    assert adopted["with_margin"] == approx({"weight_t": 2200, "kg_m": 5.7, "lcg_m": 46.5})
    interval = {end: assessment.study.itemised()[end] for end in ("low", "high")}
    assert (adopted["basis"], adopted["intervals"]["weight_t"]) == ("items", interval)
    assert interval["low"] < 2000 < interval["high"]
    assert values(cross_checks_table(assessment))["Stated in the particulars"] == [2500, 6, None, 25]
    assert codes(reliability(assessment).values["texts"])[0] == "rolled_up_defaults"
    assert early_headline(assessment.estimate, assessment.design) is None


def test_what_is_not_stated_is_estimated(store):
    assessment = assessed(store, BARE | STATED)
    adopted = assessment.adopted
    assert adopted.to_dict()["bases"] == {"weight_t": "stated", "kg_m": "stated", "lcg_m": "fleet"}
    assert adopted.with_margins.figures[:3] == approx((2750, assessment.estimate.lcg_m.value, 6.3))
    assert row_dict(assessment.estimate)["adopted"]["with_margin"]["weight_t"] == 2500


def test_a_bare_design_adopts_the_estimate_with_its_interval(store):
    assessment = assessed(store, BARE)
    weight, estimate = assessment.adopted.weight, assessment.estimate.lightship_t
    assert (weight.basis, weight.value, weight.high) == ("fleet", estimate.value, estimate.high)
    assert weight.with_margin == approx(1.1 * estimate.value)
    assert early_headline(assessment.estimate, assessment.design) == adopted_headline(assessment)
    assert cross_checks_table(assessment) is None


def test_a_centre_that_an_item_lacks_is_not_adopted(store):
    items = [item("Hull", "steel", 900), item("Mast", "outfit", 100, kg_m=None)]
    assessment = assessed(store, HULL | {"items": items})
    kg = assessment.adopted.figures["lightship_kg_m"]
    assert (kg.value, kg.lacking) == (None, ("Mast",))
    assert {one.name: one.adopted for one in assessment.centres} == {"KG/D": False, "LCG/Lpp": True}
    drawn = rows(charts.centre_ratios(assessment, usable_ships(store)), "kind")
    assert "This design" not in {row["kind"] for row in drawn}


def test_the_charts_show_the_adopted_point(store):
    assessment, fleet = assessed(store, BARGE), usable_ships(store)
    for chart, point in ((charts.centre_ratios, (0.455, 0.52)), (charts.among_ships, (20_000, 2000))):
        (own,) = [row for row in rows(chart(assessment, fleet), "kind") if row["kind"] == "This design"]
        assert (own["x"], own["y"]) == approx(point)


def test_items_have_the_interval_of_the_estimate_only_while_they_follow_it(store):
    design = DesignService(store).new(HULL)
    matched = assess(store, design)
    assert (matched.adopted.basis, matched.adopted.weight.low) == ("items", matched.estimate.lightship_t.low)
    assert "item_calibration" in codes(rests_on(matched).values["texts"])
    data = design.to_dict()
    heavier = assess(
        store, design_from_dict(data | {"items": [*data["items"], item("Crane", "outfit", 100)]})
    )
    assert not heavier.adopted.weight.estimated and heavier.adopted.weight.low > matched.adopted.weight.low


def test_the_steps_from_a_parent_follow_the_adopted_figures(store):
    fleet = usable_ships(store).drop_nulls(["lightship_t", "lpp_m"])
    her = fleet.filter(fleet["lightship_t"] > 10_000, fleet["lightship_t"] % 10 > 0).row(0, named=True)
    assessment = assessed(store, {"ship_type": her["ship_type"], "parent": f"#{her['ship_id']}"})
    assert adopted_headline(assessment).cards[0].value.value == approx(her["lightship_t"], abs=0.05)
    assert codes(rests_on(assessment).values["texts"])[0] == "adopted_parent"
    for overview in (estimate_overview, study_overview):
        adopted, steps, *_ = (block for block in overview(assessment) if isinstance(block, Table))
        assert (adopted.headings[0], steps.headings[0]) == ("Adopted", "Step")


def test_no_error_is_quoted_from_one_or_two_ships(store):
    assessment = assessed(store, {"ship_type": "tuna_seiner", "lpp_m": 70, "beam_m": 14, "depth_m": 7})
    assert any(one.published_error_pct for one in assessment.methods)
    lines = [line for line in methods_table(assessment).lines if line.style == "plain"]
    assert {line.cells[column].value for line in lines for column in (3, 5)} == {None}


@pytest.mark.parametrize(
    ("changes", "spare_t", "expected"),
    [
        ({}, 100, ["contract_met", "deadweight_available", "verdict_assumed"]),
        ({"assumed": {}, "deadweight_t": 6100}, -100, ["contract_missed", "deadweight_available"]),
        (
            {"assumed": {}, "deadweight": None},
            100,
            ["contract_met", "deadweight_available", "risk_to_deadweight", "no_plan"],
        ),
        (
            {"displacement_t": 8000, "deadweight": None},
            -100,
            ["contract_missed", "deadweight_available", "no_plan"],
        ),
        ({"displacement_t": 8000}, -100, ["contract_missed", "deadweight_available"]),
        ({"block_coefficient": None}, None, ["deadweight_unchecked", "no_displacement"]),
    ],
)
def test_the_verdict_is_on_the_adopted_weight_with_margins(empty_store, changes, spare_t, expected):
    data = {key: value for key, value in (BARGE | changes).items() if value is not None}
    verdict = assessed(empty_store, data).deadweight_verdict
    assert verdict.spare_t == approx(spare_t)
    assert codes(verdict_sentences(verdict)) == expected


@pytest.mark.parametrize(
    ("load_t", "code", "gap_t"), [(5000, "loads_carried", 1000), (6050, "loads_too_heavy", 50)]
)
def test_without_a_contract_the_verdict_is_on_the_loads(empty_store, load_t, code, gap_t):
    data = {key: value for key, value in BARGE.items() if key != "deadweight_t"}
    plan = {"cargo": [{"name": "Oil", "weight_t": load_t}]}
    first = verdict_sentences(assessed(empty_store, data | {"deadweight": plan}).deadweight_verdict)[0]
    assert (first.code, first.values["margin"].value) == (code, approx(gap_t))


def test_a_probability_is_given_only_for_a_weight_with_an_interval_that_meets_the_contract(store):
    met = assessed(store, BARE | {"deadweight_t": 4000})
    estimate = met.estimate.lightship_t
    assert met.deadweight_verdict.chance_of_missing_pct == approx(100 * estimate.chance_above(8200 - 4000))
    assert "risk_to_deadweight" in codes(adopted_notes(met)[1].values["texts"])
    hull = item("Hull", "steel", 2000, uncertainty_pct=15)  # the contract allows the end of its interval
    itemised = assessed(store, BARGE | {"assumed": {}, "items": [hull]})
    assert itemised.deadweight_verdict.chance_of_missing_pct == approx(5)
    for data in (BARE | {"deadweight_t": 6000}, BARE | STATED | {"deadweight_t": 4000}):
        assert "risk_to_deadweight" not in codes(verdict_sentences(assessed(store, data).deadweight_verdict))
