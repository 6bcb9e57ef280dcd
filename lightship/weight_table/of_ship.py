"""A weight table as the items of a reference ship, and what its sums say of her."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from lightship.mass import AXES, Mass, sum_masses
from lightship.weight_table.table import WeightTable
from warehouse.errors import InputError
from warehouse.fields import FIELDS, ITEM_FIELDS, Ship
from warehouse.messages import Amount, Count, Message

_GROUPS = {"steel_t": ("steel",), "machinery_t": ("machinery",), "outfit_t": ("outfit", "accommodation")}
_FIGURES = ("quantity", "weight_t", *AXES)
# Lightship's own limits: a smaller difference is rounding, and a table further off lists only a part of her.
_SAME_WEIGHT, _SAME_CENTRE_M, _WHOLE_SHIP = 0.005, 0.05, 0.10


class ShipTable(NamedTuple):
    items: list[dict[str, Any]]  # as they are stored
    sums: dict[str, float]  # by ship field
    filled: Ship  # the sums that the ship lacked
    warnings: list[Message]


def ship_table(table: WeightTable, ship: Ship) -> ShipTable:
    """The sums fill only what is missing, and only if the table covers the whole ship."""
    items = [_stored(item) for item in table.items]
    if errors := [error for item in items for error in _impossible(item)]:
        raise InputError(errors[:1] + [_more(errors)] * (len(errors) > 1))
    sums, known = _sums(items), _known(ship)
    if table.undivided:  # her items stay as they are, for these have no true groups
        items, sums = [], {name: value for name, value in sums.items() if name not in _GROUPS}
    warnings = [*(flag.message for flag in table.flags), *table.remarks]
    if partial := _why_partial(sums, known, grouped=not table.undivided):
        return ShipTable(items, sums, {}, [partial, *warnings])
    filled: Ship = {name: value for name, value in sums.items() if name not in known}
    calculated = [FIELDS[name].term for name in filled if name not in _GROUPS]
    if calculated and ship.get("lightship_basis") == "inclined":
        template = "The basis is inclined, but the table fills her {figures:lower and}."
        fix = Message("give_measured", "If the experiment gave other figures, give those.")
        warnings.insert(0, Message("filled_not_measured", template, figures=calculated, fix=fix))
    return ShipTable(items, sums, filled, [*_disagreements(sums, known), *warnings])


def _more(errors: list[Message]) -> Message:
    names = list(dict.fromkeys(error.values["item"] for error in errors[1:]))
    template = "{count} out of bounds too, as in {names:quoted and}."
    return Message(
        "more", template, count=Count(len(errors) - 1, "more figure is", "more figures are"), names=names[:5]
    )


def _impossible(item: dict[str, Any]) -> Iterator[Message]:
    """The limits of a load apply, so that the ship's export can be loaded again."""
    for key in _FIGURES:
        field = ITEM_FIELDS[f"item_{key}"]
        if field.bounds and item[key] is not None and not field.bounds[0] <= item[key] <= field.bounds[1]:
            yield Message(
                "item_out_of_bounds",
                '{quantity} of "{item}" is {amount}. It must be from {least} to {most}. Correct the table.',
                quantity=field.term,
                item=item["name"],
                amount=Amount(item[key], field.unit),
                least=Amount(field.bounds[0]),
                most=Amount(field.bounds[1], field.unit),
            )


def _stored(item: dict[str, Any]) -> dict[str, Any]:
    """A reference ship's item has no extent, so the middle of one is its LCG."""
    middle = {"lcg_m": (item["from_m"] + item["to_m"]) / 2} if "from_m" in item else {}
    return {key: (middle | item).get(key) for key in ("name", "group", *_FIGURES)}


def _sums(items: list[dict[str, Any]]) -> dict[str, float]:
    masses = [(i["group"], Mass(i["quantity"] * i["weight_t"], i["lcg_m"], i["kg_m"])) for i in items]
    total = sum_masses(mass for _, mass in masses)
    sums = {"lightship_t": total.weight_t, "lightship_kg_m": total.kg_m, "lightship_lcg_m": total.lcg_m}
    for name, groups in _GROUPS.items():
        sums[name] = sum(mass.weight_t for group, mass in masses if group in groups)
    return {name: round(value, 3) for name, value in sums.items() if value}


def _known(ship: Ship) -> dict[str, float]:
    """Displacement minus deadweight is a known weight too."""
    known = {name: value for name, value in ship.items() if isinstance(value, int | float)}
    difference_t = known.get("displacement_t", 0) - known.get("deadweight_t", float("inf"))
    return {"lightship_t": difference_t} | known if difference_t > 0 else known


def _why_partial(sums: dict[str, float], known: dict[str, float], *, grouped: bool) -> Message | None:
    consequence = Message("sums_not_used", "Its items are stored, but its sums fill no missing value.")
    if not grouped:
        consequence = Message("sums_not_used", "Its sums fill no missing value.")
    if grouped and (lacking := [FIELDS[name].term for name in _GROUPS if name not in sums]):
        template = "The table gives no {groups:lower or}, so it is not the whole ship."
        return Message("table_lacks_groups", template, groups=lacking, fix=consequence)
    weight_t = known.get("lightship_t")
    if weight_t and abs(sums.get("lightship_t", 0) / weight_t - 1) > _WHOLE_SHIP:
        return Message(
            "table_far_from_weight",
            "The table adds up to {total}, but the lightship weight is {weight}. Check both.",
            total=Amount(sums.get("lightship_t", 0), "t", 1),
            weight=Amount(weight_t, "t", 1),
            fix=consequence,
        )
    return None


def _disagreements(sums: dict[str, float], known: dict[str, float]) -> Iterator[Message]:
    for name, total in sums.items():
        field, given = FIELDS[name], known.get(name, total)
        if abs(given - total) > (_SAME_CENTRE_M if field.unit == "m" else _SAME_WEIGHT * total):
            yield Message(
                "table_disagrees",
                "{quantity} is {given}, but the table gives {total}. The ship keeps {given}.",
                quantity=field.term,
                given=Amount(given, field.unit, field.decimals or 1),
                total=Amount(total, field.unit, field.decimals or 1),
                field=name,
            )
