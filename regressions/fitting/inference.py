"""Standard errors, intervals and influence of a linear or linearised fit, from statsmodels."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit
from statsmodels.regression.linear_model import OLS, RegressionResults
from statsmodels.stats.outliers_influence import OLSInfluence
from statsmodels.stats.sandwich_covariance import cov_cluster

from regressions.fitted_models import COVERAGE
from regressions.fitting.training import Linearised
from regressions.scores import Coefficient
from regressions.ship_arrays import Array

_UNDETERMINED_SD = 100.0
_MOST_NAMED = 5


@dataclass(frozen=True)
class FitStatistics:
    coefficients: dict[str, Coefficient]
    influence: Array  # Cook's distance of each training ship


def most_influential(influence: Array) -> list[int]:
    """The few ships whose Cook's distance is above the customary 4/n, greatest first."""
    return [i for i in np.argsort(-influence)[:_MOST_NAMED].tolist() if influence[i] > 4 / len(influence)]


def fit_statistics(linearised: Linearised) -> FitStatistics:
    """Each penalty enters as one more observation, so that the standard errors allow for it."""
    problem = linearised.problem
    used, width = problem.weights > 0, problem.x.shape[1]
    root, pull = np.sqrt(problem.weights[used]), np.sqrt(problem.penalty * np.ones(width))
    x = np.vstack([problem.x[used] * root[:, None], np.diag(pull)[pull > 0]])
    y = np.concatenate([problem.y[used] * root, np.zeros(np.count_nonzero(pull))])
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # a fit with no degrees of freedom is reported as such, below
        results = OLS(y, x).fit()
        contrasts = linearised.contrasts
        sds = np.sqrt(np.diag(np.atleast_2d(results.cov_params(r_matrix=contrasts))))
        freedom = results.df_resid
        sisters = None if linearised.sisters is None else linearised.sisters[used]
        if sisters is not None and 1 < (groups := len(np.unique(sisters))) < len(sisters):
            clustered = contrasts @ _clustered(results, sisters) @ contrasts.T
            # With few groups the cluster-robust error is too small, so the ordinary one is the least.
            sds, freedom = np.fmax(sds, np.sqrt(np.diag(clustered))), min(freedom, groups - 1)
        halves = sds * stdtrit(freedom, (1 + COVERAGE) / 2)
        distances = np.nan_to_num(OLSInfluence(results).cooks_distance[0][: used.sum()], posinf=0)
    # A combination that neither the ships nor the penalties determine has no standard error.
    estimable = np.isclose(contrasts @ np.linalg.pinv(x.T @ x, 1e-12) @ (x.T @ x), contrasts, atol=1e-4).all(
        1
    )

    coefficients = {}
    for i, (name, value) in enumerate(zip(linearised.names, linearised.values, strict=True)):
        half = float(halves[i])
        if not (estimable[i] and half < _UNDETERMINED_SD):
            coefficients[name] = Coefficient(name, value, state="undetermined")
        elif linearised.logged[i]:
            low, high = sorted((value * np.exp([-half, half])).tolist())
            coefficients[name] = Coefficient(name, value, None, float(abs(value) * sds[i]), low, high)
        else:
            coefficients[name] = Coefficient(name, value, None, float(sds[i]), value - half, value + half)
    return FitStatistics(coefficients, np.bincount(linearised.rows[used], distances))


def _clustered(results: RegressionResults, sisters: Array) -> Array:
    """The covariance when the errors of sisters are not independent. The rows after theirs are penalties."""
    ships, penalties = np.split(results.model.exog, [len(sisters)])
    inverse, scores = results.normalized_cov_params, ships * results.resid[: len(sisters), None]
    group = np.unique(sisters, return_inverse=True)[1]
    # statsmodels' correction for small samples, with the ships' own degrees of freedom.
    correction = (group.max() + 1) / group.max() * (len(sisters) - 1) / max(results.df_resid, 1)
    of_ships = correction * cov_cluster((scores, inverse), group, use_correction=False)
    return of_ships + results.scale * inverse @ penalties.T @ penalties @ inverse
