"""The review of a deadweight calculation."""

from collections.abc import Iterator, Sequence

from lightship.deadweight.balance import Balance
from lightship.deadweight.conditions import LoadingCondition
from lightship.deadweight.fuel import brake_power_kw
from lightship.deadweight.hull import assumed_form, by_block_coefficient_t, by_table_t
from lightship.deadweight.loads import Load
from lightship.deadweight.voyage import Voyage
from lightship.design.labels import key_term
from lightship.flags import Flag
from warehouse.messages import Amount, Message, joined

SURPLUS_PCT = 0.5  # the displacement of the hull form is not more accurate than this
SHORTFALL_PCT = 5
STATED_DISPLACEMENT_PCT = 1

# The lowest and highest rates of the example designs, by the load's key in the plan.
USUAL_RATES = {
    "lubricating_oil": (3, 4, "% of the fuel"),
    "fresh_water": (125, 175, "litres per person per day"),
    "sewage": (135, 160, "litres per person per day"),
    "crew": (125, 200, "kg per person"),
}


def review(
    voyage: Voyage, loads: Sequence[Load], governing: LoadingCondition, balance: Balance
) -> list[Flag]:
    found = (
        *_contract(balance, governing),
        *_balance(voyage, balance, governing),
        *_hull_form(voyage, balance),
        *_cargo(voyage, loads),
        *_rates(voyage),
        *_centres(voyage, loads),
    )
    return [Flag(message) for message in found]


def floating_draught_m(governing: LoadingCondition, balance: Balance) -> float | None:
    """The condition's own. The balance still has a rough one where too little is known of the hull."""
    return governing.stability.draught_m or balance.closing_draught_m


def _contract(balance: Balance, governing: LoadingCondition) -> Iterator[Message]:
    if balance.contract_met is False:
        yield Message(
            "contract_missed",
            "The contract deadweight of {contract_t:,.0f} t is missed by {missing_t:,.1f} t. "
            "At its draught, the displacement minus the lightship is {available_t:,.0f} t.",
            contract_t=balance.contract_t,
            missing_t=-(balance.contract_margin_t or 0),
            available_t=balance.available_deadweight_t,
        )
    if balance.contract_t and governing.deadweight.weight_t > 1.001 * balance.contract_t:
        yield Message(
            "over_contract",
            'The loads of "{condition}" weigh {loads_t:,.0f} t, '
            "more than the contract deadweight of {contract_t:,.0f} t.",
            condition=governing.name,
            loads_t=governing.deadweight.weight_t,
            contract_t=balance.contract_t,
        )


def _balance(voyage: Voyage, balance: Balance, governing: LoadingCondition) -> Iterator[Message]:
    if balance.surplus_t is None or balance.surplus_pct is None:
        yield Message(
            "no_balance",
            "The weights cannot be compared with the hull's displacement. Give the ship's length, beam, "
            "draught and block coefficient, or its displacement.",
        )
        return
    draught_m, deck_m = floating_draught_m(governing, balance), voyage.particular("upper_depth_m")
    floats = (
        Message("floats_at", "It would float at {draught_m:.2f} m.", draught_m=draught_m)
        if draught_m
        else None
    )
    if balance.surplus_pct > SURPLUS_PCT:
        yield Message(
            "overweight",
            'In "{condition}" the ship weighs {gap_t:,.0f} t ({gap_pct:.1f} %) more than the hull displaces.',
            condition=governing.name,
            gap_t=balance.surplus_t,
            gap_pct=balance.surplus_pct,
            fix=floats,
        )
    if balance.surplus_pct < -SHORTFALL_PCT:
        yield Message(
            "underweight",
            'In "{condition}" the ship weighs {gap_t:,.0f} t ({gap_pct:.1f} %) less than the hull displaces.',
            condition=governing.name,
            gap_t=-balance.surplus_t,
            gap_pct=-balance.surplus_pct,
            fix=joined(
                floats,
                Message("check_loads", "A load may be missing, or the hull may be larger than necessary."),
            ),
        )
    if draught_m and deck_m and draught_m >= deck_m:
        yield Message(
            "no_freeboard",
            "At a draught of {draught_m:.2f} m, the deck at {deck_m:g} m would be under water.",
            draught_m=draught_m,
            deck_m=deck_m,
        )


def _hull_form(voyage: Voyage, balance: Balance) -> Iterator[Message]:
    by_form_t, stated_t = by_block_coefficient_t(voyage), voyage.particular("displacement_t")
    assumed = assumed_form(voyage)
    if by_table_t(voyage):  # only the draught still matters
        by_form_t, stated_t, assumed = None, None, [name for name in assumed if name == "draught_m"]
    if by_form_t and stated_t and not assumed:
        if 100 * abs(stated_t / by_form_t - 1) > STATED_DISPLACEMENT_PCT:
            yield Message(
                "displacements_differ",
                "The stated displacement is {stated_t:,.0f} t, but the dimensions and the block coefficient "
                "give {by_form_t:,.0f} t. The balance uses {by_form_t:,.0f} t.",
                stated_t=stated_t,
                by_form_t=by_form_t,
            )
    elif assumed and not stated_t:
        yield Message(
            "form_proposed",
            "The balance is only approximate, because these values are assumed: {names:lower}.",
            names=[key_term(name) for name in assumed],
        )
    if "deadweight_t" in voyage.assumed and balance.contract_t and not voyage.plan.contract_t:
        yield Message("contract_proposed", "The contract deadweight is an assumed value.")


def _cargo(voyage: Voyage, loads: Sequence[Load]) -> Iterator[Message]:
    weights_t = {load.name: load.weight_t for load in loads}
    for cargo in voyage.plan.cargo:
        if cargo.remainder and not weights_t[cargo.name]:
            yield Message("no_cargo", 'The other loads leave no deadweight for "{name}".', name=cargo.name)
    capacity_m3 = voyage.particular("cargo_volume_m3")
    choices: Sequence[str | None] = voyage.plan.alternatives() or [None]
    needed_m3 = max(
        sum(
            weights_t[cargo.name] / cargo.density_t_m3
            for cargo in voyage.plan.cargo
            if cargo.density_t_m3 and cargo.alternative in (None, choice)
        )
        for choice in choices
    )
    if capacity_m3 and needed_m3 > 1.001 * capacity_m3:
        yield Message(
            "cargo_volume",
            "The cargo needs {needed_m3:,.0f} m³, but the ship has {capacity_m3:,.0f} m³.",
            needed_m3=needed_m3,
            capacity_m3=capacity_m3,
        )


def _rates(voyage: Voyage) -> Iterator[Message]:
    plan = voyage.plan
    for kind, part in plan.parts():
        if kind in USUAL_RATES and (rate := getattr(part, part.RATE)) is not None:
            low, high, unit = USUAL_RATES[kind]
            if not low <= rate <= high:
                yield Message(
                    "unusual_rate",
                    '"{name}" is calculated with {rate}. The usual range is {low} to {high}.',
                    name=part.name,
                    rate=Amount(rate, unit),
                    low=low,
                    high=high,
                )
    installed_kw = voyage.particular("power_kw")
    for fuel in plan.fuel:
        if installed_kw and (brake_kw := brake_power_kw(fuel) or 0) > installed_kw:
            yield Message(
                "power_exceeded",
                '"{name}" needs a brake power of {brake_kw:,.0f} kW, but only {installed_kw:,.0f} kW is '
                "installed.",
                name=fuel.name,
                brake_kw=brake_kw,
                installed_kw=installed_kw,
            )
        shares = [fuel.load_pct, *(mode.load_pct for mode in fuel.modes)]
        time_pct = sum(mode.time_pct for mode in fuel.modes)
        if any(pct and pct <= 1 for pct in (*shares, time_pct)):
            yield _small_percentage(fuel.name)
    for condition in plan.conditions:
        if any(0 < pct <= 1 for pct in (condition.consumables_pct, condition.cargo_pct)):
            yield _small_percentage(condition.name)


def _small_percentage(name: str) -> Message:
    return Message(
        "unusual_rate", '"{name}" has a percentage of 1 % or less. For 85 %, write 85, not 0.85.', name=name
    )


def _centres(voyage: Voyage, loads: Sequence[Load]) -> Iterator[Message]:
    carried = [load for load in loads if load.weight_t]
    lacking = [load.name for load in carried if load.lcg_m is None or load.kg_m is None]
    if lacking and any(load.lcg_m is not None or load.kg_m is not None for load in carried):
        yield Message(
            "centres_missing",
            "A loading condition has no centre of gravity until these loads have an LCG and a KG: {names}.",
            names=lacking,
        )
    # Overhangs and deckhouses reach beyond the main dimensions.
    limits = (
        ("lcg_m", "lpp_m", -0.1, 1.1),
        ("kg_m", "upper_depth_m", 0, 3.5),
        ("tcg_m", "beam_m", -0.5, 0.5),
    )
    for load in carried:
        for axis, dimension, low, high in limits:
            centre, size = getattr(load, axis), voyage.particular(dimension)
            if centre is not None and size and not low * size <= centre <= high * size:
                yield Message(
                    "centre_outside",
                    'The {axis} of "{name}" is {centre_m:g} m, which is outside the ship.',
                    name=load.name,
                    axis=key_term(axis),
                    centre_m=centre,
                )
