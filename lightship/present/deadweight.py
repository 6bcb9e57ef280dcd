"""Deadweight, loading conditions and the balance."""

from collections.abc import Iterator

from lightship.deadweight.calculate import DeadweightResult
from lightship.deadweight.loads import Load
from lightship.present.blocks import Block, Heading, Line, Number, Paragraph, Table, number, numbers
from lightship.present.items import GIVEN_NOTE, unless_given
from warehouse.messages import in_sentence

GROUP_NAMES = {"consumables": "Consumables", "fixed": "Fixed loads", "cargo": "Cargo"}


def deadweight(worked: DeadweightResult, basis: str) -> Iterator[Block]:
    yield Heading("Deadweight and balance")
    if worked.assumed:
        yield Paragraph(f"The plan is assumed: {in_sentence(worked.assumed).rstrip('.')}.")
    lines = []
    for group, name in GROUP_NAMES.items():
        if loads := [_load_line(load) for load in worked.loads if load.group == group]:
            lines += [Line([name], "heading"), *loads]
    if lines:
        yield Table(
            "Loads, when full",
            ["Load, and how it was found", "Weight (t)", "LCG (m)", "KG (m)"],
            lines,
            notes=[GIVEN_NOTE],
        )
    yield _conditions(worked)
    rows = [
        Line([label, Number(None, value), basis if label == "Lightship" else why])
        for label, value, why in worked.summary()
    ]
    yield Table("The balance of weights against the hull's form", ["Quantity", "Value", "Basis"], rows, (2,))


def load_basis(load: Load) -> str:
    said = [
        load.basis,
        f"Only with the choice “{load.alternative}”" if load.alternative else "",
        f"Assumed: {in_sentence(load.assumed)}" if load.assumed else "",
        load.note,
    ]
    return ". ".join(part.rstrip(".") for part in said if part)


def _load_line(load: Load) -> Line:
    figures = [number(load.weight_t), *numbers((load.lcg_m, load.kg_m), 2)]
    return Line([load.name, *figures], detail=unless_given(load_basis(load)))


def _conditions(worked: DeadweightResult) -> Table:
    lines = [
        Line(
            [
                one.name,
                *numbers((one.consumables_t, one.fixed_t, one.cargo_t)),
                *numbers((one.deadweight.weight_t, one.displacement.weight_t)),
                *numbers((one.displacement.lcg_m, one.displacement.kg_m), 2),
            ],
            "sum" if one is worked.governing else "plain",
            one.basis,
        )
        for one in worked.conditions
    ]
    weights = [f"{name} (t)" for name in ("Consumables", "Fixed", "Cargo", "Deadweight", "Displacement")]
    note = (
        "The governing condition, the heaviest, is in bold. The centres are those of the whole ship, without "
        "free surfaces, and are unknown where any load on board lacks them."
    )
    return Table("Loading conditions", ["Condition", *weights, "LCG (m)", "KG (m)"], lines, notes=[note])
