"""The way from a parent ship to a design."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import fsum
from typing import Any

from lightship.design.schema import GROUPS, WeightGroup
from lightship.estimate.parent_ship import REST, Part
from lightship.estimate.steps import Step
from lightship.mass import Mass, sum_masses
from regressions.parent_model import MEASURED_BY, Law, Ratio
from regressions.scores import Score
from warehouse.fields import Ship
from warehouse.messages import plain_data


@dataclass(frozen=True)
class ScaledPart:
    hers: Part
    law: Law
    factor: float
    scaled: Mass


@dataclass(frozen=True, kw_only=True)
class PlacedDifference(Mass):
    name: str
    group: WeightGroup


@dataclass(frozen=True)
class ParentScaling:
    name: str
    id: int
    ship: Ship
    reliability: str  # inclined, high, medium, low or estimated
    same_builder: bool  # taken to be so unless both name a builder, and they differ
    distance: float
    ratios: list[Ratio]
    laws: Mapping[str, Law]  # of the whole ship, by target
    inherited: Ship  # the particulars that the design does not give: hers, scaled with the hull
    steps: list[Step]
    parts: list[ScaledPart]  # they add up to the weight before the differences; none if she has no weight
    differences: list[PlacedDifference]
    has_breakdown: bool  # her groups or items cover the ship
    score: Score | None  # the error on pairs of built ships about as far apart

    def steps_of(self, target: str) -> list[Step]:
        return [step for step in self.steps if step.target == target]

    def weight_with(self, particular: str, factor: float) -> float:
        """The weight if one dimension of the design were multiplied by this factor."""
        dimension = next(name for name, fields in MEASURED_BY.items() if particular in fields)
        scaled = (one.scaled.weight_t * factor ** one.law.exponents.get(dimension, 0) for one in self.parts)
        return fsum([*scaled, *(one.weight_t for one in self.differences)])

    def line(self, key: str, taken: Collection[str] = ()) -> Mass | None:
        """One of her items, or a group with its differences, without what other lines have `taken`."""
        if key not in (*GROUPS, REST):
            return next((one.scaled for one in self.parts if one.hers.name == key), None)

        def belongs(group: str | None) -> bool:
            """Outfit includes the accommodation and the rest, unless they have lines of their own."""
            own = group or REST
            return key == (own if own in (key, "steel", "machinery", *taken) else "outfit")

        separate = set(taken) - {*GROUPS, REST}
        parts = [
            one.scaled for one in self.parts if belongs(one.hers.group) and one.hers.name not in separate
        ]
        masses = [*parts, *(one for one in self.differences if belongs(one.group))]
        return sum_masses(masses) if abs(fsum(one.weight_t for one in masses)) > 1e-6 else Mass(0.0)

    def to_dict(self) -> dict[str, Any]:
        parts = [
            {"name": one.hers.name, "group": one.hers.group, "parent_t": one.hers.weight_t}
            | {"exponents": dict(one.law.exponents), "factor": one.factor, **plain_data(one.scaled)}
            for one in self.parts
        ]
        plain = ("name", "id", "reliability", "same_builder", "ratios", "laws", "inherited", "steps")
        return {key: plain_data(getattr(self, key)) for key in (*plain, "differences")} | {
            "distance_pct": 100 * self.distance,
            "parts": parts,
        }
