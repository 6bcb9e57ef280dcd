"""A calibration: the fitted models, and which of them answers for each type and level of input."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from regressions import names
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.models import ByType, CentreRatio, Model
from regressions.particulars import LEVELS, NO_PARTICULARS, Inputs, Particulars
from regressions.process import Process
from regressions.recipes import FormulaModel, recipes
from regressions.ships import Array, Ships, by_value
from warehouse.ship_types import SHIP_TYPES

TARGETS = (LIGHTSHIP, KG, LCG)
COVERAGE = 0.9

# own: fitted on ships of the type. related: on its family only. unrelated: on other families only.
# published: a formula as it was published.
Evidence = Literal["own", "related", "unrelated", "published"]


@dataclass(frozen=True)
class Choice:
    """A model that may answer, and how its interval is made."""

    model: str
    members: list[str]  # the models whose logarithms are averaged; one, except in a blend
    evidence: Evidence
    ships: int  # built ships of the type behind it
    half_width: float | None = None  # of the log interval, in units of the spread; None gives no interval
    spread: str | None = None  # the model whose standard deviation is the spread; None for a constant one


@dataclass(frozen=True)
class Forecast:
    value: Array
    low: Array
    high: Array
    choice: Array  # index into `choices`; -1 where no model applies
    choices: list[Choice]


@dataclass(frozen=True)
class TargetModels:
    models: dict[str, Model]
    # By level of input and type. The first choice that can work with a ship's particulars answers.
    choices: dict[str, dict[str, list[Choice]]]

    def forecast(self, inputs: Inputs) -> Forecast:
        log_value, half_width = np.full((2, len(inputs)), np.nan)
        chosen = np.full(len(inputs), -1)
        used: list[Choice] = []
        for level, of_level in by_value(inputs.levels()):
            for ship_type, within in by_value(inputs.ships.types[of_level]):
                rows = of_level[within]
                for choice in self.choices[level].get(ship_type, []):
                    log_value[rows], half_width[rows] = self._answer(choice, inputs.take(rows))
                    chosen[rows[np.isfinite(log_value[rows])]] = len(used)
                    used.append(choice)
                    rows = rows[chosen[rows] < 0]
                    if not len(rows):
                        break
        value, low, high = np.exp([log_value, log_value - half_width, log_value + half_width])
        return Forecast(value, low, high, chosen, used)

    def formula(self, model: str, ship_type: str) -> FormulaModel | None:
        by_type = self.models.get(model)
        found = by_type.models.get(ship_type) if isinstance(by_type, ByType) else None
        return found if isinstance(found, FormulaModel) else None

    def _answer(self, choice: Choice, inputs: Inputs) -> tuple[Array, Array | float]:
        log_value = np.mean([self.models[member].predict(inputs) for member in choice.members], axis=0)
        spread = self.models.get(choice.spread or "")
        sd = spread.log_sd(inputs) if isinstance(spread, Process | CentreRatio) else 1.0
        return log_value, np.nan if choice.half_width is None else choice.half_width * sd


@dataclass(frozen=True)
class Calibrated:
    particulars: Particulars
    targets: dict[str, TargetModels]
    ranges: dict[str, dict[str, list[float]]]  # by type and quantity: least and most among its weighed ships

    def inputs(self, ships: Ships) -> Inputs:
        return Inputs(ships, self.particulars)


def published_choices(target: str, ship_type: str, ships: int = 0) -> list[Choice]:
    models = [names.staged(recipe.id, names.PUBLISHED) for recipe in recipes(target, ship_type)]
    return [Choice(model, [model], "published", ships) for model in models]


class _AsGiven(FormulaModel):
    """With no fleet to suggest a block coefficient, a formula takes the design's own."""

    def predict(self, inputs: Inputs) -> Array:
        return np.log(self.value(inputs.at("all").own_values))


def uncalibrated() -> Calibrated:
    """The published formulas alone, for a database without ships."""
    targets = {}
    for target in TARGETS:
        models: dict[str, ByType] = {}
        for ship_type in SHIP_TYPES:
            for recipe in recipes(target, ship_type):
                model = names.staged(recipe.id, names.PUBLISHED)
                models.setdefault(model, ByType({})).models[ship_type] = _AsGiven(recipe.published.parts)
        choices = {ship_type: published_choices(target, ship_type) for ship_type in SHIP_TYPES}
        targets[target] = TargetModels(dict(models), dict.fromkeys(LEVELS, choices))
    return Calibrated(NO_PARTICULARS, targets, {})


def range_quantities(values: dict[str, Array]) -> dict[str, Array]:
    """The quantities in which a design is checked against the span of the fleet."""
    sizes = ("lpp_m", "beam_m", "depth_m", "draught_m", "deadweight_t", "power_kw", "gross_tonnage")
    return {
        **{name: values[name] for name in (*sizes, "cargo_volume_m3", "teu", "bollard_pull_t")},
        "L/B": values["lpp_m"] / values["beam_m"],
        "B/D": values["beam_m"] / values["depth_m"],
    }
