"""Fit every candidate model of one target on a set of ships."""

from dataclasses import dataclass, field

import numpy as np

from regressions import model_ids
from regressions.built_up_centres import summed_centre
from regressions.fitting import gaussian_process
from regressions.fitting.centres import DIMENSIONS, fit_built_up, fit_ratio
from regressions.fitting.formula_refit import fit_formulas
from regressions.fitting.power_law import fit_cubic_number, fit_power_laws
from regressions.fitting.training import Linearised, ModelFit, TrainingSet
from regressions.formula_sums import GROUP_WEIGHTS
from regressions.formulas.declaration import LIGHTSHIP
from regressions.settings import Settings
from regressions.ship_arrays import Array
from regressions.simple_models import ByType, Model
from warehouse.ship_types import SHIP_TYPES


@dataclass
class Candidates:
    """Arrays here have one entry for each training ship, and NaN where a model gives no value for it."""

    training: TrainingSet
    pooled: dict[str, Model] = field(default_factory=dict)
    by_type: dict[str, dict[str, Model]] = field(default_factory=dict)  # by model, then type
    errors: dict[str, Array] = field(default_factory=dict)  # log errors, each ship and its sisters left out
    error_sds: dict[str, Array] = field(default_factory=dict)
    half_widths: dict[str, float | None] = field(
        default_factory=dict
    )  # of the models that calculate their own
    # By model and type, with the training rows that the fit was given.
    linearised: dict[tuple[str, str], tuple[Linearised, Array]] = field(default_factory=dict)

    @property
    def models(self) -> dict[str, Model]:
        return {**self.pooled, **{model: ByType(by_type) for model, by_type in self.by_type.items()}}

    def add(self, model: str, fit: ModelFit[Model], rows: Array, ship_type: str | None = None) -> None:
        if ship_type is None:
            self.pooled[model] = fit.model
        else:
            self.by_type.setdefault(model, {})[ship_type] = fit.model
        if model not in self.errors:
            self.errors[model] = np.full(len(self.training), np.nan)
        self.errors[model][rows] = fit.cross_validated - np.log(
            self.training.inputs.ships.values[self.training.target][rows]
        )
        if fit.cross_validated_sd is not None:
            self.error_sds[model] = np.full(len(self.training), np.nan)
            self.error_sds[model][rows] = fit.cross_validated_sd
        if fit.linearised and ship_type:
            self.linearised[model, ship_type] = fit.linearised, rows


def fit_candidates(training: TrainingSet, settings: Settings) -> Candidates:
    ships, candidates = training.inputs.ships, Candidates(training)
    measured = ships.knows(training.target)
    if training.target == LIGHTSHIP:
        _add_processes(candidates, np.flatnonzero(measured))
        informative = np.any([measured, *(ships.knows(group) for group in GROUP_WEIGHTS)], axis=0)
    else:
        _add_built_up(candidates, measured)
        _add_ratios(candidates, measured)
        informative = measured
    rows_of = {
        ship_type: np.flatnonzero(informative & (ships.types == ship_type)) for ship_type in SHIP_TYPES
    }
    by_type = {ship_type: training.take(rows) for ship_type, rows in rows_of.items()}
    for sum_id, ship_type, stages in fit_formulas(by_type, settings):
        for stage, fit in stages.items():
            candidates.add(model_ids.staged(sum_id, stage), fit, rows_of[ship_type], ship_type)
    for ship_type, rows in rows_of.items():
        if not len(rows):
            continue
        with_target = by_type[ship_type] if measured[rows].all() else by_type[ship_type].take(measured[rows])
        laws = fit_power_laws(with_target)
        if training.target == LIGHTSHIP and (cubic := fit_cubic_number(with_target)):
            laws[model_ids.CUBIC_NUMBER] = cubic
        for model, law in laws.items():
            candidates.add(model, law, rows[measured[rows]], ship_type)
    return candidates


def _add_processes(candidates: Candidates, rows: Array) -> None:
    training = candidates.training.take(rows)
    if training.independent < gaussian_process.FEWEST_SHIPS or not training.inputs.imputer.shapes:
        return
    for level, model in model_ids.PROCESS.items():
        candidates.add(model, gaussian_process.fit_process(training, level), rows)
    candidates.add(model_ids.POOLED_LINEAR, gaussian_process.fit_process(training, "all", smooth=False), rows)


def _add_built_up(candidates: Candidates, measured: Array) -> None:
    training = candidates.training
    sized = np.any([training.inputs.ships.knows(name) for name in DIMENSIONS[training.target]], axis=0)
    rows = np.flatnonzero(measured & sized)
    rows = rows[np.isfinite(summed_centre(training.target, training.inputs.take(rows))[0])]
    if len(rows):
        fit, candidates.half_widths[model_ids.BUILT_UP] = fit_built_up(training.take(rows))
        candidates.add(model_ids.BUILT_UP, fit, rows)


def _add_ratios(candidates: Candidates, measured: Array) -> None:
    training = candidates.training
    for dimension in DIMENSIONS[training.target]:
        rows = np.flatnonzero(measured & training.inputs.ships.knows(dimension))
        if len(rows):
            model, fit = model_ids.RATIOS[dimension], fit_ratio(training.take(rows), dimension)
            candidates.add(model, fit.related, rows)
            candidates.pooled[model_ids.staged(model, model_ids.BORROWED)] = fit.borrowed
            candidates.half_widths[model] = fit.half_width
