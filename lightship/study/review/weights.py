"""Weights against the formulas for them."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from lightship.design.formula_inputs import own_values, parent_inputs, shared_values
from lightship.study.item_kinds import ITEM_KINDS, folded_words, has_word
from lightship.study.results import Flag, ItemRow, Study
from lightship.study.review.breakdown import MAIN_GROUP, topics_of
from regressions.formulas import CATALOGUE, Formula
from warehouse.errors import InputError
from warehouse.fields import FIELDS

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate

FAR_FACTOR = 2.5
FAR_FACTOR_GUESSED = 4.0  # where an input of the formula had to be guessed
STEEL_FACTOR = 1.35  # beyond the highest or the lowest of the published methods
LEAST_SHARE = 0.002  # of the lightship: a smaller difference is not worth a flag
METHOD_SPREAD = 0.25
STATED_SHARE = 0.01
LARGEST_FRACTION = 0.2  # a percentage up to this was probably meant as a fraction
LARGEST_SHARE = 1.5  # and a share above this as a percentage

# Their formulas weigh one of several, or a part of what such a name covers.
_NOT_COMPARED = {"hatch_cover", "fire_fighting", "navigation", "lifesaving", "shafting"}
_MORE_THAN_ITS_FORMULA = "rudder|timon|casing|guardacalor"
_MAY_BE_LIGHT = {"spares"}  # the owner decides how few are carried


def far_from_formula(study: Study, estimate: "Estimate | None") -> Iterator[Flag]:
    if not any(_is_given(item) for item in study.items):
        return
    known, guessed = _values(study, estimate)
    lightship_t = max(sum(item.weight_t for item in study.items), _estimated_t(estimate))
    for topics, indices in _by_topic(study.items):
        formulas = [CATALOGUE[key] for key in sorted(topics) if key in CATALOGUE]
        items = [study.items[index] for index in indices]
        if len(formulas) < len(topics) or topics <= _NOT_COMPARED or not any(map(_is_given, items)):
            continue
        if any(has_word(_MORE_THAN_ITS_FORMULA, folded_words(item.name)) for item in items):
            continue
        expected_t, factor = _sum(formulas, known), FAR_FACTOR
        if expected_t is None:
            expected_t, factor = _sum(formulas, guessed), FAR_FACTOR_GUESSED
        given_t = sum(item.weight_t for item in items)
        if not expected_t or abs(given_t - expected_t) < LEAST_SHARE * lightship_t:
            continue
        ratio = given_t / expected_t
        if ratio > factor or (ratio < 1 / factor and not topics <= _MAY_BE_LIGHT):
            names = " + ".join(f'"{item.name}"' for item in items[:3]) + (" + ..." if items[3:] else "")
            ids = " + ".join(f"{f.id} (judged)" if f.judged else f.id for f in formulas)
            times = f"{ratio:,.1f} times" if ratio > 1 else f"{100 * ratio:.2g} % of"
            rough = ", with guessed inputs" if factor == FAR_FACTOR_GUESSED else ""
            yield Flag(
                "far_from_formula",
                f"{names} is given as {given_t:,.1f} t, {times} the {expected_t:,.1f} t of the formula "
                f"{ids}{rough}. Check its figure and unit, and what it includes.",
                tuple(indices),
            )


def _is_given(item: ItemRow) -> bool:
    return not item.methods and item.weight_t > 0


def _by_topic(items: list[ItemRow]) -> list[tuple[set[str], list[int]]]:
    """Items that share a topic are weighed together, and so are topics that share an item."""
    clusters: list[tuple[set[str], list[int]]] = []
    for index, item in enumerate(items):
        topics = {key for key in topics_of(item) if key in ITEM_KINDS}
        if item.group == "accommodation" and len(topics) > 1:
            topics.discard("accommodation")
        if topics and item.weight_t:
            joined = [cluster for cluster in clusters if cluster[0] & topics]
            clusters = [cluster for cluster in clusters if not cluster[0] & topics]
            indices = [other for _, members in joined for other in members]
            clusters.append((topics.union(*(keys for keys, _ in joined)), [*sorted(indices), index]))
    return sorted(clusters, key=lambda cluster: cluster[1])


def _estimated_t(estimate: "Estimate | None") -> float:
    return (estimate and estimate.lightship_t.value) or 0.0


def _values(study: Study, estimate: "Estimate | None") -> tuple[dict[str, Any], dict[str, Any]]:
    """What the design gives; and that, completed by guesses."""
    from lightship.templates.ships import usual_inputs, usual_particulars

    known = shared_values(study.design)
    if steel_t := sum(item.weight_t for item in study.items if item.group == "steel"):
        known["steel_t"] = steel_t
    proposed = {name: value for name, value in estimate.particulars.items() if value} if estimate else {}
    ship = proposed | known
    ship = {name: guess.value for name, guess in usual_particulars(ship).items()} | ship
    guessed = {name: guess.value for name, guess in usual_inputs(ship).items()} | ship
    if "steel_t" not in guessed and (methods := _steel_by_methods(guessed)):
        guessed["steel_t"] = sum(methods) / len(methods)
    return known, guessed


def _sum(formulas: list[Formula], values: Mapping[str, Any]) -> float | None:
    try:
        return sum(formula.evaluate(values) for formula in formulas)
    except InputError:
        return None


def _steel_by_methods(values: Mapping[str, Any]) -> list[float]:
    formulas = [f for f in CATALOGUE.values() if f.target == "steel_t" and not parent_inputs(f)]
    found = (_sum([formula], values) for formula in formulas if formula.applies_to(values["ship_type"]))
    return [weight_t for weight_t in found if weight_t]


def steel_far_from_methods(study: Study, estimate: "Estimate | None") -> Iterator[Flag]:
    indices = tuple(index for index, item in enumerate(study.items) if item.group == "steel")
    steel = [study.items[index] for index in indices]
    if not any(map(_is_given, steel)) or not (methods := _steel_by_methods(_values(study, estimate)[1])):
        return
    steel_t, low_t, high_t = sum(item.weight_t for item in steel), min(methods), max(methods)
    factor = STEEL_FACTOR if len(methods) > 1 else STEEL_FACTOR**2
    if not low_t / factor <= steel_t <= high_t * factor:
        span = f"{low_t:,.0f} to {high_t:,.0f}" if len(methods) > 1 else f"{low_t:,.0f}"
        message = f"The steel weighs {steel_t:,.1f} t, where the published methods give {span} t."
        yield Flag("far_from_formula", message, indices)


def unlike_stated(study: Study) -> Iterator[Flag]:
    """A group weight or a lightship among the particulars, against the items that make it up."""
    sums: dict[str, list[float]] = {}
    for group in study.groups:
        name = f"{MAIN_GROUP[group.group]}_t"
        sums[name] = [sums.get(name, [0.0])[0] + group.weight_t]
    sums["lightship_t"] = [row.weight_t for row in (study.total, study.with_margin) if row]
    for name, summed in sums.items():
        stated_t = float(study.design.ship.get(name) or 0)
        if stated_t and all(abs(weight_t / stated_t - 1) > STATED_SHARE for weight_t in summed):
            yield Flag(
                "stated_differs",
                f"{FIELDS[name].label} is stated as {stated_t:,.1f} t, but its items add up to "
                f"{summed[0]:,.1f} t. The study uses the items.",
            )


def doubtful_figures(study: Study) -> Iterator[Flag]:
    """A misplaced decimal point in a margin, a share or a coefficient."""
    for key in ("weight_pct", "kg_pct"):
        if 0 < (pct := getattr(study.design.margins, key) or 0) <= LARGEST_FRACTION:
            message = f"The margin {key} is only {pct:g} %. For {100 * pct:g} %, write {key} = {100 * pct:g}."
            yield Flag("unusual_figure", message)
    for index, item in enumerate(study.design.items):
        if (share := item.share or 0) > LARGEST_SHARE:
            fix = f"For {share:g} %, write share = {share / 100:g}."
            yield Flag("unusual_figure", f'"{item.name}" weighs {share:g} times "{item.of}". {fix}', (index,))
        for method in item.all_methods:
            published = CATALOGUE[method.formula].coefficients(study.design.ship_type)
            for name, value in own_values(method).items():
                if (
                    value
                    and published.get(name)
                    and not 1 / FAR_FACTOR < value / published[name] < FAR_FACTOR
                ):
                    message = f"{name} = {value:g}, where {published[name]:g} is published."
                    yield Flag(
                        "unusual_figure", f'"{item.name}": {method.formula} is given {message}', (index,)
                    )


def doubtful_methods(study: Study) -> Iterator[Flag]:
    for index, (item, row) in enumerate(zip(study.design.items, study.items, strict=True)):
        for method, worked in zip(item.all_methods, row.methods, strict=True):
            if worked.left_out:
                continue
            start = f'"{row.name}": {worked.formula}'
            if worked.validity == "outside":
                yield Flag("out_of_range", f"{start} is extrapolated. {worked.validity_reason}", (index,))
            if item.wants_calibrated(method) and not worked.calibrated:
                message = f"{start} has no calibration for this type, so its published form is used."
                yield Flag("not_calibrated", message, (index,))
            if row.unit_weight_t and abs(off := worked.weight_t / row.unit_weight_t - 1) > METHOD_SPREAD:
                message = f"{start} is {100 * off:+.0f} % from the mean. Check it, or leave it out."
                yield Flag("methods_disagree", message, (index,))
