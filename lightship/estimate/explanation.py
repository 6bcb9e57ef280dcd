"""Why an estimated weight is what it is.

A typical ship of the type is changed into the design, one thing at a time, and each of those ships is
predicted by the model that gave the estimate. So the steps hold for any model, and end at the estimate.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from lightship.estimate.results import Estimate
from lightship.estimate.steps import Step, Working
from lightship.formatting import amount
from regressions.fitted_models import ModelChoice
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import MAIN_DIMENSIONS, ModelInputs
from regressions.ship_arrays import Array, ShipArrays
from warehouse.fields import FIELDS, Ship
from warehouse.frames import ship_frame
from warehouse.messages import Message, Term, Text
from warehouse.ship_types import FEATURES, SHIP_TYPES

_MATTERS = 0.005  # a particular that changes the weight by less has no step of its own
_NOTHING = 1e-9  # of a log weight: only the error of the arithmetic
_MOST_NAMED, _MOST_TRIED = 4, 100
_MOST_SAMPLED, _SIZES_PER_DEGREE, _HIGHEST_DEGREE = 50, 8, 3  # of the curve through a type's ships
_LEAST_LIKENESS = 0.05  # as a share of the nearest ship's

_Trend = Callable[[ModelInputs], Array]  # the log weight without the step of the nearest ships


class NearShip(NamedTuple):
    name: str
    ship_type: str
    lightship_t: float
    above_trend_pct: float  # her weight, against what the other steps would give for her


@dataclass(frozen=True)
class Explanation:
    basis: Literal["fleet", "parent"]
    steps: list[Step]  # of the weight
    nearest_ships: list[NearShip]  # nearest first; none if the model does not use any


class _Stage(NamedTuple):
    """One ship on the way from the typical one to the design."""

    kind: str
    key: str  # the feature or the field that it adds
    ship: Ship


def explain(estimate: Estimate, fleet: pl.DataFrame) -> Explanation | None:
    """None without a weight, or if the fleet is too small to have a typical ship. `fleet` is today's."""
    parent = estimate.parent
    if parent and estimate.lightship_t.evidence == "parent":
        return Explanation("parent", parent.steps_of(LIGHTSHIP), [])
    if estimate.fleet[LIGHTSHIP].value is None:
        return None
    ends = _inputs(estimate, ship_frame([{"ship_type": estimate.ship_type}, estimate.given]))
    choice, stages = _choice(estimate), list(_stages(estimate, _hull(ends, 0), _hull(ends, 1)))
    if not stages:
        return None
    inputs = _inputs(estimate, ship_frame([stage.ship for stage in stages]))
    weighed = _weighed_ships(estimate, fleet)
    trend_of = _trend_of_type(estimate, choice, weighed)
    trend = trend_of(inputs)
    if not np.isfinite(trend[[0, -1]]).all():
        return None
    working = _steps(estimate, stages, trend.tolist(), inputs)
    nearest: list[NearShip] = []
    factor = (estimate.fleet[LIGHTSHIP].value or 0) / working.figures[LIGHTSHIP]
    if abs(math.log(factor)) > _NOTHING:
        nearest = _nearest(estimate, choice, ends.take(np.array([1])), weighed, trend_of)
        working.multiply(LIGHTSHIP, "nearest", "Nearest ships", factor, _named(nearest))
    for step in parent.steps_of(LIGHTSHIP)[1:] if parent else ():  # the differences from a parent not weighed
        working.add(LIGHTSHIP, step.kind, step.label, step.change)
    return Explanation("fleet", working.steps, nearest)


def _inputs(estimate: Estimate, ships: pl.DataFrame) -> ModelInputs:
    return estimate.models.inputs(ShipArrays.from_frame(ships))


def _choice(estimate: Estimate) -> ModelChoice:
    choices = estimate.models.targets[LIGHTSHIP].choices[estimate.level][estimate.ship_type]
    return next(one for one in choices if one.model == estimate.fleet[LIGHTSHIP].model)


def _weighed_ships(estimate: Estimate, fleet: pl.DataFrame) -> pl.DataFrame:
    """Those that the calibration was made on."""
    if (calibration := estimate.calibration) is None:
        return fleet.clear()
    if calibration.ships_changed:
        fleet = calibration.store.calibration_ships(calibration.id)
    return calibration.settings.select(fleet).filter(pl.col(LIGHTSHIP).is_not_null())


def _trend_of_type(estimate: Estimate, choice: ModelChoice, weighed: pl.DataFrame) -> _Trend:
    """The model's trend, with what its correction toward similar ships gives all ships of this type and size.

    Otherwise the size step of every large tanker would be a fifth too heavy, and her nearest ships would take
    that off again.
    """
    split = partial(estimate.models.targets[LIGHTSHIP].split, choice)
    ships = weighed.filter(ship_type=estimate.ship_type).sort(LIGHTSHIP, "ship_id")
    if ships.is_empty():
        return lambda inputs: split(inputs)[0]
    sample = _inputs(estimate, ships.gather_every(math.ceil(ships.height / _MOST_SAMPLED)))
    sizes, corrections = _log_size(sample), np.nan_to_num(split(sample)[1])
    degree = min(len(np.unique(sizes.round(2))) // _SIZES_PER_DEGREE, _HIGHEST_DEGREE)
    curve = np.polyfit(sizes - sizes.mean(), corrections, degree)

    def trend(inputs: ModelInputs) -> Array:
        within = _log_size(inputs).clip(sizes.min(), sizes.max())
        return split(inputs)[0] + np.polyval(curve, within - sizes.mean())

    return trend


def _log_size(inputs: ModelInputs) -> Array:
    return np.log([inputs.at("all").values[name] for name in MAIN_DIMENSIONS]).mean(axis=0)


def _hull(inputs: ModelInputs, row: int = 0) -> dict[str, float]:
    return {name: float(inputs.at("all").values[name][row]) for name in MAIN_DIMENSIONS}


def _stages(estimate: Estimate, typical: dict[str, float], own: dict[str, float]) -> Iterator[_Stage]:
    """What a stage does not give is usual for its hull. The last one is the design as it was given."""
    ship: Ship = {"ship_type": estimate.ship_type}
    scale = (math.prod(own.values()) / math.prod(typical.values())) ** (1 / 3)
    if not math.isfinite(scale):
        return
    yield _Stage("typical", "", ship | typical)
    yield _Stage("size", "", ship | {name: scale * value for name, value in typical.items()})
    yield _Stage("proportions", "", ship := ship | own)
    features = [word for word in FEATURES if word in str(estimate.given.get("features")).split(";")]
    for count, feature in enumerate(features, 1):
        yield _Stage("feature", feature, ship := ship | {"features": ";".join(features[:count])})
    for name in FIELDS:
        if name in estimate.given and name not in ship and name != "features":
            yield _Stage("particular", name, ship := ship | {name: estimate.given[name]})
    yield _Stage("others", "", estimate.given)


def _steps(estimate: Estimate, stages: list[_Stage], trend: list[float], inputs: ModelInputs) -> Working:
    """The steps of the trend. Particulars that matter little share the last one."""
    working, values, slight = Working(), inputs.at("all").values, list[Term]()
    typical, own = stages[0].ship, stages[2].ship
    start = _dimensions(typical)
    working.add(LIGHTSHIP, "typical", _typical_label(estimate), math.exp(trend[0]), None, start)
    for index, (kind, key, _) in enumerate(stages[1:-1], 1):
        change = trend[index] - trend[index - 1]
        if not math.isfinite(change):  # a formula may give nothing for a ship on the way
            continue
        if kind == "particular" and abs(change) < _MATTERS:
            slight += [FIELDS[key].term] if abs(change) > _NOTHING else []
            continue
        label: Text
        how: Text = ""
        if kind == "size":
            label, how = "Size", _size(estimate, own, typical)
        elif kind == "proportions":
            label, how = "Proportions", _proportions(own, typical)
        elif kind == "feature":
            label, how = Term(key, FEATURES[key]), _feature(change)
        else:
            usual = float(values[key][index - 1]) if key in values else math.nan  # what the step replaces
            label, how = FIELDS[key].term, _particular(estimate, key, usual)
        working.multiply(LIGHTSHIP, kind, label, math.exp(change), how)
    rest = trend[-1] - math.log(working.figures[LIGHTSHIP])
    if abs(rest) > _NOTHING:
        listed = Message("slight_particulars", "{fields:lower}", fields=slight)
        working.multiply(LIGHTSHIP, "others", "Other particulars", math.exp(rest), listed)
    return working


def _typical_label(estimate: Estimate) -> Text:
    if not estimate.fleet[LIGHTSHIP].ships or estimate.ship_type == "other":
        return "A typical ship, from related types" if estimate.ship_type != "other" else "A typical ship"
    return Message("typical_ship", "A typical {kind:lower}", kind=SHIP_TYPES[estimate.ship_type].term)


def _lbd(ship: Mapping[str, object]) -> list[float]:
    return [float(ship[name]) for name in MAIN_DIMENSIONS]  # type: ignore[arg-type]


def _dimensions(ship: Ship) -> Message:
    length, beam, depth = _lbd(ship)
    template = "Lpp {length:.1f} m, B {beam:.1f} m, D {depth:.1f} m"
    return Message("main_dimensions", template, length=length, beam=beam, depth=depth)


def _size(estimate: Estimate, own: Ship, typical: Ship) -> Message:
    proposed = any(name in estimate.proposed for name in MAIN_DIMENSIONS)
    return Message(
        "size_ratio",
        "L × B × D is {ratio:.2f} times hers{proposed}",
        ratio=math.prod(_lbd(own)) / math.prod(_lbd(typical)),
        proposed=", with proposed dimensions" if proposed else "",
    )


def _proportions(own: Ship, typical: Ship) -> Message:
    (length, beam, depth), (her_length, her_beam, her_depth) = _lbd(own), _lbd(typical)
    return Message(
        "proportions",
        "L/B {lb:.2f} (hers {her_lb:.2f}), L/D {ld:.1f} (hers {her_ld:.1f})",
        lb=length / beam,
        her_lb=her_length / her_beam,
        ld=length / depth,
        her_ld=her_length / her_depth,
    )


def _feature(change: float) -> str:
    if abs(change) < _MATTERS:
        return "It makes little difference in this model"
    if change > 0:
        return "Such ships are heavier, also for other reasons"
    return "Such ships are lighter in the fleet; it is not the cause"


def _particular(estimate: Estimate, name: str, usual: float) -> Text:
    value = estimate.given[name]
    said: Text = amount(name, value) if isinstance(value, int | float) else str(value)
    if name in estimate.assumed:
        said = Message("assumed_value", "{value}, assumed", value=said)
    if math.isnan(usual):
        return said
    return Message("against_usual", "{value} (usual: {usual})", value=said, usual=amount(name, usual))


def _named(nearest: list[NearShip]) -> Message:
    ships = [
        Message("near_ship", "{name} ({pct:+.0f} %)", name=one.name, pct=round(one.above_trend_pct) + 0.0)
        for one in nearest
    ]
    return Message("nearest_ships", "{ships}", ships=ships)


def _nearest(
    estimate: Estimate, choice: ModelChoice, design: ModelInputs, weighed: pl.DataFrame, trend_of: _Trend
) -> list[NearShip]:
    """As the model measures nearness."""
    length_m, family = _hull(design)["lpp_m"], SHIP_TYPES[estimate.ship_type].family
    related = pl.col("ship_type").is_in([name for name, kind in SHIP_TYPES.items() if kind.family == family])
    apart = (pl.coalesce("lpp_m", "loa_m") / length_m).log().abs().fill_null(1)
    ships = weighed.sort(~related, apart, "ship_id").head(_MOST_TRIED)
    if ships.is_empty():
        return []
    models, others = estimate.models.targets[LIGHTSHIP], _inputs(estimate, ships)
    likeness = models.likeness(choice, design, others)[0]
    rows = np.argsort(-likeness, kind="stable")[:_MOST_NAMED]
    rows = rows[likeness[rows] > _LEAST_LIKENESS * likeness.max()]
    if not len(rows):
        return []
    trend = trend_of(others.take(rows))
    return [
        NearShip(name, ship_type, weight_t, 100 * (weight_t / math.exp(log_t) - 1))
        for (name, ship_type, weight_t), log_t in zip(
            ships[rows].select("name", "ship_type", LIGHTSHIP).rows(), trend.tolist(), strict=True
        )
    ]
