from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from scipy.optimize import least_squares

from regressions.fitting import gauss_newton
from regressions.fitting.formula_refit import _observe, fit_formulas
from regressions.fitting.inference import fit_statistics
from regressions.formula_sums import FormulaTerm, formula_sums
from regressions.formulas import CATALOGUE
from regressions.settings import Settings
from tests.regressions.fleets import built_fleet, hulls, inputs, noise, training

L, B, D, P = (pl.col(name) for name in ("lpp_m", "beam_m", "depth_m", "power_kw"))
STEEL = "steel_double_hull_tanker"


def tankers(count, steel=0.0658 * L**1.7 * B**0.102 * D**0.886, spread=0.01, groups=False):
    """The published machinery and outfit, written out by hand, with the given steel."""
    ke = (0.28 - 0.11 * (L - 150) / 150).clip(0.17, 0.28)
    frame = hulls(count).with_columns(
        deadweight_t=pl.col("deadweight_t").clip(46_000, 290_000),  # inside the range of the formula
        steel_t=steel * noise(count, spread),
        machinery_t=0.037 * P + 0.59 * (P / 0.7355) ** 0.7,
        outfit_t=ke * L * B,
    )
    frame = frame.with_columns(lightship_t=pl.sum_horizontal("steel_t", "machinery_t", "outfit_t"))
    return frame if groups else frame.with_columns(steel_t=None, machinery_t=None, outfit_t=None)


def fitted(frame, sum_id=STEEL, **settings):
    of_type = {frame["ship_type"][0]: training(frame)}
    found = fit_formulas(of_type, Settings(**{"formulas": sum_id.split("+")} | settings))
    return next(stages for name, _, stages in found if name == sum_id)


@pytest.mark.parametrize(
    ("count", "stages"), [(2, ""), (5, "scaled calibrated"), (12, "scaled refitted calibrated")]
)
def test_few_ships_free_few_coefficients(count, stages):
    assert list(fitted(tankers(count))) == ["published", *stages.split()]


def test_the_published_formula_is_scored_as_it_stands():
    fleet = tankers(8, spread=0)
    assert np.exp(fitted(fleet)["published"].cross_validated) == pytest.approx(
        fleet["lightship_t"].to_numpy()
    )


def test_the_scale_factor_is_the_geometric_mean_of_actual_over_published():
    factors = np.array([1.0, 1.1, 1.2, 1.3, 1.4])
    fleet = tankers(5, spread=0).with_columns(pl.col("lightship_t") * factors)
    fit = fitted(fleet)["scaled"]
    assert [part.scale for part in fit.model.parts] == pytest.approx([factors.prod() ** 0.2] * 3)
    without_first = factors[1:].prod() ** 0.25
    assert np.exp(fit.cross_validated[0]) == pytest.approx(fleet["lightship_t"][0] * without_first)


def test_a_refit_on_totals_recovers_the_steel_exponents():
    steel = fitted(tankers(300, 0.15 * L**1.4 * B**0.4 * D**0.7, spread=0.005))["refitted"].model.parts[0]
    assert [steel.coefficients[name] for name in "abc"] == pytest.approx([1.4, 0.4, 0.7], abs=0.04)
    assert steel.coefficients["k"] == 0.0658  # the factor outside the formula takes up the level


def test_group_weights_calibrate_each_formula_on_its_own_group():
    fleet = tankers(6, spread=0, groups=True).with_columns(
        pl.col("steel_t") * 1.2, pl.col("outfit_t") * 0.7, lightship_t=None
    )
    scales = [part.scale for part in fitted(fleet)["scaled"].model.parts]
    assert scales == pytest.approx([1.2, 1.0, 0.7], abs=1e-3)


def test_without_shrinkage_the_fit_is_scipys_least_squares():
    fleet = tankers(40, 0.15 * L**1.4 * B**0.4 * D**0.7, spread=0.05, groups=True)
    lpp, beam, depth, weight = np.log(fleet.select(L, B, D, "steel_t").to_numpy().T)
    best = least_squares(lambda p: p[0] + p[1] * lpp + p[2] * beam + p[3] * depth - weight, [0, 1, 1, 1]).x
    steel = fitted(fleet, shrinkage=0)["refitted"].model.parts[0]
    assert [steel.coefficients[name] for name in "abc"] == pytest.approx(best[1:], abs=1e-3)
    assert steel.scale * 0.0658 == pytest.approx(np.exp(best[0]), rel=5e-3)


def test_the_fewer_the_ships_the_nearer_the_published_value():
    def exponent(count):
        fleet = tankers(count, 0.15 * L**1.4 * B**0.4 * D**0.7, spread=0.08)
        return fitted(fleet)["refitted"].model.parts[0].coefficients["b"]

    assert abs(exponent(12) - 0.102) < abs(exponent(600) - 0.102)


def test_the_user_fixes_and_frees_coefficients():
    fleet = tankers(30, 0.15 * L**1.4 * B**0.4 * D**0.7)
    held = (
        fitted(fleet, fixed={f"{STEEL}.a": None, f"{STEEL}.b": 0.4})["refitted"].model.parts[0].coefficients
    )
    assert (held["a"], held["b"]) == (1.7, 0.4)
    assert held["c"] != 0.886
    only_c = fitted(fleet, free=[f"{STEEL}.c"])["refitted"]
    assert [name for name in fit_statistics(only_c.linearised).coefficients if "scale" not in name] == [
        f"{STEEL}.c"
    ]
    assert CATALOGUE[STEEL].coefficients() == {"k": 0.0658, "a": 1.7, "b": 0.102, "c": 0.886}


def test_a_formula_that_was_not_chosen_is_only_validated():
    assert list(fitted(tankers(12), formulas=["steel_watson"])) == ["published"]


def test_a_formula_is_never_given_the_ships_own_block_coefficient_or_displacement():
    fleet = training(tankers(20))
    other = training(tankers(20).with_columns(block_coefficient=0.5, displacement_t=1e5)).inputs.ships
    for formula_sum in formula_sums("lightship_t", "tanker"):
        changed = type(fleet.inputs)(other, fleet.inputs.imputer)
        assert formula_sum.published.predict(changed) == pytest.approx(
            formula_sum.published.predict(fleet.inputs)
        )


def test_a_ship_outside_the_range_is_neither_fitted_nor_scored():
    fleet = tankers(8, spread=0).with_columns(pl.col("lightship_t") * 1.2)
    first = pl.col("ship_id") == 1
    coaster = fleet.with_columns(
        deadweight_t=pl.when(first).then(325).otherwise("deadweight_t"),
        lightship_t=pl.when(first).then(pl.col("lightship_t") * 3).otherwise("lightship_t"),
    )
    stages = fitted(coaster)
    assert stages["scaled"].model.parts[0].scale == pytest.approx(1.2)
    for fit in stages.values():
        assert np.isnan(fit.cross_validated).tolist() == [True] + [False] * 7
        assert np.isnan(fit.model.predict(training(coaster).inputs)).tolist() == [True] + [False] * 7


def test_the_proposed_value_decides_where_a_ship_does_not_give_the_quantity_of_the_range():
    fleet = hulls(40).with_columns(lightship_t=0.1 * L * B * D)
    model, imputer = fitted(fleet)["scaled"].model, training(fleet).inputs.imputer
    small, large = ({"ship_type": "tanker", "lpp_m": x, "beam_m": x / 6} for x in (100.0, 260.0))
    assert np.isnan(model.predict(inputs(imputer, small, large))).tolist() == [True, False]


def test_a_ship_is_kept_if_nothing_can_be_proposed_for_the_range():
    stages = fitted(tankers(6).with_columns(deadweight_t=None))
    assert np.isfinite(stages["scaled"].cross_validated).all()


@pytest.mark.parametrize(
    ("steel", "stage"),
    [
        (0.0658 * L**1.7 * B**0.102 * D**0.886, "published"),
        (0.09 * L**1.7 * B**0.102 * D**0.886, "scaled"),
        (0.2 * L**1.0 * B**1.0 * D**0.7, "refitted"),
    ],
)
def test_the_simplest_stage_that_fits_the_ships_is_offered(steel, stage):
    stages = fitted(tankers(40, steel, spread=0.04))
    assert stages["calibrated"].model == stages[stage].model


def test_the_refit_is_offered_if_the_user_said_how_to_make_it():
    assert fitted(tankers(20), free=[f"{STEEL}.c"])["calibrated"].model.stage == "refitted"


def test_a_refit_that_does_not_converge_is_not_kept(monkeypatch):
    monkeypatch.setattr(gauss_newton, "_MOST_STEPS", 1)
    stages = fitted(tankers(30, 0.15 * L**1.4 * B**0.4 * D**0.7))
    assert "refitted" not in stages
    assert stages["calibrated"].model.refusal == "not_converged"


def test_a_refit_that_moves_the_weight_into_another_group_is_not_kept():
    """The totals grow so fast that the refit would leave the small ships almost without steel."""
    stages = fitted(tankers(30, 1e-10 * L**6))
    assert "refitted" not in stages
    assert stages["calibrated"].model.refusal == "implausible_part"


def test_the_outfit_of_a_large_bulk_carrier_stays_near_the_published_one():
    stages = fitted(built_fleet().filter(ship_type="bulk_carrier"), "steel_watson+outfit_bulk")
    for lpp_m in (330, 345):
        hull = {"lpp_m": np.array([lpp_m]), "beam_m": np.array([57.0])}
        for fit in stages.values():
            assert 0.5 < fit.model.parts[2].value(hull)[0] / ((0.39 - 0.001 * lpp_m) * lpp_m * 57) < 2


def test_a_coefficient_that_starts_at_zero_can_take_either_sign():
    fleet = tankers(40, spread=0, groups=True)
    observed = _observe([FormulaTerm("outfit_bulk", {"k": 0.3, "k_length": 0.0})], training(fleet))
    for slope in (0.0004, -0.0004):
        lpp, beam = fleet.select(L, B).to_numpy().T
        weighed = replace(observed, logs=np.log([(0.3 - slope * lpp) * lpp * beam]))
        parts = [FormulaTerm("outfit_bulk", {"k": 0.3, "k_length": 0.0})]
        free = gauss_newton.determined(parts, weighed, [(0, "k_length")])
        (part,) = gauss_newton.SumProblem(parts, weighed, np.zeros(40), [], free).fit(1.0).parts
        assert part.coefficients["k_length"] == pytest.approx(slope, rel=1e-3)
