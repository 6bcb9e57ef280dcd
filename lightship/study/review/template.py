"""A default breakdown that no longer suits its design, and the size of its calibration."""

from collections.abc import Iterator

from lightship.design.formula_inputs import dimension
from lightship.design.labels import key_term
from lightship.flags import Flag
from lightship.study.results import Study
from lightship.study.review.breakdown import kinds_of
from lightship.study.review.weights import item_names
from lightship.templates.arrangements import ARRANGEMENTS
from warehouse import ship_types as types
from warehouse.messages import Message, Term

# Per cent of the weight, of the depth and of the length. These limits are Lightship's own.
AGREES_PCT = {"weight_t": 2, "kg_m": 5, "lcg_m": 2}
LARGE_PCT = {"weight_t": 20, "kg_m": 20, "lcg_m": 5}
_MOST_NAMED = 8
_ONLY_ON = {  # for a design that does not record the type that its items were made for
    "fishing_gear": (types.FISHING, types.TUNA_SEINER, types.OTHER),
    "cargo_pumps": (
        *(types.TANKER, types.CHEMICAL_TANKER, types.GAS_CARRIER),
        *(types.AHTS, types.PSV, types.OFFSHORE, types.OTHER),
    ),
}


def _beyond(study: Study, differences: dict[str, float], limits: dict[str, int]) -> list[Message]:
    """Those of the differences, in per cent of the weight or in metres, that exceed their limits."""
    ship, found = study.design.ship, []
    scales = {"kg_m": dimension(ship, "depth_m"), "lcg_m": dimension(ship, "lpp_m")}
    for key, difference in differences.items():
        if key == "weight_t":
            if abs(difference) > limits[key]:
                found.append(Message("in_weight", "{pct:+.0f} % in weight", pct=difference))
        elif (scale := scales[key]) and 100 * abs(difference) / scale > limits[key]:
            found.append(
                Message("in_centre", "{metres:+.2f} m in {axis}", metres=difference, axis=key_term(key))
            )
    return found


def large_calibration(study: Study) -> Iterator[Flag]:
    before, after = study.uncalibrated, study.total
    if not (study.item_calibration and after and before.weight_t):
        return
    changes = {"weight_t": 100 * (after.weight_t / before.weight_t - 1)}
    for key in ("kg_m", "lcg_m"):
        if getattr(before, key) is not None:
            changes[key] = getattr(after, key) - getattr(before, key)
    if large := _beyond(study, changes, LARGE_PCT):
        yield Flag(
            Message(
                "large_calibration",
                "The calibration changes the total of the items by {changes:and}. So the single items are "
                "uncertain. Give the weights and centres that you know.",
                changes=large,
            )
        )


def drifted(study: Study) -> Iterator[Flag]:
    differences = {
        one.key: one.difference_pct if one.key == "weight_t" else one.itemised - one.estimate
        for one in study.comparisons
        if one.itemised is not None and one.difference_pct is not None
    }
    if study.item_calibration and (found := _beyond(study, differences, AGREES_PCT)):
        fix = Message(
            "match_again",
            "If your own values do not explain this, use `lightship new --from FILE --match`.",
            on_page="If your own values do not explain this, match the items to the estimate again.",
        )
        template = "The items were matched to the estimate, but now differ from it by {differences:and}."
        yield Flag(Message("items_drifted", template, differences=found, fix=fix))


def other_type(study: Study) -> Iterator[Flag]:
    now, made_for = study.design.ship_type, study.design.made_for
    was = made_for.ship_type if made_for and made_for.ship_type in ARRANGEMENTS else now
    indices = [
        index
        for index, item in enumerate(study.items)
        if (was != now and item.assumed and _misfits(study, index, was, now))
        or any(now not in _ONLY_ON.get(kind, (now,)) for kind in kinds_of(item))
    ]
    if indices:
        fix = Message(
            "check_or_replace",
            "Check and confirm them, or start a new design with `lightship new`.",
            on_page="Check and confirm them, or use the default breakdown again.",
        )
        message = Message(
            "item_for_other_type",
            "These items were made for another ship type, and may not suit {ships}: {names:and}.",
            ships=Term(now, types.SHIP_TYPES[now].plural),
            names=item_names([study.items[index] for index in indices], _MOST_NAMED),
            fix=fix,
        )
        yield Flag(message, tuple(indices))


def _misfits(study: Study, index: int, was: str, now: str) -> bool:
    """Whether the two types differ in this item: in its position, its coefficients, or in having it."""
    item, old, new = study.design.items[index], ARRANGEMENTS[was], ARRANGEMENTS[now]
    row = study.items[index]
    if (
        item.from_parent
        or item.reference_ship
        or any(m.inputs.keys() & {"k", "km"} for m in item.all_methods)
    ):
        return True
    if item.share is not None or item.weight_t is not None:
        return True  # gear of the type, or a share that is usual for it
    if item.group == "machinery":
        return abs(old.engine_along - new.engine_along) > 0.05
    if item.group == "accommodation":
        return abs(old.house.along - new.house.along) > 0.05
    return bool(kinds_of(row) & {"hatch_cover", "hold_access_hatches", "tank_hatches", "deck_foam"})
