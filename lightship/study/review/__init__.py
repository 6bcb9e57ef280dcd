"""What a reviewer would query in a weight study. The rules know no particular ship."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lightship.study.results import Flag, Study
from lightship.study.review import breakdown, centres, weights

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate


def review(study: Study, estimate: "Estimate | None") -> list[Flag]:
    flags: list[Flag] = []
    if study.items:
        flags += [
            *_outside_interval(study),
            *weights.far_from_formula(study, estimate),
            *weights.steel_far_from_methods(study, estimate),
            *weights.unlike_stated(study),
            *centres.unlike_stated(study),
            *centres.outside_ship(study),
            *centres.unusual(study),
            *centres.missing(study),
            *breakdown.missing(study),
            *breakdown.counted_twice(study),
            *breakdown.not_lightship(study),
            *breakdown.unusual_shares(study),
            *weights.doubtful_methods(study),
        ]
    flags += weights.doubtful_figures(study)
    if study.deadweight:
        flags += [Flag(flag.rule, flag.message) for flag in study.deadweight.flags]
    return [*flags, *_assumptions(study)]


def _outside_interval(study: Study) -> Iterator[Flag]:
    for one in study.comparisons:
        if one.inside is False and one.difference_pct is not None:
            style = ",.0f" if one.unit == "t" else ".2f"
            yield Flag(
                "outside_interval",
                f"{one.label}: the items give {one.itemised:{style}} {one.unit} before margins, "
                f"{abs(one.difference_pct):.0f} % {'more' if one.difference_pct > 0 else 'less'} than the "
                f"calibrated estimate of {one.estimate:{style}} {one.unit}, and outside its 90 % interval "
                f"({one.low:{style}} to {one.high:{style}} {one.unit}).",
            )


def _assumptions(study: Study) -> Iterator[Flag]:
    if guessed := [item for item in study.items if item.assumed]:
        yield Flag(
            "assumed",
            f"Still marked as assumed: {len(guessed)} of {len(study.items)} items, "
            f"weighing {sum(item.weight_t for item in guessed):,.0f} t.",
        )
    if particulars := [name for name in study.design.assumed if name in study.design.particulars]:
        yield Flag(
            "assumed",
            f"These particulars are still marked as assumed: {', '.join(particulars)}.",
        )
