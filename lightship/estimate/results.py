"""An estimate of one design."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from lightship.calibration import Calibration
from regressions import model_ids
from regressions.calibrated_formula import CalibratedFormula
from regressions.fitted_models import COVERAGE, FittedModels
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.imputation import MAIN_DIMENSIONS
from regressions.scores import Score
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES

if TYPE_CHECKING:
    from lightship.estimate.parent_results import ParentScaling

KEYS = {LIGHTSHIP: "lightship_t", KG: "kg_m", LCG: "lcg_m"}  # of an estimate, by the field that it estimates
LABELS = {LIGHTSHIP: "Lightship weight", KG: "KG", LCG: "LCG"}
_STANDS_FOR = {"loa_m": "lpp_m", "upper_depth_m": "depth_m"}
# The particulars that a design must give for each score to describe it.
_SCORED_WITH = {
    model_ids.DEFAULT: {*MAIN_DIMENSIONS, "draught_m", "power_kw", "gross_tonnage", "year_built"},
    model_ids.WITH_LESS["early"]: {*MAIN_DIMENSIONS, "draught_m", "deadweight_t", "power_kw"},
    model_ids.WITH_LESS["dimensions"]: set(MAIN_DIMENSIONS),
}
# With less, any of these tells about as much of the size as the capacity does.
_SIZES = {"lpp_m", *(kind.capacity for kind in SHIP_TYPES.values())}
_TEXTS: dict[int, tuple[Message, str]] = {}  # holding the message keeps its id from being used again
_MOST_TEXTS = 4096


def _logit(probability: float) -> float:
    return math.log(probability / (1 - probability))


def _text(warning: Message) -> str:
    """The rows of a table share most of their warnings, so each is worded once.

    They are found by identity, since hashing a message takes almost as long as wording it.
    """
    if (known := _TEXTS.get(id(warning))) is None:
        if len(_TEXTS) >= _MOST_TEXTS:
            _TEXTS.clear()
        known = _TEXTS[id(warning)] = warning, str(warning)
    return known[1]


@lru_cache(maxsize=256)
def _score(calibration: Calibration, target: str, scope: str, model: str) -> Score | None:
    """Remembered, because the rows of a table ask for the same few."""
    return calibration.report.score(target, scope, model)


@dataclass(frozen=True, slots=True)
class Prediction:
    """A figure without margin. `low` to `high` is its 90 % interval, where there are enough ships for one."""

    value: float | None
    low: float | None
    high: float | None
    model: str
    ships: int  # built ships of the type behind the model
    evidence: str  # parent, own, related, unrelated, published or none
    validity: str  # inside, outside or unknown: the design against the ships behind the model
    notes: tuple[Message, ...]  # the warnings on this figure

    def to_dict(self) -> dict[str, Any]:
        return {
            "value": self.value,
            "low": self.low,
            "high": self.high,
            "model": self.model,
            "ships": self.ships,
            "evidence": self.evidence,
            "validity": self.validity,
        }

    def no_narrower_than(self, other: "Prediction") -> "Prediction":
        """With the wider of the two intervals, as a share of the value."""
        if not (self.value and self.high and other.value and other.high):
            return self
        factor = max(self.high / self.value, other.high / other.value)
        return replace(self, low=self.value / factor, high=self.value * factor)

    def chance_above(self, limit: float) -> float | None:
        """The probability of a larger value. Log errors have heavy tails, so they are taken as logistic."""
        if self.value is None or self.high is None:
            return None
        if limit <= 0:
            return 1.0
        return 0.5 - 0.5 * math.tanh(math.log(limit / self.value) / self._scale(self.value, self.high) / 2)

    def margin_pct(self, confidence_pct: float) -> float | None:
        """The margin on the value that the true figure stays under with this confidence."""
        if not 50 <= confidence_pct <= 99:
            raise InputError(
                Message(
                    "confidence_out_of_range",
                    "A confidence of {confidence_pct:g} % is not supported.",
                    confidence_pct=confidence_pct,
                    fix=Message("give_confidence", "Give a value from 50 to 99."),
                )
            )
        if self.value is None or self.high is None:
            return None
        return 100 * math.expm1(self._scale(self.value, self.high) * _logit(confidence_pct / 100))

    @staticmethod
    def _scale(value: float, high: float) -> float:
        return max(math.log(high / value), 1e-9) / _logit((1 + COVERAGE) / 2)


@dataclass(frozen=True, slots=True)
class Estimate:
    """Weight and centres of a design, with the proposed particulars and the warnings."""

    given: Ship
    lightship_t: Prediction
    kg_m: Prediction
    lcg_m: Prediction
    proposed: Mapping[str, float]  # particulars that were not given, as the fleet suggests them
    level: str  # which of the particulars the weight model used
    warnings: list[Message]
    calibration: Calibration | None  # None where the database has no ships
    models: FittedModels
    assumed: tuple[str, ...] = ()  # given particulars that are only guesses
    parent: "ParentScaling | None" = (
        None  # with one, `given` also has the particulars that are taken from her
    )
    of_fleet: Mapping[str, Prediction] | None = None  # read it as `fleet`

    @property
    def name(self) -> str:
        return str(self.given.get("name") or "")

    @property
    def ship_type(self) -> str:
        return str(self.given["ship_type"])

    @property
    def particulars(self) -> Ship:
        return {**self.given, **self.proposed}

    @property
    def predictions(self) -> dict[str, Prediction]:
        """By the ship field that each estimates."""
        return {target: getattr(self, key) for target, key in KEYS.items()}

    @property
    def fleet(self) -> Mapping[str, Prediction]:
        """What the fleet alone predicts, by target. Beside a parent, it is a cross-check."""
        return self.of_fleet or self.predictions

    def accuracy(self, target: str = LIGHTSHIP) -> Score | None:
        """The one error that is quoted for this figure, wherever it is shown.

        For a weight from a parent, it is the error on pairs of built ships that are about as far apart.
        """
        if self.parent and getattr(self, KEYS[target]).evidence == "parent":
            return self.parent.score if target == LIGHTSHIP else None
        return self._fleet_accuracy(target)

    def method_score(self, target: str, model: str) -> Score | None:
        """A method's error for this type. The method that gives the fleet's estimate has the estimate's."""
        if self.calibration and not self.calibration.holds_for(model):
            return None
        fitted = self.models.targets[target].formula(model, self.ship_type)
        stage = (
            fitted.stage if isinstance(fitted, CalibratedFormula) else ""
        )  # that a calibrated one stands for
        if self.fleet[target].model in (model, model_ids.staged(model_ids.split_stage(model)[0], stage)):
            return self._fleet_accuracy(target)
        return _score(self.calibration, target, self.ship_type, model) if self.calibration else None

    @property
    def scored_as(self) -> str | None:
        """The validation that knew no more of each ship than this design gives. None if it gives no size."""
        given = self.given.keys() - {*self.assumed, *(self.parent.inherited if self.parent else ())}
        known = given | {stood_for for name, stood_for in _STANDS_FOR.items() if name in given}
        for model, needed in _SCORED_WITH.items():
            if known >= needed:
                return model
        return model_ids.WITH_LESS["capacity"] if known & _SIZES else None

    def _fleet_accuracy(self, target: str) -> Score | None:
        model = self.scored_as if target == LIGHTSHIP else self.fleet[target].model
        return _score(self.calibration, target, self.ship_type, model) if self.calibration and model else None

    def best_stage(self, target: str, sum_id: str) -> str | None:
        """The model that is offered as a formula sum's calibration.

        An older calibration has chosen none, so it is the stage with the lower cross-validated error.
        """
        stages = (model_ids.SCALED, model_ids.REFITTED, model_ids.CALIBRATED)
        fitted = [model_ids.staged(sum_id, stage) for stage in stages]
        fitted = [model for model in fitted if self.models.targets[target].formula(model, self.ship_type)]
        if self.calibration is None or not fitted or not self.calibration.holds_for(sum_id):
            return None
        if fitted[-1].endswith(model_ids.CALIBRATED):
            return fitted[-1]
        report, settings = self.calibration.report, self.calibration.settings
        if any(name.partition(".")[0] in sum_id.split("+") for name in [*settings.fixed, *settings.free]):
            return fitted[-1]  # the user has said how it is to be refitted
        scores = {model: report.score(target, self.ship_type, model) for model in fitted}
        return min(scores, key=lambda model: getattr(scores[model], "error_pct", math.inf))

    def _fleet_dict(self) -> dict[str, Any]:
        return {KEYS[target]: one.to_dict() for target, one in self.fleet.items()}

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "ship_type": self.ship_type,
            "lightship_t": self.lightship_t.to_dict(),
            "kg_m": self.kg_m.to_dict(),
            "lcg_m": self.lcg_m.to_dict(),
            "itemised": None,
            "parent": self.parent and self.parent.to_dict() | {"fleet": self._fleet_dict()},
            "proposed": dict(self.proposed),
            "calibration": self.calibration and self.calibration.id,
            "warnings": [_text(warning) for warning in self.warnings],
            "warning_codes": [warning.code for warning in self.warnings],
        }
