"""What the user chooses for a calibration: the ships, the formulas, and which coefficients may move."""

import json
import math
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, field
from typing import Self

import polars as pl

from regressions.fitted_models import TARGETS
from regressions.formula_sums import formula_sums
from regressions.formulas import CATALOGUE
from warehouse.errors import InputError, Problem, did_you_mean
from warehouse.fields import FIELDS
from warehouse.ship_types import FEATURES, SHIP_TYPES

_CONFIDENCES = FIELDS["confidence"].choices  # best first
_NUMERIC = [name for name, one in FIELDS.items() if one.numeric]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The filters apply to the named types, or to all if none is named. Other types lend their evidence."""

    ship_types: list[str] = field(default_factory=list)
    alone: bool = False  # leave the other types out altogether
    least: dict[str, float] = field(default_factory=dict)  # by field, such as lpp_m or year_built
    most: dict[str, float] = field(default_factory=dict)
    with_features: list[str] = field(default_factory=list)
    without_features: list[str] = field(default_factory=list)
    min_confidence: str | None = None
    include_designs: bool = False
    formulas: list[str] = field(default_factory=list)  # the formulas to fit; all if none is named
    fixed: dict[str, float | None] = field(
        default_factory=dict
    )  # "formula.coefficient"; None is as published
    free: list[str] = field(default_factory=list)  # where a formula has any here, only those move
    shrinkage: float = 1.0  # the pull toward the published values; 0 is plain least squares

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(**json.loads(text))

    def check(self, fleet_features: Collection[str] = ()) -> None:
        if problems := [Problem(message) for message in self._problems({*FEATURES, *fleet_features})]:
            raise InputError(problems)

    def select(self, ships: pl.DataFrame) -> pl.DataFrame:
        """The chosen ships. One that lacks a value that a filter asks about is not chosen."""
        features = pl.col("features").fill_null("").str.split(";")
        tests = [features.list.contains(word) for word in self.with_features]
        tests += [~features.list.contains(word) for word in self.without_features]
        tests += [pl.col(name) >= limit for name, limit in self.least.items()]
        tests += [pl.col(name) <= limit for name, limit in self.most.items()]
        if self.min_confidence:
            tests.append(
                pl.col("confidence").is_in(_CONFIDENCES[: _CONFIDENCES.index(self.min_confidence) + 1])
            )
        named = pl.col("ship_type").is_in(self.ship_types or list(SHIP_TYPES))
        chosen = pl.when(named).then(pl.all_horizontal(pl.lit(True), *tests)).otherwise(not self.alone)
        return ships.filter(chosen, pl.col("status").ne_missing("design") | self.include_designs)

    def describe(self) -> str:
        """The choices that differ from the defaults, in words."""
        words = []
        if self.ship_types:
            words.append(
                ", ".join(SHIP_TYPES[name].plural for name in self.ship_types) + " alone" * self.alone
            )
        for word, limits in (("from", self.least), ("up to", self.most)):
            words += [f"{FIELDS[n].label} {word} {x:.7g} {FIELDS[n].unit}".strip() for n, x in limits.items()]
        words += [f"with {FEATURES.get(word, word)}" for word in self.with_features]
        words += [f"without {FEATURES.get(word, word)}" for word in self.without_features]
        words += [f"confidence at least {self.min_confidence}"] * bool(self.min_confidence)
        words += ["with design studies"] * self.include_designs
        words += [f"formulas {', '.join(self.formulas)}"] * bool(self.formulas)
        words += [f"{name} fixed" + ("" if at is None else f" at {at:g}") for name, at in self.fixed.items()]
        words += [f"{name} free" for name in self.free]
        words += [f"shrinkage {self.shrinkage:g}"] * (self.shrinkage != 1)
        return "; ".join(words) or "all built ships"

    def _problems(self, features: Collection[str]) -> Iterator[str]:
        formulas = fittable_formulas()
        for kind, words, known in (
            ("ship type", self.ship_types, list(SHIP_TYPES)),
            ("numeric field", [*self.least, *self.most], _NUMERIC),
            ("feature", [*self.with_features, *self.without_features], features),
            ("confidence", [self.min_confidence] if self.min_confidence else [], _CONFIDENCES),
            ("formula that can be calibrated", self.formulas, formulas),
            ("coefficient (write formula.coefficient)", [*self.fixed, *self.free], fittable_coefficients()),
        ):
            for word in words:
                if word not in known:
                    hint = did_you_mean(word, known) or f" Choose from: {', '.join(sorted(known)[:20])}."
                    yield f'"{word}" is no {kind}.{hint}'
        for name, least in self.least.items():
            if least > self.most.get(name, math.inf):
                yield f"The least {name}, {least:g}, is above the most, {self.most[name]:g}. Swap them."
        yield from (f"{name} is both fixed and free. Choose one." for name in self.free if name in self.fixed)
        numbers = [self.shrinkage, *self.fixed.values(), *self.least.values(), *self.most.values()]
        if self.shrinkage < 0 or not all(math.isfinite(number or 0) for number in numbers):
            yield "Limits and fixed values must be finite numbers, and the shrinkage 0 or more."
        if self.alone and not self.ship_types:
            yield "Name the ship types that are to be fitted alone."


def fittable_formulas() -> list[str]:
    """The formulas of a whole ship's weight and centres, and of its three main groups."""
    every = (
        recipe for target in TARGETS for ship_type in SHIP_TYPES for recipe in formula_sums(target, ship_type)
    )
    used = {part.formula_id for recipe in every for part in recipe.published.parts}
    return [formula_id for formula_id in CATALOGUE if formula_id in used]


def fittable_coefficients() -> list[str]:
    formulas = [CATALOGUE[formula_id] for formula_id in fittable_formulas()]
    return [f"{f.id}.{name}" for f in formulas for name in f.coefficient_names if name not in f.fixed]
