"""Giving an existing design the default breakdown of its type, and matching its items to the estimate."""

from typing import TYPE_CHECKING

from lightship.design.following import followed
from lightship.design.schema import PROPOSED, Design
from lightship.design.validation import design_from_dict
from lightship.editing.draft import DesignData, Edit
from lightship.estimate.results import Estimate
from lightship.study.calculate import published_items
from lightship.study.item_calibration import matching_calibration
from lightship.templates.new_design import with_default_items
from warehouse.messages import Count, Message

if TYPE_CHECKING:
    from warehouse.store import Store


def with_default_breakdown(data: DesignData, estimate: Estimate) -> Edit:
    """Its items are replaced, and are not yet calibrated. What else the user gave is kept."""
    replaced = len(data.get("items", []))
    notice = Message(
        "items_replaced",
        "The default breakdown replaced the design's {items}.",
        items=Count(replaced, "item"),
    )
    return Edit(with_default_items(data, estimate), notice if replaced else None)


def with_fresh_proposals(design: Design, estimate: Estimate) -> Design:
    """The proposed particulars have only followed simple laws since they were made. Propose them again."""
    own = design.made_for.assumed if design.made_for else {}
    fresh = {key: x for key, x in estimate.proposed.items() if key in own and design.assumed[key] == PROPOSED}
    if not fresh:
        return design
    # They count as typed for one step, so that the assumed inputs follow them.
    data = followed(design.to_dict() | fresh)
    record = data["made_for"] | {"assumed": data["made_for"].get("assumed", {}) | fresh}
    return design_from_dict(data | {"assumed": design.assumed, "made_for": record}, design.source)


def calibrated(design: Design, estimate: Estimate, store: "Store | None") -> Design:
    """With the calibration that brings its items to the estimate; with none, if none can."""
    calibration = matching_calibration(design, published_items(design, store, estimate), estimate)
    return design.model_copy(update={"item_calibration": calibration})
