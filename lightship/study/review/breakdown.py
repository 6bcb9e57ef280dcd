"""The breakdown as a whole: what is missing, what is counted twice, and the shares of the groups."""

from collections import Counter
from collections.abc import Iterator

from lightship.design.labels import group_term
from lightship.flags import Flag
from lightship.study.item_kinds import (
    ITEM_KINDS,
    folded_words,
    groups_named,
    has_word,
    is_catch_all,
    is_load,
    kind_of_formula,
    kinds_named,
)
from lightship.study.item_rows import ItemRow
from lightship.study.results import Study
from regressions.formulas import get_formula
from regressions.formulas.declaration import plural_term
from warehouse import ship_types as types
from warehouse.messages import Count, Message, Term

# The three groups of the published formulas; accommodation is a part of the outfit there.
MAIN_GROUP = {"steel": "steel", "machinery": "machinery", "outfit": "outfit", "accommodation": "outfit"}

_USUAL = ("main_engine_specific", "paint", "mooring", "lifesaving", "fire_fighting", "electrical")
_USUAL_BY_TYPE = {
    types.BULK_CARRIER: ("steering_gear", "hatch_cover"),
    types.GENERAL_CARGO: ("steering_gear", "hatch_cover"),
    types.TANKER: ("steering_gear", "cargo_pumps"),
    types.CHEMICAL_TANKER: ("steering_gear", "cargo_pumps"),
    types.TUNA_SEINER: ("steering_gear", "fishing_gear", "refrigeration"),
    types.FISHING: ("steering_gear", "fishing_gear"),
    types.REEFER: ("steering_gear", "refrigeration"),
    types.AHTS: ("towing_gear", "thrusters"),
    types.TUG: ("towing_gear",),
}
_WITH_ANY = ("hull_piping", "accommodation")
_SUM_WORDS = r"(sub ?)?total(es|s)?\b|suma?\b"
_FEWEST_FOR_DETAIL = 3  # a group of fewer items is not itemised in detail

# Per cent of the lightship. These limits are not published: they are set wide around the example designs
# and around what the published group formulas give for the bundled fleet.
_LARGE_FROM_M = 200
_SHARES_PCT: dict[str, dict[str, tuple[float, float]]] = {
    "large full": {"steel": (70, 93), "machinery": (2.5, 14), "outfit": (3.5, 22)},
    "full": {"steel": (55, 93), "machinery": (2.5, 22), "outfit": (3.5, 35)},
    "cargo": {"steel": (48, 88), "machinery": (3, 28), "outfit": (6, 42)},
    "decked": {"steel": (35, 88), "machinery": (2.5, 30), "outfit": (6, 55)},
    "work": {"steel": (25, 78), "machinery": (6, 55), "outfit": (8, 48)},
    "fishing": {"steel": (38, 78), "machinery": (5, 35), "outfit": (10, 48)},
}


def kinds_of(item: ItemRow) -> frozenset[str]:
    """The keys of ITEM_KINDS and the formulas that its name and its methods point to."""
    found = {kind_of_formula(method.formula) for method in item.counted_methods} if item.methods else set()
    if item.group == "accommodation":
        found.add("accommodation")
    named = kinds_named(item.name)
    if (
        item.group == "machinery"
        and "hull_piping" in named
        and not has_word("hull|casco", folded_words(item.name))
    ):
        named = named - {"hull_piping"} | {"engine_room_piping"}
    return named | found


def _whole_group(item: ItemRow) -> str:
    """The id of its formula, if that weighs the item's whole group."""
    if not item.methods:
        return ""
    target = f"{MAIN_GROUP[item.group]}_t"
    return next((m.formula for m in item.counted_methods if get_formula(m.formula).target == target), "")


def _members(study: Study) -> dict[str, list[ItemRow]]:
    with_weight = [item for item in study.items if item.weight_t]
    return {
        main: [item for item in with_weight if MAIN_GROUP[item.group] == main] for main in MAIN_GROUP.values()
    }


def missing(study: Study) -> Iterator[Flag]:
    members = _members(study)
    if absent := [group_term(group) for group, items in members.items() if not items]:
        yield Flag(
            Message(
                "missing_group",
                "There is no {groups:lower or} item, so the total is only a part of the lightship.",
                groups=absent,
            )
        )
    present = {kind for item in study.items if item.weight_t > 0 for kind in kinds_of(item)}
    detailed = {group for group, items in members.items() if _in_detail(group, items)}
    usual = (*_USUAL, *_WITH_ANY, *_USUAL_BY_TYPE.get(study.design.ship_type, ()))
    lacking = [
        Term(key, ITEM_KINDS[key].label)
        for key in usual
        if key not in present and ("machinery" if key == "main_engine_specific" else "outfit") in detailed
    ]
    if lacking:
        message = Message(
            "missing_item",
            "Possibly missing: {kinds}. This is usual in {ships}, but no item with a weight has such a name.",
            kinds=lacking,
            ships=plural_term(study.design.ship_type),
        )
        yield Flag(message)


def _in_detail(group: str, items: list[ItemRow]) -> bool:
    """Whether the group has no large general item, which could include what seems to be missing."""
    group_t = sum(item.weight_t for item in items)

    def is_general(item: ItemRow) -> bool:
        catch_all = group == "outfit" and is_catch_all(item.name) and item.weight_t > 0.2 * group_t
        return bool(_whole_group(item)) or group in groups_named(item.name) or catch_all

    return len(items) >= _FEWEST_FOR_DETAIL and not any(map(is_general, items))


def counted_twice(study: Study) -> Iterator[Flag]:
    seen: dict[object, int] = {}
    groups = {row.group: row for row in study.groups}
    counts = Counter(item.group for item in study.items)
    with_weight = Counter(item.group for item in study.items if item.weight_t)
    wholes = {MAIN_GROUP[i.group]: n for n, i in reversed(list(enumerate(study.items))) if _whole_group(i)}
    for index, item in enumerate(study.items):
        if not item.weight_t:
            continue
        group = groups[item.group]
        first = seen.setdefault((folded_words(item.name), item.code, item.figures), index)
        whole = wholes.get(MAIN_GROUP[item.group], index)
        if first != index:
            fix = Message(
                "use_quantity",
                "If there are two, list it once with quantity = 2.",
                on_page="If there are two, list it once with a quantity of 2.",
            )
            yield Flag(
                Message("counted_twice", '"{name}" is listed twice.', name=item.name, fix=fix), (first, index)
            )
        elif has_word(_SUM_WORDS, folded_words(item.name)) and counts[item.group] > 1:
            message = Message(
                "counted_twice",
                '"{name}" has the name of a sum, but it is added to the other items. If it is a sum, remove '
                "it.",
                name=item.name,
            )
            yield Flag(message, (index,))
        elif with_weight[item.group] > 2 and _restates(item, group.weight_t):
            message = Message(
                "counted_twice",
                '"{name}" ({weight_t:,.1f} t) has the name of its whole group, which has {count} other '
                "items of {others_t:,.1f} t. All are counted. If it is their sum, remove it. If it is the "
                "rest of the group, rename it.",
                name=item.name,
                weight_t=item.weight_t,
                count=with_weight[item.group] - 1,
                others_t=group.weight_t - item.weight_t,
            )
            yield Flag(message, (index,))
        elif whole != index and item.weight_t > 0 and _within_whole(item):
            message = Message(
                "counted_twice",
                '"{name}" is probably already included in "{whole}". Its formula, {formula:quoted}, gives '
                "the weight of the whole group.",
                name=item.name,
                whole=study.items[whole].name,
                formula=get_formula(_whole_group(study.items[whole])).term,
            )
            yield Flag(message, (whole, index))


def _restates(item: ItemRow, group_t: float) -> bool:
    """Whether it is named as its group, and the other items of the group could be all of it."""
    alike = item.weight_t > 0 and 0.5 < group_t / item.weight_t - 1 < 2
    return alike and not item.methods and item.group in groups_named(item.name)


def not_lightship(study: Study) -> Iterator[Flag]:
    for index, item in enumerate(study.items):
        if item.weight_t > 0 and is_load(item.name):
            fix = Message(
                "move_to_plan",
                "Loads belong under [deadweight].",
                on_page="Loads belong in the deadweight plan.",
            )
            message = Message(
                "not_lightship",
                '"{name}" seems to be a load, but it is counted in the lightship.',
                name=item.name,
                fix=fix,
            )
            yield Flag(message, (index,))


def _within_whole(item: ItemRow) -> bool:
    if _whole_group(item):
        return True
    covered = {*_USUAL, *_WITH_ANY, "machinery_remainder", "steering_gear"}
    return item.group != "steel" and bool(kinds_of(item) & covered) and not _is_engine_room_service(item)


def _is_engine_room_service(item: ItemRow) -> bool:
    return item.group == "machinery" and not kinds_of(item) & {"main_engine_specific", "machinery_remainder"}


def removed_too_much(study: Study) -> Iterator[Flag]:
    """A group that its removals bring to zero or below. A node of the tree may well hold only removals."""
    for group in study.groups:
        removals = tuple(
            n for n, item in enumerate(study.items) if item.weight_t < 0 and item.group == group.group
        )
        if removals and group.weight_t <= 0:
            message = Message(
                "group_not_positive",
                "With its {removals}, the {group:lower} weighs {weight_t:,.1f} t. This is right only if what "
                "is removed is counted in another group. Check the signs and the groups.",
                removals=Count(len(removals), "removal"),
                group=group_term(group.group),
                weight_t=group.weight_t,
            )
            yield Flag(message, removals)


def unusual_shares(study: Study) -> Iterator[Flag]:
    members, ship_type = _members(study), types.SHIP_TYPES[study.design.ship_type]
    if study.total is None or not all(members.values()):
        return
    large = ship_type.family == "full" and float(study.design.ship.get("lpp_m") or 0) >= _LARGE_FROM_M
    for group, (low, high) in _SHARES_PCT.get("large full" if large else ship_type.family, {}).items():
        share_pct = 100 * sum(item.weight_t for item in members[group]) / study.total.weight_t
        if not low <= share_pct <= high:
            message = Message(
                "group_share",
                "{group} is {share_pct:.1f} % of the lightship. The usual range for {ships} is {low:g} to "
                "{high:g} %.",
                group=Term(group, "Outfit with accommodation") if group == "outfit" else group_term(group),
                share_pct=share_pct,
                ships=Message(
                    "large_ships", "{ships} of this size", ships=plural_term(study.design.ship_type)
                )
                if large
                else plural_term(study.design.ship_type),
                low=low,
                high=high,
            )
            yield Flag(message)
