"""The values that the loads are calculated from: those of the plan, or else those of the ship."""

from collections.abc import Collection
from dataclasses import dataclass

from lightship.design.deadweight_schema import DeadweightPlan
from lightship.design.labels import key_term, table_key_term
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Amount, Message, Text


def rounded(value: float, unit: str = "") -> Amount:
    """To five significant figures, or to a whole number if it has more."""
    return Amount(value, unit, 0) if abs(value) >= 10_000 else Amount(float(f"{value:.5g}"), unit)


def load_place(kind: str, name: str) -> Message:
    return Message("load", '{kind:key} "{name}"', kind=table_key_term(kind), name=name)


def plan_error(place: Text, message: Message) -> InputError:
    return InputError(message.at(key_term("deadweight"), place).replace(field="deadweight"))


@dataclass(frozen=True)
class Endurance:
    days: float  # from port to port
    hours_under_way: float
    basis: Message


@dataclass(frozen=True)
class Voyage:
    plan: DeadweightPlan
    ship: Ship
    assumed: Collection[str] = ()  # the particulars that the design marks as assumed

    def particular(self, name: str) -> float | None:
        value = self.ship.get(name)
        if value is None and name == "upper_depth_m":
            return self.particular("depth_m")
        return float(value) if isinstance(value, int | float) else None

    def need(self, name: str, place: Text, *, in_plan: str = "", in_load: str = "") -> float:
        """A particular, or an error. `in_plan` and `in_load` name a key that could be given instead."""
        if (value := self.particular(name)) is not None:
            return value
        if in_plan:
            fix = Message(
                "give_in_plan",
                "Add it to the ship's particulars, or give {other:key} in [deadweight].",
                on_page="Give it on the Estimate page, or give the {other:lower} in the deadweight plan.",
                other=table_key_term(in_plan),
            )
        elif in_load:
            fix = Message(
                "give_in_load",
                "Add it to the ship's particulars, or give this load its own {other:key}.",
                on_page="Give it on the Estimate page, or give this load its own {other:lower}.",
                other=table_key_term(in_load),
            )
        else:
            fix = Message(
                "give_particular",
                "Add it to the ship's particulars.",
                on_page="Give it on the Estimate page.",
            )
        missing = Message(
            "missing_particular", "This needs the ship's {name:key lower}.", name=key_term(name), fix=fix
        )
        raise plan_error(place, missing)

    @property
    def contract_t(self) -> float | None:
        return self.plan.contract_t or self.particular("deadweight_t")

    def persons(self, place: Text) -> float:
        return self.plan.persons or self.need("crew", place, in_plan="persons")

    def endurance(self) -> Endurance | None:
        plan = self.plan
        share, days = plan.under_way_pct / 100, plan.endurance_days
        if plan.range_nm is None:
            if not days:
                return None
            return self._endurance(
                days, 24 * days * share, Message("days", "{days} days", days=rounded(days))
            )
        speed_kn = plan.speed_kn or self.need("speed_kn", table_key_term("range_nm"), in_plan="speed_kn")
        hours = plan.range_nm / speed_kn
        passage = Message(
            "range", "{range} at {speed}", range=rounded(plan.range_nm, "nm"), speed=rounded(speed_kn, "kn")
        )
        days = days or hours / 24 / share
        if days < 0.98 * hours / 24:  # days are often rounded
            too_short = Message(
                "endurance_too_short",
                "A voyage of {passage} takes {needed:.1f} days, not {days:g}. Correct one of these values.",
                passage=passage,
                needed=hours / 24,
                days=days,
            )
            raise plan_error(table_key_term("endurance_days"), too_short)
        return self._endurance(days, hours, passage)

    def _endurance(self, days: float, hours: float, basis: Message) -> Endurance:
        if (pct := self.plan.under_way_pct) < 100:
            basis = Message("part_time", "{basis}, {pct:g} % of the time under way", basis=basis, pct=pct)
        return Endurance(days, hours, basis)

    def need_endurance(self, place: Text) -> Endurance:
        if endurance := self.endurance():
            return endurance
        fix = Message(
            "give_endurance",
            "Give range_nm or endurance_days in [deadweight].",
            on_page="Give the range or the endurance in the deadweight plan.",
        )
        raise plan_error(place, Message("missing_endurance", "This needs the endurance.", fix=fix))
