"""The deadweight calculation of one ship: loads, loading conditions, balance and flags."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from lightship.deadweight.balance import Balance, calculate_balance
from lightship.deadweight.checks import review
from lightship.deadweight.conditions import LoadingCondition, calculate_condition, cases, with_remainders
from lightship.deadweight.fuel import brake_power_kw
from lightship.deadweight.loads import Load, weigh_loads
from lightship.deadweight.voyage import Endurance, Voyage
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.flags import Flag
from lightship.mass import Mass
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

    @property
    def deadweight_t(self) -> float:
        return self.governing.deadweight.weight_t

    def summary(self) -> list[tuple[str, str, Any]]:
        """The results as rows to show: a label, a value with its unit, and its basis."""
        balance, rows = self.balance, list[tuple[str, str, Any]]()
        if endurance := self.endurance:
            value = f"{endurance.days:,.1f} days, {endurance.hours_under_way:,.0f} h under way"
            rows.append(("Endurance", value, endurance.basis))
        rows += [("Brake power", f"{power:,.0f} kW", name) for name, power in self.brake_power_kw.items()]
        verdict = {True: "Met, with {:,.1f} t to spare", False: "Missed by {:,.1f} t", None: "Not checked"}
        contract = verdict[balance.contract_met].format(abs(balance.contract_margin_t or 0))
        figures = (
            ("Lightship", self.lightship.weight_t, "{:,.1f} t", ""),
            ("Deadweight", self.deadweight_t, "{:,.1f} t", f"Governing condition: {self.governing.name}"),
            ("Displacement by weights", balance.by_weights_t, "{:,.1f} t", "Lightship + deadweight"),
            ("Displacement by form", balance.by_form_t, "{:,.1f} t", balance.form_basis or ""),
            ("Weights less form", balance.surplus_t, "{:+,.1f} t", f"{balance.surplus_pct or 0:+.1f} %"),
            ("Draught that closes the gap", balance.closing_draught_m, "{:.2f} m",
             f"{balance.draught_change_m or 0:+.2f} m"),
            ("Deadweight available", balance.available_deadweight_t, "{:,.1f} t", "By form, less lightship"),
            ("Contract deadweight", balance.contract_t, "{:,.1f} t", contract),
        )  # fmt: skip
        return rows + [(label, form.format(x), basis) for label, x, form, basis in figures if x is not None]

    def to_dict(self) -> dict[str, Any]:
        return {
            "deadweight_t": self.deadweight_t,
            "governing": self.governing.name,
            "endurance": plain_data(self.endurance),
            "brake_power_kw": dict(self.brake_power_kw),
            "loads": plain_data(self.loads),
            "conditions": plain_data(self.conditions),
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
    assumed: Collection[str] = (),
) -> DeadweightResult:
    """The lightship and its centres are with margins. `assumed` names the particulars marked as assumed.

    InputError names every particular that the plan needs and the ship does not have.
    """
    voyage, lightship = Voyage(plan, ship, assumed), Mass(lightship_t, lcg_m, kg_m, tcg_m)
    loads = with_remainders(weigh_loads(voyage), voyage)
    conditions = [calculate_condition(case, loads, lightship) for case in cases(plan)]
    governing = max(conditions, key=lambda condition: round(condition.deadweight.weight_t, 6))
    balance = calculate_balance(voyage, lightship_t, governing.deadweight.weight_t)
    return DeadweightResult(
        endurance=voyage.endurance(),
        brake_power_kw={fuel.name: power for fuel in plan.fuel if (power := brake_power_kw(fuel))},
        loads=loads,
        conditions=conditions,
        governing=governing,
        lightship=lightship,
        balance=balance,
        flags=review(voyage, loads, governing, balance),
        assumed=plan.assumed,
    )
