"""Loading conditions: how much of each load is on board, and what that weighs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from lightship.deadweight.hull import Hull
from lightship.deadweight.loads import Load
from lightship.deadweight.stability import Stability, calculate_stability
from lightship.deadweight.voyage import Voyage, load_place, plan_error
from lightship.design.deadweight_schema import ConditionEntry, DeadweightPlan
from lightship.mass import KgInterval, Mass, sum_masses
from warehouse.messages import Message, plain_data


@dataclass(frozen=True)
class LoadingCondition:
    name: str
    basis: Message
    consumables_t: float
    fixed_t: float
    cargo_t: float
    deadweight: Mass
    displacement: Mass  # with the lightship
    stability: Stability

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = plain_data(self)
        stability = data.pop("stability")
        return {**data, **stability}


@dataclass(frozen=True)
class EmptyShip:
    """What every loading condition starts from."""

    mass: Mass
    kg_interval: KgInterval | None
    hull: Hull
    lpp_m: float | None

    def stability(self, loaded: Mass, free_surface_tm: float = 0) -> Stability:
        """The lightship moves the common centre in proportion to its share of the weight."""
        part, own = self.mass.weight_t / (loaded.weight_t or 1), self.kg_interval
        return calculate_stability(
            self.hull,
            loaded,
            lpp_m=self.lpp_m,
            free_surface_tm=free_surface_tm,
            kg_interval=own and KgInterval(part * own.below_m, part * own.above_m),
        )

    def condition(self) -> LoadingCondition:
        basis = Message("no_loads", "With margins, and without any load")
        return LoadingCondition(
            "Lightship", basis, 0.0, 0.0, 0.0, Mass(0.0), self.mass, self.stability(self.mass)
        )


def cases(plan: DeadweightPlan) -> list[ConditionEntry]:
    """The plan's conditions. One that names no cargo alternative is repeated for each alternative."""
    alternatives = plan.alternatives()
    optional = [cargo.name for cargo in plan.cargo if cargo.alternative]
    found = []
    for condition in plan.conditions or (
        ConditionEntry(name="Full load", consumables_pct=100, cargo_pct=100),
    ):
        loaded = any(condition.loads_pct.get(name, condition.cargo_pct) for name in optional)
        if condition.alternative or not loaded:
            found.append(condition)
        else:
            found += [
                condition.model_copy(update={"name": f"{condition.name} ({choice})", "alternative": choice})
                for choice in alternatives
            ]
    return found


def share(load: Load, condition: ConditionEntry) -> float:
    if load.alternative and load.alternative != condition.alternative:
        return 0.0
    by_group = {"consumables": condition.consumables_pct, "cargo": condition.cargo_pct, "fixed": 100}
    return condition.loads_pct.get(load.name, by_group[load.group]) / 100


def with_remainders(loads: list[Load], voyage: Voyage) -> list[Load]:
    """A remainder is the most cargo with which no condition exceeds the contract deadweight."""
    remainders = {cargo.name for cargo in voyage.plan.cargo if cargo.remainder}
    if not remainders:
        return loads
    contract_t = voyage.contract_t or 0
    room = [
        (case, contract_t - sum(load.weight_t * share(load, case) for load in loads))
        for case in cases(voyage.plan)
    ]

    def filled(load: Load) -> Load:
        limits = [room_t / part for case, room_t in room if (part := share(load, case))]
        if not limits:
            fix = Message(
                "carry_cargo",
                "Give one condition a cargo_pct above 0.",
                on_page="Give one condition more than 0 % of cargo.",
            )
            unused = Message("cargo_not_carried", "No loading condition carries this cargo.", fix=fix)
            raise plan_error(load_place("cargo", load.name), unused)
        return replace(load, weight_t=max(min(*limits, contract_t), 0.0))

    return [filled(load) if load.name in remainders else load for load in loads]


def calculate_condition(
    condition: ConditionEntry, loads: Sequence[Load], empty: EmptyShip
) -> LoadingCondition:
    masses = [Mass(x.weight_t * share(x, condition), x.lcg_m, x.kg_m, x.tcg_m) for x in loads]
    consumables_t, fixed_t, cargo_t = (
        sum((mass.weight_t for mass, load in zip(masses, loads, strict=True) if load.group == group), 0.0)
        for group in ("consumables", "fixed", "cargo")
    )
    shares = [
        Message("consumables_share", "{pct:g} % consumables", pct=condition.consumables_pct),
        Message("cargo_share", "{pct:g} % cargo", pct=condition.cargo_pct),
        *(
            Message("load_share", "{pct:g} % {name}", pct=pct, name=name)
            for name, pct in condition.loads_pct.items()
        ),
    ]
    basis = Message("shares", "{shares}", shares=shares)
    deadweight, displacement = sum_masses(masses), sum_masses([*masses, empty.mass])
    # A tank has its whole free surface however little it holds, and is never quite full.
    free_surface_tm = sum(x.free_surface_tm for x, mass in zip(loads, masses, strict=True) if mass.weight_t)
    stability = empty.stability(displacement, free_surface_tm)
    return LoadingCondition(
        condition.name, basis, consumables_t, fixed_t, cargo_t, deadweight, displacement, stability
    )
