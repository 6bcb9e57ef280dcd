"""Every check of a weight study, in the order in which its flags are shown."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lightship.design.labels import key_term
from lightship.flags import Flag
from lightship.study.results import Study
from lightship.study.review import breakdown, centres, template, weights
from warehouse.messages import Amount, Count, Message, Term

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate

_MOST_OF_A_RULE, _FIRST_FEW = 40, 5


def review(study: Study, estimate: "Estimate | None") -> list[Flag]:
    flags: list[Flag] = []
    if study.items:
        flags += [
            *template.other_type(study),
            *_outside_interval(study),
            *template.drifted(study),
            *template.large_calibration(study),
            *weights.far_from_formula(study, estimate),
            *weights.steel_far_from_methods(study, estimate),
            *weights.unlike_stated(study),
            *centres.unlike_stated(study),
            *centres.outside_ship(study),
            *centres.unusual(study),
            *centres.formula_cautions(study),
            *centres.missing(study),
            *breakdown.missing(study),
            *breakdown.counted_twice(study),
            *breakdown.not_lightship(study),
            *breakdown.removed_too_much(study),
            *breakdown.unusual_shares(study),
            *weights.doubtful_methods(study),
        ]
    flags += weights.doubtful_figures(study)
    if study.deadweight:
        flags += study.deadweight.flags
    return [*_few_of_each(flags), *_assumptions(study)]


def _few_of_each(flags: list[Flag]) -> Iterator[Flag]:
    """One mistake in a long list can flag thousands of items. After the first few, they share one flag."""
    by_rule: dict[str, list[Flag]] = {}
    for flag in flags:
        if flag.items:
            by_rule.setdefault(flag.rule, []).append(flag)
    many = {rule: alike[_FIRST_FEW:] for rule, alike in by_rule.items() if len(alike) > _MOST_OF_A_RULE}
    left_out = {id(flag) for rest in many.values() for flag in rest}
    for flag in flags:
        if id(flag) not in left_out:
            yield flag
        elif flag is (rest := many[flag.rule])[0]:
            template = "There are {count:,} more points like this one: {example}"
            message = Message(flag.rule, template, count=len(rest) - 1, example=flag.message)
            yield Flag(message, tuple(sorted({index for one in rest for index in one.items})))


def _outside_interval(study: Study) -> Iterator[Flag]:
    for one in study.comparisons:
        if one.inside is False and one.difference_pct is not None:
            itemised, estimate, low, high = (
                Amount(value or 0, one.unit, 0 if one.unit == "t" else 2)
                for value in (one.itemised, one.estimate, one.low, one.high)
            )
            message = Message(
                "outside_interval",
                "{quantity}: the items give {itemised} before margins. This differs by "
                "{difference_pct:+.0f} % from the calibrated estimate of {estimate}, and is outside its 90 "
                "% interval ({low} to {high}).",
                quantity=Term(one.key, one.label),
                itemised=itemised,
                difference_pct=one.difference_pct,
                estimate=estimate,
                low=low,
                high=high,
            )
            yield Flag(message)


def _assumptions(study: Study) -> Iterator[Flag]:
    if assumed := [item for item in study.items if item.assumed]:
        message = Message(
            "assumed",
            "Still marked as assumed: {count} of {items}, with a weight of {weight_t:,.0f} t.",
            count=len(assumed),
            items=Count(len(study.items), "item"),
            weight_t=sum(item.weight_t for item in assumed),
        )
        yield Flag(message)
    if names := [key_term(name) for name in study.design.assumed if name in study.design.particulars]:
        yield Flag(
            Message("assumed", "These particulars are still marked as assumed: {names:lower}.", names=names)
        )
