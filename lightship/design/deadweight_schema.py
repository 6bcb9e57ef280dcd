"""The [deadweight] table of a design file. Its keys are the names of these models' fields.

No rate has a default, so that every assumption is written in the file.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from lightship.design.base_types import (
    AS_NUMBER,
    AS_RULE,
    NUMBER_OR_RULE,
    Dimension,
    FileTable,
    InvalidTableError,
    Name,
    Switch,
    above,
    between,
)
from lightship.design.hints import suggest
from lightship.design.hydrostatics_schema import HydrostaticTable
from lightship.design.labels import table_key_term
from warehouse.messages import Message

Metres = Annotated[float, between(-1000, 1000)]
Tonnes = Annotated[float, between(0, 1_000_000)]
Percentage = Annotated[float, between(0, 100)]
Days = Annotated[float, above(0, 1000)]
Kilowatts = Annotated[float, between(0, 300_000)]
Consumption = Annotated[float, between(50, 1000)]  # a figure in kg/kWh is refused
Efficiency = Annotated[float, between(0.05, 1)]


class PlanTable(FileTable):
    def _given(self, *keys: str) -> list[str]:
        """Those of the keys that are not at their defaults."""
        return [key for key in keys if getattr(self, key) != type(self).model_fields[key].default]

    def _refuse_both(self, first: str, *others: str) -> None:
        if self._given(first) and (clash := self._given(*others)):
            raise InvalidTableError(
                Message(
                    "keys_conflict",
                    "{keys:key quoted and} cannot be used together. Keep one.",
                    keys=[table_key_term(first), table_key_term(clash[0])],
                )
            )


def _needs(key: str, other: str, fix: Message) -> InvalidTableError:
    return InvalidTableError(
        Message(
            "key_needs_key",
            "{key:key quoted} needs {other:key quoted}.",
            key=table_key_term(key),
            other=table_key_term(other),
            fix=fix,
        )
    )


class CentreShare(PlanTable):
    """A centre as a share of a dimension."""

    share: Annotated[float, between(-5, 5)] = 1.0
    of: Dimension
    plus_m: Metres = 0.0


LoadCentre = Annotated[Annotated[Metres, AS_NUMBER] | Annotated[CentreShare, AS_RULE], NUMBER_OR_RULE]


class LoadEntry(PlanTable):
    """Anything that is carried. Its weight is given, or follows from its rate."""

    RATE: ClassVar[str]
    WITH_RATE: ClassVar[tuple[str, ...]] = ()  # keys that are not allowed together with a given weight

    name: Name
    weight_t: Tonnes | None = None
    lcg_m: LoadCentre | None = None
    kg_m: LoadCentre | None = None
    tcg_m: LoadCentre | None = None
    free_surface_tm: Annotated[float, between(0, 10_000_000)] | None = None
    tanks_across: Annotated[int, Field(strict=True, ge=1, le=20)] | None = None  # to approximate that moment
    assumed: str = ""  # why this is assumed, until the user confirms it
    note: str = ""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        self._refuse_both("weight_t", self.RATE, *self.WITH_RATE)
        self._refuse_both("free_surface_tm", "tanks_across")
        if not self._has_weight():
            fix = Message(
                "give_load_weight",
                "Give weight_t or {rate:key}.",
                on_page="Give its weight, or {rate:quoted}.",
                rate=table_key_term(self.RATE),
            )
            raise InvalidTableError(Message("no_weight", "It has no weight.", fix=fix))
        return self

    def _has_weight(self) -> bool:
        return bool(self._given("weight_t", self.RATE))


class Mode(PlanTable):
    """One way of running a consumer, for a share of its hours."""

    name: Name
    time_pct: Percentage
    power_kw: Kilowatts | None = None
    load_pct: Percentage | None = None
    consumption_g_kwh: Consumption | None = None

    @model_validator(mode="after")
    def _has_one_power(self) -> Self:
        self._refuse_both("power_kw", "load_pct")
        return self


_TO_BRAKE = ("sea_margin_pct", "propulsive_efficiency", "mechanical_efficiency")


class Fuel(LoadEntry):
    """One consumer of fuel."""

    RATE = "consumption_g_kwh"
    WITH_RATE = ("power_kw", "load_pct", "effective_power_kw", "runs", "hours", "reserve_pct", "modes")

    consumption_g_kwh: Consumption | None = None
    power_kw: Kilowatts | None = None  # the ship's installed power by default
    load_pct: Percentage | None = None
    effective_power_kw: Kilowatts | None = None
    sea_margin_pct: Percentage = 0.0
    propulsive_efficiency: Efficiency | None = None
    mechanical_efficiency: Efficiency = 1.0
    runs: Literal["under_way", "always"] = "under_way"
    hours: Annotated[float, above(0, 24_000)] | None = None
    reserve_pct: Percentage = 0.0
    modes: tuple[Mode, ...] = ()

    def _has_weight(self) -> bool:
        return super()._has_weight() or (bool(self.modes) and all(m.consumption_g_kwh for m in self.modes))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._refuse_both("effective_power_kw", "power_kw", "load_pct")
        self._refuse_both("hours", "runs")
        if self.effective_power_kw is not None and self.propulsive_efficiency is None:
            raise _needs(
                "effective_power_kw",
                "propulsive_efficiency",
                Message("add_efficiency", "Add it, such as 0.5."),
            )
        if self.effective_power_kw is None and (unused := self._given(*_TO_BRAKE)):
            raise _needs(unused[0], "effective_power_kw", Message("add_or_remove", "Give both or neither."))
        if (time_pct := sum(mode.time_pct for mode in self.modes)) > 100.05:
            raise InvalidTableError(
                Message(
                    "modes_over_100",
                    "Its modes add up to {pct:g} % of the time. They must add up to 100 % or less.",
                    pct=time_pct,
                )
            )
        return self


class Oil(LoadEntry):
    RATE = "fuel_pct"

    name: Name = "Lubricating oil"
    fuel_pct: Percentage | None = None


class FreshWater(LoadEntry):
    RATE = "litres_per_person_day"
    WITH_RATE = ("days", "carried_pct")

    name: Name = "Fresh water"
    litres_per_person_day: Annotated[float, between(0, 2000)] | None = None
    days: Days | None = None  # the endurance by default
    carried_pct: Percentage = 100.0  # the rest is made on board


class Sewage(FreshWater):
    name: Name = "Sewage"


class Provisions(LoadEntry):
    RATE = "kg_per_person_day"
    WITH_RATE = ("days", "reserve_pct")

    name: Name = "Provisions"
    kg_per_person_day: Annotated[float, between(0, 100)] | None = None
    days: Days | None = None
    reserve_pct: Percentage = 0.0


class Crew(LoadEntry):
    RATE = "kg_per_person"

    name: Name = "Crew and effects"
    kg_per_person: Annotated[float, between(20, 1000)] | None = None


class Passengers(LoadEntry):
    """They also use the fresh water and the provisions."""

    RATE = "kg_per_person"

    name: Name = "Passengers and luggage"
    number: Annotated[float, between(0, 15_000)] | None = None
    kg_per_person: Annotated[float, between(20, 1000)] | None = None

    def _has_weight(self) -> bool:
        if self.kg_per_person is not None and self.number is None:
            raise _needs("kg_per_person", "number", Message("add_key", "Add it."))
        return super()._has_weight()


class Goods(LoadEntry):
    """A weight, a volume and its density, or a share of the contract deadweight."""

    RATE = "density_t_m3"
    WITH_RATE = ("volume_m3", "deadweight_pct")

    volume_m3: Annotated[float, between(0, 1_200_000)] | None = None
    density_t_m3: Annotated[float, between(0.01, 12)] | None = None
    deadweight_pct: Percentage | None = None

    def _has_weight(self) -> bool:
        self._refuse_both("deadweight_pct", "volume_m3", "density_t_m3")
        if self.deadweight_pct is not None:
            return True
        if self.weight_t is None and self.volume_m3 is None and self.density_t_m3 is not None:
            raise _needs("density_t_m3", "volume_m3", Message("add_key", "Add it."))
        return super()._has_weight()


class Cargo(Goods):
    """Without a volume, a density applies to the ship's cargo volume."""

    name: Name = "Cargo"
    remainder: Switch = False
    alternative: Name | None = None  # cargoes of different alternatives are never on board together

    def _has_weight(self) -> bool:
        self._refuse_both("remainder", "weight_t", "volume_m3", "deadweight_pct")
        self._refuse_both("deadweight_pct", "volume_m3")
        if not self._given("weight_t", "density_t_m3", "remainder", "deadweight_pct"):
            fix = Message(
                "give_cargo_weight",
                "Give weight_t, density_t_m3, or remainder = true.",
                on_page="Give its weight or its density, or make it the remainder.",
            )
            raise InvalidTableError(Message("no_weight", "It has no weight.", fix=fix))
        return True


class ConditionEntry(PlanTable):
    """Crew, stores and special loads are on board in full, unless `loads_pct` says otherwise."""

    name: Name
    consumables_pct: Percentage
    cargo_pct: Percentage
    alternative: Name | None = None  # each in turn by default
    loads_pct: dict[str, Percentage] = Field(default_factory=dict)


MOST_ROWS = 500


class DeadweightPlan(PlanTable):
    contract_t: Annotated[float, above(0, 1_000_000)] | None = None  # the ship's deadweight_t by default
    range_nm: Annotated[float, above(0, 100_000)] | None = None
    speed_kn: Annotated[float, between(1, 70)] | None = None  # the ship's by default
    endurance_days: Days | None = None
    under_way_pct: Annotated[float, between(1, 100)] = 100.0
    persons: Annotated[int, Field(strict=True, ge=1, le=15_000)] | None = None  # the ship's crew by default
    waterplane_coefficient: Annotated[float, between(0.2, 1)] | None = None
    lcb_m: Annotated[float, between(-1000, 1000)] | None = None  # at the design draught
    hydrostatics: HydrostaticTable = ()  # in place of the two above and of all approximations
    assumed: str = ""
    note: str = ""
    fuel: tuple[Fuel, ...] = ()
    lubricating_oil: Oil | None = None
    fresh_water: FreshWater | None = None
    sewage: Sewage | None = None
    provisions: Provisions | None = None
    consumables: tuple[Goods, ...] = ()
    crew: Crew | None = None
    passengers: Passengers | None = None
    stores: tuple[Goods, ...] = ()
    special_loads: tuple[Goods, ...] = ()
    cargo: tuple[Cargo, ...] = ()
    conditions: tuple[ConditionEntry, ...] = ()

    def parts(self) -> list[tuple[str, LoadEntry]]:
        """Everything that is carried, each with its key in the plan."""
        tables = [(key, value if isinstance(value, tuple) else (value,)) for key, value in self]
        return [(key, part) for key, table in tables for part in table if isinstance(part, LoadEntry)]

    def alternatives(self) -> list[str]:
        return list(dict.fromkeys(cargo.alternative for cargo in self.cargo if cargo.alternative))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if problem := next(self._problems(), None):
            raise InvalidTableError(problem)
        return self

    def _problems(self) -> Iterator[Message]:
        if len(keys := self._given("range_nm", "endurance_days", "under_way_pct")) == 3:
            yield Message(
                "voyage_given_twice",
                "{keys:key quoted and} are all given, but two of them determine the third. Remove one.",
                keys=[table_key_term(key) for key in keys],
            )
        names = [part.name for _, part in self.parts()]
        if max(len(names), len(self.conditions) * max(len(self.alternatives()), 1)) > MOST_ROWS:
            yield Message(
                "too_many_loads", "It has more than {most} loads or conditions. Combine some.", most=MOST_ROWS
            )
        for name in _repeated(names):
            yield Message("load_name_twice", 'Two loads are called "{name}". Rename one.', name=name)
        for name in _repeated(condition.name for condition in self.conditions):
            yield Message(
                "condition_name_twice", 'Two conditions are called "{name}". Rename one.', name=name
            )
        remainders = [cargo.alternative for cargo in self.cargo if cargo.remainder]
        if remainders[1:] and (None in remainders or len(set(remainders)) < len(remainders)):
            yield Message(
                "two_remainders",
                "Two cargoes that are on board together are both the remainder. Give one of them a weight.",
            )
        for condition in self.conditions:
            for name in condition.loads_pct:
                if name not in names:
                    yield Message(
                        "unknown_load",
                        'The condition "{condition}" names the load "{name}", which does not exist.',
                        condition=condition.name,
                        name=name,
                        fix=suggest(name, names),
                    )
            if condition.alternative and condition.alternative not in self.alternatives():
                yield Message(
                    "unknown_alternative",
                    'The condition "{condition}" names the alternative "{name}", which no cargo has.',
                    condition=condition.name,
                    name=condition.alternative,
                    fix=suggest(condition.alternative, self.alternatives()),
                )


def _repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]
