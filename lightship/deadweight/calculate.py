"""The deadweight calculation of one ship: loads, loading conditions, balance and flags."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from lightship.deadweight.balance import Balance, calculate_balance
from lightship.deadweight.checks import floating_draught_m, review
from lightship.deadweight.conditions import (
    EmptyShip,
    LoadingCondition,
    calculate_condition,
    cases,
    with_remainders,
)
from lightship.deadweight.fuel import brake_power_kw
from lightship.deadweight.hull import Hull, hull_of
from lightship.deadweight.loads import Load, weigh_loads, with_free_surfaces
from lightship.deadweight.stability_checks import review_stability
from lightship.deadweight.table_checks import check_hull
from lightship.deadweight.voyage import Endurance, Voyage
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.flags import Flag
from lightship.mass import KgInterval, Mass
from warehouse.fields import Ship
from warehouse.messages import plain_data


@dataclass(frozen=True)
class DeadweightResult:
    endurance: Endurance | None
    brake_power_kw: dict[str, float]  # by consumer, where it was calculated from an effective power
    loads: list[Load]
    conditions: list[LoadingCondition]
    governing: LoadingCondition  # the heaviest; the first, if several are equal
    lightship: Mass
    balance: Balance
    flags: list[Flag]
    assumed: str
    hull: Hull
    lightship_condition: LoadingCondition

    @property
    def deadweight_t(self) -> float:
        return self.governing.deadweight.weight_t

    @property
    def draught_m(self) -> float | None:
        """In the governing condition."""
        return floating_draught_m(self.governing, self.balance)

    @property
    def draught_change_m(self) -> float | None:
        """From the design draught."""
        step_m, change_m = self.balance.closing_draught_m, self.balance.draught_change_m
        return (
            None
            if self.draught_m is None or step_m is None or change_m is None
            else self.draught_m - step_m + change_m
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "deadweight_t": self.deadweight_t,
            "governing": self.governing.name,
            "endurance": plain_data(self.endurance),
            "brake_power_kw": dict(self.brake_power_kw),
            "loads": plain_data(self.loads),
            "conditions": [condition.to_dict() for condition in self.conditions],
            "lightship_condition": self.lightship_condition.to_dict(),
            "hydrostatics": self.hull.SOURCE,
            "lightship": plain_data(self.lightship),
            "balance": plain_data(self.balance) | {"form_basis": str(self.balance.form_basis or "")},
            "flags": [{"rule": flag.rule, "message": str(flag.message)} for flag in self.flags],
            "assumed": self.assumed,
        }


def calculate_deadweight(
    plan: DeadweightPlan,
    ship: Ship,
    lightship_t: float,
    *,
    lcg_m: float | None = None,
    kg_m: float | None = None,
    tcg_m: float | None = None,
    kg_interval: KgInterval | None = None,
    assumed: Collection[str] = (),
) -> DeadweightResult:
    """The lightship and its centres are with margins. `assumed` names the particulars marked as assumed.

    InputError names every particular that the plan needs and the ship does not have.
    """
    voyage, lightship = Voyage(plan, ship, assumed), Mass(lightship_t, lcg_m, kg_m, tcg_m)
    check_hull(voyage)
    hull = hull_of(voyage)
    empty = EmptyShip(lightship, kg_interval, hull, voyage.particular("lpp_m"))
    loads = with_free_surfaces(with_remainders(weigh_loads(voyage), voyage), voyage)
    conditions = [calculate_condition(case, loads, empty) for case in cases(plan)]
    governing = max(conditions, key=lambda condition: round(condition.deadweight.weight_t, 6))
    balance = calculate_balance(voyage, hull, lightship_t, governing.deadweight.weight_t)
    unloaded = empty.condition()
    afloat = review_stability(voyage, hull, unloaded, conditions if loads else [])
    return DeadweightResult(
        endurance=voyage.endurance(),
        brake_power_kw={fuel.name: power for fuel in plan.fuel if (power := brake_power_kw(fuel))},
        loads=loads,
        conditions=conditions,
        governing=governing,
        lightship=lightship,
        balance=balance,
        flags=[*review(voyage, loads, governing, balance), *map(Flag, afloat)],
        assumed=plan.assumed,
        hull=hull,
        lightship_condition=unloaded,
    )
