"""Write docs/accuracy.md: the default model and every formula, validated on the bundled fleet.

Run with `python -m benchmarks.accuracy`.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks import monotonicity
from lightship.formatting import fixed
from lightship.present.left_out import left_out_label
from regressions import model_ids
from regressions.fitting.calibrate import calibrate
from regressions.fitting.folds import in_fixed_order, sister_groups
from regressions.fitting.scoring import scores
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.scores import ALL, DECKED, LARGE_FULL, MAIN_TYPES, SCOPES, Score, ValidationReport
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from seeds import FLEET_CSV
from warehouse.fields import FIELDS
from warehouse.reading import read_ships
from warehouse.ship_types import SHIP_TYPES

PAGE = Path(__file__).parent.parent / "docs" / "accuracy.md"
OTHER_FOLD_SEEDS = (1, 2, 3, 4)
# The first release's ships: the bundled file's first rows, but for five that were added among them.
FIRST_FLEET = (pl.col("ship_id") < 585) & ~pl.col("source").str.contains("^(parent-ship table|Taylan)")
# The model's terms were chosen on this share of the sister groups, drawn with this seed.
CHOOSING_SHARE, CHOOSING_SEED = 2 / 3, 11
_STAGES = (model_ids.PUBLISHED, model_ids.CALIBRATED)
_EARLY = model_ids.WITH_LESS["early"]
_KNOWN = {
    _EARLY: "Dimensions, draught, deadweight, power, speed",
    model_ids.WITH_LESS["dimensions"]: "Main dimensions",
    model_ids.WITH_LESS["capacity"]: "Capacity alone",
    model_ids.DEFAULT: "All that is recorded",
}
_BOTH_LEVELS = ["Ships", "Early: error (%)", "In the interval (%)", "All: error (%)", "In the interval (%)"]
_FIGURES = ["Ships", "Error (%)", "Bias (%)", "In the 90 % interval (%)", "Median half-width (%)"]


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> str:
    rule = ["---"] * left + ["--:"] * (len(headings) - left)
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rule, *rows))


def _figures(score: Score) -> list[str]:
    errors = [fixed(score.error_pct), fixed(score.bias_pct, sign="+")]
    return [str(score.ships), *errors, fixed(score.coverage_pct), fixed(score.half_width_pct)]


def _error(report: ValidationReport, target: str, scope: str, model: str) -> str:
    score = report.score(target, scope, model)
    return fixed(score.error_pct if score and score.quotable else None)


def _both_levels(early: Score | None, recorded: Score | None) -> list[str]:
    assert early and recorded
    figures = [fixed(value) for one in (early, recorded) for value in (one.error_pct, one.coverage_pct)]
    return [str(recorded.ships), *figures]


def _by_knowledge(report: ValidationReport) -> str:
    rows = [
        ["" if place else SCOPES[scope], known, *_figures(score)]
        for scope in (MAIN_TYPES, LARGE_FULL, DECKED, ALL)
        for place, (model, known) in enumerate(_KNOWN.items())
        if (score := report.score(LIGHTSHIP, scope, model)) and score.quotable
    ]
    return table(["", "Known besides type and features", *_FIGURES], rows, left=2)


def _by_type(report: ValidationReport) -> str:
    rows = [
        [
            kind.label,
            *_both_levels(report.score(LIGHTSHIP, name, _EARLY), score),
            _error(report, LIGHTSHIP, name, model_ids.POWER_LAW),
        ]
        for name, kind in SHIP_TYPES.items()
        if (score := report.score(LIGHTSHIP, name)) and score.quotable
    ]
    return table(["", *_BOTH_LEVELS, "Power law: error (%)"], rows)


def _left_out(report: ValidationReport) -> str:
    found = {(score.scope, score.model): score for score in report.left_out}
    rows = [
        [str(left_out_label(scope)), *_both_levels(found[scope, model_ids.PROCESS["early"]], score)]
        for (scope, model), score in found.items()
        if model == model_ids.PROCESS["all"]
    ]
    return table(["Left out", *_BOTH_LEVELS], rows)


def _models(report: ValidationReport, target: str, scope: str) -> str:
    """A row for each formula or model, the best first."""
    rows = []
    for score in report.ranking(target, scope):
        name, stage = model_ids.split_stage(score.model)
        published = model_ids.staged(name, model_ids.PUBLISHED)
        if score.quotable and stage in ("", model_ids.CALIBRATED):
            errors = [_error(report, target, scope, published), fixed(score.error_pct)]
            rows.append([f"`{name}`", str(score.ships), *errors, fixed(score.default_error_pct)])
    return table(["Model", "Ships", "Published", "Calibrated", "Default, same ships"], rows)


def measured(report: ValidationReport) -> str:
    """The part of the page that a stored calibration gives."""
    centres = [[FIELDS[t].label, *_figures(score)] for t in (KG, LCG) if (score := report.score(t, ALL))]
    chance_pct = np.std(report.fold_errors_pct, ddof=1) / np.sqrt(report.folds)
    sections = [
        "## By what is known of the design",
        "A new design usually has the particulars of the first row, which this page calls *early*. *All* "
        "that is recorded adds what the reference ship has of gross tonnage, capacity, crew, engine speed, "
        "high-tensile steel, year and builder. No tested ship is told her source. By the scatter between the "
        f"folds, the error of all ships is itself uncertain by {chance_pct:.1f} points (one standard error).",
        _by_knowledge(report),
        "## A source or an era left out",
        "This is the harder test, and the better guide for a design that is unlike the reference ships. The "
        "Gaussian process is fitted without these ships and their sisters. Ships of all types are tested.",
        _left_out(report),
        "## By type",
        "No built tuna seiner has a weight, so that type cannot be scored. On 20 ships, any share from 75 % "
        "to 100 % in the interval agrees with a true 90 %. The power law is in L, B and D, for one type.",
        _by_type(report),
        "## Centres",
        f"Only {centres[0][1]} built ships have centres, so these figures are only an indication. The share "
        "inside the interval counts only the ships that were given an interval.",
        table(["", *_FIGURES], centres),
        "## Every formula and model",
        "Mean absolute error (%). A steel formula is scored with a machinery and an outfit formula added, on "
        "the ships inside its range. *Calibrated* is the [stage that is offered](calibrate.md), chosen "
        "inside each fold. The models read all that is recorded. `lightship calibration` prints every type "
        "and stage.",
    ]
    for target, scope, title in (
        (LIGHTSHIP, MAIN_TYPES, f"Weight: {SCOPES[MAIN_TYPES].lower()}"),
        (KG, ALL, "KG"),
        (LCG, ALL, "LCG"),
    ):
        sections += [f"### {title}", _models(report, target, scope)]
    return "\n\n".join(sections)


def _scored(ships: pl.DataFrame, predictions: pl.DataFrame, scope: str) -> dict[str, Score]:
    """By model, the scores of the weight on these ships alone."""
    found = scores(ships, predictions.filter(target=LIGHTSHIP))
    return {score.model: score for score in found if score.scope == scope}


def _parts(ships: pl.DataFrame, predictions: pl.DataFrame) -> str:
    sisters = sister_groups(ShipArrays.from_frame(ships))
    choosing = (np.random.default_rng(CHOOSING_SEED).random(sisters.max() + 1) < CHOOSING_SHARE)[sisters]
    rows = []
    for label, part, scope in (
        (f"The first fleet: {SCOPES[MAIN_TYPES].lower()}", FIRST_FLEET, MAIN_TYPES),
        ("The older and smaller ships that were added", ~FIRST_FLEET, ALL),
        ("The ships on which the model was chosen", choosing, ALL),
        ("The ships that were kept back", ~choosing, ALL),
    ):
        found = _scored(ships.filter(part), predictions, scope)
        rows.append([label, *_both_levels(found[_EARLY], found[model_ids.DEFAULT])])
    found = _scored(ships.filter(FIRST_FLEET), predictions, MAIN_TYPES)
    published, calibrated = (found[model_ids.staged("steel_watson", stage)] for stage in _STAGES)
    return (
        f"{table(['', *_BOTH_LEVELS], rows)}\n\nOn the {calibrated.ships} ships of the first row that it "
        f"covers, Watson's method errs by {published.error_pct:.1f} % as published, and by "
        f"{calibrated.error_pct:.1f} % calibrated."
    )


def _lighter(ships: pl.DataFrame) -> str:
    found = monotonicity.lighter(ships)
    rows = [
        ["Ships tested", *(str(count) for count, _ in found.values())],
        ["Lighter (%)", *(fixed(100 * lighter / count) for count, lighter in found.values())],
    ]
    return table(["", *found], rows)


def _centres_by_dimension(ships: pl.DataFrame, predictions: pl.DataFrame) -> str:
    """The default on all ships that give the dimension; the sum and the ratio on those that have both."""
    rows = []
    for target, label, dimension, ratio in (
        (KG, "KG, % of the depth", pl.coalesce("upper_depth_m", "depth_m"), model_ids.RATIOS["depth_m"]),
        (LCG, "LCG, % of Lpp", pl.col("lpp_m"), model_ids.RATIOS["lpp_m"]),
    ):
        errors = (
            predictions.filter(target=target)
            .join(ships, on="ship_id")
            .with_columns(error=100 * (pl.col("predicted") - pl.col("actual")).abs() / dimension)
            .drop_nulls("error")
            .pivot("model", index="ship_id", values="error")
        )
        both = errors.drop_nulls([model_ids.BUILT_UP, ratio])
        means = [
            frame.select(pl.mean(model)).item()
            for frame, model in ((errors, model_ids.DEFAULT), (both, model_ids.BUILT_UP), (both, ratio))
        ]
        rows.append([label, str(errors.height), fixed(means[0]), str(both.height), *map(fixed, means[1:])])
    return table(["Mean error", "Ships", "Default", "Ships tested with both", "Sum", "Plain ratio"], rows)


def _other_folds(reports: list[ValidationReport]) -> str:
    def span(scope: str, model: str, figure: str) -> str:
        values = [getattr(report.score(LIGHTSHIP, scope, model), figure) for report in reports]
        return f"{min(values):.1f} to {max(values):.1f}"

    columns = [
        (model, figure) for model in (_EARLY, model_ids.DEFAULT) for figure in ("error_pct", "coverage_pct")
    ]
    rows = [
        [SCOPES[scope], *(span(scope, *column) for column in columns)]
        for scope in (MAIN_TYPES, LARGE_FULL, DECKED)
    ]
    return table(["", *_BOTH_LEVELS[1:]], rows)


def main() -> None:
    fleet = read_ships(FLEET_CSV).ships.with_columns(ship_id=pl.int_range(pl.len()))
    ships = in_fixed_order(Settings().select(fleet))
    result = calibrate(ships, Settings())
    others = [calibrate(ships, Settings(), fold_seed=seed).report for seed in OTHER_FOLD_SEEDS]
    factors = ", ".join(f"{factor:g}" for factor in monotonicity.FACTORS)
    page = [
        "# Accuracy",
        "`python -m benchmarks.accuracy` writes this page. "
        "The figures are cross-validated: each ship is predicted by a calibration that was made without it "
        "and its sisters. There are ten folds, with all built ships of the bundled fleet; none is left out. "
        "The error is the mean of |predicted − actual| / actual, and a positive bias means too high. "
        "`lightship calibration` prints the same figures for your own fleet.",
        "**Expect somewhat larger errors on other ships.** The default model was [chosen on part of this "
        "fleet](method.md#how-the-model-was-chosen), and cross-validation cannot allow for that. "
        "The method has [other limits](method.md#limits) too.",
        measured(result.report),
        "## Centres as a share of depth and length",
        "The errors above are in per cent of the centre itself. These are in per cent of the depth to the "
        "highest deck, and of Lpp. So few ships cannot tell the [sum and the ratios](method.md#centres) "
        "apart. The sum is the default because it follows the ship's own build.",
        _centres_by_dimension(ships, result.predictions),
        "## Parts of the fleet",
        "The same predictions as above. The first fleet is that of the first release.",
        _parts(ships, result.predictions),
        "## More of one particular",
        f"One particular of each tested ship is multiplied by each of {factors}: with all that is "
        "recorded, with early particulars and with main dimensions. A ship counts if she is ever lighter.",
        _lighter(ships),
        "## Other folds",
        f"The same validation with the ships divided into folds in {len(others)} other ways:",
        _other_folds(others),
    ]
    PAGE.write_text("\n\n".join(page) + "\n", encoding="utf-8")
    print(f"Wrote {PAGE.name}.")


if __name__ == "__main__":
    main()
