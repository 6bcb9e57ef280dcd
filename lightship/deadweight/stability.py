"""The draught, trim and initial stability of the ship with one set of weights."""

from dataclasses import dataclass
from math import atan, degrees

from lightship.deadweight.hull import Hull
from lightship.mass import KgInterval, Mass
from warehouse.messages import Message, joined


@dataclass(frozen=True)
class Stability:
    """A figure is None where the inputs do not give one, and `stability_note` then says why."""

    draught_m: float | None  # on an even keel
    km_m: float | None
    free_surface_m: float  # the rise of G that slack tanks are equal to
    gm_m: float | None  # after that correction
    gm_low_m: float | None  # with the lightship's KG at the top of its 90 % interval
    gm_high_m: float | None
    lcb_m: float | None
    mct_tm_cm: float | None
    trim_m: float | None  # positive by the stern
    draught_aft_m: float | None
    draught_fore_m: float | None
    heel_deg: float | None  # to the side of a positive TCG
    stability_note: Message | None


def calculate_stability(
    hull: Hull, ship: Mass, *, lpp_m: float | None, free_surface_tm: float, kg_interval: KgInterval | None
) -> Stability:
    """`ship` is the lightship with its loads, and the interval is that of their common centre."""
    found = hull.at(ship.weight_t)
    notes = [found.gap]
    free_surface_m = free_surface_tm / ship.weight_t if ship.weight_t else 0.0

    gm_m = low_m = high_m = heel_deg = None
    if found.km_m is not None and ship.kg_m is not None:
        gm_m = found.km_m - ship.kg_m - free_surface_m
        if kg_interval:
            low_m, high_m = gm_m - kg_interval.above_m, gm_m + kg_interval.below_m
        if gm_m > 0:
            heel_deg = degrees(atan((ship.tcg_m or 0) / gm_m))
    elif found.km_m is not None:
        notes.append(Message("no_kg", "GM needs a KG for the lightship and for every load on board."))

    trim_m = aft_m = fore_m = None
    if found.draught_m and found.lcb_m is not None and found.mct_tm_cm:
        if ship.lcg_m is None:
            notes.append(
                Message("no_lcg", "Trim needs an LCG for the lightship and for every load on board.")
            )
        else:
            trim_m = ship.weight_t * (found.lcb_m - ship.lcg_m) / found.mct_tm_cm / 100
            if lpp_m:  # she turns about the centre of her waterplane
                aft_m = found.draught_m + trim_m * (found.lcf_m or found.lcb_m) / lpp_m
                fore_m = aft_m - trim_m
            if abs(trim_m) > 2 * found.draught_m:
                trim_m = aft_m = fore_m = None
                notes.append(
                    Message(
                        "keel_emerges", "The trim would lift the keel out of the water, so it has no figure."
                    )
                )

    return Stability(
        draught_m=found.draught_m,
        km_m=found.km_m,
        free_surface_m=free_surface_m,
        gm_m=gm_m,
        gm_low_m=low_m,
        gm_high_m=high_m,
        lcb_m=found.lcb_m,
        mct_tm_cm=found.mct_tm_cm,
        trim_m=trim_m,
        draught_aft_m=aft_m,
        draught_fore_m=fore_m,
        heel_deg=heel_deg,
        stability_note=joined(*notes) if any(notes) else None,
    )
