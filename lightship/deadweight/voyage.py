"""What the loads are worked from: the plan's own figures, or else the ship's."""

from collections.abc import Collection
from dataclasses import dataclass

from lightship.design.deadweight_schema import DeadweightPlan
from warehouse.errors import InputError, Problem
from warehouse.fields import Ship


def figure(value: float) -> str:
    """A number for a sentence: five figures, or all of its whole ones."""
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{float(f'{value:.5g}'):,g}"


def refusal(place: str, message: str) -> InputError:
    return InputError(Problem(message, ", ".join(filter(None, ("[deadweight]", place))), field="deadweight"))


@dataclass(frozen=True)
class Endurance:
    days: float  # from port to port
    hours_under_way: float
    basis: str


@dataclass(frozen=True)
class Voyage:
    plan: DeadweightPlan
    ship: Ship
    filled_in: Collection[str] = ()  # particulars that were proposed, not given

    def particular(self, name: str) -> float | None:
        value = self.ship.get(name)
        if value is None and name == "upper_depth_m":
            return self.particular("depth_m")
        return float(value) if isinstance(value, int | float) else None

    def need(self, name: str, place: str, or_else: str = "") -> float:
        value = self.particular(name)
        if value is None:
            instead = f", or give {or_else}" if or_else else ""
            raise refusal(place, f"this needs {name}. Add it to the ship's particulars{instead}.")
        return value

    @property
    def contract_t(self) -> float | None:
        return self.plan.contract_t or self.particular("deadweight_t")

    def persons(self, place: str) -> float:
        return self.plan.persons or self.need("crew", place, "persons in [deadweight]")

    def endurance(self) -> Endurance | None:
        plan = self.plan
        share = plan.under_way_pct / 100
        part_time = f", {plan.under_way_pct:g} % of the time under way" if share < 1 else ""
        if plan.range_nm is None:
            days = plan.endurance_days
            return Endurance(days, 24 * days * share, f"{figure(days)} days{part_time}") if days else None
        speed_kn = plan.speed_kn or self.need("speed_kn", "range_nm", "speed_kn in [deadweight]")
        hours = plan.range_nm / speed_kn
        basis = f"{figure(plan.range_nm)} nm at {figure(speed_kn)} kn"
        days = plan.endurance_days or hours / 24 / share
        if days < 0.98 * hours / 24:  # days are often rounded
            raise refusal(
                "endurance_days", f"{basis} takes {hours / 24:.1f} days, not {days:g}. Correct one."
            )
        return Endurance(days, hours, basis + part_time)

    def need_endurance(self, place: str) -> Endurance:
        endurance = self.endurance()
        if endurance is None:
            raise refusal(place, "this needs the endurance. Give range_nm or endurance_days in [deadweight].")
        return endurance
