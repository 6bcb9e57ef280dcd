"""The weight of each item, from whichever source it names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import fsum, prod
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.design.dependencies import followed, in_group, working_order
from lightship.design.diagnostics import suggest
from lightship.design.formula_inputs import (
    ACCOMMODATION,
    PARENT,
    needs_steel,
    own_values,
    parent_inputs,
    placed,
    shared_values,
)
from lightship.design.schema import Design, Item, ItemMethod, item_place
from lightship.study.reference_items import Reference, find_reference
from lightship.study.results import ItemPiece, ItemRow, MethodRow
from regressions.formulas import Formula, get_formula
from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.words import words

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate
    from warehouse.store import Store


class Weighed(NamedTuple):
    unit_weight_t: float
    basis: str
    source: str = ""
    methods: tuple[MethodRow, ...] = ()
    parts: tuple[ItemPiece, ...] = ()


@dataclass
class ItemContext:
    """What an item may draw on."""

    design: Design
    values: Mapping[str, Any]
    store: "Store | None"
    estimate: "Estimate | None"
    rows: dict[int, ItemRow] = field(default_factory=dict)
    _references: dict[str, Reference] = field(default_factory=dict)

    def weight_of(self, indices: list[int]) -> float:
        return fsum(self.rows[index].weight_t for index in indices)

    def reference(self, key: str) -> Reference:
        if self.store is None:
            raise InputError(f'it draws on the reference ship "{key}", so the study needs a database.')
        if key not in self._references:
            self._references[key] = find_reference(self.store, key)
        return self._references[key]


def weigh_items(design: Design, store: "Store | None", estimate: "Estimate | None") -> list[ItemRow]:
    """A row for each item, still without its centres."""
    scales = ItemContext(design, shared_values(design), store, estimate)
    problems: list[Message] = []
    for index in working_order(design.items):
        item = design.items[index]
        if any(other not in scales.rows for other in followed(design.items, item)):
            continue  # what it follows was refused
        try:
            weighed = _SOURCES[item.source](item, scales)
        except InputError as error:
            problems += placed(error, item_place(design.source, index, item.name))
            continue
        scales.rows[index] = ItemRow(
            name=item.name,
            group=item.group,
            quantity=item.quantity,
            weight_t=item.quantity * weighed.unit_weight_t,
            assumed=item.assumed,
            note=item.note,
            **weighed._asdict(),
        )
    if problems:
        raise InputError(problems)
    return [scales.rows[index] for index in range(len(design.items))]


def _given(item: Item, scales: ItemContext) -> Weighed:
    return Weighed(item.weight_t or 0.0, "Given")


def _share(item: Item, scales: ItemContext) -> Weighed:
    share = item.share or 0.0
    whole_t = scales.weight_of(followed(scales.design.items, item))
    return Weighed(share * whole_t, f"{100 * share:g} % of {item.of}")


def _by_formulas(item: Item, scales: ItemContext) -> Weighed:
    methods = [_method(item, method, scales) for method in item.all_methods]
    counted = [method for method in methods if not method.left_out]
    sources = "; ".join(dict.fromkeys(method.source for method in counted))
    count = len(counted)
    if item.mean == "geometric":
        weight_t = prod(method.weight_t ** (1 / count) for method in counted)
    else:
        weight_t = fsum(method.weight_t for method in counted) / count
    calibrated = ", calibrated" if any(method.calibrated for method in counted) else ""
    basis = (
        f"{item.mean.capitalize()} mean of {count} methods" if count > 1 else f"Formula {counted[0].formula}"
    )
    return Weighed(weight_t, basis + calibrated, sources, tuple(methods))


def _method(item: Item, method: ItemMethod, scales: ItemContext) -> MethodRow:
    formula = get_formula(method.formula)
    own, values, parent_name = own_values(method), dict(scales.values), ""
    if needs_steel(method) and (steel := in_group(scales.design.items, "steel")):
        values["steel_t"] = scales.weight_of(steel)
    if (key := method.parent or item.parent) and parent_inputs(formula):
        parent_name, inputs = _parent(formula, scales.reference(key), values | own)
        values |= inputs
    fitted: dict[str, float] = {}
    if item.wants_calibrated(method) and scales.estimate:
        fitted = dict(scales.estimate.calibrated(formula.id) or {})
    # Reference ships do not record such inputs as superstructures, so a calibration has absorbed them.
    absorbed = [name for name in formula.defaults if fitted and name in values | own]
    worked = formula.calculate(
        {name: x for name, x in (values | fitted | own).items() if name not in absorbed}
    )
    notes = [note for name, note in worked.filled_in.items() if not (fitted and name in formula.defaults)]
    notes += [
        f"The calibration of {formula.id} covers {name}, which is not counted again." for name in absorbed
    ]
    scale = fitted.get("scale", 1.0)
    return MethodRow(
        formula=formula.id,
        title=formula.title,
        weight_t=scale * worked.value,
        calibrated=bool(fitted),
        left_out=method.left_out,
        parent=parent_name,
        validity=worked.validity.state,
        validity_reason=worked.validity.reason,
        judged=formula.judged,
        source=formula.source,
        inputs=worked.inputs,
        coefficients=worked.coefficients | ({"scale": scale} if fitted else {}),
        notes=[*notes, *filter(None, [formula.caution])],
    )


def _parent(formula: Formula, parent: Reference, given: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    inputs = {name: parent.ship.get(name.removeprefix(PARENT)) for name in parent_inputs(formula)}
    if lacking := [name for name, value in inputs.items() if value is None and name not in given]:
        fields = " and ".join(name.removeprefix(PARENT) for name in lacking)
        raise InputError(
            f"{formula.id} needs {fields} of its parent, "
            f'which "{parent.name}" lacks. Choose another parent, or give inputs = {{ {lacking[0]} = ... }}.'
        )
    return parent.name, {name: value for name, value in inputs.items() if value is not None}


def _from_reference(item: Item, scales: ItemContext) -> Weighed:
    """The item of that name; else all whose names begin with those words."""
    ship_name, _, stored = scales.reference(item.reference_ship or "")
    wanted = words(item.reference_items or "")
    found = [row for row in stored if words(row[0]) == wanted]
    found = found or [row for row in stored if wanted and words(row[0])[: len(wanted)] == wanted]
    if not found:
        known = dict.fromkeys(name.partition(":")[0] for name, _, _ in stored)
        fix = suggest(item.reference_items or "", known) if known else " It has no itemised weights."
        raise InputError(f'"{ship_name}" has no item "{item.reference_items}".{fix}')
    parts = [ItemPiece(name, quantity, "", quantity * weight_t) for name, quantity, weight_t in found]
    pieces = f", {len(parts)} items" if len(parts) > 1 else ""
    basis = f"As on {ship_name}{pieces}"
    return Weighed(
        fsum(part.weight_t for part in parts), basis, f"Reference ship {ship_name}", parts=tuple(parts)
    )


def _accommodation(item: Item, scales: ItemContext) -> Weighed:
    parts, kinds, sources = [], [], []
    for key, (formula_id, rates) in ACCOMMODATION.items():
        if amounts := getattr(item, key):
            formula, unit = get_formula(formula_id), "m²" if key.endswith("_m2") else ""
            parts += [
                ItemPiece(
                    word.replace("_", " ").capitalize(), amount, unit, formula.function(amount, rates[word])
                )
                for word, amount in amounts.items()
            ]
            kinds.append(key.removesuffix("_m2"))
            sources.append(formula.source)
    basis = f"By {', '.join(kinds)}"
    return Weighed(
        fsum(part.weight_t for part in parts), basis, "; ".join(dict.fromkeys(sources)), parts=tuple(parts)
    )


_SOURCES: dict[str, Callable[[Item, ItemContext], Weighed]] = {
    "weight_t": _given,
    "share": _share,
    "formula": _by_formulas,
    "methods": _by_formulas,
    "reference_ship": _from_reference,
    "spaces_m2": _accommodation,
}
