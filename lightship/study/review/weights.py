"""Weights compared with their formulas, and with what the particulars state."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from lightship.design.formula_inputs import own_values, parent_inputs, shared_values
from lightship.design.labels import key_term
from lightship.design.schema import ItemMethod
from lightship.flags import Flag
from lightship.study.item_kinds import ITEM_KINDS, folded_words, has_word
from lightship.study.item_rows import ItemRow, MethodRow
from lightship.study.results import Study
from lightship.study.review.breakdown import MAIN_GROUP, kinds_of
from lightship.templates.ships import usual_inputs, usual_particulars
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.evaluation import PUBLISHED
from regressions.model_ids import first_stage
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Text, joined

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate

FAR_FACTOR = 2.5
FAR_FACTOR_TYPICAL = 4.0  # where a typical value replaces a missing input
STEEL_FACTOR = 1.35  # beyond the highest or the lowest of the published methods
LEAST_SHARE = 0.002  # of the lightship: a smaller difference is not worth a flag
METHOD_SPREAD = 0.25
STATED_SHARE = 0.01
LARGEST_FRACTION = 0.2  # a percentage up to this was probably meant as a fraction
LARGEST_SHARE = 1.5  # and a share above this as a percentage

# Their formulas give one unit of several, or only a part of what the name usually includes.
_NOT_COMPARED = {"hatch_cover", "fire_fighting", "navigation", "lifesaving", "shafting"}
_MORE_THAN_ITS_FORMULA = "rudder|timon|casing|guardacalor"
_MAY_BE_LIGHT = {"spares"}  # the owner decides how few are carried


def far_from_formula(study: Study, estimate: "Estimate | None") -> Iterator[Flag]:
    if not any(_is_given(item) for item in study.items):
        return
    known, completed = _values(study, estimate)
    lightship_t = max(sum(item.weight_t for item in study.items), _estimated_t(estimate))
    for kinds, indices in _by_kind(study.items):
        formulas = [PUBLISHED[key] for key in sorted(kinds) if key in PUBLISHED]
        items = [study.items[index] for index in indices]
        if len(formulas) < len(kinds) or kinds <= _NOT_COMPARED or not any(map(_is_given, items)):
            continue
        if any(has_word(_MORE_THAN_ITS_FORMULA, folded_words(item.name)) for item in items):
            continue
        expected_t, factor = _sum(formulas, known), FAR_FACTOR
        if expected_t is None:
            expected_t, factor = _sum(formulas, completed), FAR_FACTOR_TYPICAL
        given_t = sum(item.weight_t for item in items)
        if not expected_t or given_t <= 0 or abs(given_t - expected_t) < LEAST_SHARE * lightship_t:
            continue
        ratio = given_t / expected_t
        if ratio > factor or (ratio < 1 / factor and not kinds <= _MAY_BE_LIGHT):
            yield Flag(_far(items, formulas, expected_t, factor == FAR_FACTOR_TYPICAL), tuple(indices))


def _far(items: list[ItemRow], formulas: list[Formula], expected_t: float, typical_inputs: bool) -> Message:
    given_t = sum(item.weight_t for item in items)
    if given_t > expected_t:
        ratio = Message("times", "{ratio:,.1f} times", ratio=given_t / expected_t)
    else:
        ratio = Message("per_cent_of", "{pct:.2g} % of", pct=100 * given_t / expected_t)
    notes = []
    if typical_inputs:
        notes.append(Message("typical_inputs", "Typical values were used for missing inputs."))
    if corrected := [formula.term for formula in formulas if formula.judged]:
        notes.append(
            Message(
                "corrected",
                "Lightship uses a corrected version of {formulas:quoted and}.",
                formulas=corrected,
            )
        )
    return Message(
        "far_from_formula",
        "The weight of {names:and} is {given_t:,.1f} t. This is {ratio} the {expected_t:,.1f} t given by the "
        "formula for {formulas:quoted and}.",
        names=item_names(items, 3),
        given_t=given_t,
        ratio=ratio,
        expected_t=expected_t,
        formulas=[formula.term for formula in formulas],
        fix=joined(*notes, Message("check_weight", "Check the weight, its unit, and what it includes.")),
    )


def item_names(items: list[ItemRow], most: int) -> list[Message]:
    """The names of the first items, and the number of the others."""
    names = [Message("item_name", '"{name}"', name=item.name) for item in items[:most]]
    return [*names, Message("more_items", "{count} more", count=len(items) - most)] if items[most:] else names


def _is_given(item: ItemRow) -> bool:
    return not item.methods and not item.uncalibrated and item.weight_t > 0


def _by_kind(items: list[ItemRow]) -> list[tuple[set[str], list[int]]]:
    """Items of the same kind are compared together, and so are kinds that share an item."""
    members: dict[frozenset[str], list[int]] = {}
    for index, item in enumerate(items):
        kinds = frozenset(key for key in kinds_of(item) if key in ITEM_KINDS)
        if item.group == "accommodation" and len(kinds) > 1:
            kinds -= {"accommodation"}
        if kinds and item.weight_t:
            members.setdefault(kinds, []).append(index)
    clusters: list[tuple[set[str], list[int]]] = []
    for kinds, indices in members.items():
        linked = [cluster for cluster in clusters if cluster[0] & kinds]
        clusters = [cluster for cluster in clusters if not cluster[0] & kinds]
        indices = sorted([*indices, *(other for _, others in linked for other in others)])
        clusters.append((set(kinds).union(*(keys for keys, _ in linked)), indices))
    return sorted(clusters, key=lambda cluster: cluster[1])


def _estimated_t(estimate: "Estimate | None") -> float:
    return (estimate and estimate.lightship_t.value) or 0.0


def _values(study: Study, estimate: "Estimate | None") -> tuple[dict[str, Any], dict[str, Any]]:
    """The design's own values; and the same, completed with proposed and typical values."""
    known = shared_values(study.design)
    if (steel_t := sum(item.weight_t for item in study.items if item.group == "steel")) > 0:
        known["steel_t"] = steel_t
    proposed = {name: value for name, value in estimate.particulars.items() if value} if estimate else {}
    ship = proposed | known
    ship = {name: usual.value for name, usual in usual_particulars(ship).items()} | ship
    completed = {name: usual.value for name, usual in usual_inputs(ship).items()} | ship
    if "steel_t" not in completed and (methods := _steel_by_methods(completed)):
        completed["steel_t"] = sum(methods) / len(methods)
    return known, completed


def _sum(formulas: list[Formula], values: Mapping[str, Any]) -> float | None:
    try:
        return sum(formula.evaluate(values) for formula in formulas)
    except InputError:
        return None


def _steel_by_methods(values: Mapping[str, Any]) -> list[float]:
    formulas = [f for f in PUBLISHED.values() if f.target == "steel_t" and not parent_inputs(f)]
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
        span: Text = Amount(low_t, "t", 0)
        if len(methods) > 1:
            span = Message("span", "{low_t:,.0f} to {high_t:,.0f} t", low_t=low_t, high_t=high_t)
        message = Message(
            "far_from_formula",
            "The steel weighs {steel_t:,.1f} t, but the published methods give {span}.",
            steel_t=steel_t,
            span=span,
        )
        yield Flag(message, indices)


def unlike_stated(study: Study) -> Iterator[Flag]:
    """A group weight or a lightship among the particulars, compared with the sum of its items."""
    sums: dict[str, list[float]] = {}
    for group in study.groups:
        name = f"{MAIN_GROUP[group.group]}_t"
        sums[name] = [sums.get(name, [0.0])[0] + group.weight_t]
    sums["lightship_t"] = [row.weight_t for row in (study.total, study.with_margin) if row]
    for name, summed in sums.items():
        stated_t = float(study.design.ship.get(name) or 0)
        if stated_t and all(abs(weight_t / stated_t - 1) > STATED_SHARE for weight_t in summed):
            message = Message(
                "stated_differs",
                "The {quantity:lower} is stated as {stated_t:,.1f} t, but its items add up to "
                "{summed_t:,.1f} t. The weight study uses the items.",
                quantity=FIELDS[name].term,
                stated_t=stated_t,
                summed_t=summed[0],
            )
            yield Flag(message)


def doubtful_figures(study: Study) -> Iterator[Flag]:
    """A misplaced decimal point in a margin, a share or a coefficient."""
    for key in ("weight_pct", "kg_pct"):
        if 0 < (pct := getattr(study.design.margins, key) or 0) <= LARGEST_FRACTION:
            margin = key_term(key)
            fix = Message(
                "write_percentage",
                "For {pct:g} %, write {margin:key} = {pct:g}.",
                on_page="For {pct:g} %, type {pct:g}.",
                margin=margin,
                pct=100 * pct,
            )
            yield Flag(
                Message(
                    "unusual_figure", "The {margin:lower} is only {pct:g} %.", margin=margin, pct=pct, fix=fix
                )
            )
    for index, item in enumerate(study.design.items):
        if (share := item.share or 0) > LARGEST_SHARE:
            fix = Message(
                "write_fraction",
                "For {pct:g} %, write share = {share:g}.",
                on_page="For {pct:g} %, the share is {share:g}.",
                pct=share,
                share=share / 100,
            )
            message = Message(
                "unusual_figure",
                '"{name}" weighs {share:g} times as much as "{whole}".',
                name=item.name,
                share=share,
                whole=item.of,
                fix=fix,
            )
            yield Flag(message, (index,))
        for method in item.all_methods:
            yield from (Flag(message, (index,)) for message in _far_coefficients(study, item.name, method))


def _far_coefficients(study: Study, item_name: str, method: ItemMethod) -> Iterator[Message]:
    formula = CATALOGUE[method.formula]
    published = formula.coefficients(study.design.ship_type)
    for name, value in own_values(method).items():
        if value and published.get(name) and not 1 / FAR_FACTOR < value / published[name] < FAR_FACTOR:
            yield Message(
                "unusual_figure",
                '"{name}" uses {coefficient} = {value:g} in the formula {formula:quoted}. The {stage} '
                "value is {published:g}.",
                stage=first_stage([formula.id]),
                name=item_name,
                coefficient=name,
                value=value,
                formula=formula.term,
                published=published[name],
            )


def doubtful_methods(study: Study) -> Iterator[Flag]:
    for index, (item, row) in enumerate(zip(study.design.items, study.items, strict=True)):
        for method, result in zip(item.all_methods, row.methods, strict=True):
            if not result.left_out:
                found = _method_doubts(row, result, item.wants_calibrated(method))
                yield from (Flag(message, (index,)) for message in found)


def _method_doubts(row: ItemRow, method: MethodRow, wants_calibrated: bool) -> Iterator[Message]:
    formula = CATALOGUE[method.formula].term
    if method.validity == "outside":
        yield Message(
            "out_of_range",
            '"{name}": the formula {formula:quoted} is extrapolated. {reason}',
            name=row.name,
            formula=formula,
            reason=method.validity_reason,
        )
    if wants_calibrated and not method.calibrated:
        yield Message(
            "not_calibrated",
            '"{name}": the formula {formula:quoted} has no calibration for this ship type, so the {stage} '
            "coefficients are used.",
            stage=first_stage([method.formula]),
            name=row.name,
            formula=formula,
        )
    if row.published_unit_t and abs(off := method.weight_t / row.published_unit_t - 1) > METHOD_SPREAD:
        yield Message(
            "methods_disagree",
            '"{name}": the formula {formula:quoted} differs from the mean by {difference_pct:+.0f} %. Check '
            "it, or leave it out.",
            name=row.name,
            formula=formula,
            difference_pct=100 * off,
        )
