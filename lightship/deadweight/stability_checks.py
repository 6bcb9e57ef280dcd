"""The review of draught, trim and GM. Each point names the worst condition, and counts the others."""

from collections.abc import Iterator, Sequence

from lightship.deadweight.conditions import LoadingCondition
from lightship.deadweight.hull import ApproximateHull, Hull, by_particulars, by_table_t
from lightship.deadweight.voyage import Voyage
from warehouse import ship_types as types
from warehouse.messages import Count, Message, joined

# These limits are Lightship's own, and no rule's.
SMALL_GM_M, SMALL_FISHING_GM_M = 0.15, 0.35
LARGE_TRIM_PCT = 1.5  # of Lpp
LARGE_HEEL_DEG = 2
TABLE_DIFFERS_PCT = 2  # more than the shell and the appendages add


def review_stability(
    voyage: Voyage, hull: Hull, lightship: LoadingCondition, conditions: Sequence[LoadingCondition]
) -> Iterator[Message]:
    yield from _table(voyage, conditions)
    yield from _waterplane(hull)
    yield from _gm(voyage, conditions)
    if (gm_m := lightship.stability.gm_m) is not None and gm_m <= 0:
        yield Message(
            "lightship_unstable",
            "The lightship has a GM of {gm_m:.2f} m. Empty, the ship needs ballast to float upright.",
            gm_m=gm_m,
        )
    yield from _trim(voyage, hull, conditions)
    yield from _heel(conditions)


def _others(found: Sequence[object]) -> Message | None:
    if not found[1:]:
        return None
    return Message(
        "also_in", "This also applies to {others}.", others=Count(len(found) - 1, "other condition")
    )


def _gm(voyage: Voyage, conditions: Sequence[LoadingCondition]) -> Iterator[Message]:
    fishing = voyage.ship.get("ship_type") in (types.FISHING, types.TUNA_SEINER)
    least_m = SMALL_FISHING_GM_M if fishing else SMALL_GM_M
    known = [
        (gm_m, one.name, one.stability.gm_low_m)
        for one in conditions
        if (gm_m := one.stability.gm_m) is not None
    ]
    remedy = Message("raise_gm", "Lower the weights, add ballast or increase the beam.")
    if negative := sorted((gm_m, name) for gm_m, name, _ in known if gm_m <= 0):
        yield Message(
            "gm_negative",
            'In "{condition}" GM is negative, at {gm_m:.2f} m: the ship would not float upright.',
            condition=negative[0][1],
            gm_m=negative[0][0],
            fix=joined(_others(negative), remedy),
        )
    if small := sorted((gm_m, name) for gm_m, name, _ in known if 0 < gm_m < least_m):
        yield Message(
            "gm_small",
            'In "{condition}" GM is only {gm_m:.2f} m, which is less than {least_m:g} m.',
            condition=small[0][1],
            gm_m=small[0][0],
            least_m=least_m,
            fix=joined(_others(small), remedy),
        )
    doubtful = sorted(
        (low, name, gm_m) for gm_m, name, low in known if low is not None and low < least_m <= gm_m
    )
    if doubtful and not (negative or small):
        low_m, name, gm_m = doubtful[0]
        yield Message(
            "gm_uncertain",
            'In "{condition}" GM is {gm_m:.2f} m, but it is {low_m:.2f} m if the lightship KG is at the top '
            "of its 90 % interval.",
            condition=name,
            gm_m=gm_m,
            low_m=low_m,
            fix=joined(_others(doubtful), Message("refine_kg", "A better KG would settle this.")),
        )


def _trim(voyage: Voyage, hull: Hull, conditions: Sequence[LoadingCondition]) -> Iterator[Message]:
    large = []
    for one in conditions:
        found, lcg_m = one.stability, one.displacement.lcg_m
        if found.lcb_m is None or lcg_m is None:
            continue
        # Without a length, the LCB is taken as amidships. A trim that has no figure is too large for one.
        limit_m = LARGE_TRIM_PCT / 100 * (voyage.particular("lpp_m") or 2 * found.lcb_m)
        if (size_m := float("inf") if found.trim_m is None else abs(found.trim_m)) > limit_m:
            large.append((size_m, one.name, lcg_m, found.lcb_m))
    if not large:
        return
    size_m, name, lcg_m, lcb_m = max(large)
    amount = (
        Message("trim_unbounded", "so far that the keel leaves the water")
        if size_m == float("inf")
        else Message(
            "trim_size", "{m:.2f} m, more than {pct:g} % of the length", m=size_m, pct=LARGE_TRIM_PCT
        )
    )
    remedy = Message("move_loads", "Move loads or add ballast.")
    if isinstance(hull, ApproximateHull) and not hull.lcb_given:
        remedy = Message("give_lcb", "The LCB is only approximated: give the hull's own, or move loads.")
    yield Message(
        "large_trim",
        'In "{condition}" the ship trims by the {end} {amount}. Its LCG is {lcg_m:.2f} m and its LCB '
        "{lcb_m:.2f} m.",
        condition=name,
        end="stern" if lcg_m < lcb_m else "bow",
        amount=amount,
        lcg_m=lcg_m,
        lcb_m=lcb_m,
        fix=joined(_others(large), remedy),
    )


def _heel(conditions: Sequence[LoadingCondition]) -> Iterator[Message]:
    heels = [(abs(one.stability.heel_deg or 0), one.name) for one in conditions]
    if large := [heel for heel in heels if heel[0] > LARGE_HEEL_DEG]:
        heel_deg, name = max(large)
        yield Message(
            "large_heel",
            'In "{condition}" the weights are off the centreline, and the ship heels about {heel_deg:.0f}°.',
            condition=name,
            heel_deg=heel_deg,
            fix=_others(large),
        )


def _waterplane(hull: Hull) -> Iterator[Message]:
    if isinstance(hull, ApproximateHull) and hull.waterplane < hull.block <= 1:
        yield Message(
            "waterplane_small",
            "The waterplane coefficient of {waterplane:g} is less than the block coefficient of {block:.3f}. "
            "That is very unusual, and it makes KM low.",
            waterplane=hull.waterplane,
            block=hull.block,
        )


def _table(voyage: Voyage, conditions: Sequence[LoadingCondition]) -> Iterator[Message]:
    if not (rows := voyage.plan.hydrostatics):
        return
    draught_m, table_t, own_t = voyage.particular("draught_m"), by_table_t(voyage), by_particulars(voyage)[0]
    if draught_m and table_t and own_t and 100 * abs(table_t / own_t - 1) > TABLE_DIFFERS_PCT:
        above = max(next(index for index, row in enumerate(rows) if row.draught_m >= draught_m - 1e-6), 1)
        yield Message(
            "table_differs",
            "At the design draught of {draught_m:g} m, rows {below} and {above} of the hydrostatic table "
            "give {table_t:,.0f} t, but the particulars give {own_t:,.0f} t. The table is used.",
            draught_m=draught_m,
            below=above,
            above=above + 1,
            table_t=table_t,
            own_t=own_t,
            fix=Message("check_table", "Check that it is this hull's, in tonnes of sea water."),
        )
    if outside := [one for one in conditions if one.stability.draught_m is None]:
        yield Message(
            "outside_table",
            'In "{condition}" the ship weighs {weight_t:,.0f} t, but the hydrostatic table goes from '
            "{low:,.0f} t in row 1 to {high:,.0f} t in row {last}. So it has no draught, trim or GM.",
            condition=outside[0].name,
            weight_t=outside[0].displacement.weight_t,
            low=rows[0].displacement_t,
            high=rows[-1].displacement_t,
            last=len(rows),
            fix=joined(_others(outside), Message("extend_table", "Add rows to the table.")),
        )
    if rows[0].lcb_m is None:
        yield Message(
            "table_without_trim", "The hydrostatic table has no LCB and moment to trim, so it gives no trim."
        )
