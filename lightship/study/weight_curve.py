"""The lightship's weight along the length, before margins, and its radii of gyration."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lightship.design.extents import ship_span_m
from lightship.design.schema import GROUPS
from lightship.study import item_spaces as spaces
from lightship.study.error_terms import Floats
from lightship.study.item_spaces import Space, item_spaces
from lightship.study.results import Study
from lightship.study.station_weights import centred, levelled, never_negative
from lightship.study.stations import Spacing
from lightship.study.trapezoids import Trapezoids, coffin, joined, trapezoids
from lightship.templates.arrangements import ARRANGEMENTS
from warehouse.errors import InputError
from warehouse.messages import Count, Message

FINE = Spacing(stations=100)  # of the chart, and of a study's JSON
_USUAL_LOA = 1.04  # over Lpp
_NARROW_ENDS = 0.85  # Lightship's own factor on the square of the hull's transverse radius
_OFF_CENTRE_BREADTH = 0.1  # of the beam, for an item that has a TCG of its own
_SLIVER_M = 0.002  # an end step that is shorter joins its neighbour


class Gyradii(NamedTuple):
    """In metres, about axes through the centre of gravity. None where a figure that it needs is missing."""

    roll: float | None
    pitch: float | None
    yaw: float | None


@dataclass(frozen=True, eq=False)
class Distribution:
    """Level steps. With each weight at the middle of its step, they have the study's weight and LCG."""

    kind: str  # station or frame
    numbers: Floats  # of the edges; those of the two ends are seldom whole
    edges_m: Floats
    weights_t: Floats
    by_group_t: Floats  # a row for each weight group; they add up to `weights_t`
    moved_t: float  # taken from other steps, where a removal is more than the weight that is there

    @property
    def per_metre_t(self) -> Floats:
        return self.weights_t / np.diff(self.edges_m)

    def to_list(self) -> list[dict[str, float]]:
        columns = {
            f"from_{self.kind}": self.numbers[:-1],
            f"to_{self.kind}": self.numbers[1:],
            "from_m": self.edges_m[:-1],
            "to_m": self.edges_m[1:],
            "weight_t": self.weights_t,
            "weight_t_per_m": self.per_metre_t,
        }
        return [dict(zip(columns, row, strict=True)) for row in np.column_stack([*columns.values()]).tolist()]


@dataclass(frozen=True, eq=False)
class WeightCurve:
    study: Study
    ship: Mapping[str, Any]
    total_t: float
    lcg_m: float
    spaces: list[Space]  # of each item; only its breadth and height count if it has an extent of its own
    parts: Trapezoids
    of_default_items: bool = False  # the design has none of its own

    def distribution(self, spacing: Spacing = FINE) -> Distribution:
        edges_m = self._edges_m(spacing)
        middles_m = (edges_m[:-1] + edges_m[1:]) / 2
        groups = np.array([GROUPS.index(row.group) for row in self.study.items])[self.parts.items]
        by_group_t = np.array(
            [levelled(*self.parts.only(groups == n).between(edges_m), middles_m) for n in range(len(GROUPS))]
        )
        summed_t = by_group_t.sum(axis=0)
        weights_t = centred(never_negative(summed_t, middles_m, self.total_t), middles_m, self.lcg_m)
        shares = np.maximum(by_group_t, 0) + 1e-12 * self.total_t
        return Distribution(
            kind=spacing.kind,
            numbers=np.round(spacing.number(edges_m, self.ship["lpp_m"]), 6) + 0.0,
            edges_m=edges_m,
            weights_t=weights_t,
            by_group_t=weights_t * shares / shares.sum(axis=0),
            moved_t=round(float(np.maximum(-summed_t, 0).sum()), 6),
        )

    @cached_property
    def extents_m(self) -> list[tuple[float, float]]:
        """The length over which each item's weight lies."""
        from_m, to_m = np.full(len(self.spaces), np.inf), np.full(len(self.spaces), -np.inf)
        np.minimum.at(from_m, self.parts.items, self.parts.from_m)
        np.maximum.at(to_m, self.parts.items, self.parts.from_m + self.parts.length_m)
        return list(zip(from_m.tolist(), to_m.tolist(), strict=True))

    @cached_property
    def gyradii_m(self) -> Gyradii:
        rows, total, parts = self.study.items, self.study.total, self.parts
        along = parts.weight_t @ ((parts.centre_m - self.lcg_m) ** 2 + parts.own_square_m2) / self.total_t
        beam_m, depth_m = self.ship.get("beam_m"), self.ship.get("upper_depth_m") or self.ship.get("depth_m")
        if not (beam_m and depth_m and total):
            return Gyradii(None, None, None)
        shares = np.array([row.weight_t for row in rows]) / self.total_t
        tcg_m, kg_m = np.array([(row.tcg_m or 0.0, row.kg_m or 0.0) for row in rows]).T
        known = {space: _section_m2(space, beam_m, depth_m) for space in set(self.spaces)}
        own_across, own_up = np.array([known[space] for space in self.spaces]).T
        # A small part without a TCG can be anywhere across the ship. Steel is where the hull is.
        local = np.array([space is spaces.LOCAL for space in self.spaces])
        own_across[local & [row.group == "steel" for row in rows]] = _section_m2(
            spaces.HULL, beam_m, depth_m
        )[0]
        own_across[local & (tcg_m != 0)] = (_OFF_CENTRE_BREADTH * beam_m) ** 2 / 12
        across = shares @ ((tcg_m - (total.tcg_m or 0)) ** 2 + own_across)
        up = math.nan if total.kg_m is None else shares @ ((kg_m - total.kg_m) ** 2 + own_up)
        # Removals that do not fit the ship can leave a square that is negative.
        pairs = (across, up), (along, up), (along, across)
        return Gyradii(*(math.sqrt(a + b) if a > 0 and b > 0 else None for a, b in pairs))

    def to_dict(self, spacing: Spacing = FINE) -> dict[str, Any]:
        return {
            "distribution": self.distribution(spacing).to_list(),
            "gyradii_m": self.gyradii_m._asdict(),
            "curve_basis": "default_breakdown" if self.of_default_items else "items",
        }

    def _edges_m(self, spacing: Spacing) -> Floats:
        """The ends are those of the weight. What lies far outside the ship is in one long step."""
        lpp_m, parts = self.ship["lpp_m"], self.parts.only(self.parts.weight_t != 0)
        aft_m, fore_m = min(parts.from_m.min(), 0), max((parts.from_m + parts.length_m).max(), lpp_m)
        near_m = np.clip([aft_m, fore_m], *ship_span_m(self.ship))
        first, last = spacing.number(near_m, lpp_m)
        inner_m = spacing.position_m(np.arange(math.ceil(first), math.floor(last) + 1.0), lpp_m)
        inner_m = np.round(inner_m[(inner_m > aft_m + _SLIVER_M) & (inner_m < fore_m - _SLIVER_M)], 9) + 0.0
        inner_m = inner_m if len(inner_m) else np.array([(aft_m + fore_m) / 2])
        # Level steps cannot have their centre beyond the middle of an end step.
        aft_m, fore_m = min(aft_m, 2 * self.lcg_m - inner_m[0]), max(fore_m, 2 * self.lcg_m - inner_m[-1])
        return np.array([aft_m, *inner_m, fore_m])


def weight_curve(study: Study | None, particulars: Mapping[str, Any]) -> WeightCurve:
    """Refused with the reason, if the items or the length do not give one."""
    if study is None or study.total is None or study.total.weight_t <= 0:
        fix = Message("add_items", "`lightship new` writes a breakdown.", on_page="Add them under Items.")
        raise InputError(Message("curve_needs_items", "The weight curve needs items with weights.", fix=fix))
    if study.total.lcg_m is None:
        lacking = [row.name for row in study.items if row.weight_t and row.lcg_m is None]
        raise InputError(
            Message(
                "curve_needs_lcg",
                "The weight curve needs the LCG or the extent of every item. It is missing for {items}, "
                'first for "{name}".',
                items=Count(len(lacking), "item"),
                name=lacking[0],
            )
        )
    if not particulars.get("lpp_m"):
        raise InputError(
            Message("curve_needs_length", "The weight curve needs the length between perpendiculars.")
        )
    total_t = study.total.weight_t
    found = item_spaces(study.design, study.items, total_t)
    return WeightCurve(
        study, particulars, total_t, study.total.lcg_m, found, _spread(study, particulars, found, total_t)
    )


def hull_ends_m(ship: Mapping[str, Any]) -> tuple[float, float]:
    """The stern and the bow. The overhangs are taken to be equal."""
    lpp_m = float(ship["lpp_m"])
    overhang_m = max((ship.get("loa_m") or _USUAL_LOA * lpp_m) - lpp_m, 0) / 2
    return -overhang_m, lpp_m + overhang_m


def _spread(study: Study, ship: Mapping[str, Any], found: list[Space], total_t: float) -> Trapezoids:
    rows, lpp_m, (stern_m, bow_m) = study.items, ship["lpp_m"], hull_ends_m(ship)
    house = ARRANGEMENTS[study.design.ship_type].house.length
    weight_t, centre_m = np.array([(row.weight_t, row.lcg_m or 0.0) for row in rows]).T
    own_from_m, own_to_m = np.array([(row.from_m, row.to_m) for row in rows], float).T
    default = np.isnan(own_from_m)
    # No item is shorter than the part of the ship that weighs as much.
    lengths = np.maximum(
        [house if one is spaces.HOUSE else one.length for one in found], abs(weight_t) / total_t
    )
    from_m, to_m = centre_m - lengths * lpp_m / 2, centre_m + lengths * lpp_m / 2
    # A centre at an end, or beyond it, takes a short length outside the ship with it.
    room_m = spaces.LOCAL.length * lpp_m / 2
    from_m = np.where(default, np.maximum(from_m, np.minimum(stern_m, centre_m - room_m)), own_from_m)
    to_m = np.where(default, np.minimum(to_m, np.maximum(bow_m, centre_m + room_m)), own_to_m)
    shaped = {}
    for index, space in enumerate(found):
        if space is spaces.HULL and default[index]:
            shaped[index] = coffin(
                index, stern_m, bow_m, weight_t[index], centre_m[index], ship.get("block_coefficient")
            )
        elif space is spaces.BOTH_ENDS and default[index]:
            shaped[index] = _at_both_ends(index, lpp_m, weight_t[index], centre_m[index])
        if index in shaped and shaped[index] is None:  # so that the space says what was done
            found[index] = spaces.OFF_CENTRE_HULL if space is spaces.HULL else spaces.MACHINE
    plain = np.ones(len(rows), bool)
    plain[[index for index, parts in shaped.items() if parts]] = False
    others = trapezoids(np.arange(len(rows)), from_m, to_m, weight_t, centre_m).only(plain)
    return joined([others, *filter(None, shaped.values())])


def _at_both_ends(item: int, lpp_m: float, weight_t: float, centre_m: float) -> Trapezoids | None:
    """Mooring gear is divided between the ends so as to give its centre. None if that is at one end."""
    length_m = spaces.BOTH_ENDS.length * lpp_m
    forward = (centre_m - length_m / 2) / (lpp_m - length_m)
    if not 0.1 < forward < 0.9:
        return None
    from_m, weights_t = np.array([0, lpp_m - length_m]), weight_t * np.array([1 - forward, forward])
    return Trapezoids(np.full(2, item), from_m, np.full(2, length_m), weights_t, np.zeros(2))


def _section_m2(space: Space, beam_m: float, depth_m: float) -> tuple[float, float]:
    """The squares of an item's own radii across the ship and upwards. It is a solid block, but for the hull.

    Half of the hull is taken as a thin box, and half as structure that fills that box.
    """
    across, up = (space.breadth * beam_m) ** 2 / 12, (space.height * depth_m) ** 2 / 12
    if space not in (spaces.HULL, spaces.OFF_CENTRE_HULL, spaces.STRUCTURE):
        return across, up
    girth_m = beam_m + depth_m
    return _NARROW_ENDS * across * (1 + depth_m / girth_m), up * (1 + beam_m / girth_m)
