"""Giving an existing design the default breakdown of its type."""

from lightship.editing.draft import DesignData, Edit
from lightship.estimate.results import Estimate
from lightship.templates.new_design import start_design
from warehouse.messages import Count, Message


def with_default_breakdown(data: DesignData, estimate: Estimate) -> Edit:
    """Its items are replaced. Its own margins, shared inputs, deadweight plan and marks are kept."""
    default = start_design(estimate.given, estimate).to_dict()
    own = {key: value for key, value in data.items() if value != {}}
    given, replaced = {*own, *own.get("inputs", {})}, len(own.get("items", []))
    marks = {key: reason for key, reason in default.get("assumed", {}).items() if key not in given}
    merged = {
        "items": default["items"],
        "inputs": default.get("inputs", {}) | own.get("inputs", {}),
        "assumed": marks | own.get("assumed", {}),
    }
    notice = Message(
        "items_replaced",
        "The default breakdown replaced the design's {items}.",
        items=Count(replaced, "item"),
    )
    return Edit(default | own | merged, notice if replaced else None)
