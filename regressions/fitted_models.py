"""A calibration: the fitted models, and which of them is used for each type and level of input."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from regressions import model_ids
from regressions.formula_sums import FormulaModel, formula_sums
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.gaussian_process import GaussianProcess
from regressions.imputation import EMPTY_IMPUTER, LEVELS, Imputer, ModelInputs
from regressions.ship_arrays import Array, ShipArrays, by_value
from regressions.simple_models import ByType, CentreRatio, Model
from warehouse.ship_types import SHIP_TYPES

TARGETS = (LIGHTSHIP, KG, LCG)
COVERAGE = 0.9

# own: fitted on ships of the type. related: on its family only. unrelated: on other families only.
# published: a formula as it was published.
Evidence = Literal["own", "related", "unrelated", "published"]


@dataclass(frozen=True)
class ModelChoice:
    """A model that may give the estimate, and how its interval is calculated."""

    model: str
    members: list[str]  # the models whose logarithms are averaged; one, except in a blend
    evidence: Evidence
    ships: int  # built ships of the type that it is based on
    half_width: float | None = None  # of the log interval, in units of the spread; None gives no interval
    spread: str | None = None  # the model whose standard deviation is the spread; None for a constant one


@dataclass(frozen=True)
class PredictionArrays:
    value: Array
    low: Array
    high: Array
    choice: Array  # index into `choices`; -1 where no model applies
    choices: list[ModelChoice]


@dataclass(frozen=True)
class TargetModels:
    models: dict[str, Model]
    # By level of input and type. The first choice that gives a value for a ship is used.
    choices: dict[str, dict[str, list[ModelChoice]]]

    def predict(self, inputs: ModelInputs) -> PredictionArrays:
        log_value, half_width = np.full((2, len(inputs)), np.nan)
        chosen = np.full(len(inputs), -1)
        used: list[ModelChoice] = []
        for level, of_level in by_value(inputs.levels()):
            waiting = [
                (self.choices[level].get(ship_type, []), of_level[within])
                for ship_type, within in by_value(inputs.ships.types[of_level])
            ]
            while waiting := [(choices, rows) for choices, rows in waiting if choices and len(rows)]:
                # The types that share a model are predicted together, which is quicker.
                together: dict[tuple[object, ...], list[tuple[ModelChoice, Array]]] = {}
                for (choice, *_), rows in waiting:
                    key = (*choice.members, choice.half_width, choice.spread)
                    together.setdefault(key, []).append((choice, rows))
                for alike in together.values():
                    rows = np.concatenate([of_type for _, of_type in alike])
                    log_value[rows], half_width[rows] = self._predict(alike[0][0], inputs.take(rows))
                    for choice, of_type in alike:
                        chosen[of_type[np.isfinite(log_value[of_type])]] = len(used)
                        used.append(choice)
                waiting = [(choices[1:], rows[chosen[rows] < 0]) for choices, rows in waiting]
        value, low, high = np.exp([log_value, log_value - half_width, log_value + half_width])
        return PredictionArrays(value, low, high, chosen, used)

    def split(self, choice: ModelChoice, inputs: ModelInputs) -> tuple[Array, Array]:
        """The log prediction in two parts: the fleet's trend, and what the nearest ships add to it."""
        members = [self.models[member] for member in choice.members]
        whole = np.mean([member.predict(inputs) for member in members], axis=0)
        trends = [m.trend(inputs) if isinstance(m, GaussianProcess) else m.predict(inputs) for m in members]
        trend = np.mean(trends, axis=0)
        return trend, whole - trend

    def likeness(self, choice: ModelChoice, inputs: ModelInputs, others: ModelInputs) -> Array:
        """Design by other ship: how near the model takes them to be, from 0 to 1."""
        first = self.models[choice.members[0]]
        if isinstance(first, GaussianProcess):
            return first.likeness(inputs, others)
        return np.zeros((len(inputs), len(others)))

    def formula(self, model: str, ship_type: str) -> FormulaModel | None:
        by_type = self.models.get(model)
        found = by_type.models.get(ship_type) if isinstance(by_type, ByType) else None
        return found if isinstance(found, FormulaModel) else None

    def _predict(self, choice: ModelChoice, inputs: ModelInputs) -> tuple[Array, Array | float]:
        log_value = np.mean([self.models[member].predict(inputs) for member in choice.members], axis=0)
        spread = self.models.get(choice.spread or "")
        sd = spread.log_sd(inputs) if isinstance(spread, GaussianProcess | CentreRatio) else 1.0
        return log_value, np.nan if choice.half_width is None else choice.half_width * sd


@dataclass(frozen=True)
class FittedModels:
    particulars: Imputer
    targets: dict[str, TargetModels]
    ranges: dict[
        str, dict[str, list[float]]
    ]  # by type and quantity: minimum and maximum of the reference ships

    def inputs(self, ships: ShipArrays) -> ModelInputs:
        return ModelInputs(ships, self.particulars)


def published_choices(target: str, ship_type: str, ships: int = 0) -> list[ModelChoice]:
    models = [
        model_ids.staged(formula_sum.id, model_ids.PUBLISHED)
        for formula_sum in formula_sums(target, ship_type)
        if not any(part.formula.definition for part in formula_sum.published.parts)  # no own formula
    ]
    return [ModelChoice(model, [model], "published", ships) for model in models]


class _AsGiven(FormulaModel):
    """With no fleet to propose a block coefficient, a formula uses the one that the design gives."""

    def predict(self, inputs: ModelInputs) -> Array:
        return np.log(self.value(inputs.at("all").own_values))


def uncalibrated() -> FittedModels:
    """The published formulas alone, for a database without ships."""
    targets = {}
    for target in TARGETS:
        models: dict[str, ByType] = {}
        for ship_type in SHIP_TYPES:
            for formula_sum in formula_sums(target, ship_type):
                model = model_ids.staged(formula_sum.id, model_ids.PUBLISHED)
                models.setdefault(model, ByType({})).models[ship_type] = _AsGiven(formula_sum.published.parts)
        choices = {ship_type: published_choices(target, ship_type) for ship_type in SHIP_TYPES}
        targets[target] = TargetModels(dict(models), dict.fromkeys(LEVELS, choices))
    return FittedModels(EMPTY_IMPUTER, targets, {})


def range_quantities(values: dict[str, Array]) -> dict[str, Array]:
    """The quantities in which a design is checked against the range of the fleet."""
    sizes = ("lpp_m", "beam_m", "depth_m", "draught_m", "deadweight_t", "power_kw", "gross_tonnage")
    return {
        **{name: values[name] for name in (*sizes, "cargo_volume_m3", "teu", "bollard_pull_t")},
        "L/B": values["lpp_m"] / values["beam_m"],
        "B/D": values["beam_m"] / values["depth_m"],
    }
