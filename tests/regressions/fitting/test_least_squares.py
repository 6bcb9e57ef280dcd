from dataclasses import replace

import numpy as np
import polars as pl
import pytest
import statsmodels.api as sm
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

from regressions.fitting.inference import fit_statistics
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.libraries import library_solution
from regressions.fitting.power_law import fit_power_laws, linearised_power_law
from tests.regressions.fleets import power_law_fleet, training

random = np.random.default_rng(0)
X = np.column_stack([np.ones(60), random.standard_normal((60, 3))])
Y = X @ [1, 2, -1, 0.5] + 0.3 * random.standard_normal(60)
WEIGHTS = random.uniform(0.5, 2, 60)
GROUPS = random.integers(25, size=60)


@pytest.mark.parametrize(
    ("penalty", "model"), [(0, LinearRegression(fit_intercept=False)), (3.0, Ridge(3.0, fit_intercept=False))]
)
def test_cross_validated_predictions_equal_a_refit_for_each_group(penalty, model):
    refitted = cross_val_predict(
        model, X, Y, groups=GROUPS, cv=LeaveOneGroupOut(), params={"sample_weight": WEIGHTS}
    )
    assert LeastSquares(X, Y, WEIGHTS, penalty).leave_sisters_out(GROUPS) == pytest.approx(refitted)


def test_the_robust_fit_is_statsmodels_huber_fit():
    y = Y + 5 * (np.arange(60) < 4)
    expected = sm.RLM(y, X, M=sm.robust.norms.HuberT()).fit().params
    assert LeastSquares(X, y, np.ones(60)).robust().solve() == pytest.approx(expected, abs=2e-3)


def test_a_power_law_has_statsmodels_coefficients_errors_and_influence():
    fleet = power_law_fleet(40)
    logs = np.log(fleet.select("lpp_m", "beam_m", "depth_m").to_numpy())
    plain = sm.OLS(np.log(fleet["lightship_t"].to_numpy()), sm.add_constant(logs)).fit()
    found = fit_statistics(replace(fit_power_laws(training(fleet))["power_law"].linearised, sisters=None))
    k, *exponents = found.coefficients.values()
    assert [k.value, k.low, k.high] == pytest.approx(np.exp([plain.params[0], *plain.conf_int(0.1)[0]]))
    assert [c.value for c in exponents] == pytest.approx(plain.params[1:])
    assert [c.standard_error for c in exponents] == pytest.approx(plain.bse[1:])
    assert [c.high for c in exponents] == pytest.approx(plain.conf_int(0.1)[1:, 1])
    assert found.influence == pytest.approx(plain.get_influence().cooks_distance[0])


@pytest.mark.parametrize("model", ["power_law", "robust_power_law"])
def test_a_power_law_recovers_the_exponents_of_a_simulated_fleet(model):
    fitted = fit_power_laws(training(power_law_fleet(400, spread=0.02)))[model].model
    assert fitted.coefficients[1:] == pytest.approx([1.3, 0.8, 0.45], abs=0.04)


def test_coefficients_that_the_ships_cannot_tell_apart_are_admitted():
    twins = np.column_stack([X[:, :2], X[:, 1]])
    found = fit_statistics(
        linearised_power_law(LeastSquares(twins, Y, np.ones(60)), ["k", "a", "b"])
    ).coefficients
    assert [c.state for c in found.values()] == ["fitted", "undetermined", "undetermined"]
    assert found["a"].standard_error is None


def test_the_change_without_a_group_is_that_of_a_refit():
    changes = LeastSquares(X, Y, WEIGHTS, 3.0).changes_without_sisters(GROUPS)
    whole, *without = (
        Ridge(3.0, fit_intercept=False).fit(X[kept], Y[kept], WEIGHTS[kept]).coef_
        for kept in (GROUPS >= 0, *(group != GROUPS for group in GROUPS))
    )
    assert whole + changes == pytest.approx(np.array(without))


@pytest.mark.parametrize("penalty", [0.0, np.array([0, 0.5, 20, 3])])
def test_the_libraries_and_the_shortcut_give_the_same_solution(penalty):
    problem = LeastSquares(X, Y, WEIGHTS, penalty)
    assert library_solution(problem) == pytest.approx(problem.solve(), rel=1e-8)


def test_the_stored_robust_law_is_statsmodels_own():
    fleet = power_law_fleet(40).with_columns(pl.col("lightship_t") * np.where(np.arange(40) < 5, 1.5, 1))
    logs = np.log(fleet.select("lightship_t", "lpp_m", "beam_m", "depth_m").to_numpy())
    expected = sm.RLM(logs[:, 0], sm.add_constant(logs[:, 1:])).fit().params
    stored = fit_power_laws(replace(training(fleet), final=True))["robust_power_law"].model
    assert stored.coefficients == pytest.approx(expected, abs=1e-5)


def test_standard_errors_allow_for_sisters():
    """Four copies of each ship say no more than one, where ordinary errors would halve."""
    x, y, sisters = np.repeat(X, 4, 0), np.repeat(Y, 4), np.repeat(np.arange(60), 4)
    linearised = linearised_power_law(LeastSquares(x, y, np.ones(240)), list("kabc"), sisters=sisters)
    _, *found = fit_statistics(linearised).coefficients.values()
    expected = sm.OLS(y, x).fit(cov_type="cluster", cov_kwds={"groups": sisters}, use_t=True)
    assert [one.standard_error for one in found] == pytest.approx(expected.bse[1:])
    assert [one.high for one in found] == pytest.approx(expected.conf_int(0.1)[1:, 1])
    assert expected.bse == pytest.approx(sm.OLS(Y, X).fit().bse, rel=0.25)
