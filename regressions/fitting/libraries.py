"""The coefficients that a calibration stores, from statsmodels and scikit-learn.

The fits inside the folds solve the same problems with `LeastSquares`, which is many times quicker.
"""

import warnings
from dataclasses import replace

import numpy as np
from sklearn.linear_model import Ridge
from statsmodels.regression.linear_model import WLS
from statsmodels.robust.norms import HuberT
from statsmodels.robust.robust_linear_model import RLM

from regressions.fitting.least_squares import HUBER_T, JITTER, LeastSquares
from regressions.ship_arrays import Array


def library_solution(problem: LeastSquares) -> Array:
    """By scikit-learn's Ridge if a coefficient has a penalty, and otherwise by statsmodels' WLS."""
    if not np.any(problem.penalty):
        return WLS(problem.y, problem.x, problem.weights, hasconst=False).fit().params
    # Ridge has one penalty for all coefficients, so each column is scaled to make its own equal to one.
    scales = 1 / np.sqrt(problem.penalty + JITTER)
    ridge = Ridge(1.0, fit_intercept=False, solver="svd")
    return ridge.fit(problem.x * scales, problem.y, problem.weights).coef_ * scales


def huber_fit(problem: LeastSquares) -> tuple[LeastSquares, Array]:
    """The problem with the weights of statsmodels' RLM, and RLM's coefficients."""
    root = np.sqrt(problem.weights)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter(
            "ignore"
        )  # ships that lie exactly on a law give no scale, and keep their weights
        model = RLM(problem.y * root, problem.x * root[:, None], HuberT(HUBER_T))
        fit = model.fit(conv="coefs", tol=1e-6)
    return replace(problem, weights=problem.weights * getattr(model, "weights", 1.0)), fit.params
