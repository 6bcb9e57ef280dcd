"""A parent ship as the database has her, and her lightship divided into parts that add up to it."""

from collections import Counter
from dataclasses import dataclass, replace
from math import fsum
from typing import Any

from lightship.design.schema import GROUPS, WeightGroup
from lightship.mass import Axis, Mass, sum_masses
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.parent_model import EQUIPMENT_LAW, MACHINERY_LAW, MAIN_ENGINE_LAW, OUTFIT_LAW, STEEL_LAW, Law
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Amount, Message
from warehouse.store import Store
from warehouse.words import listed, words

REST = "rest"  # what her groups and items leave of her lightship
CENTRES: dict[str, Axis] = {KG: "kg_m", LCG: "lcg_m"}

_GROUP_LAWS = {
    "steel": STEEL_LAW,
    "machinery": MACHINERY_LAW,
    "outfit": OUTFIT_LAW,
    "accommodation": OUTFIT_LAW,
}
_WEIGHED_AS = {"steel": "steel", "machinery": "machinery", "outfit": "outfit", "accommodation": "outfit"}
_WHOLE = 0.8  # parts that make this much of her weight are a breakdown of the ship
_FEWEST_UNPLACED = 0.2  # a smaller share of her weight would need an absurd centre to balance her moment
_NOTABLE = 0.02  # a disagreement between her own figures
_MAIN_ENGINE = listed("main engine, motor principal, motores principales, motor propulsor")
_EQUIPMENT = listed(
    "crane, winch, windlass, capstan, davit, boom, derrick, mast, boat, lifeboat, speedboat, skiff, raft, "
    "liferaft, lifesaving, life saving, thruster, fishing gear, net, power block, conveyor, navigation, "
    "grúa, maquinilla, chigre, molinete, cabrestante, pescante, pluma, palo, bote, panga, balsa, salvamento, "
    "hélice transversal, hélice de proa, hélice de maniobra, equipo de pesca, navegación"
)


@dataclass(frozen=True)
class ParentShip:
    id: int
    ship: Ship
    items: list[dict[str, Any]]
    excluded_reason: str | None = None

    @property
    def name(self) -> str:
        return str(self.ship["name"])


@dataclass(frozen=True, kw_only=True)
class Part(Mass):
    """One of her items, what they leave of a group, or the rest."""

    name: str  # of the item, or of the group, or REST
    group: WeightGroup | None
    law: Law | None  # None: that of the whole ship
    placed: tuple[Axis, ...] = ()  # the centres that are recorded for it


@dataclass(frozen=True)
class Division:
    """Her figures by target, None where unknown, and the parts that add up to them."""

    figures: dict[str, float | None]
    parts: list[Part]
    whole: bool  # her groups or items cover the ship
    warnings: list[Message]


def find_parent(store: Store, key: str) -> ParentShip:
    with store.session():
        record = store.ship(store.find_ship(key))
        items = store.ship_items(record.id).to_dicts()
    if record.deleted:
        fix = Message("restore_parent", "Restore her, or choose another parent.")
        name = record.values["name"]
        raise InputError(
            Message("parent_deleted", 'The parent ship "{ship}" was deleted.', ship=name, fix=fix)
        )
    return ParentShip(record.id, record.values, items, record.excluded_reason)


def divide(parent: ParentShip) -> Division:
    """Her recorded lightship and centres prevail: parts that disagree with them are brought to them."""
    figures = {name: float(parent.ship.get(name) or 0) or None for name in (LIGHTSHIP, KG, LCG)}
    parts, warnings = _items(parent), list[Message]()
    groups = {name: float(t) for name in set(_WEIGHED_AS.values()) if (t := parent.ship.get(f"{name}_t"))}
    for group in GROUPS:
        listed_t = fsum(one.weight_t for one in parts if _WEIGHED_AS.get(one.group or "") == group)
        if (left_t := groups.get(group, 0) - listed_t) > 1e-6:
            parts.append(Part(weight_t=left_t, name=group, group=group, law=_GROUP_LAWS[group]))
    sum_t, all_groups = fsum(one.weight_t for one in parts), len(groups) == len(set(_WEIGHED_AS.values()))
    if figures[LIGHTSHIP] is None and all_groups:
        figures[LIGHTSHIP] = sum_t
        template = '"{ship}" has no lightship weight, so the sum of her weight groups is used.'
        warnings.append(Message("parent_summed", template, ship=parent.name))
    if (weight_t := figures[LIGHTSHIP]) is None:
        return Division(figures, [], False, warnings)

    if sum_t < weight_t - 1e-6:
        parts.append(Part(weight_t=weight_t - sum_t, name=REST, group=None, law=None))
    elif sum_t > weight_t:
        parts = [replace(one, weight_t=one.weight_t * weight_t / sum_t) for one in parts]
        if sum_t > (1 + _NOTABLE) * weight_t:
            warnings.append(_too_heavy(parent, sum_t, weight_t))
    for target, axis in CENTRES.items():
        placed = sum_masses(one for one in parts if axis in one.placed)
        if figures[target] is None and placed.weight_t >= (1 - _NOTABLE) * weight_t:
            figures[target] = getattr(placed, axis)
        if centre := figures[target]:
            parts, shift = _balanced(parts, axis, centre, placed, weight_t)
            if abs(shift) > _NOTABLE * centre:
                warnings.append(_moved(parent, target, shift))
    return Division(figures, parts, all_groups or sum_t >= _WHOLE * weight_t, warnings)


def _items(parent: ParentShip) -> list[Part]:
    seen, parts = Counter([*GROUPS, REST]), []
    for item in parent.items:
        name, centres = item["name"], {axis: item[axis] for axis in ("lcg_m", "kg_m", "tcg_m")}
        seen[name] += 1
        parts.append(
            Part(
                name=name if seen[name] == 1 else f"{name} ({seen[name]})",
                group=item["group"],
                weight_t=item["quantity"] * item["weight_t"],
                law=_item_law(name, item["group"]),
                placed=tuple(axis for axis in CENTRES.values() if centres[axis] is not None),
                **centres,
            )
        )
    return [part for part in parts if part.weight_t]


def _item_law(name: str, group: str | None) -> Law | None:
    """A crane or a winch does not grow with the hull. Only its name says what an item is."""
    text = f" {' '.join(words(name))} "

    def names(kinds: tuple[str, ...]) -> bool:
        return any(
            f" {' '.join(words(kind))}{plural} " in text for kind in kinds for plural in ("", "s", "es")
        )

    if group == "machinery" and names(_MAIN_ENGINE):
        return MAIN_ENGINE_LAW
    return EQUIPMENT_LAW if group != "steel" and names(_EQUIPMENT) else _GROUP_LAWS.get(group or "")


def _balanced(
    parts: list[Part], axis: Axis, centre: float, placed: Mass, weight_t: float
) -> tuple[list[Part], float]:
    """Parts whose moment is hers, and how far those with a recorded centre had to move."""
    lacking_tm = placed.weight_t * centre - (placed.moment_tm(axis) or 0)
    unplaced_t = weight_t - placed.weight_t
    shift, common = 0.0, centre
    if unplaced_t >= _FEWEST_UNPLACED * weight_t:
        common += lacking_tm / unplaced_t
    else:
        shift = lacking_tm / placed.weight_t
    centres: list[dict[str, Any]] = [
        {axis: getattr(one, axis) + shift if axis in one.placed else common} for one in parts
    ]
    return [replace(one, **moved) for one, moved in zip(parts, centres, strict=True)], shift


def _too_heavy(parent: ParentShip, sum_t: float, weight_t: float) -> Message:
    return Message(
        "parent_parts_too_heavy",
        'The groups and items of "{ship}" add up to {total}, but her lightship is {weight}. They are all '
        "reduced in proportion.",
        ship=parent.name,
        total=Amount(sum_t, "t", 1),
        weight=Amount(weight_t, "t", 1),
        fix=Message("check_parent", "Check her figures."),
    )


def _moved(parent: ParentShip, target: str, shift: float) -> Message:
    return Message(
        "parent_parts_moved",
        'The items of "{ship}" do not give her {centre}. They are all moved by {shift:+.2f} m to give it.',
        ship=parent.name,
        centre=FIELDS[target].symbol,
        shift=shift,
        fix=Message("check_parent", "Check her figures."),
    )
