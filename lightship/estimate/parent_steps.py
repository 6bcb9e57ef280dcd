"""The arithmetic from a parent ship to a design: her parts scaled, and the known differences added."""

from collections.abc import Mapping, Sequence
from math import fsum

from lightship.design.labels import group_term
from lightship.design.schema import GROUPS, Difference
from lightship.estimate.parent_results import PlacedDifference, ScaledPart
from lightship.estimate.parent_ship import CENTRES, REST, Division, Part
from lightship.estimate.steps import Working
from lightship.mass import Mass
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.parent_model import BEAM, Law, Ratio, in_proportion
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Text

_FLEET = Message("fleet_start", "The fleet's estimate")
_SHARES = Message("shares", "Her parts grow by different factors")
_REST = Message("parent_rest", "Rest of the ship")


def _scale_whole(working: Working, target: str, law: Law, ratios: list[Ratio]) -> None:
    for ratio in _moving(law, ratios):
        working.multiply(target, "ratio", FIELDS[ratio.field].term, law.factor([ratio]), _power(law, ratio))


def part_label(part: Part) -> Text:
    return group_term(part.name) if part.name in GROUPS else _REST if part.name == REST else part.name


def scale(
    name: str, hers: Division, ratios: list[Ratio], laws: Mapping[str, Law], fleet: Mapping[str, float | None]
) -> tuple[Working, list[ScaledPart]]:
    """`fleet` gives the figures that she lacks."""
    working = Working()
    for target, figure in hers.figures.items():
        if figure:
            working.add(target, "parent", name, figure)
        elif fallback := fleet[target]:
            working.add(target, "fleet", _FLEET, fallback)
    parts = [_scaled(part, hers, ratios, laws, working.figures) for part in hers.parts]
    if any(part.name != REST for part in hers.parts):
        for one in parts:
            if powers := [_power(one.law, ratio) for ratio in _moving(one.law, ratios)]:
                how = _product([Amount(one.hers.weight_t, "t", 1), *powers])
                change_t = one.scaled.weight_t - one.hers.weight_t
                working.add(LIGHTSHIP, "part", part_label(one.hers), change_t, one.factor, how)
    elif hers.figures[LIGHTSHIP]:
        _scale_whole(working, LIGHTSHIP, laws[LIGHTSHIP], ratios)
    for target, axis in CENTRES.items():
        if hers.figures[target]:
            _scale_whole(working, target, laws[target], ratios)
            moment_tm = fsum(
                (one.scaled.weight_t - one.hers.weight_t)
                * (getattr(one.scaled, axis) - working.figures[target])
                for one in parts
            )
            if abs(moment_tm) > 1e-6:
                working.add(target, "shares", _SHARES, moment_tm / working.figures[LIGHTSHIP])
    return working, parts


def _scaled(
    part: Part, hers: Division, ratios: list[Ratio], laws: Mapping[str, Law], start: Mapping[str, float]
) -> ScaledPart:
    """Where she lacks a centre, all her parts are at the fleet's, so that they add up to the estimate."""
    law = part.law or laws[LIGHTSHIP]
    centres = {
        axis: getattr(part, axis) * laws[target].factor(ratios) if hers.figures[target] else start.get(target)
        for target, axis in CENTRES.items()
    }
    tcg_m = part.tcg_m and part.tcg_m * in_proportion(BEAM).factor(ratios)
    factor = law.factor(ratios)
    return ScaledPart(
        part, law, factor, Mass(part.weight_t * factor, centres["lcg_m"], centres["kg_m"], tcg_m)
    )


def add_differences(working: Working, differences: Sequence[Difference]) -> list[PlacedDifference]:
    """One without a centre is put at the ship's. Additions come first, so that the weight stays positive."""
    if differences and LIGHTSHIP not in working.figures:
        template = "The differences cannot be added, because the lightship weight of the parent is not known."
        fix = Message("give_parent_weight", "Enter her weight, or choose another parent.")
        raise InputError(Message("differences_need_weight", template, fix=fix))
    placed = [
        PlacedDifference(
            name=one.name,
            group=one.group,
            weight_t=one.weight_t,
            lcg_m=working.figures.get(LCG) if one.lcg_m is None else one.lcg_m,
            kg_m=working.figures.get(KG) if one.kg_m is None else one.kg_m,
        )
        for one in differences
    ]
    for one in sorted(placed, key=lambda one: one.weight_t < 0):
        working.add(LIGHTSHIP, "difference", one.name, one.weight_t)
        if (weight_t := working.figures[LIGHTSHIP]) <= 1e-6:
            raise InputError(nothing_left(one.name, "the ship"))
        for target, axis in CENTRES.items():
            if target in working.figures:
                arm_m = getattr(one, axis)
                how = Message("weight_at", "{weight:+,.1f} t at {arm:.2f} m", weight=one.weight_t, arm=arm_m)
                shift_m = one.weight_t * (arm_m - working.figures[target]) / weight_t
                working.add(target, "difference", one.name, shift_m, None, how)
    for target in CENTRES:
        if working.figures.get(target, 1) <= 0:
            template = "With the differences, the {centre} is not positive. Check their weights and centres."
            raise InputError(Message("difference_moves_centre_out", template, centre=FIELDS[target].symbol))
    return placed


def nothing_left(name: str, whole: Text) -> Message:
    return Message(
        "removal_too_large",
        'The difference "{name}" leaves nothing of {whole:lower}.',
        name=name,
        whole=whole,
        fix=Message("check_removal", "Check its weight, which is in tonnes, and its group."),
    )


def _moving(law: Law, ratios: list[Ratio]) -> list[Ratio]:
    return [ratio for ratio in ratios if ratio.value != 1 and law.exponent(ratio)]


def _power(law: Law, ratio: Ratio) -> Message:
    design, parent = Amount(round(ratio.design, 3)), Amount(round(ratio.parent, 3))
    if (exponent := law.exponent(ratio)) == 1:
        return Message("ratio", "({design} / {parent})", design=design, parent=parent)
    template = "({design} / {parent})^{exponent:.3g}"
    return Message("power", template, design=design, parent=parent, exponent=exponent)


def _product(factors: list[Text]) -> Text:
    if len(factors) == 1:
        return factors[0]
    return Message("product", "{first} × {others}", first=factors[0], others=_product(factors[1:]))
