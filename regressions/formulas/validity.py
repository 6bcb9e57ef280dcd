"""Whether a value is inside the range for which a formula was published."""

import math
from typing import Literal, NamedTuple

from regressions.formulas.quantities import QUANTITIES
from warehouse.messages import Amount, Message

_WHOLE_FROM = 1000  # such a value is shown without decimals, unless it would then read as an end of the range


class Validity(NamedTuple):
    state: Literal["inside", "outside", "unknown"]
    reason: Message


def range_text(name: str, low: float | None, high: float | None) -> Message:
    """A range of one quantity, such as "45,000 to 300,000 t"."""
    amount = QUANTITIES[name].amount
    if low is None:
        return Message("up_to", "up to {high}", high=amount(high or 0))
    if high is None:
        return Message("at_least", "{low} or more", low=amount(low))
    return Message("from_to", "{low} to {high}", low=Amount(low), high=amount(high))


def validity_of(name: str, value: float, low: float | None, high: float | None) -> Validity:
    quantity, span = QUANTITIES[name].term, range_text(name, low, high)
    if math.isnan(value):
        reason = Message(
            "value_unknown", "{quantity} is not known. The range is {span}.", quantity=quantity, span=span
        )
        return Validity("unknown", reason)
    at_an_end = round(value, 0) in (low, high)
    amount = QUANTITIES[name].amount(round(value, 0 if value >= _WHOLE_FROM and not at_an_end else 2))
    if (low is None or value >= low) and (high is None or value <= high):
        reason = Message(
            "inside_range",
            "{quantity} is {amount}, inside the range ({span}).",
            quantity=quantity,
            amount=amount,
            span=span,
        )
        return Validity("inside", reason)
    reason = Message(
        "outside_range",
        "{quantity} is {amount}, outside the range ({span}).",
        quantity=quantity,
        amount=amount,
        span=span,
    )
    return Validity("outside", reason)
