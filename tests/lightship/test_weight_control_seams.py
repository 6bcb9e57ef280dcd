"""Where the items, their uncertainty, the weight curve and the loading meet."""

import numpy as np
import pytest
from pytest import approx

from lightship import Database
from lightship.assessment import assess
from lightship.design.validation import design_from_dict
from lightship.present import report
from lightship.present.adopted import adopted_notes
from lightship.present.blocks import Paragraph
from lightship.present.uncertainty import uncertainty_blocks
from lightship.present.weight_curve import curve_notes
from tests.lightship.study.helpers import item, study_of

BARGE = {"ship_type": "general_cargo", "lpp_m": 100, "beam_m": 20, "depth_m": 10, "draught_m": 5}
HULL = item("Hull", "steel", 3000, 50, kg_m=6)


def loaded(store, kg_m):
    plan = {"cargo": [{"weight_t": 7250, "lcg_m": 50, "kg_m": kg_m}]}
    design = design_from_dict(BARGE | {"block_coefficient": 1, "items": [HULL], "deadweight": plan})
    return assess(store, design)


@pytest.mark.parametrize(("kg_m", "capsizes"), [(5, False), (12, True)])
def test_a_negative_gm_stands_beside_the_answer(calibrated_store, kg_m, capsizes):
    found = loaded(calibrated_store, kg_m)
    first_page = [block.text for block in report.first_page(found) if isinstance(block, Paragraph)]
    for texts in (adopted_notes(found), first_page):
        said = " ".join(map(str, texts))
        assert ("GM is negative" in said) == capsizes
        assert "carries the loads" in said  # they weigh exactly what the hull carries


def test_the_low_gm_belongs_to_the_top_of_the_interval_of_kg(calibrated_store):
    study = loaded(calibrated_store, 5).study
    kg, empty = study.uncertainty.kg_m, study.deadweight.lightship_condition.stability
    assert kg.high - kg.value > kg.value - kg.low
    assert (empty.gm_low_m, empty.gm_high_m) == approx((empty.km_m - kg.high, empty.km_m - kg.low))


@pytest.mark.parametrize(
    "design",
    [
        BARGE,
        BARGE | {"lightship_t": 2500, "lightship_lcg_m": 41, "margins": {"weight_pct": 5}},
        {"ship_type": "tanker", "deadweight_t": 150_000},
        {"ship_type": "tuna_seiner", "lpp_m": 80, "beam_m": 15, "depth_m": 7.5},
        {"ship_type": "general_cargo", "parent": "Sofia"},
        {"ship_type": "ferry", "lpp_m": 200, "beam_m": 32, "depth_m": 18},  # above the usual upper deck
    ],
)
def test_a_design_without_items_has_a_default_curve_of_its_adopted_weight(calibrated_store, design):
    found = assess(calibrated_store, design_from_dict(design))
    written = found.study_dict()
    from_m, to_m, weight_t = np.array(
        [[step[key] for step in written["distribution"]] for key in ("from_m", "to_m", "weight_t")]
    )
    assert weight_t.min() >= 0 and weight_t.sum() == approx(written["adopted"]["weight_t"])
    assert np.average((from_m + to_m) / 2, weights=weight_t) == approx(written["adopted"]["lcg_m"])
    assert 0.22 < written["gyradii_m"]["pitch"] / found.particulars["lpp_m"] < 0.33
    assert (written["items"], written["itemised"], written["curve_basis"]) == ([], None, "default_breakdown")
    assert "has no items" in curve_notes(found.weight_curve, found.weight_curve.distribution())[0]


def test_a_new_design_that_names_its_parent_is_loaded_like_her(calibrated_store):
    database = Database()
    design = database.with_default_breakdown({"ship_type": "general_cargo", "parent": "Sofia", "lpp_m": 135})
    departure = database.study(design)["deadweight"]["conditions"][0]
    assert departure["deadweight"]["weight_t"] == approx(10_890 * 135 / 130.5, rel=0.01)
    assert departure["draught_m"] == approx(8, abs=0.2) and departure["gm_m"] > 0


def test_the_caution_of_the_centre_formulas_is_one_flag():
    by_kupras = [
        item("Hull", "steel", 1800, 48, kg_m={"formula": "steel_kg_kupras"}),
        item("Engine", "machinery", 200, 15, kg_m=4),
        item("Outfit", "outfit", 400, 45, kg_m={"formula": "outfit_kg_kupras"}),
    ]
    flags = study_of(BARGE | {"block_coefficient": 0.8}, *by_kupras).flags
    (flag,) = (one for one in flags if one.rule == "centre_caution")
    assert flag.items == (0, 2) and "unsafe side" in str(flag.message)


def test_a_large_removal_leaves_no_negative_weight_in_the_interval():
    weight = study_of(BARGE, HULL, item("Old hull", "steel", -2900, 50, kg_m=6)).uncertainty.weight_t
    assert weight.low == 0 < weight.value < weight.high


def test_the_uncertainty_of_one_item_is_not_repeated_at_each_level_of_its_code(calibrated_store):
    items = [HULL | {"name": f"Part {code}", "code": code} for code in ("111", "112", "573")]
    *_, subtotals = uncertainty_blocks(assess(calibrated_store, design_from_dict(BARGE | {"items": items})))
    assert [str(line.cells[0]) for line in subtotals.lines[:-2]] == ["Steel", "110"]
