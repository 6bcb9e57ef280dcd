"""Flags: what a reviewer would query in a deadweight calculation."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lightship.deadweight.balance import Balance, by_block_coefficient_t, proposed_form
from lightship.deadweight.conditions import LoadingCondition
from lightship.deadweight.fuel import brake_power_kw
from lightship.deadweight.loads import Load
from lightship.deadweight.voyage import Voyage
from warehouse.fields import FIELDS

SURPLUS_PCT = 0.5  # the hull's form is not known better than this
SHORTFALL_PCT = 5
STATED_DISPLACEMENT_PCT = 1

# The spans of the design reports: key of the plan -> its rate's span and unit.
USUAL_RATES = {
    "lubricating_oil": (3, 4, "% of the fuel"),
    "fresh_water": (125, 175, "l a person and day"),
    "sewage": (135, 160, "l a person and day"),
    "crew": (125, 200, "kg a person"),
}


class Flag(NamedTuple):
    rule: str
    message: str


def review(
    voyage: Voyage, loads: Sequence[Load], governing: LoadingCondition, balance: Balance
) -> list[Flag]:
    return [
        *_contract(balance, governing),
        *_balance(voyage, balance, governing),
        *_form(voyage, balance),
        *_cargo(voyage, loads),
        *_rates(voyage),
        *_centres(voyage, loads),
    ]


def _contract(balance: Balance, governing: LoadingCondition) -> Iterator[Flag]:
    if balance.contract_met is False:
        yield Flag(
            "contract_missed",
            f"The contract deadweight of {balance.contract_t:,.0f} t is missed by "
            f"{-(balance.contract_margin_t or 0):,.1f} t: at its draught the hull carries "
            f"{balance.available_deadweight_t:,.0f} t besides its lightship.",
        )
    if balance.contract_t and governing.deadweight.weight_t > 1.001 * balance.contract_t:
        yield Flag(
            "over_contract",
            f'The loads of "{governing.name}" weigh {governing.deadweight.weight_t:,.0f} t, '
            f"more than the contract deadweight of {balance.contract_t:,.0f} t.",
        )


def _balance(voyage: Voyage, balance: Balance, governing: LoadingCondition) -> Iterator[Flag]:
    if balance.surplus_t is None or balance.surplus_pct is None:
        yield Flag(
            "no_balance",
            "The weights cannot be set against the hull. Give the ship's length, beam, draught and "
            "block coefficient, or its displacement.",
        )
        return
    draught_m, deck_m = balance.closing_draught_m, voyage.particular("upper_depth_m")
    floats = f" It would float at {draught_m:.2f} m." if draught_m else ""
    amount = f"{abs(balance.surplus_t):,.0f} t ({abs(balance.surplus_pct):.1f} %)"
    gap = f'In "{governing.name}" the ship weighs {amount}'
    if balance.surplus_pct > SURPLUS_PCT:
        yield Flag("overweight", f"{gap} more than the hull displaces.{floats}")
    if balance.surplus_pct < -SHORTFALL_PCT:
        advice = "A load may be missing, or the hull larger than it need be."
        yield Flag("underweight", f"{gap} less than the hull displaces.{floats} {advice}")
    if draught_m and deck_m and draught_m >= deck_m:
        yield Flag("no_freeboard", f"At {draught_m:.2f} m the deck, at {deck_m:g} m, would be under water.")


def _form(voyage: Voyage, balance: Balance) -> Iterator[Flag]:
    by_form_t, stated_t = by_block_coefficient_t(voyage), voyage.particular("displacement_t")
    proposed = proposed_form(voyage)
    if by_form_t and stated_t and not proposed:
        if 100 * abs(stated_t / by_form_t - 1) > STATED_DISPLACEMENT_PCT:
            yield Flag(
                "displacements_differ",
                f"The stated displacement, {stated_t:,.0f} t, does not fit the dimensions and block "
                f"coefficient, which give {by_form_t:,.0f} t. The balance uses the latter.",
            )
    elif proposed and not stated_t:
        labels = ", ".join(FIELDS[name].label.lower() for name in proposed)
        yield Flag(
            "form_proposed", f"The balance is only a guide, as these were proposed, not given: {labels}."
        )
    if "deadweight_t" in voyage.filled_in and balance.contract_t and not voyage.plan.contract_t:
        yield Flag("contract_proposed", "The contract deadweight was proposed, not given.")


def _cargo(voyage: Voyage, loads: Sequence[Load]) -> Iterator[Flag]:
    weights_t = {load.name: load.weight_t for load in loads}
    for cargo in voyage.plan.cargo:
        if cargo.remainder and not weights_t[cargo.name]:
            yield Flag("no_cargo", f'The other loads leave nothing of the deadweight for "{cargo.name}".')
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
        yield Flag(
            "cargo_volume", f"The cargo needs {needed_m3:,.0f} m³, and the ship has {capacity_m3:,.0f} m³."
        )


def _rates(voyage: Voyage) -> Iterator[Flag]:
    plan = voyage.plan
    for kind, part in plan.parts():
        if kind in USUAL_RATES and (rate := getattr(part, part.RATE)) is not None:
            low, high, unit = USUAL_RATES[kind]
            if not low <= rate <= high:
                yield Flag("unusual_rate", f"{part.name}: {rate:g} {unit}, where {low} to {high} is usual.")
    installed_kw = voyage.particular("power_kw")
    for fuel in plan.fuel:
        if installed_kw and (brake_kw := brake_power_kw(fuel) or 0) > installed_kw:
            message = (
                f"{fuel.name}: a brake power of {brake_kw:,.0f} kW, with {installed_kw:,.0f} kW installed."
            )
            yield Flag("power_exceeded", message)
        shares = [fuel.load_pct, *(mode.load_pct for mode in fuel.modes)]
        time_pct = sum(mode.time_pct for mode in fuel.modes)
        if any(pct and pct <= 1 for pct in (*shares, time_pct)):
            yield Flag("unusual_rate", f"{fuel.name}: a share of 1 % or less. For 0.85, write 85.")
    for condition in plan.conditions:
        if any(0 < pct <= 1 for pct in (condition.consumables_pct, condition.cargo_pct)):
            yield Flag("unusual_rate", f"{condition.name}: a share of 1 % or less. For 0.35, write 35.")


def _centres(voyage: Voyage, loads: Sequence[Load]) -> Iterator[Flag]:
    carried = [load for load in loads if load.weight_t]
    lacking = [load.name for load in carried if load.lcg_m is None or load.kg_m is None]
    if lacking and any(load.lcg_m is not None or load.kg_m is not None for load in carried):
        yield Flag(
            "centres_missing", f"A condition has no centre while these lack one: {', '.join(lacking)}."
        )
    # Overhangs and deckhouses reach beyond the main dimensions.
    limits = (
        ("lcg_m", "LCG", "lpp_m", -0.1, 1.1),
        ("kg_m", "KG", "upper_depth_m", 0, 3.5),
        ("tcg_m", "TCG", "beam_m", -0.5, 0.5),
    )
    for load in carried:
        for axis, label, dimension, low, high in limits:
            centre, size = getattr(load, axis), voyage.particular(dimension)
            if centre is not None and size and not low * size <= centre <= high * size:
                yield Flag("centre_outside", f"{load.name}: its {label} of {centre:g} m is outside the ship.")
