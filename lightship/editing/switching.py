"""Switching how a weight, a centre or a margin is given. The value stays the same where that is possible."""

from lightship.editing.draft import DesignData, Edit, KeyPath, confirmed, with_value
from lightship.editing.formula_items import unused_formula
from lightship.editing.items import as_formula, as_methods, with_source

_OTHER_KG_MARGIN = {"kg_m": "kg_pct", "kg_pct": "kg_m"}


def with_weight_source(
    data: DesignData, index: int, source: str, weight_t: float, reference: tuple[str, str] = ("", "")
) -> Edit:
    """The item with another source of weight. A formula becomes the first method of a mean, and the reverse.

    `weight_t` is the item's present weight each, and `reference` the reference ship and item to start with.
    """
    item = data["items"][index]
    formula = (
        as_formula(item) if item.get("methods") else {"formula": unused_formula(item, data["ship_type"])}
    )
    first_keys: dict[str, DesignData] = {
        "weight_t": {"weight_t": round(weight_t, 3)},
        "formula": formula,
        "methods": as_methods(formula | item),
        "reference_ship": {"reference_ship": reference[0], "reference_items": reference[1]},
        "from_parent": {"from_parent": "outfit" if item["group"] == "accommodation" else item["group"]},
        "share": {"share": 0.0, "of": "outfit" if item["group"] == "steel" else "steel"},
        "spaces_m2": {"spaces_m2": {"crew_cabins": 0.0}},
    }
    return with_source(data, index, first_keys[source])


def with_given_centre(data: DesignData, path: KeyPath, present_m: float | None) -> DesignData:
    return with_value(data, path, present_m and round(present_m, 3))


def with_centre_rule(
    data: DesignData, path: KeyPath, key: str, name: str, present_m: float | None
) -> DesignData:
    """The centre follows a dimension (`key` is "of"), a "formula" or an "item"."""
    if key != "of":
        return with_value(data, path, {key: name})
    share = round(present_m / data[name], 4) if present_m is not None and data.get(name) else 0.5
    return with_value(data, path, {"share": share, key: name})


def with_margin(data: DesignData, key: str, value: float | None) -> DesignData:
    """The margins are then confirmed. A KG margin in metres replaces one in per cent, and the reverse."""
    if key in _OTHER_KG_MARGIN and value is not None:
        data = with_value(data, ("margins", _OTHER_KG_MARGIN[key]), None)
    return confirmed(with_value(data, ("margins", key), value), "margins")
