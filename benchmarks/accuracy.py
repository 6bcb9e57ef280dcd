"""Write docs/accuracy.md: every formula and model by ship type, validated on the bundled fleet.

Run with `python -m benchmarks.accuracy`.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import polars as pl

from lightship.formatting import fixed
from regressions import model_ids
from regressions.fitting.calibrate import calibrate
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.scores import ALL, DECKED, LARGE_FULL, MAIN_TYPES, SCOPES, Score, ValidationReport
from regressions.settings import Settings
from seeds import FLEET_CSV
from warehouse.fields import FIELDS
from warehouse.reading import read_ships
from warehouse.ship_types import SHIP_TYPES

PAGE = Path(__file__).parent.parent / "docs" / "accuracy.md"
OTHER_FOLD_SEEDS = (1, 2, 3, 4)
_STAGES = (model_ids.PUBLISHED, model_ids.SCALED, model_ids.REFITTED)
_KNOWN = {
    model_ids.DEFAULT: "All that is recorded",
    model_ids.WITH_LESS["early"]: "Dimensions, draught, deadweight, power, speed",
    model_ids.WITH_LESS["dimensions"]: "Main dimensions",
    model_ids.WITH_LESS["capacity"]: "Capacity alone",
}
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


def _defaults(report: ValidationReport, scopes: dict[str, str]) -> str:
    rows = [
        [label, *_figures(score), _error(report, LIGHTSHIP, scope, model_ids.POWER_LAW)]
        for scope, label in scopes.items()
        if (score := report.score(LIGHTSHIP, scope)) and score.quotable
    ]
    return table(["", *_FIGURES, "Power law per type: error (%)"], rows)


def _by_knowledge(report: ValidationReport) -> str:
    rows = [
        [SCOPES[scope], known, *_figures(score)]
        for scope in (MAIN_TYPES, LARGE_FULL, DECKED)
        for model, known in _KNOWN.items()
        if (score := report.score(LIGHTSHIP, scope, model)) and score.quotable
    ]
    return table(["", "Known besides type and features", *_FIGURES], rows, left=2)


def _models(report: ValidationReport, target: str, scope: str) -> str:
    """A row for each formula or model, the best first."""
    quotable = [score for score in report.ranking(target, scope) if score.quotable]
    ranking = {model_ids.split_stage(score.model)[0]: score for score in reversed(quotable)}
    rows = []
    for name, best in sorted(ranking.items(), key=lambda item: item[1].error_pct):
        staged = [_error(report, target, scope, model_ids.staged(name, stage)) for stage in _STAGES]
        fitted = staged[2] if model_ids.split_stage(best.model)[1] else fixed(best.error_pct)
        rows.append([f"`{name}`", str(best.ships), *staged[:2], fitted, fixed(best.default_error_pct)])
    return table(["Model", "Ships", "Published", "Scaled", "Fitted", "Default, same ships"], rows)


def measured(report: ValidationReport) -> str:
    """The part of the page that one calibration gives."""
    centres = [[FIELDS[t].label, *_figures(score)] for t in (KG, LCG) if (score := report.score(t, ALL))]
    sections = [
        "## Lightship weight",
        _defaults(report, {scope: SCOPES[scope] for scope in (MAIN_TYPES, LARGE_FULL, DECKED, ALL)}),
        "The power law needs five ships of a type in the other folds, "
        "so it gives no value for a few car carriers.",
        "### By what is known of the design",
        "Most reference ships have a gross tonnage and a year. A new design often does not. "
        "Read the row that matches your design.",
        _by_knowledge(report),
        "### By type",
        "No built tuna seiner has a weight, so that type cannot be scored. With few ships, the share inside "
        "the interval is itself uncertain: on 20 ships, "
        "any share from 75 % to 100 % agrees with a true 90 %.",
        _defaults(report, {name: kind.label for name, kind in SHIP_TYPES.items()}),
        "## Centres",
        f"Only {centres[0][1]} built ships have centres, so these figures are only an indication. The share "
        "inside the interval counts only the ships that were given an interval.",
        table(["", *_FIGURES], centres),
        "## Every formula and model",
        "Mean absolute error (%). A steel formula is scored with a machinery and an outfit formula added. "
        "[The method](method.md) describes each model. A model that could be tested on only one or two "
        "ships is left out.",
    ]
    for target, scope, title in (
        (LIGHTSHIP, MAIN_TYPES, SCOPES[MAIN_TYPES]),
        *((LIGHTSHIP, name, kind.label) for name, kind in SHIP_TYPES.items()),
        (KG, ALL, "KG"),
        (LCG, ALL, "LCG"),
    ):
        if report.ranking(target, scope):
            sections += [f"### {title}", _models(report, target, scope)]
    return "\n\n".join(sections)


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
        (model_ids.DEFAULT, "error_pct"),
        (model_ids.DEFAULT, "coverage_pct"),
        (model_ids.POWER_LAW, "error_pct"),
    ]
    rows = [
        [SCOPES[scope], *(span(scope, *column) for column in columns)]
        for scope in (MAIN_TYPES, LARGE_FULL, DECKED)
    ]
    return table(["", "Error (%)", "In the 90 % interval (%)", "Power law per type: error (%)"], rows)


def main() -> None:
    fleet = read_ships(FLEET_CSV).ships.with_columns(ship_id=pl.col("row"))
    ships = Settings().select(fleet)
    result = calibrate(ships, Settings())
    others = [calibrate(ships, Settings(), fold_seed=seed).report for seed in OTHER_FOLD_SEEDS]
    page = [
        "# Accuracy",
        "`python -m benchmarks.accuracy` writes this page. "
        "The figures are cross-validated: each ship is predicted by a calibration that was made without it "
        "and its sisters. There are ten folds, with all built ships of the bundled fleet; none is left out. "
        "The error is the mean of |predicted − actual| / actual, and a positive bias means too high. "
        "`lightship calibration` prints the same figures for your own fleet.",
        "**Expect somewhat larger errors on other ships.** The default model was developed on the bundled "
        "fleet: its terms, length scales and priors were chosen by trying alternatives on these same ships, "
        "and on the Suezmax example design. Cross-validation cannot allow for that. "
        "The method has [other limits](method.md#limits) too.",
        measured(result.report),
        "## Centres as a share of depth and length",
        "The errors above are in per cent of the centre itself. These are in per cent of the depth to the "
        "highest deck, and of Lpp. So few ships cannot tell the [sum and the ratios](method.md#centres) "
        "apart. The sum is the default because it follows the ship's own build.",
        _centres_by_dimension(ships, result.predictions),
        "## Other folds",
        f"The same validation with the ships divided into folds in {len(others)} other ways:",
        _other_folds(others),
    ]
    PAGE.write_text("\n\n".join(page) + "\n", encoding="utf-8")
    print(f"Wrote {PAGE.name}.")


if __name__ == "__main__":
    main()
