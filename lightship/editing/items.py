"""Edits of a design's items that keep the links between them valid."""

from typing import Any

from lightship.design.labels import key_term
from lightship.design.schema import Item
from lightship.editing.draft import DesignData, Edit, appended, unused_name, value_at, with_value
from lightship.mass import AXES
from lightship.study.results import Study
from warehouse.messages import Message, Term

SOURCES = {  # the sources of an item's weight, each by its key
    "weight_t": "Given weight",
    "formula": "Formula",
    "methods": "Mean of methods",
    "reference_ship": "As on a reference ship",
    "from_parent": "Scaled from the parent ship",
    "share": "Share of an item or group",
    "spaces_m2": "Accommodation areas",
}
_KEPT = (
    *("name", "group", "code", "quantity", *AXES, "from_m", "to_m", "assumed", "note"),
    *("uncertainty_pct", "lcg_uncertainty_m", "kg_uncertainty_m"),
)
_WEIGHT_KEYS = [key for key in Item.model_fields if key not in _KEPT]
_ALSO_MARKED_BY = {"reference_items": "reference_ship", "of": "share"} | dict.fromkeys(
    ("materials_m2", "units"), "spaces_m2"
)
LINKS = (("of",), *((axis, "item") for axis in AXES))


def source_of(item: DesignData) -> str:
    marks = [_ALSO_MARKED_BY.get(key, key) for key in item]
    return next((source for source in SOURCES if source in marks), "weight_t")


def item_names(data: DesignData) -> list[str | None]:
    return [item.get("name") for item in data.get("items", [])]


def with_new_item(data: DesignData, group: str, code: str = "") -> DesignData:
    item = {"name": unused_name("New item", item_names(data)), "group": group, "weight_t": 0.0}
    return appended(data, ("items",), item | {"code": code} if code else item)


def renamed(data: DesignData, index: int, name: str | None) -> Edit:
    """Items that follow it get its new name in their links."""
    names, name = item_names(data), (name or "").strip()
    old, others = names[index], names[:index] + names[index + 1 :]
    if not name:
        return Edit(
            data, Message("name_kept", 'An item needs a name, so "{name}" was not renamed.', name=old)
        )
    links = _links_to(data, old) if old not in others else []
    followed = [value_at(item, link) for item in data["items"] for link in LINKS]
    free = unused_name(name, [*others, *followed]) if (links or name in followed) and name != old else name
    for path in [("items", index, "name"), *links]:
        data = with_value(data, path, free)
    notice = Message(
        "name_taken",
        'The name "{name}" is already used, so the item is called "{free}".',
        name=name,
        free=free,
    )
    return Edit(data, notice if free != name else None)


def without_item(data: DesignData, index: int, study: Study | None) -> Edit:
    """Weights and centres that followed the item keep their present values."""
    name, kept = data["items"][index].get("name"), {}
    for _, follower, key, *_ in _links_to(data, name) if study and item_names(data).count(name) == 1 else ():
        row = value_at(study and study.items, (follower,))
        if key == "of":
            data = with_source(data, follower, {"weight_t": round(row.unit_weight_t, 3)}).data
        else:
            centre = getattr(row, key)
            data = with_value(data, ("items", follower, key), centre and round(centre, 3))
        kept[row.name] = True
    notice = Message("deleted", '"{name}" was deleted.', name=name)
    if kept:
        notice = Message(
            "deleted_with_links",
            '"{name}" was deleted. The values that depended on it are now given values, in '
            "{followers:quoted and}.",
            name=name,
            followers=list(kept),
        )
    return Edit(with_value(data, ("items", index), None), notice)


def with_source(data: DesignData, index: int, keys: DesignData) -> Edit:
    """The item weighed by these keys, in place of those that it had."""
    old = data["items"][index]
    new = {key: value for key, value in old.items() if key not in _WEIGHT_KEYS} | keys
    if old.get("weighed") and "weight_t" in keys:
        new["weighed"] = True
    was, now = (Term(key, SOURCES[key]) for key in (source_of(old), source_of(new)))
    notice = Message(
        "source_changed",
        'The weight of "{name}" changed from {was:lower quoted} to {now:lower quoted}.',
        name=old.get("name"),
        was=was,
        now=now,
    )
    return Edit(with_value(data, ("items", index), new), notice if was != now else None)


def with_cell(data: DesignData, index: int, key: str, value: Any) -> Edit:
    """One key of one item, as typed into a table. "total_t" is the weight of its whole quantity."""
    item = data["items"][index]
    if key == "total_t":
        key, value = "weight_t", value and value / (item.get("quantity") or 1)
    if key == "name":
        return renamed(data, index, value)
    if key == "weight_t":
        return with_source(data, index, {} if value is None else {key: value})
    notice = None
    if key in AXES and isinstance(item.get(key), dict):
        notice = Message(
            "rule_replaced",
            'The {axis} of "{name}" no longer follows its rule.',
            axis=key_term(key),
            name=item.get("name"),
        )
    return Edit(with_value(data, ("items", index, key), value), notice)


def as_methods(item: DesignData) -> DesignData:
    """The keys that make an item's one formula the first of several methods."""
    method = {key: item[key] for key in ("formula", "inputs", "parent", "calibrated") if key in item}
    return {"methods": [method]}


def as_formula(item: DesignData) -> DesignData:
    """The keys that leave an item with the first method of its mean."""
    first = next((method for method in item["methods"] if not method.get("left_out")), item["methods"][0])
    shared = {"calibrated": True} if item.get("calibrated") else {}
    return shared | {key: value for key, value in first.items() if key != "left_out"}


def _links_to(data: DesignData, name: str | None) -> list[tuple[Any, ...]]:
    return [
        ("items", index, *link)
        for index, item in enumerate(data["items"])
        for link in LINKS
        if name and value_at(item, link) == name
    ]
