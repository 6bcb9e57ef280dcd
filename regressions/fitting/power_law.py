"""The power laws of one ship type: plain, robust, and moved toward similar ships."""

import numpy as np

from regressions import model_ids
from regressions.fitting.folds import stratified_sample
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.training import Linearised, ModelFit, TrainingSet
from regressions.ship_arrays import Array, chunks
from regressions.simple_models import Model, PowerLaw, SimilarShips

FEWEST_SHIPS = 5  # four coefficients, and one ship to leave out
_MOST_PARENTS = 300


def fit_power_laws(training: TrainingSet) -> dict[str, ModelFit[Model]]:
    x, y = PowerLaw.design(training.inputs), training.log_target
    if training.independent < FEWEST_SHIPS or np.isnan(x).any():
        return {}
    plain = LeastSquares(x, y, training.basis_weights)
    robust = _fit(*training.solve_robustly(LeastSquares(x, y, training.weights)), training)
    return {
        model_ids.POWER_LAW: _fit(plain, training.solve(plain), training),
        model_ids.ROBUST_POWER_LAW: robust,
        model_ids.SIMILAR_SHIPS: _similar_ships(robust, training),
    }


def fit_cubic_number(training: TrainingSet) -> ModelFit[Model] | None:
    """Weight in proportion to L·B·D: one factor, which one ship is enough for."""
    log_box = training.inputs.at("all").logs[:, :3].sum(1)
    rows = ~np.isnan(log_box)
    if not rows.any():
        return None
    problem = LeastSquares(
        np.ones((rows.sum(), 1)), (training.log_target - log_box)[rows], training.weights[rows]
    )
    cross_validated = np.full(len(training), np.nan)
    if len(np.unique(training.sisters[rows])) > 1:
        cross_validated[rows] = log_box[rows] + problem.leave_sisters_out(training.sisters[rows])
    return ModelFit(PowerLaw(np.array([training.solve(problem)[0], 1, 1, 1])), cross_validated)


def linearised_power_law(
    problem: LeastSquares, labels: list[str], solution: Array | None = None, sisters: Array | None = None
) -> Linearised:
    """The first coefficient is the logarithm of the factor, and the others are exponents."""
    log_factor, *exponents = (problem.solve() if solution is None else solution).tolist()
    values = [float(np.exp(np.clip(log_factor, -600, 600))), *exponents]
    logged = [True, *[False] * len(exponents)]
    return Linearised(
        problem, np.arange(len(problem.y)), labels, np.eye(len(labels)), values, logged, sisters
    )


def _fit(problem: LeastSquares, solution: Array, training: TrainingSet) -> ModelFit[PowerLaw]:
    linearised = linearised_power_law(problem, list("kabc"), solution, training.sisters)
    return ModelFit(PowerLaw(solution), problem.leave_sisters_out(training.sisters), linearised=linearised)


def _similar_ships(law: ModelFit[PowerLaw], training: TrainingSet) -> ModelFit[SimilarShips]:
    hulls, sisters = training.inputs.at("all").logs[:, :3], training.sisters
    parents = stratified_sample(training.inputs.ships.types, sisters, _MOST_PARENTS)
    residuals = training.log_target - law.model.predict(training.inputs)
    model = SimilarShips(law.model, hulls[parents], residuals[parents], training.weights[parents])
    cross_validated = law.cross_validated.copy()
    for rows in chunks(np.arange(len(training))):
        cross_validated[rows] += model.correction(hulls[rows], sisters[rows, None] != sisters[parents])
    return ModelFit(model, cross_validated)
