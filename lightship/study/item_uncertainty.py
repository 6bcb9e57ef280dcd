"""The uncertainty of each item, and which items err together. docs/uncertainty.md gives the reasons."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist, fmean
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from lightship.design.schema import GROUPS, CentreRule, Design, Item
from lightship.study.error_terms import Errors, ErrorTerm, Floats, Indices, Mask
from lightship.study.item_rows import ItemRow, MethodRow
from regressions import model_ids
from regressions.fitted_models import COVERAGE
from regressions.formulas import get_formula
from regressions.formulas.declaration import LIGHTSHIP, STEEL

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate, Prediction

Centre = Literal["kg_m", "lcg_m"]
Source = Literal[
    "stated", "weighed", "given", "assumed", "parent", "reference_ship", "measured", "formula", "share"
]

# Lightship's own judgement: 90 % half-widths, in per cent of the weight.
DEFAULT_PCT: dict[Source, float] = {
    "weighed": 1,
    "given": 10,
    "assumed": 30,
    "parent": 25,  # only where the estimate from her has no interval
    "reference_ship": 30,
    "formula": 30,
    "share": 30,  # beside the error of the item that it is a share of
}
# Lightship's own judgement too, as shares of the depth and of the length.
DEFAULT_CENTRE = {
    "kg_m": {"known": 0.02, "given": 0.05, "guessed": 0.10},
    "lcg_m": {"known": 0.005, "given": 0.02, "guessed": 0.04},
}
_STATED_CENTRE = {"kg_m": "kg_uncertainty_m", "lcg_m": "lcg_uncertainty_m"}
_RMS_TO_HALF_WIDTH = NormalDist().inv_cdf((1 + COVERAGE) / 2)


class _Doubt(NamedTuple):
    source: Source
    pct: float
    cause: Hashable  # items with the same cause err together


@dataclass(frozen=True)
class WeightDoubts:
    """One entry for each item."""

    sources: list[Source]
    weights_t: Floats
    groups: Indices
    fractions: Floats  # the half-width over the weight
    causes: Indices
    leaders: Indices  # the item from which a share takes its weight in the end; for others, the item itself
    guessed: Mask  # neither weighed, nor with an uncertainty of its own

    def errors(self) -> Errors:
        """A share errs with its leader, and on its own too. A stated uncertainty covers both."""
        own, size_t = np.arange(len(self.sources)), np.abs(self.weights_t)
        adds = self.guessed & (self.leaders != own)
        inherited = self.fractions[self.leaders]
        shared = np.where(adds, inherited, np.minimum(inherited, self.fractions))
        alone = np.where(adds, self.fractions, np.sqrt(self.fractions**2 - np.where(adds, 0, shared) ** 2))
        return Errors((ErrorTerm(self.causes[self.leaders], shared * size_t), ErrorTerm(own, alone * size_t)))

    def with_weighed(self, index: int) -> "WeightDoubts":
        """As if this item had been weighed, and had the same weight."""
        this = np.arange(len(self.sources)) == index
        return replace(
            self,
            fractions=np.where(
                this, np.minimum(self.fractions, DEFAULT_PCT["weighed"] / 100), self.fractions
            ),
            causes=np.where(this, self.causes.max() + 1, self.causes),
            leaders=np.where(this, index, self.leaders),
            guessed=self.guessed & ~this,
        )


def weight_doubts(design: Design, rows: Sequence[ItemRow], estimate: "Estimate | None") -> WeightDoubts:
    measured = _MeasuredErrors(design.ship_type, estimate)
    doubts = [
        _doubt(index, *pair, measured) for index, pair in enumerate(zip(design.items, rows, strict=True))
    ]
    return WeightDoubts(
        sources=[one.source for one in doubts],
        weights_t=np.array([row.weight_t for row in rows], float),
        groups=np.array([GROUPS.index(row.group) for row in rows], np.intp),
        fractions=np.array([one.pct for one in doubts], float) / 100,
        causes=_numbered(one.cause for one in doubts),
        leaders=_leaders([item.of for item in design.items], rows),
        guessed=np.array([one.source not in ("stated", "weighed") for one in doubts], bool),
    )


def centre_doubts(
    design: Design, rows: Sequence[ItemRow], weights: WeightDoubts, axis: Centre, dimension_m: float
) -> tuple[Errors, Mask]:
    """The errors of the moments that come from the centres alone, and which centres are guesses.

    A centre that follows an item errs with that item's.
    """
    defaults, key = DEFAULT_CENTRE[axis], _STATED_CENTRE[axis]
    widths_m, guessed, follows = [], [], []
    for item, weight_guessed in zip(design.items, weights.guessed.tolist(), strict=True):
        centre, stated_m = getattr(item, axis), getattr(item, key)
        by_rule = isinstance(centre, CentreRule)
        kind = "guessed" if by_rule or item.assumed else "given" if weight_guessed else "known"
        widths_m.append(defaults[kind] * dimension_m if stated_m is None else stated_m)
        guessed.append(stated_m is None and kind != "known")
        follows.append(centre.item if by_rule else None)
    sizes_tm = np.abs(weights.weights_t) * widths_m
    return Errors((ErrorTerm(_leaders(follows, rows), sizes_tm),)), np.array(guessed, bool)


def relative_half_width(prediction: "Prediction") -> float | None:
    if not prediction.value or prediction.low is None or prediction.high is None:
        return None
    return (prediction.high - prediction.low) / 2 / abs(prediction.value)


class _MeasuredErrors:
    """The errors that the calibration found on built ships, as half-widths in per cent."""

    def __init__(self, ship_type: str, estimate: "Estimate | None") -> None:
        self._ship_type, self._estimate = ship_type, estimate
        self._known: dict[tuple[str, bool], float | None] = {}

    @property
    def of_parent(self) -> float | None:
        fraction = relative_half_width(self._estimate.lightship_t) if self._estimate else None
        return fraction and 100 * fraction

    def of_method(self, method: MethodRow) -> float | None:
        if (key := (method.formula, method.calibrated)) not in self._known:
            self._known[key] = self._of_formula(*key)
        return self._known[key]

    def _of_formula(self, formula_id: str, calibrated: bool) -> float | None:
        """On the weights of its group, if ships have them. Steel is also tested as most of the lightship."""
        estimate, target = self._estimate, get_formula(formula_id).target
        if estimate is None or estimate.calibration is None or not estimate.calibration.holds_for(formula_id):
            return None
        fitted = estimate.best_stage(LIGHTSHIP, formula_id) if calibrated else None
        model = fitted or model_ids.staged(formula_id, model_ids.PUBLISHED)
        for scored in (target, LIGHTSHIP) if target == STEEL else (target,):
            score = estimate.calibration.report.score(scored, self._ship_type, model)
            if score and score.quotable:
                return _RMS_TO_HALF_WIDTH * score.rms_pct
        return None


def _doubt(index: int, item: Item, row: ItemRow, measured: _MeasuredErrors) -> _Doubt:
    default = _by_source(index, item, row, measured)
    if item.uncertainty_pct is None:
        return default
    return _Doubt("stated", item.uncertainty_pct, default.cause if item.weight_t is None else index)


def _by_source(index: int, item: Item, row: ItemRow, measured: _MeasuredErrors) -> _Doubt:
    source: Source
    cause: Hashable
    pct = None
    if item.weighed:
        source, cause = "weighed", index
    elif item.weight_t is not None:  # an error in what is removed does not cancel one in what is added
        source, cause = "assumed" if item.assumed else "given", ("given", row.weight_t < 0)
    elif methods := row.counted_methods:
        found = [measured.of_method(method) for method in methods]
        source, cause = "measured" if all(found) else "formula", ("formula", methods[0].formula)
        pct = fmean(one or DEFAULT_PCT["formula"] for one in found)
    elif item.from_parent:
        source, cause, pct = "parent", "parent", measured.of_parent
    elif item.reference_ship:
        source, cause = "reference_ship", ("ship", item.reference_ship)
    elif item.of:
        source, cause = "share", index
    else:
        source, cause = "formula", "accommodation"
    return _Doubt(source, pct or DEFAULT_PCT[source], cause)


def _numbered(causes: Iterable[Hashable]) -> Indices:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(cause, len(numbers)) for cause in causes], np.intp)


def _leaders(follows: Sequence[str | None], rows: Sequence[ItemRow]) -> Indices:
    """The end of each item's chain of names. A group is represented by its heaviest item."""
    leaders = np.arange(len(rows))
    if not any(follows):
        return leaders
    rising = sorted(range(len(rows)), key=lambda index: abs(rows[index].weight_t))
    named: dict[str, int] = {rows[index].group: index for index in rising}
    named |= {row.name: index for index, row in enumerate(rows)}
    leaders = np.array([named[name] if name else index for index, name in enumerate(follows)], np.intp)
    for _ in range(len(rows).bit_length()):  # each pass halves the chains
        leaders = leaders[leaders]
    return leaders
