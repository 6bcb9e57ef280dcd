"""Makes the assumed particulars of a new design agree with its weight.

The fleet proposes each particular by itself, and leaves no room for a margin. So the proposed hull does not
displace exactly what the design weighs. A value that the user gave is never changed.
"""

from collections.abc import Collection
from math import ceil, floor

from lightship.templates.items import Written
from lightship.templates.ships import Assumption
from regressions.formulas import get_formula
from warehouse.fields import FIELDS
from warehouse.ship_types import SHIP_TYPES

# Lightship's own limits. If they are not enough, the balance reports the rest.
_BLOCK_CHANGE, _FINEST, _FULLEST = 0.1, 0.48, 0.9
_DRAUGHT_CHANGE, _DEEPEST_OVER_TOP_DECK, _AWASH = 0.15, 0.87, 0.93  # the last two are shares of a depth
_LEAST_DEADWEIGHT = 0.5  # of the loads
_SPARE = 1.001  # the items agree with the estimate only to their rounding
_NEEDED = "Needed to carry the deadweight and the lightship with margins"


def floating(
    ship: Written, assumed: Collection[str], lightship_t: float, loads_t: float
) -> dict[str, Assumption]:
    """Changes the block coefficient and the draught. If that is not enough, it reduces the deadweight."""
    displacement, needed_t = get_formula("displacement"), _SPARE * (lightship_t + loads_t)
    block, draught_m, depth_m = ship["block_coefficient"], ship["draught_m"], ship["depth_m"]
    top_m = ship.get("upper_depth_m") or depth_m
    found: Written = {}
    if "draught_m" in assumed and draught_m > _AWASH * top_m:
        found["draught_m"] = draught_m = round(_AWASH * top_m, 2)
    deepest_m = min(_DEEPEST_OVER_TOP_DECK * top_m, _AWASH * depth_m, (1 + _DRAUGHT_CHANGE) * draught_m)
    limits = {
        "block_coefficient": (
            max((1 - _BLOCK_CHANGE) * block, _FINEST),
            min((1 + _BLOCK_CHANGE) * block, _FULLEST),
        ),
        "draught_m": ((1 - _DRAUGHT_CHANGE) * draught_m, deepest_m),
    }
    # A fishing vessel is loaded deeper than her design draught, and stays as fine as she is.
    fishing = SHIP_TYPES[ship["ship_type"]].family == "fishing"
    for name, (low, high) in reversed(limits.items()) if fishing else limits.items():
        if name in assumed:
            now, steps = (ship | found)[name], 10 ** FIELDS[name].decimals
            wanted = now * needed_t / displacement.evaluate(ship | found)
            value = min(max(wanted, low), max(high, now, low))
            if (rounded := ceil(round(value * steps, 6)) / steps) != now:
                found[name] = rounded
            if value == wanted:
                break
    changed = {name: Assumption(value, _NEEDED) for name, value in found.items()}
    left_t = floor(displacement.evaluate(ship | found) / _SPARE - lightship_t)
    free = "deadweight_t" in assumed or "deadweight_t" not in ship
    if free and _LEAST_DEADWEIGHT * loads_t < left_t < loads_t - 1:
        changed["deadweight_t"] = Assumption(
            left_t, "What the hull carries beside the lightship with margins"
        )
    return changed
