"""Scaling from a parent ship: the ratios from her to a design, their exponents, and the error to expect.

Every change is a power of a ratio, with an exponent that is never negative. So a repeat has exactly her
figures, a larger version is never lighter, and each step can be checked by hand.
"""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from regressions.fitted_models import TARGETS, FittedModels
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.gaussian_process import GaussianProcess
from regressions.ship_arrays import Array, ShipArrays
from warehouse.fields import Ship
from warehouse.frames import ship_frame
from warehouse.messages import Message

LENGTH, BEAM, DEPTH, POWER, FULLNESS = "length", "beam", "depth", "power", "fullness"
HULL = (LENGTH, BEAM, DEPTH)
MEASURED_BY = {
    LENGTH: ("lpp_m", "loa_m"),
    BEAM: ("beam_m",),
    DEPTH: ("depth_m", "upper_depth_m"),
    POWER: ("power_kw",),
    FULLNESS: ("block_coefficient",),
}
FOLLOWS = {KG: DEPTH, LCG: LENGTH}

_FEWEST_SHIPS = 10  # of all types; the slopes of a model of fewer are only its priors
_STEP = 1.1  # slopes are taken over this much either way, so that one odd reference ship does not set them
# Lightship's own limits. Without the lower ones, a larger version could be lighter.
_LIMITS = {LENGTH: (0.5, 2.0), BEAM: (0.3, 1.5), DEPTH: (0.1, 1.0), POWER: (0.05, 0.5)}
_CENTRE_LIMITS = (0.7, 1.1)


class Ratio(NamedTuple):
    """One particular that both ships give."""

    dimension: str
    field: str
    parent: float
    design: float
    share: float  # of the dimension's exponent: a half each where the depths to two decks are compared

    @property
    def value(self) -> float:
        return self.design / self.parent


class Law(NamedTuple):
    exponents: Mapping[str, float]  # by dimension
    source: Message

    def exponent(self, ratio: Ratio) -> float:
        return self.exponents.get(ratio.dimension, 0.0) * ratio.share

    def factor(self, ratios: list[Ratio]) -> float:
        return math.prod(ratio.value ** self.exponent(ratio) for ratio in ratios)


STEEL_LAW = Law({LENGTH: 1.25, BEAM: 0.75, DEPTH: 0.5, FULLNESS: 1 / 3}, Message("nogid", "Nogid"))
OUTFIT_LAW = Law({LENGTH: 1.0, BEAM: 1.0}, Message("outfit_area", "Schneekluth and Bertram"))
MACHINERY_LAW = Law(
    {POWER: CATALOGUE["machinery_diesel_electric"].published["a"]}, Message("parsons", "Parsons")
)
MAIN_ENGINE_LAW = Law({POWER: 1.0}, Message("engine_specific", "Watson"))
EQUIPMENT_LAW = Law({}, Message("equipment", "Equipment keeps its weight"))
# The three laws of the groups, for a ship of 60 % steel, 25 % outfit and 15 % machinery. Those shares are
# about the middle of the published ones for general cargo ships.
PUBLISHED_LAW = Law(
    {LENGTH: 1.0, BEAM: 0.7, DEPTH: 0.3, POWER: 0.12},
    Message("published_laws", "Published laws of the groups, not calibrated"),
)
_CALIBRATED = Message("calibrated_slopes", "Slopes of the calibrated model")
_PROPORTION = Message("in_proportion", "In proportion")


def ratios(parent: Ship, design: Ship) -> list[Ratio]:
    """Only like is compared with like, so decks and kinds of length are never mixed."""
    found = []
    for dimension, fields in MEASURED_BY.items():
        shared = [name for name in fields if parent.get(name) and design.get(name)]
        shared = shared[:1] if dimension == LENGTH else shared
        found += [
            Ratio(dimension, name, float(parent[name] or 0), float(design[name] or 0), 1 / len(shared))
            for name in shared
        ]
    return found


def in_proportion(dimension: str) -> Law:
    return Law({dimension: 1.0}, _PROPORTION)


def laws(models: FittedModels, parent: Ship, targets: Collection[str] = TARGETS) -> dict[str, Law]:
    """By target: the calibrated model's slopes at the parent's hull, or else a published law.

    Only her type and hull are read, so that a particular which the design lacks cannot move its figures.
    """
    found = {LIGHTSHIP: PUBLISHED_LAW} | {target: in_proportion(one) for target, one in FOLLOWS.items()}
    fitted = models.targets[LIGHTSHIP].models.values()
    if not any(isinstance(one, GaussianProcess) and len(one.points) >= _FEWEST_SHIPS for one in fitted):
        return found
    hull = {name: parent.get(name) for dimension in HULL for name in MEASURED_BY[dimension]}
    hull["ship_type"] = parent["ship_type"]
    usual = models.inputs(ShipArrays.from_frame(ship_frame([hull]))).at("all").values
    for name in ("lpp_m", "beam_m", "depth_m", "power_kw"):
        hull[name] = float(usual[name][0]) if np.isfinite(usual[name][0]) else None
    varied = [
        hull | {name: float(value) * step for name in MEASURED_BY[dimension] if (value := hull.get(name))}
        for dimension in _LIMITS
        for step in (1 / _STEP, _STEP)
    ]
    inputs = models.inputs(ShipArrays.from_frame(ship_frame(varied)))
    for target in targets:
        forecast = models.targets[target].predict(inputs)
        if len(chosen := set(forecast.choice.tolist())) > 1 or not np.isfinite(forecast.value).all():
            continue
        choice = forecast.choices[chosen.pop()]
        if choice.evidence in ("own", "related") and choice.half_width is not None:  # enough ships to test it
            found[target] = Law(_exponents(target, forecast.value), _CALIBRATED)
    return found


def _exponents(target: str, values: Array) -> dict[str, float]:
    """Rounded, so that the printed exponents give the printed answer."""
    slopes = dict(zip(_LIMITS, np.log(values[1::2] / values[::2]) / (2 * math.log(_STEP)), strict=True))
    limits = {FOLLOWS[target]: _CENTRE_LIMITS} if target in FOLLOWS else _LIMITS
    return {name: round(float(np.clip(slopes[name], *span)), 2) for name, span in limits.items()}


def distance(found: list[Ratio]) -> float:
    """The root mean square of the log ratios of L, B and D. The fourth root of power adds to it."""
    as_length = dict.fromkeys(HULL, 1.0) | {POWER: 1 / 4}
    squares = (one.share * (as_length.get(one.dimension, 0) * math.log(one.value)) ** 2 for one in found)
    return math.sqrt(sum(squares) / len(HULL))
