"""The weight of each item, from the source that it names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import fsum, prod
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.design.dependencies import Leader, Links
from lightship.design.formula_inputs import (
    ACCOMMODATION,
    PARENT,
    needs_steel,
    own_values,
    parent_inputs,
    shared_values,
)
from lightship.design.hints import suggest
from lightship.design.labels import item_place, key_term
from lightship.design.schema import GROUPS, Design, Item, ItemMethod
from lightship.estimate.offered import calibrated_part
from lightship.mass import AXES
from lightship.study.item_rows import ItemPiece, ItemRow, MethodRow
from lightship.study.reference_items import Reference, find_reference
from regressions.formulas import Formula, get_formula
from warehouse.errors import InputError
from warehouse.messages import Message, Term, Text
from warehouse.words import words

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate
    from warehouse.store import Store

_GIVEN = Message("given", "Given")


class Weighed(NamedTuple):
    unit_weight_t: float
    basis: Message
    source: Text = ""
    methods: tuple[MethodRow, ...] = ()
    parts: tuple[ItemPiece, ...] = ()
    lcg_m: float | None = None  # centres come only with a weight from the parent ship
    kg_m: float | None = None
    tcg_m: float | None = None


@dataclass
class ItemContext:
    """What the calculation of an item can use."""

    design: Design
    values: Mapping[str, Any]
    store: "Store | None"
    estimate: "Estimate | None"
    links: Links
    references: dict[str, Reference]  # those that were looked up, by key
    rows: dict[int, ItemRow] = field(default_factory=dict)
    _sums_t: dict[Leader, float | None] = field(default_factory=dict)

    def weight_of(self, leader: Leader) -> float | None:
        """None if it has an item with an error."""
        if leader not in self._sums_t:
            rows = [self.rows.get(index) for index in self.links.members(leader)]
            self._sums_t[leader] = fsum(row.weight_t for row in rows if row) if all(rows) else None
        return self._sums_t[leader]

    def reference(self, key: str) -> Reference:
        if key in self.references:
            return self.references[key]
        if self.store is None:
            raise InputError(
                Message(
                    "needs_database",
                    'It uses the reference ship "{ship}", so the weight study needs a database.',
                    ship=key,
                )
            )
        self.references[key] = find_reference(self.store, key)
        return self.references[key]


def weigh_items(
    design: Design, store: "Store | None", estimate: "Estimate | None", references: dict[str, Reference]
) -> list[ItemRow]:
    """A row for each item, still without the centres that follow a rule."""
    links = Links(design.items)
    context = ItemContext(design, shared_values(design), store, estimate, links, references)
    problems: list[Message] = []
    for index in links.calculation_order():
        item = design.items[index]
        if problems and (leader := links.leader(item)) is not None and context.weight_of(leader) is None:
            continue  # an item that it depends on has an error
        try:
            weighed = _SOURCES[item.source](item, context)
        except InputError as error:
            problems += error.at(item_place(design.source, index, item.name))
            continue
        given: dict[str, Any] = {axis: m for axis in AXES if type(m := getattr(item, axis)) is float}
        context.rows[index] = ItemRow(
            name=item.name,
            group=item.group,
            code=item.code,
            from_m=item.from_m,
            to_m=item.to_m,
            uncertainty_pct=item.uncertainty_pct,
            quantity=item.quantity,
            weight_t=item.quantity * weighed.unit_weight_t,
            assumed=item.assumed,
            note=item.note,
            **weighed._asdict() | given,
        )
    if problems:
        raise InputError(problems)
    return [context.rows[index] for index in range(len(design.items))]


def _given(item: Item, context: ItemContext) -> Weighed:
    return Weighed(item.weight_t or 0.0, _GIVEN)


def _share(item: Item, context: ItemContext) -> Weighed:
    share = item.share or 0.0
    whole_t = context.weight_of(context.links.named(item.of or "")) or 0.0
    return Weighed(share * whole_t, Message("share", "{pct:g} % of {whole}", pct=100 * share, whole=item.of))


def _by_formulas(item: Item, context: ItemContext) -> Weighed:
    methods = [_method(item, method, context) for method in item.all_methods]
    counted = [method for method in methods if not method.left_out]
    sources = "; ".join(dict.fromkeys(method.source for method in counted))
    count = len(counted)
    if item.mean == "geometric":
        weight_t = prod(method.weight_t ** (1 / count) for method in counted)
    else:
        weight_t = fsum(method.weight_t for method in counted) / count
    return Weighed(weight_t, _formula_basis(item, counted), sources, tuple(methods))


def _formula_basis(item: Item, counted: list[MethodRow]) -> Message:
    calibrated, count = any(method.calibrated for method in counted), len(counted)
    if count == 1:
        formula = get_formula(counted[0].formula).term
        if calibrated:
            return Message("formula", "Formula {formula:quoted}, calibrated", formula=formula)
        return Message("formula", "Formula {formula:quoted}", formula=formula)
    mean = Term(item.mean, item.mean.capitalize())
    if calibrated:
        return Message("mean", "{mean} mean of {count} methods, calibrated", mean=mean, count=count)
    return Message("mean", "{mean} mean of {count} methods", mean=mean, count=count)


def _method(item: Item, method: ItemMethod, context: ItemContext) -> MethodRow:
    formula = get_formula(method.formula)
    own, values = own_values(method), dict(context.values)
    parent_name: Text = ""
    if needs_steel(method) and context.links.members("steel"):
        values["steel_t"] = context.weight_of("steel")
    if (key := method.parent or item.parent) and parent_inputs(formula):
        parent_name, inputs = _parent(formula, context.reference(key), values | own)
        values |= inputs
    fitted: dict[str, float] = {}
    on_calibration = None
    if item.wants_calibrated(method) and context.estimate:
        fitted, on_calibration = calibrated_part(context.estimate, formula.id)
    # Reference ships do not record optional inputs, such as superstructures, so a calibration includes them.
    absorbed = [name for name in formula.defaults if fitted and name in values | own]
    result = formula.calculate(
        {name: x for name, x in (values | fitted | own).items() if name not in absorbed}
    )
    notes: list[Text] = [
        note for name, note in result.filled_in.items() if not (fitted and name in formula.defaults)
    ]
    notes += [
        Message(
            "input_in_calibration",
            "The calibration of {formula:quoted} already includes the {input:lower}, so it is not added "
            "again.",
            formula=formula.term,
            input=key_term(name),
        )
        for name in absorbed
    ]
    scale = fitted.get("scale", 1.0)
    return MethodRow(
        formula=formula.id,
        title=formula.title,
        weight_t=scale * result.value,
        calibrated=bool(fitted),
        left_out=method.left_out,
        parent=parent_name,
        validity=result.validity.state,
        validity_reason=result.validity.reason,
        judged=formula.judged,
        source=formula.source,
        inputs=result.inputs,
        coefficients=result.coefficients | ({"scale": scale} if fitted else {}),
        notes=[*notes, *filter(None, [on_calibration, formula.caution])],
    )


def _parent(formula: Formula, parent: Reference, given: Mapping[str, Any]) -> tuple[Text, dict[str, Any]]:
    inputs = {name: parent.ship.get(name.removeprefix(PARENT)) for name in parent_inputs(formula)}
    if lacking := [name for name, value in inputs.items() if value is None and name not in given]:
        fix = Message(
            "choose_other_parent",
            "Choose another parent, or give inputs = {{ {input:key} = ... }}.",
            on_page="Choose another parent, or type the value under Item details.",
            input=key_term(lacking[0]),
        )
        raise InputError(
            Message(
                "parent_lacks_field",
                "The formula {formula:quoted} needs the {fields:lower and} of its parent ship. This is not "
                'known for "{ship}".',
                formula=formula.term,
                fields=[key_term(name.removeprefix(PARENT)) for name in lacking],
                ship=parent.name,
                fix=fix,
            )
        )
    return parent.name, {name: value for name, value in inputs.items() if value is not None}


def _from_reference(item: Item, context: ItemContext) -> Weighed:
    """The item of that name; if there is none, all items whose names begin with those words."""
    ship_name, _, stored = context.reference(item.reference_ship or "")
    wanted = words(item.reference_items or "")
    found = [row for row in stored if words(row[0]) == wanted]
    found = found or [row for row in stored if wanted and words(row[0])[: len(wanted)] == wanted]
    if not found:
        known = dict.fromkeys(name.partition(":")[0] for name, _, _ in stored)
        name, no_items = item.reference_items or "", Message("no_items", "It has no itemised weights.")
        fix = suggest(name, known) if known else no_items
        raise InputError(
            Message("no_reference_item", '"{ship}" has no item "{name}".', ship=ship_name, name=name, fix=fix)
        )
    parts = [ItemPiece(name, quantity, "", quantity * weight_t) for name, quantity, weight_t in found]
    if len(parts) > 1:
        basis = Message("reference_ship", "As on {ship}, {count} items", ship=ship_name, count=len(parts))
    else:
        basis = Message("reference_ship", "As on {ship}", ship=ship_name)
    source = Message("reference_source", "Reference ship {ship}", ship=ship_name)
    return Weighed(fsum(part.weight_t for part in parts), basis, source, parts=tuple(parts))


def _from_parent(item: Item, context: ItemContext) -> Weighed:
    parent, key = context.estimate and context.estimate.parent, item.from_parent or ""
    if not parent:
        fix = Message("name_parent", "Name a parent, or give the item its own weight.")
        raise InputError(
            Message("no_parent", "Its weight comes from the parent ship, but the design has none.", fix=fix)
        )
    taken = [other.from_parent for other in context.design.items if other.from_parent]
    if taken.count(key) > 1:
        template = 'Several items take "{name}" from the parent ship. Keep one, and give it a quantity.'
        raise InputError(Message("parent_item_twice", template, name=key))
    mass, known = parent.line(key, taken), [one.hers.name for one in parent.parts]
    if mass is None or (key in GROUPS and not (parent.has_breakdown or key in known)):
        other = Message("other_weight", "Enter it for her, or give the item another weight.")
        raise InputError(
            Message(
                "no_parent_item",
                'The parent ship "{ship}" has no weight for "{name}".',
                ship=parent.name,
                name=key,
                fix=other if key in GROUPS or len(known) < 2 else suggest(key, known),
            )
        )
    basis = Message("from_parent", "Scaled from {ship}", ship=parent.name)
    source = Message("parent_source", "Parent ship {ship}", ship=parent.name)
    return Weighed(mass.weight_t, basis, source, lcg_m=mass.lcg_m, kg_m=mass.kg_m, tcg_m=mass.tcg_m)


def _accommodation(item: Item, context: ItemContext) -> Weighed:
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
            kinds.append(Term(key, key.removesuffix("_m2")))
            sources.append(formula.source)
    basis = Message("accommodation", "By {kinds}", kinds=kinds)
    return Weighed(
        fsum(part.weight_t for part in parts), basis, "; ".join(dict.fromkeys(sources)), parts=tuple(parts)
    )


_SOURCES: dict[str, Callable[[Item, ItemContext], Weighed]] = {
    "weight_t": _given,
    "share": _share,
    "formula": _by_formulas,
    "methods": _by_formulas,
    "reference_ship": _from_reference,
    "from_parent": _from_parent,
    "spaces_m2": _accommodation,
}
