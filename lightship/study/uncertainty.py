"""The 90 % intervals of an itemised weight, KG and LCG, rolled up from the uncertainty of the items."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lightship.design.schema import Design
from lightship.estimate.results import Prediction
from lightship.mass import KgInterval, Mass
from lightship.study.error_terms import Errors, Floats, Mask
from lightship.study.item_rows import ItemRow
from lightship.study.item_uncertainty import (
    Centre,
    Source,
    WeightDoubts,
    centre_doubts,
    relative_half_width,
    weight_doubts,
)
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate

_ITEMS = "items"  # the model and the evidence of a rolled-up figure
_STILL_THE_ESTIMATE = 0.005  # a tenth of a narrow interval, and more than rounding

# Lightship's own judgement, as are the half-widths below.
_MOST_INDEPENDENT = 4  # a longer list still shares its author, its drawings and its scales
_WITHOUT_FLEET = {"weight_t": 0.25, "kg_m": 0.2, "lcg_m": 0.12}  # where the estimate has no interval
_WIDEST_FLEET = 0.5  # a wider estimate lacks the particulars, and says nothing of a list of items
_TARGETS = {"weight_t": LIGHTSHIP, "kg_m": KG, "lcg_m": LCG}
_BY_WEIGHT, _BY_KG = 5, 2  # how many items are named for refining
_WORTH_REFINING = 0.001  # of the largest share


class Refinement(NamedTuple):
    """An item that it would pay to know better."""

    item: int  # its index
    weight_share_pct: float  # of the variance of the total
    kg_share_pct: float | None
    if_weighed_pct: float  # the half-width of the total, if this item were weighed


class _Limits(NamedTuple):
    """On the half-width that the guesses give a figure."""

    least: float  # over the figure, for a whole ship of guesses
    most: float = math.inf  # in the figure's unit


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Before margins. A centre's `value` is None if an item lacks it."""

    weight_t: Prediction
    kg_m: Prediction
    lcg_m: Prediction
    same_as_estimate: tuple[
        str, ...
    ]  # the figures that only divide the estimate; they have its interval, if any
    doubts: WeightDoubts
    errors: Errors  # of the items' weights, in tonnes
    _limits: _Limits
    _kg_parts: Floats | None  # of its variance, by item

    @property
    def lightship_t(self) -> Prediction:
        """As an estimate names it."""
        return self.weight_t

    @property
    def predictions(self) -> dict[str, Prediction]:
        """By the ship field that each gives."""
        return {target: getattr(self, key) for key, target in _TARGETS.items()}

    @property
    def sources(self) -> list[Source]:
        """Where each item's uncertainty comes from. All but "stated" are defaults."""
        return self.doubts.sources

    @cached_property
    def item_pct(self) -> list[float]:
        """The half-width of each item, as it counts in the total."""
        size_t = np.abs(self.doubts.weights_t)
        fractions = np.divide(self.errors.of_items, size_t, self.doubts.fractions.copy(), where=size_t > 0)
        return list(np.round(100 * fractions, 9).tolist())

    @property
    def guessed_pct(self) -> float:
        """The share of the weight whose uncertainty is neither stated nor that of a weighing."""
        size_t = np.abs(self.doubts.weights_t)
        return float(100 * size_t[self.doubts.guessed].sum() / size_t.sum())

    def half_widths_t(self, members: Sequence[Sequence[int]]) -> list[float]:
        """Of subtotals, each given by the indices of its items."""
        return list(self.errors.of_sums(members).tolist())

    @cached_property
    def to_refine(self) -> list[Refinement]:
        """Those with the largest shares in the weight's variance; then any with a larger one in the KG's."""
        weight, kg = _shares(self.errors.parts_of_square()), _shares(self._kg_parts)
        chosen = dict.fromkeys([*_largest(weight, _BY_WEIGHT), *_largest(kg, _BY_KG)])
        total_t = float(self.doubts.weights_t.sum())
        return [
            Refinement(
                index,
                0.0 if weight is None else 100 * float(weight[index]),
                None if kg is None else 100 * float(kg[index]),
                100 * _weight_errors(self.doubts.with_weighed(index), self._limits).of_sum() / total_t,
            )
            for index in chosen
        ]

    def to_dict(self) -> dict[str, Any]:
        figures = {key: getattr(self, key) for key in _TARGETS}
        return {
            key: {"value": one.value, "low": one.low, "high": one.high} for key, one in figures.items()
        } | {
            "same_as_estimate": list(self.same_as_estimate),
            "guessed_pct": self.guessed_pct,
            "items": [
                {"uncertainty_pct": pct, "source": source, "default": source != "stated"}
                for pct, source in zip(self.item_pct, self.sources, strict=True)
            ],
            "to_refine": [one._asdict() for one in self.to_refine],
        }


def roll_up(
    design: Design, rows: Sequence[ItemRow], total: Mass | None, estimate: "Estimate | None"
) -> Uncertainty | None:
    """None if the items weigh nothing."""
    if total is None or total.weight_t <= 0:
        return None
    doubts = weight_doubts(design, rows, estimate)
    tied = [bool(row.uncalibrated or item.from_parent) for item, row in zip(design.items, rows, strict=True)]
    follows = estimate is not None and doubts.weights_t[tied].sum() > total.weight_t / 2
    limits = {key: _limits(key, getattr(total, key), estimate, follows) for key in _TARGETS}
    errors = _weight_errors(doubts, limits["weight_t"])
    guessed_t = np.abs(doubts.weights_t[doubts.guessed]).sum()
    summed = _figure(total.weight_t, errors.of_sum(), errors.of_sum(doubts.guessed), guessed_t)
    found = {
        "weight_t": replace(summed, low=max(summed.low or 0, 0.0))
    }  # large removals can reach below zero
    all_guessed, parts = {"weight_t": doubts.guessed}, {}
    for axis in ("kg_m", "lcg_m"):
        found[axis], all_guessed[axis], parts[axis] = _centre(
            axis, design, rows, total, doubts, errors, limits[axis]
        )
    same = []
    for key, target in _TARGETS.items():
        only_guesses = all_guessed[key][doubts.weights_t != 0].all()
        if (
            estimate
            and follows
            and only_guesses
            and _is_estimate(found[key], own := estimate.predictions[target])
        ):
            found[key] = replace(found[key], low=own.low, high=own.high) if own.high else found[key]
            same.append(key)
    weight, kg, lcg = (found[key] for key in _TARGETS)
    return Uncertainty(weight, kg, lcg, tuple(same), doubts, errors, limits["weight_t"], parts["kg_m"])


def adopted_kg_interval(
    design: Design, uncertainty: Uncertainty | None, estimate: "Estimate | None"
) -> KgInterval | None:
    """None where the KG is stated, or has no interval."""
    estimated = estimate.kg_m if estimate and not (design.items or design.ship.get(KG)) else None
    kg = uncertainty.kg_m if uncertainty else estimated
    if kg is None or kg.value is None or kg.low is None or kg.high is None:
        return None
    return KgInterval(kg.value - kg.low, kg.high - kg.value)


def _limits(key: str, value: float | None, estimate: "Estimate | None", follows: bool) -> _Limits:
    """Guesses are no surer than the fleet. Items that follow the estimate are as sure as it is."""
    own = estimate.predictions[_TARGETS[key]] if estimate and follows else None
    if own and own.value and value and (fraction := relative_half_width(own)):
        return _Limits(fraction, math.hypot(fraction * value, value - own.value))
    fraction = relative_half_width(estimate.fleet[_TARGETS[key]]) if estimate else None
    return _Limits(min(fraction or _WITHOUT_FLEET[key], _WIDEST_FLEET))


def _weight_errors(doubts: WeightDoubts, limits: _Limits) -> Errors:
    errors = _with_common_error(doubts.errors(), ~doubts.guessed, doubts)
    for chosen in (doubts.guessed & (doubts.weights_t > 0), doubts.guessed & (doubts.weights_t < 0)):
        for members in _by_group(chosen, doubts):
            errors = errors.limited(members, limits.least * abs(doubts.weights_t[members].sum()))
        errors = errors.limited(chosen, limits.least * abs(doubts.weights_t[chosen].sum()), limits.most)
    return errors


def _with_common_error(errors: Errors, chosen: Mask, doubts: WeightDoubts) -> Errors:
    """Neither a weight group nor the ship counts as more than a few independent items."""
    sizes = errors.of_items
    for members in (*_by_group(chosen, doubts), chosen):
        if members.sum() > _MOST_INDEPENDENT:
            errors = errors.limited(members, sizes[members].sum() / math.sqrt(_MOST_INDEPENDENT))
    return errors


def _by_group(chosen: Mask, doubts: WeightDoubts) -> list[Mask]:
    return [chosen & (doubts.groups == group) for group in np.unique(doubts.groups[chosen])]


def _centre(
    axis: Centre,
    design: Design,
    rows: Sequence[ItemRow],
    total: Mass,
    doubts: WeightDoubts,
    weights: Errors,
    limits: _Limits,
) -> tuple[Prediction, Mask, Floats | None]:
    """Its interval, the items that are guesses in both weight and centre, and their parts of its variance."""
    if (centre_m := getattr(total, axis)) is None:
        return Prediction(None, None, None, _ITEMS, 0, _ITEMS, "unknown", ()), doubts.guessed, None
    arms_m = np.array([getattr(row, axis) or 0.0 for row in rows]) - centre_m
    moments, guessed = centre_doubts(design, rows, doubts, axis, _dimension_m(axis, design, centre_m))
    moments = _with_common_error(moments, np.ones(len(rows), bool), doubts)
    guessed_t = min(np.abs(doubts.weights_t[guessed]).sum(), total.weight_t)
    by_weights_tm = weights.of_sum(arms_m * doubts.guessed)
    least_tm, most_tm = (
        math.sqrt(max(limit_tm**2 - by_weights_tm**2, 0))
        for limit_tm in (limits.least * abs(centre_m) * guessed_t, limits.most * total.weight_t)
    )
    moments = moments.limited(guessed, least_tm, most_tm)
    parts = weights.parts_of_square(arms_m) + moments.parts_of_square()
    half_m = math.sqrt(max(parts.sum(), 0)) / total.weight_t
    of_guesses_m = math.hypot(by_weights_tm, moments.of_sum(guessed)) / total.weight_t
    return _figure(centre_m, half_m, of_guesses_m, centre_m), guessed & doubts.guessed, parts


def _dimension_m(axis: Centre, design: Design, centre_m: float) -> float:
    """The depth or the length. Without it, the centre gives its order: 0.7 of the depth, half the length."""
    ship: dict[str, Any] = design.ship
    if axis == "kg_m":
        return float(ship.get("upper_depth_m") or ship.get("depth_m") or abs(centre_m) / 0.7)
    return float(ship.get("lpp_m") or ship.get("loa_m") or 2 * abs(centre_m))


def _figure(value: float, half_width: float, of_guesses: float, guessed: float) -> Prediction:
    """Guesses err by a factor, as the estimate does, so their part of the interval leans upwards."""
    middle = value + (math.hypot(guessed, of_guesses) - guessed if guessed > 0 else 0)
    return Prediction(
        value, float(middle - half_width), float(middle + half_width), _ITEMS, 0, _ITEMS, "unknown", ()
    )


def _is_estimate(rolled: Prediction, estimated: Prediction) -> bool:
    if not (rolled.value and estimated.value):
        return False
    return abs(rolled.value / estimated.value - 1) <= _STILL_THE_ESTIMATE


def _shares(parts: Floats | None) -> Floats | None:
    return parts / parts.sum() if parts is not None and parts.sum() > 0 else None


def _largest(shares: Floats | None, count: int) -> list[int]:
    """The indices of the largest shares, without those that hardly matter."""
    if shares is None:
        return []
    first, *others = np.argsort(-shares, kind="stable")[:count].tolist()
    return [first, *(index for index in others if shares[index] >= _WORTH_REFINING * shares[first])]
