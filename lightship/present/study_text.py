"""A study as tables of text, for the terminal or any other plain display."""

from collections.abc import Iterator
from textwrap import wrap
from typing import NamedTuple

from lightship.deadweight.calculate import DeadweightResult
from lightship.design.schema import Margins
from lightship.formatting import tonnes
from lightship.mass import Mass
from lightship.study.results import EstimateComparison, ItemRow, MethodRow, Study

_BASIS_WIDTH = 70


class TextTable(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]
    left: int = 1  # how many columns are words, to be set flush left


def tables(study: Study) -> Iterator[TextTable]:
    if study.total and study.with_margin:
        axes = {"lcg_m": "LCG (m)", "kg_m": "KG (m)"} | (
            {} if study.total.tcg_m is None else {"tcg_m": "TCG (m)"}
        )
        yield _items(study, axes)
        yield from (_methods(item) for item in study.items if len(item.methods) > 1)
        yield _totals(study, study.total, study.with_margin, axes)
    if study.comparisons:
        headings = ["Before margins", "Itemised", "Estimate", "90 % interval", "Difference", "Verdict"]
        yield TextTable("Beside the calibrated estimate", headings, [_compared(c) for c in study.comparisons])
    if study.deadweight:
        yield from _deadweight(study.deadweight, study.deadweight_basis)


def remarks(study: Study) -> list[str]:
    """What must be said beside the figures, though it is no fault."""
    found = [f"{name} is assumed: {reason}." for name, reason in study.design.assumed.items()]
    for item in study.items:
        judged = [f"The form of {m.formula} is judged. {m.judged}" for m in item.counted_methods if m.judged]
        notes = [note for method in item.counted_methods for note in method.notes]
        if said := list(dict.fromkeys(filter(None, [*judged, *notes, item.note]))):
            found.append(f"{item.name}: {' '.join(said)}")
    loads = study.deadweight.loads if study.deadweight else []
    return found + [f"{load.name}: {load.note}" for load in loads if load.note]


def _figure(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{value:,.{decimals}f}"


def _weight_and_centres(row: Mass, axes: dict[str, str]) -> list[str]:
    return [_figure(row.weight_t, 1), *(_figure(getattr(row, axis)) for axis in axes)]


def _items(study: Study, axes: dict[str, str]) -> TextTable:
    rows = []
    for group in study.groups:
        members = [(index, item) for index, item in enumerate(study.items) if item.group == group.group]
        for order, (index, item) in enumerate(members):
            marks = {"assumed": item.assumed, "judged": item.judged, "see review": study.flags_of(index)}
            count = "" if item.quantity == 1 else f"{item.quantity:g} × "
            basis = count + item.basis + "".join(f" [{mark}]" for mark, given in marks.items() if given)
            label = "" if order else group.group.capitalize()
            rows.append([label, item.name, basis, *_weight_and_centres(item, axes)])
    return TextTable("Items", ["Group", "Item", "Basis", "Weight (t)", *axes.values()], rows, left=3)


def _methods(item: ItemRow) -> TextTable:
    def status(method: MethodRow) -> str:
        states = {
            "calibrated" if method.calibrated else "published": True,
            f"from {method.parent}": method.parent,
            "judged": method.judged,
            f"range {method.validity}": True,
            "left out": method.left_out,
        }
        return ", ".join(state for state, holds in states.items() if holds)

    rows = [[method.formula, status(method), _figure(method.weight_t, 1)] for method in item.methods]
    rows.append([item.basis, "", _figure(item.unit_weight_t, 1)])
    return TextTable(f"Methods for {item.name}", ["Method", "Status", "Weight (t)"], rows, left=2)


def _totals(study: Study, total: Mass, with_margin: Mass, axes: dict[str, str]) -> TextTable:
    named = [(group.group.capitalize(), group, f"{group.share_pct:.1f} %") for group in study.groups]
    sums = [
        ("Lightship", total, ""),
        (f"With margins ({margins_in_words(study.design.margins)})", with_margin, ""),
    ]
    rows = [
        [
            name,
            *_weight_and_centres(row, axes),
            _figure(row.moment_tm("lcg_m"), 0),
            _figure(row.moment_tm("kg_m"), 0),
            share,
        ]
        for name, row, share in (*named, *sums)
    ]
    headings = ["Group", "Weight (t)", *axes.values(), "LCG moment (t·m)", "KG moment (t·m)", "Share"]
    return TextTable("Totals", headings, rows)


def margins_in_words(margins: Margins) -> str:
    parts = {
        "{:g} %": margins.weight_pct,
        "LCG {:+g} m": margins.lcg_m,
        "KG {:+g} m": margins.kg_m,
        "KG {:+g} %": margins.kg_pct,
    }
    return ", ".join(form.format(value) for form, value in parts.items() if value) or "none"


def _compared(one: EstimateComparison) -> list[str]:
    decimals = 0 if one.unit == "t" else 2
    value, low, high = (
        tonnes(x) if one.unit == "t" else _figure(x, 2) for x in (one.estimate, one.low, one.high)
    )
    return [
        f"{one.label} ({one.unit})",
        _figure(one.itemised, decimals),
        value,
        "none" if one.low is None else f"{low} to {high}",
        "-" if one.difference_pct is None else f"{one.difference_pct:+.1f} %",
        {True: "inside", False: "OUTSIDE", None: "-"}[one.inside],
    ]


def _deadweight(worked: DeadweightResult, basis: str) -> Iterator[TextTable]:
    loads = []
    for load in worked.loads:
        first, *more = wrap(load.basis + (" [assumed]" if load.assumed else ""), _BASIS_WIDTH)
        loads += [[load.name, first, _figure(load.weight_t, 1)], *(["", line, ""] for line in more)]
    if loads:
        yield TextTable("Deadweight", ["Load", "Basis", "Weight (t)"], loads, left=2)
    conditions = [
        [
            one.name + (" (governs)" if one is worked.governing else ""),
            *(_figure(weight_t, 1) for weight_t in (one.consumables_t, one.fixed_t, one.cargo_t)),
            *(_figure(mass.weight_t, 1) for mass in (one.deadweight, one.displacement)),
            *(_figure(centre) for centre in (one.displacement.lcg_m, one.displacement.kg_m)),
        ]
        for one in worked.conditions
    ]
    weights = [f"{name} (t)" for name in ("Consumables", "Fixed", "Cargo", "Deadweight", "Displacement")]
    yield TextTable("Loading conditions", ["Condition", *weights, "LCG (m)", "KG (m)"], conditions)
    rows = [[label, value, basis if label == "Lightship" else why] for label, value, why in worked.summary()]
    yield TextTable("Balance", ["Quantity", "Value", "Basis"], rows, left=3)
