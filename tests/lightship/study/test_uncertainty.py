"""The rolled-up uncertainty, against a worked example, hand calculations and a simulation."""

from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from lightship.estimate.risk import calculate_risk
from lightship.services.designs import DesignService
from lightship.study.uncertainty import adopted_kg_interval
from tests.lightship.render.conftest import store  # noqa: F401
from tests.lightship.render.designs import assessed
from tests.lightship.study.helpers import BULK100, SUEZMAX, fake_estimate, item, study_of

# ruff: noqa: F811

Z = NormalDist().inv_cdf(0.95)
GROUPS = ("steel", "machinery", "outfit", "accommodation")


def half(prediction):
    return (prediction.high - prediction.low) / 2


def relative(prediction):
    return half(prediction) / prediction.value


def long_list(count=400, total_t=24_000, **more):
    return [
        item(f"Part {n}", GROUPS[n % 4], total_t / count, 20 + 200 * n / count, 10 + n % 7, **more)
        for n in range(count)
    ]


def test_independent_items_add_as_squares():
    """Weight, its deviation, KG, its deviation. By hand, the deviations are 401.62 t and 0.24285 m."""
    rows = [(7000, 350, 9, 0.2), (1200, 180, 18, 0.6), (800, 80, 8, 0.4)]
    items = [
        item(f"Part {w}", "steel", w, kg_m=z, uncertainty_pct=100 * Z * sw / w, kg_uncertainty_m=Z * sz)
        for w, sw, z, sz in rows
    ]
    study = study_of(BULK100, *items)
    assert [study.itemised()[end] for end in ("low", "high")] == approx(
        [9000 - Z * 401.62, 9000 + Z * 401.62], abs=0.01
    )
    assert half(study.uncertainty.kg_m) / Z == approx(0.24285, abs=1e-5)
    assert adopted_kg_interval(study.design, study.uncertainty, None) == approx([Z * 0.24285] * 2, abs=1e-4)


def test_items_from_one_formula_err_together():
    covers = [
        item(f"Cover {n}", "outfit", formula="hatch_cover", uncertainty_pct=20)
        | {"inputs": {"hatch_length_m": length_m, "hatch_breadth_m": 15}}
        for n, length_m in enumerate((12, 16, 20))
    ]
    assert relative(study_of(BULK100, *covers).uncertainty.weight_t) == approx(0.2)


def test_a_share_errs_with_its_item_and_on_its_own():
    hull = item("Hull", "steel", 1000, uncertainty_pct=10)
    found = study_of(BULK100, hull, item("House", "steel", share=0.1, of="Hull")).uncertainty
    assert half(found.weight_t) == approx(np.hypot(100 + 10, 30))
    assert found.half_widths_t([[0], [1], []]) == approx([100, np.hypot(10, 30), 0])


def test_a_centre_has_an_error_of_its_own():
    found = study_of(BULK100, item("As inclined", "steel", 9000, 120, 11, weighed=True)).uncertainty
    assert [half(found.weight_t), half(found.kg_m), half(found.lcg_m)] == approx([90, 0.02 * 21, 0.005 * 241])
    assert found.to_dict()["items"] == [{"uncertainty_pct": 1, "source": "weighed", "default": True}]


def test_an_error_in_a_removal_does_not_cancel_one_in_an_addition():
    items = [
        item("Ship", "steel", 5000, uncertainty_pct=0),
        item("Out", "outfit", -100),
        item("In", "outfit", 100),
    ]
    found = study_of(BULK100, *items, estimate=fake_estimate((5000, 4750, 5250))).uncertainty
    assert half(found.weight_t) == approx(np.hypot(10, 10))


@pytest.mark.parametrize("more", [{}, {"assumed": "A guess"}])
def test_a_long_list_of_guesses_is_no_surer_than_the_fleet(store, more):
    found = assessed(store, SUEZMAX | {"items": long_list(**more)})
    assert found.study.uncertainty.half_widths_t([range(0, 400, 4)])[0] > 5999 * relative(
        found.estimate.lightship_t
    )
    for target, rolled in found.study.uncertainty.predictions.items():
        assert relative(rolled) >= relative(found.estimate.predictions[target]) * (1 - 1e-9)


@pytest.mark.parametrize(("more", "pct"), [({"weighed": True}, 1), ({"uncertainty_pct": 30}, 30)])
def test_a_long_list_counts_as_four_independent_items(more, pct):
    found = study_of(SUEZMAX, *long_list(**more)).uncertainty
    assert relative(found.weight_t) == approx(pct / 100 / 2)
    assert found.item_pct == approx([pct] * 400)
    assert found.half_widths_t([range(0, 400, 4)])[0] >= 6000 * pct / 100 / 2


def test_weighing_narrows_the_interval_by_what_was_promised(store):
    items = [
        item("Hull", "steel", 20_000),
        item("Engine", "machinery", 2000),
        item("Mast", "outfit", 1, kg_m=40),
    ]
    before = assessed(store, SUEZMAX | {"items": items}).study.uncertainty
    after = assessed(store, SUEZMAX | {"items": [items[0] | {"weighed": True}, *items[1:]]}).study.uncertainty
    assert [one.item for one in before.to_refine] == [0, 1]  # the mast hardly matters
    assert before.to_refine[0].if_weighed_pct == approx(100 * relative(after.weight_t))
    assert relative(after.weight_t) < relative(before.weight_t) / 5


def test_a_steel_formula_has_its_measured_error(store):
    found = assessed(store, SUEZMAX | {"items": [item("Hull", "steel", formula="steel_watson")]})
    score = found.estimate.calibration.report.score("lightship_t", "tanker", "steel_watson:published")
    assert found.study.uncertainty.sources == ["measured"]
    assert found.study.uncertainty.item_pct == approx([Z * score.rms_pct])


def test_a_default_breakdown_has_the_interval_of_the_estimate_and_leaves_it_smoothly(store):
    data = DesignService(store).new(SUEZMAX).to_dict()
    matched = assessed(store, data)
    weight, rolled = matched.estimate.lightship_t, matched.study.uncertainty
    assert rolled.same_as_estimate == ("weight_t", "kg_m", "lcg_m")
    assert (rolled.weight_t.low, rolled.weight_t.high) == (weight.low, weight.high)
    assert rolled.errors.of_sum() == approx(half(weight), rel=1e-3)
    heavier = assessed(store, data | {"items": [*data["items"], item("Crane", "outfit", 250, 130, 30)]})
    assert "weight_t" not in heavier.study.uncertainty.same_as_estimate
    assert relative(weight) <= relative(heavier.study.uncertainty.weight_t) <= 1.02 * relative(weight)


def test_without_weights_or_centres_there_is_no_interval():
    assert study_of(BULK100, item("Nothing", "steel", 0)).itemised()["high"] is None
    found = study_of(BULK100, item("Hull", "steel", 900, kg_m=None)).uncertainty
    assert (found.kg_m.low, found.to_refine[0].kg_share_pct) == (None, None)
    assert relative(found.weight_t) == approx(0.25)


def test_the_roll_up_agrees_with_a_simulation():
    """The ships are drawn here from the rules of the manual, and summed without linearising."""
    covers = {
        "formula": "hatch_cover",
        "inputs": {"hatch_length_m": 19, "hatch_breadth_m": 15},
        "quantity": 3,
    }
    items = [
        item("Hull", "steel", 7000, 120, 9, uncertainty_pct=6, kg_uncertainty_m=0.3),
        item("House", "steel", None, 20, 28, share=0.05, of="Hull"),
        item("Covers aft", "outfit", None, 70, 22, **covers),
        item("Covers forward", "outfit", None, 170, 22, **covers),
        item("Engine", "machinery", 600, 22, 7, weighed=True),
        item("Cranes", "outfit", 300, 110, 27),
        item("Funnel", "outfit", 100, 10, 33),
        item("Old crane", "outfit", -80, 60, 27, uncertainty_pct=15),
    ]
    estimate = fake_estimate((9000, 8820, 9180))  # so narrow that it widens nothing
    for name in ("kg_m", "lcg_m"):
        estimate.fleet[f"lightship_{name}"] = estimate.lightship_t
    study = study_of(BULK100, *items, estimate=estimate)
    random, count = np.random.default_rng(12), 100_000
    hull, house, cover, engine, given, removal = random.normal(size=(6, count)) / Z
    errors = [0.06 * hull, 0.06 * hull + 0.3 * house, 0.3 * cover, 0.3 * cover, 0.01 * engine]
    errors += [0.1 * given, 0.1 * given, 0.15 * removal]
    weights = np.array([row.weight_t for row in study.items])[:, None] * (1 + np.array(errors))
    widths_m = {
        "kg_m": [0.3, *(21 * np.array([0.05, 0.05, 0.05, 0.02, 0.05, 0.05, 0.02]))],
        "lcg_m": 241 * np.array([0.005, 0.02, 0.02, 0.02, 0.005, 0.02, 0.02, 0.005]),
    }
    drawn = {"weight_t": weights.sum(axis=0)}
    for axis, widths in widths_m.items():
        centres = np.array([getattr(row, axis) for row in study.items])[:, None]
        centres = centres + np.array(widths)[:, None] * random.normal(size=weights.shape) / Z
        drawn[axis] = (weights * centres).sum(axis=0) / drawn["weight_t"]
    for key, values in drawn.items():
        rolled = getattr(study.uncertainty, key)
        assert half(rolled) == approx(np.ptp(np.quantile(values, [0.05, 0.95])) / 2, rel=0.02), key
        assert np.mean((rolled.low < values) & (values < rolled.high)) == approx(0.9, abs=0.01), key
    outfit = weights[[2, 3, 5, 6, 7]].sum(axis=0)
    assert study.uncertainty.half_widths_t([[2, 3, 5, 6, 7]]) == approx([Z * outfit.std()], rel=0.01)
    shares = [np.cov(weights[one.item], drawn["weight_t"])[0, 1] for one in study.uncertainty.to_refine]
    assert [one.weight_share_pct for one in study.uncertainty.to_refine] == approx(
        100 * np.array(shares) / drawn["weight_t"].var(), abs=0.5
    )
    risk = calculate_risk(study.uncertainty, study.design, 95)
    assert np.mean(drawn["weight_t"] > study.total.weight_t * (1 + risk.margin_pct / 100)) == approx(
        0.05, abs=0.01
    )
    assert np.mean(drawn["kg_m"] > study.total.kg_m + risk.kg_margin_m) == approx(0.05, abs=0.01)


def test_a_margin_at_the_end_of_the_interval_leaves_five_per_cent():
    hull = item("Hull", "steel", 1000, kg_m=10, uncertainty_pct=8, kg_uncertainty_m=0.5)
    study = study_of(BULK100, hull, margins={"weight_pct": 8, "kg_pct": 5})
    risk = calculate_risk(study.uncertainty, study.design, 95)
    assert (risk.margin_pct, risk.kg_margin_m, risk.own_kg_margin_m) == approx((8, 0.5, 0.5))
    assert (risk.chance_over_margin_pct, risk.chance_over_kg_margin_pct) == approx((5, 5))
