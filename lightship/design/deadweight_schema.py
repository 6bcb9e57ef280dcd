"""The [deadweight] table of a design file. Its keys are the names of these models' fields.

No rate has a default, so that every assumption stands in the file.
"""

from collections import Counter
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag, model_validator

from warehouse.errors import did_you_mean


def _between(low: float, high: float) -> Any:
    return Field(strict=True, allow_inf_nan=False, ge=low, le=high)


def _up_to(high: float) -> Any:
    return Field(strict=True, allow_inf_nan=False, gt=0, le=high)


Name = Annotated[str, Field(pattern=r"\S")]
Metres = Annotated[float, _between(-1000, 1000)]
Tonnes = Annotated[float, _between(0, 1_000_000)]
Percentage = Annotated[float, _between(0, 100)]
Days = Annotated[float, _up_to(1000)]
Kilowatts = Annotated[float, _between(0, 300_000)]
Consumption = Annotated[float, _between(50, 1000)]  # a figure in kg/kWh is refused
Efficiency = Annotated[float, _between(0.05, 1)]


class PlanTable(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    def _given(self, *keys: str) -> list[str]:
        """Those of the keys that are not at their defaults."""
        return [key for key in keys if getattr(self, key) != type(self).model_fields[key].default]

    def _refuse_both(self, first: str, *others: str) -> None:
        if self._given(first) and (clash := self._given(*others)):
            raise ValueError(f'"{first}" and "{clash[0]}" do not go together. Keep one.')


class CentreShare(PlanTable):
    """A centre as a share of a dimension."""

    share: Annotated[float, _between(-5, 5)] = 1.0
    of: Literal["lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "draught_m"]
    plus_m: Metres = 0.0


Centre = Annotated[
    Annotated[Metres, Tag("<number>")] | Annotated[CentreShare, Tag("<rule>")],
    Discriminator(lambda value: "<rule>" if isinstance(value, dict | CentreShare) else "<number>"),
]


class LoadEntry(PlanTable):
    """Anything that is carried. Its weight is given, or follows from its rate."""

    RATE: ClassVar[str]
    WITH_RATE: ClassVar[tuple[str, ...]] = ()  # keys that mean nothing beside a given weight

    name: Name
    weight_t: Tonnes | None = None
    lcg_m: Centre | None = None
    kg_m: Centre | None = None
    tcg_m: Centre | None = None
    assumed: str = ""  # why this is a guess, until the user confirms it
    note: str = ""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        self._refuse_both("weight_t", self.RATE, *self.WITH_RATE)
        if not self._has_weight():
            raise ValueError(f"it has no weight. Give weight_t, or {self.RATE}.")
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
    hours: Annotated[float, _up_to(24_000)] | None = None
    reserve_pct: Percentage = 0.0
    modes: tuple[Mode, ...] = ()

    def _has_weight(self) -> bool:
        return super()._has_weight() or (bool(self.modes) and all(m.consumption_g_kwh for m in self.modes))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._refuse_both("effective_power_kw", "power_kw", "load_pct")
        self._refuse_both("hours", "runs")
        if self.effective_power_kw is not None and self.propulsive_efficiency is None:
            raise ValueError('"effective_power_kw" needs "propulsive_efficiency". Add it, such as 0.5.')
        if self.effective_power_kw is None and (idle := self._given(*_TO_BRAKE)):
            raise ValueError(f'"{idle[0]}" needs "effective_power_kw". Add that, or remove this.')
        if (time_pct := sum(mode.time_pct for mode in self.modes)) > 100.05:
            raise ValueError(f"its modes take {time_pct:g} % of the time. Make them add up to 100 or less.")
        return self


class Oil(LoadEntry):
    RATE = "fuel_pct"

    name: Name = "Lubricating oil"
    fuel_pct: Percentage | None = None


class FreshWater(LoadEntry):
    RATE = "litres_per_person_day"
    WITH_RATE = ("days", "carried_pct")

    name: Name = "Fresh water"
    litres_per_person_day: Annotated[float, _between(0, 2000)] | None = None
    days: Days | None = None  # the endurance by default
    carried_pct: Percentage = 100.0  # the rest is made on board


class Sewage(FreshWater):
    name: Name = "Sewage"


class Provisions(LoadEntry):
    RATE = "kg_per_person_day"
    WITH_RATE = ("days", "reserve_pct")

    name: Name = "Provisions"
    kg_per_person_day: Annotated[float, _between(0, 100)] | None = None
    days: Days | None = None
    reserve_pct: Percentage = 0.0


class Crew(LoadEntry):
    RATE = "kg_per_person"

    name: Name = "Crew and effects"
    kg_per_person: Annotated[float, _between(20, 1000)] | None = None


class Goods(LoadEntry):
    """A weight, or a volume and its density."""

    RATE = "density_t_m3"
    WITH_RATE = ("volume_m3",)

    volume_m3: Annotated[float, _between(0, 1_200_000)] | None = None
    density_t_m3: Annotated[float, _between(0.01, 12)] | None = None

    def _has_weight(self) -> bool:
        if self.weight_t is None and self.volume_m3 is None and self.density_t_m3 is not None:
            raise ValueError('"density_t_m3" needs "volume_m3". Add it.')
        return super()._has_weight()


class Cargo(Goods):
    """Without a volume, a density applies to the ship's cargo volume."""

    name: Name = "Cargo"
    remainder: Annotated[bool, Field(strict=True)] = False
    alternative: Name | None = None  # cargoes of different alternatives are never on board together

    def _has_weight(self) -> bool:
        self._refuse_both("remainder", "weight_t", "volume_m3")
        if not self._given("weight_t", "density_t_m3", "remainder"):
            raise ValueError("it has no weight. Give weight_t, density_t_m3, or remainder = true.")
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
    contract_t: Annotated[float, _up_to(1_000_000)] | None = None  # the ship's deadweight_t by default
    range_nm: Annotated[float, _up_to(100_000)] | None = None
    speed_kn: Annotated[float, _between(1, 70)] | None = None  # the ship's by default
    endurance_days: Days | None = None
    under_way_pct: Annotated[float, _between(1, 100)] = 100.0
    persons: Annotated[int, Field(strict=True, ge=1, le=15_000)] | None = None  # the ship's crew by default
    waterplane_coefficient: Annotated[float, _between(0.2, 1)] | None = None
    assumed: str = ""
    note: str = ""
    fuel: tuple[Fuel, ...] = ()
    lubricating_oil: Oil | None = None
    fresh_water: FreshWater | None = None
    sewage: Sewage | None = None
    provisions: Provisions | None = None
    consumables: tuple[Goods, ...] = ()
    crew: Crew | None = None
    stores: tuple[Goods, ...] = ()
    special_loads: tuple[Goods, ...] = ()
    cargo: tuple[Cargo, ...] = ()
    conditions: tuple[ConditionEntry, ...] = ()

    def parts(self) -> list[tuple[str, LoadEntry]]:
        """Everything that is carried, each with the key that it stands under."""
        tables = [(key, value if isinstance(value, tuple) else (value,)) for key, value in self]
        return [(key, part) for key, table in tables for part in table if isinstance(part, LoadEntry)]

    def alternatives(self) -> list[str]:
        return list(dict.fromkeys(cargo.alternative for cargo in self.cargo if cargo.alternative))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if len(self._given("range_nm", "endurance_days", "under_way_pct")) == 3:
            raise ValueError(
                '"range_nm" and "endurance_days" settle "under_way_pct". Remove one of the three.'
            )
        names = [part.name for _, part in self.parts()]
        if max(len(names), len(self.conditions) * max(len(self.alternatives()), 1)) > MOST_ROWS:
            raise ValueError(f"it has over {MOST_ROWS} loads or conditions. Combine some.")
        for kind, words in (("loads", names), ("conditions", [one.name for one in self.conditions])):
            if twice := [word for word, count in Counter(words).items() if count > 1]:
                raise ValueError(f'two {kind} are called "{twice[0]}". Give each its own name.')
        remainders = [cargo.alternative for cargo in self.cargo if cargo.remainder]
        if remainders[1:] and (None in remainders or len(set(remainders)) < len(remainders)):
            raise ValueError(
                "two cargoes on board together are both the remainder. Give one of them a weight."
            )
        for condition in self.conditions:
            _refuse_unknown(condition, "load", list(condition.loads_pct), names)
            _refuse_unknown(condition, "alternative", [condition.alternative], self.alternatives())
        return self


def _refuse_unknown(condition: ConditionEntry, kind: str, words: list[Any], known: list[str]) -> None:
    for word in words:
        if word is not None and word not in known:
            fix = did_you_mean(word, known) or f" Choose from: {', '.join(known) or 'none yet'}."
            raise ValueError(f'the condition "{condition.name}" names an unknown {kind}, "{word}".{fix}')
