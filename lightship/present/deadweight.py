"""Loads, loading conditions and the balance."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lightship.present import sentences
from lightship.present.blocks import Line, Table, number, numbers
from lightship.present.items import GIVEN_NOTE
from warehouse.messages import Amount, Count, Message, Text

if TYPE_CHECKING:
    from lightship.deadweight.balance import Balance
    from lightship.deadweight.calculate import DeadweightResult
    from lightship.deadweight.conditions import LoadingCondition
    from lightship.deadweight.loads import Load

LOAD_GROUP_LABELS = {"consumables": "Consumables", "fixed": "Fixed loads", "cargo": "Cargo"}
BALANCE_LABELS = {  # by the field of Balance
    "by_weights_t": "Displacement by weights (t)",
    "by_form_t": "Displacement by hull form (t)",
    "surplus_t": "Weights minus hull form (t)",
    "closing_draught_m": "Draught at this weight (m)",
    "available_deadweight_t": "Deadweight available (t)",
    "contract_t": "Contract deadweight (t)",
}

_CONDITIONS_NOTE = "The heaviest condition governs. LCG is that of the loaded ship."


def loads_table(result: "DeadweightResult", *, notes: bool = True) -> Table | None:
    """Every load when full, with how it was found. None without loads. `notes` adds the user's own notes."""
    lines = []
    for group, label in LOAD_GROUP_LABELS.items():
        if loads := [_load_line(load, notes) for load in result.loads if load.group == group]:
            lines += [Line([label], "heading"), *loads]
    if not lines:
        return None
    said: list[Text] = [GIVEN_NOTE]
    if result.assumed:
        said.append(Message("plan_assumed", "The plan is assumed: {why}.", why=result.assumed.rstrip(".")))
    return Table("Loads, when full", ["Load", "Weight (t)", "LCG (m)", "KG (m)"], lines, notes=said)


def conditions_table(result: "DeadweightResult") -> Table:
    """The weights and centres in each loading condition."""
    weights = ["Consumables (t)", "Fixed (t)", "Cargo (t)", "Deadweight (t)", "Displacement (t)"]
    lines = [_condition_line(one, governs=one is result.governing) for one in result.conditions]
    headings = ["Condition", *weights, "LCG (m)"]
    return Table("Loading conditions", headings, lines, notes=[_CONDITIONS_NOTE])


def balance_table(result: "DeadweightResult", lightship_basis: Text) -> Table:
    """Displacement by weights against displacement by hull form. The basis is `Study.deadweight_basis`."""
    balance = result.balance
    governing = Message("governing_condition", "Governing condition: {name}", name=result.governing.name)
    lines = [
        *_voyage_lines(result),
        Line(["Lightship (t)", number(result.lightship.weight_t), lightship_basis]),
        Line(["Deadweight (t)", number(result.deadweight_t), governing]),
    ]
    surplus = Message("surplus", "{pct:+.1f} % of the displacement", pct=balance.surplus_pct or 0)
    values = vars(balance) | {"closing_draught_m": balance.closing_draught_m and result.draught_m}
    change = Message("draught_change", "{m:+.2f} m from the design draught", m=result.draught_change_m or 0)
    for key, decimals, sign, basis in (
        ("by_weights_t", 1, "", "Lightship plus deadweight"),
        ("by_form_t", 1, "", balance.form_basis or ""),
        ("surplus_t", 1, "+", surplus),
        ("closing_draught_m", 2, "", change),
        ("available_deadweight_t", 1, "", "Displacement by hull form minus lightship"),
        ("contract_t", 1, "", _contract_verdict(balance)),
    ):
        if (value := values[key]) is not None:
            lines.append(Line([BALANCE_LABELS[key], number(value, decimals, sign), basis]))
    return Table("Balance of weights and displacement", ["Quantity", "Value", "Basis"], lines, wide=(2,))


def load_basis(load: "Load", *, notes: bool = True) -> Text:
    """How a load's weight was found, and what the user has said of it."""
    choice = load.alternative and Message(
        "load_alternative", "only with the cargo alternative “{name}”", name=load.alternative
    )
    basis = sentences.clauses([load.basis, choice, _free_surface(load)])
    said = [
        text for text in (load.assumed and sentences.assumption(load.assumed), notes and load.note) if text
    ]
    return Message("load_basis", "{basis}. {notes:spaces}", basis=basis, notes=said) if said else basis


def _free_surface(load: "Load") -> Message | None:
    if not load.free_surface_tm:
        return None
    moment = Message("free_surface", "free surface {moment:,.0f} t·m", moment=load.free_surface_tm)
    if load.tanks_across is None:
        return moment
    tanks = Count(load.tanks_across, "tank")
    return Message("by_tanks", "{moment}, as for {tanks} across", moment=moment, tanks=tanks)


def _load_line(load: "Load", notes: bool) -> Line:
    said = load.alternative or load.assumed or load.free_surface_tm or (notes and load.note)
    plain = load.basis.code == "given" and not said
    figures = [number(load.weight_t), *numbers((load.lcg_m, load.kg_m), 2)]
    return Line([load.name, *figures], detail="" if plain else load_basis(load, notes=notes))


def _condition_line(one: "LoadingCondition", *, governs: bool) -> Line:
    return Line(
        [
            Message("governs", "{name} (governs)", name=one.name) if governs else one.name,
            *numbers((one.consumables_t, one.fixed_t, one.cargo_t)),
            *numbers((one.deadweight.weight_t, one.displacement.weight_t)),
            number(one.displacement.lcg_m, 2),
        ],
        "sum" if governs else "plain",
        one.basis,
    )


def _voyage_lines(result: "DeadweightResult") -> Iterator[Line]:
    if endurance := result.endurance:
        yield Line(["Endurance (days)", number(endurance.days), endurance.basis])
        yield Line(["Time under way (h)", number(endurance.hours_under_way, 0), ""])
    for consumer, power_kw in result.brake_power_kw.items():
        yield Line(["Brake power (kW)", number(power_kw, 0), consumer])


def _contract_verdict(balance: "Balance") -> Message:
    if balance.contract_met is None:
        return Message("contract_unchecked", "Not checked")
    margin = Amount(abs(balance.contract_margin_t or 0), "t", 1)
    if balance.contract_met:
        return Message("contract_met", "Met, with {margin} to spare", margin=margin)
    return Message("contract_missed", "Missed by {margin}", margin=margin)
