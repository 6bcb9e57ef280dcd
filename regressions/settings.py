"""What the user chooses for a calibration: the ships, the formulas, and which coefficients are fitted.

It is stored as JSON under the names of its fields. Keep them, and give a new field a default.
"""

import json
import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Self

import polars as pl

from regressions.fitted_models import TARGETS
from regressions.formula_sums import formula_sums
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import coefficient_term, plural_term
from regressions.model_ids import model_term
from warehouse.errors import InputError, spelling_hint
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Term, Text
from warehouse.ship_types import FEATURES, SHIP_TYPES, unknown_type

_CONFIDENCES = FIELDS["confidence"].choices  # best first
_NUMERIC = [name for name, one in FIELDS.items() if one.numeric]
_MOST_LISTED = 40


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The filters apply to the named types, or to all if none is named. Other types are still used."""

    ship_types: list[str] = field(default_factory=list)
    alone: bool = False  # leave the other types out altogether
    least: dict[str, float] = field(default_factory=dict)  # by field, such as lpp_m or year_built
    most: dict[str, float] = field(default_factory=dict)
    with_features: list[str] = field(default_factory=list)
    without_features: list[str] = field(default_factory=list)
    min_confidence: str | None = None
    include_designs: bool = False
    formulas: list[str] = field(default_factory=list)  # the formulas to fit; all if none is named
    # By "formula.coefficient". None keeps the published value.
    fixed: dict[str, float | None] = field(default_factory=dict)
    free: list[str] = field(default_factory=list)  # where a formula has any here, only those are fitted
    shrinkage: float = 1.0  # how firmly coefficients are kept near the published ones; 0 is not at all

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(**json.loads(text))

    def check(self, fleet_features: Collection[str] = ()) -> None:
        if problems := list(self._problems({*FEATURES, *fleet_features})):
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

    def describe(self) -> Message:
        """The choices that differ from the defaults."""
        if choices := list(self._choices()):
            return Message("settings", "{choices:semicolons}", choices=choices)
        return Message("default_settings", "all built ships")

    def _choices(self) -> Iterator[Message]:
        ships = [plural_term(name) for name in self.ship_types]
        if ships and self.alone:
            yield Message("only_types", "only {ships:and}", ships=ships)
        elif ships:
            yield Message("types", "{ships}", ships=ships)
        for name, limit in self.least.items():
            yield Message(
                "least", "{quantity} from {limit}", quantity=FIELDS[name].term, limit=_limit(name, limit)
            )
        for name, limit in self.most.items():
            yield Message(
                "most", "{quantity} up to {limit}", quantity=FIELDS[name].term, limit=_limit(name, limit)
            )
        for word in self.with_features:
            yield Message("with_feature", "with {feature}", feature=_feature_term(word))
        for word in self.without_features:
            yield Message("without_feature", "without {feature}", feature=_feature_term(word))
        if self.min_confidence:
            yield Message("min_confidence", "confidence at least {level}", level=self.min_confidence)
        if self.include_designs:
            yield Message("with_design_studies", "with design studies")
        if self.formulas:
            yield Message(
                "formulas", "formulas {formulas:quoted}", formulas=[*map(model_term, self.formulas)]
            )
        for name, value in self.fixed.items():
            term = coefficient_term(name)
            if value is None:
                yield Message("fixed", "{coefficient:key} fixed", coefficient=term)
            else:
                yield Message(
                    "fixed_at", "{coefficient:key} fixed at {value:g}", coefficient=term, value=value
                )
        for name in self.free:
            yield Message("free", "{coefficient:key} free", coefficient=coefficient_term(name))
        if self.shrinkage != 1:
            yield Message("shrinkage", "shrinkage {value:g}", value=self.shrinkage)

    def _problems(self, features: Collection[str]) -> Iterator[Message]:
        yield from self._unknown_names(features)
        for name, least in self.least.items():
            if least > self.most.get(name, math.inf):
                yield Message(
                    "limits_reversed",
                    "{quantity}: the minimum, {least:g}, is above the maximum, {most:g}. Swap them.",
                    quantity=FIELDS[name].term if name in FIELDS else name,
                    least=least,
                    most=self.most[name],
                )
        for name in self.free:
            if name in self.fixed:
                yield Message(
                    "fixed_and_free",
                    "The coefficient {coefficient:key quoted} is both fixed and free. Choose one.",
                    coefficient=coefficient_term(name),
                )
        numbers = [self.shrinkage, *self.fixed.values(), *self.least.values(), *self.most.values()]
        if self.shrinkage < 0 or not all(math.isfinite(number or 0) for number in numbers):
            yield Message(
                "invalid_setting",
                "Limits and fixed values must be finite numbers. The shrinkage must be zero or more.",
            )
        if self.alone and not self.ship_types:
            yield Message("alone_without_types", "Name the ship types that are to be fitted alone.")

    def _unknown_names(self, features: Collection[str]) -> Iterator[Message]:
        yield from (unknown_type(word) for word in self.ship_types if word not in SHIP_TYPES)
        for word, fix in unknown_words([*self.least, *self.most], _NUMERIC):
            yield Message("unknown_field", '"{word}" is not a numeric field.', word=word, fix=fix)
        for word, fix in unknown_words([*self.with_features, *self.without_features], features):
            yield Message("unknown_feature", '"{word}" is not a known feature.', word=word, fix=fix)
        for word, fix in unknown_words(filter(None, [self.min_confidence]), _CONFIDENCES):
            yield Message("unknown_confidence", '"{word}" is not a level of confidence.', word=word, fix=fix)
        for word, fix in unknown_words(self.formulas, fittable_formulas()):
            yield Message(
                "unknown_formula", '"{word}" is not a formula that can be calibrated.', word=word, fix=fix
            )
        for word, fix in unknown_words([*self.fixed, *self.free], fittable_coefficients()):
            yield Message(
                "unknown_coefficient",
                '"{word}" is not a coefficient that can be calibrated. Write it as formula.coefficient.',
                on_page='"{word}" is not a coefficient that can be calibrated.',
                word=word,
                fix=fix,
            )


def unknown_words(words: Iterable[str], known: Collection[str]) -> Iterator[tuple[str, Message]]:
    """Each word that is not known, with a fix: the nearest known word, or else a list."""
    for word in words:
        if word not in known:
            listed = Message(
                "choose_from",
                "Choose from: {words}.",
                on_page="Choose one from the list.",
                words=sorted(known)[:_MOST_LISTED],
            )
            yield word, spelling_hint(word, known) or listed


def _limit(name: str, value: float) -> Text:
    """A year has no thousands mark."""
    return f"{value:.0f}" if name in ("year_built", "imo") else Amount(value, FIELDS[name].unit)


def _feature_term(word: str) -> Term:
    return Term(word, FEATURES.get(word, word))


def fittable_formulas() -> list[str]:
    """The formulas of a whole ship's weight and centres, and of its three main groups."""
    every = (
        formula_sum
        for target in TARGETS
        for ship_type in SHIP_TYPES
        for formula_sum in formula_sums(target, ship_type)
    )
    used = {part.formula_id for formula_sum in every for part in formula_sum.published.parts}
    return [formula_id for formula_id in CATALOGUE if formula_id in used]


def fittable_coefficients() -> list[str]:
    formulas = [CATALOGUE[formula_id] for formula_id in fittable_formulas()]
    return [f"{f.id}.{name}" for f in formulas for name in f.coefficient_names if name not in f.fixed]
