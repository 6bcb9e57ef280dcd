"""A breakdown made of the parent ship's own groups and items."""

from typing import TYPE_CHECKING, Any

from lightship.design.schema import GROUPS

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate


def items_from_parent(estimate: "Estimate") -> list[dict[str, Any]] | None:
    """Items that add up to the estimate, also after the dimensions or the differences change.

    None without a parent, or if she has neither weight groups nor a whole weight table.
    """
    if estimate.parent is None or not estimate.parent.has_breakdown:
        return None
    from lightship.estimate.parent_ship import REST

    hers = [one.hers for one in estimate.parent.parts]
    listed = [part for part in hers if part.name not in (*GROUPS, REST)]
    items = []
    for group in GROUPS:
        own = [part.name for part in listed if (part.group or "outfit") == group]
        items += [{"name": name, "group": group, "from_parent": name} for name in own]
        if group != "accommodation":  # a ship's outfit weight includes it
            name = f"{group.capitalize()}: rest and differences" if own else group.capitalize()
            items.append({"name": name, "group": group, "from_parent": group})
    if any(part.name == REST for part in hers):
        items.append({"name": "Rest of the parent's lightship", "group": "outfit", "from_parent": REST})
    return items
