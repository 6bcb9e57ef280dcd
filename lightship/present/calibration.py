"""Calibrations and fits as tables: scores, rankings, coefficients and the errors of single ships."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from lightship.calibration import Calibration, ModelDetails, ScorePair, scope_label
from lightship.formatting import local_time
from lightship.present import sentences
from lightship.present.blocks import Block, Heading, Line, Number, Paragraph, Table, number
from lightship.present.calibrated_formulas import (
    factor_table,
    gains_table,
    is_factor,
    offer_sentence,
    refusal_notes,
    without_single_stages,
)
from lightship.present.fits import coefficient_table, ship_errors
from lightship.present.left_out import LEFT_OUT_NOTE, LEFT_OUT_TITLE, left_out_scores
from regressions import model_ids
from regressions.fitted_models import TARGETS
from regressions.formula_sums import GROUP_WEIGHTS, formula_sums
from regressions.formulas.declaration import LIGHTSHIP
from regressions.model_ids import model_term, typed_term
from regressions.scores import ALL, SCOPES, CoefficientReport, NamedShip, Score, ValidationReport
from warehouse.fields import FIELDS
from warehouse.fixes import RECALIBRATE
from warehouse.messages import Message, Term, Text, joined
from warehouse.ship_types import SHIP_TYPES

# By the field of Score: its heading, its decimals, and whether a plus sign is printed.
_SCORE_COLUMNS = {
    "ships": ("Ships", 0, ""),
    "error_pct": ("Mean error (%)", 1, ""),
    "bias_pct": ("Bias (%)", 1, "+"),
    "worst_pct": ("Worst (%)", 1, ""),
    "coverage_pct": ("In 90 % interval (%)", 0, ""),
    "half_width_pct": ("Interval (± %)", 1, ""),
    "default_error_pct": ("Default (%)", 1, ""),
}
_ERRORS = ("ships", "error_pct", "bias_pct", "worst_pct")
_INTERVALS = ("coverage_pct", "half_width_pct")
_COMPARED = ("ships", "error_pct", "coverage_pct")

_MOST_NAMED = 10

CROSS_VALIDATED = "Each ship is predicted by a model that was fitted without it and without its sister ships."
OWN_SHIPS = (
    "Each calibration is scored on its own ships. A lower error may only mean that its ships are easier."
)
_INTERVAL_NOTE = "Interval is the median half-width of the 90 % intervals."
TOO_FEW = Message("too_few_to_quote", "No error is given where it would rest on only one or two ships.")
_SCALE_FOLDED = "A scale factor multiplies its whole formula. In the equations, it is part of the numbers."
_STAGE_CHOSEN = Message(
    "stage_chosen",
    "A calibrated formula is the stage that estimates use: published, scaled or refitted. The stage was "
    "chosen without the ships that it is scored on.",
)
_CHOSEN_BY_BUILD = Message(
    "chosen_by_build",
    "It is chosen because it follows the ship's own build. The ships do not show that another model is "
    "clearly better.",
)


def _typed_model(model: str) -> Message:
    """The terminal shows the id, because `--model` takes it."""
    return Message("model", "{model:key}", model=typed_term(model))


def validation_note(report: ValidationReport) -> Message:
    return Message(
        "cross_validated",
        "The errors are cross-validated in {folds} folds. {how} The mean error is the mean of the absolute "
        "errors. A positive bias is an overestimate.",
        folds=report.folds,
        how=CROSS_VALIDATED,
    )


def score_table(title: Text, scores: Sequence[tuple[Text, Score]], heading: str = "") -> Table:
    """A line for each labelled score. `heading` stands over the labels."""
    if all(score.coverage_pct is None for _, score in scores):
        return _scores(title, heading, scores, _ERRORS)
    table = _scores(title, heading, scores, (*_ERRORS, *_INTERVALS))
    return replace(table, notes=[_INTERVAL_NOTE, *table.notes])


def _scores(title: Text, heading: str, scores: Sequence[tuple[Text, Score]], columns: Sequence[str]) -> Table:
    lines = [Line([label, *(_score_cell(score, name) for name in columns)]) for label, score in scores]
    headings = [heading, *(_SCORE_COLUMNS[name][0] for name in columns)]
    return Table(title, headings, lines, notes=_too_few(score for _, score in scores))


def _too_few(scores: Iterable[Score | None]) -> list[Text]:
    return [TOO_FEW] if any(score and not score.quotable for score in scores) else []


def _score_cell(score: Score | None, column: str) -> Number:
    shown = score and (score.quotable or column == "ships")
    return number(getattr(score, column) if shown else None, *_SCORE_COLUMNS[column][1:])


def ranking_table(
    report: ValidationReport, target: str, ship_type: str, marked: str = "", *, every_stage: bool = True
) -> Table:
    """The models of one quantity and type, best first. The line of the `marked` model stands out."""
    ranking = report.quotable_first(target, ship_type)
    ranking = ranking if every_stage else without_single_stages(ranking, marked)
    columns = list(_ERRORS)
    notes: list[Text] = [_interval_note(s) for s in ranking if s.quotable and s.coverage_pct is not None]
    if len({score.ships for score in ranking}) > 1 and any(score.default_error_pct for score in ranking):
        columns.append("default_error_pct")
        notes.append(
            Message(
                "default_on_same_ships",
                "Not every model applies to every ship. Default is the default's error on the same ships.",
            )
        )
    if any(len(one.published.parts) > 1 for one in formula_sums(target, ship_type)):
        notes.append(
            Message(
                "steel_scored_as_lightship",
                "A steel formula is scored on the whole lightship, with machinery and outfit added.",
            )
        )
    if any(score.model.endswith(model_ids.CALIBRATED) for score in ranking):
        notes.append(_STAGE_CHOSEN)
    ranked = [
        (Message("ranked_model", "{rank}. {model:key}", rank=rank, model=typed_term(score.model)), score)
        if score.quotable
        else (_typed_model(score.model), score)
        for rank, score in enumerate(ranking, 1)
    ]
    table = _scores(_type_and_target(ship_type, target), "Model", ranked, columns)
    lines = [
        replace(line, style="lead") if score.model == marked else line
        for line, score in zip(table.lines, ranking, strict=True)
    ]
    return replace(table, lines=lines, notes=[*notes, *table.notes])


def _interval_note(score: Score) -> Message:
    return Message(
        "interval_score",
        "{model}: {inside:.0f} % of the ships were inside their 90 % interval, which is typically "
        "± {half_width:.1f} %.",
        model=model_term(score.model),
        inside=score.coverage_pct,
        half_width=score.half_width_pct,
    )


def _type_and_target(ship_type: str, target: str) -> Message:
    return Message(
        "type_and_target",
        "{ship_type}: {target:lower}",
        ship_type=SHIP_TYPES[ship_type].term,
        target=FIELDS[target].term,
    )


def type_explanation(report: ValidationReport, target: str, ship_type: str) -> Text:
    """How far the formulas were calibrated and why, and which model is the default."""
    about = report.of_type(target, ship_type)
    if about is None or about.default is None:
        return about.explanation if about else ""
    default = Message(
        "default_model",
        "When all particulars are given, the default is: {model:key}.",
        model=model_term(about.default),
    )
    return joined(
        about.explanation, default, _CHOSEN_BY_BUILD if about.default == model_ids.BUILT_UP else None
    )


def default_scores(report: ValidationReport, target: str, scope: str) -> list[tuple[Text, Score]]:
    """The default with all particulars and with fewer, and a plain power law for comparison."""
    models = (model_ids.DEFAULT, *model_ids.WITH_LESS.values(), model_ids.POWER_LAW)
    return [(model_term(model), score) for model in models if (score := report.score(target, scope, model))]


def outlier_sentence(outliers: Sequence[NamedShip]) -> Message:
    named = [
        Message("outlier", "{name} ({error:+.0f}\N{NO-BREAK SPACE}%)", name=one.name, error=one.figure)
        for one in outliers
    ]
    return Message(
        "outliers", "Outliers of the default model, kept in the fit: {ships}.", ships=_first_named(named)
    )


def influence_sentence(influential: Sequence[NamedShip], *, all_fits: bool = False) -> Message:
    named = [
        Message("influence", "{name} ({distance:.2f})", name=one.name, distance=one.figure)
        for one in influential
    ]
    if all_fits:
        return Message(
            "influential_in_all_fits",
            "Ships with the most influence on the formulas and power laws, by Cook's distance: {ships}.",
            ships=_first_named(named),
        )
    return Message(
        "influential",
        "Ships with the most influence on this fit, by Cook's distance: {ships}.",
        ships=_first_named(named),
    )


def _first_named(ships: Sequence[Text]) -> Sequence[Text]:
    if len(ships) <= _MOST_NAMED:
        return ships or ["none"]
    return [*ships[:_MOST_NAMED], Message("and_more", "and {count:,} more", count=len(ships) - _MOST_NAMED)]


def calibration_overview(calibration: Calibration, ship_types: Sequence[str]) -> Iterator[Block]:
    """The rankings of these types; or of all types, followed by the scores of the whole fleet."""
    report = calibration.report
    yield Paragraph(sentences.calibration_used(calibration))
    if calibration.out_of_date:
        template = "Since this calibration was made, {changes}."
        yield Paragraph(Message("out_of_date", template, changes=calibration.changes, fix=RECALIBRATE))
    yield Paragraph(validation_note(report))
    for ship_type in ship_types or SHIP_TYPES:
        for target in (*TARGETS, *GROUP_WEIGHTS):
            yield from _type_overview(calibration, target, ship_type, asked=bool(ship_types))
    if not ship_types:
        yield from filter(None, [gains_table(report, list(SHIP_TYPES))])
        yield from _whole_fleet(report)


def _type_overview(calibration: Calibration, target: str, ship_type: str, *, asked: bool) -> Iterator[Block]:
    report, every_stage = calibration.report, asked or bool(calibration.settings.formulas)
    explanation = type_explanation(report, target, ship_type)
    ranking, title = report.ranking(target, ship_type), _type_and_target(ship_type, target)
    if ranking and not any(score.quotable for score in ranking):
        yield Paragraph(
            Message("untested_type", "{title}. {why}", title=title, why=joined(TOO_FEW, explanation))
        )
    elif ranking:
        table = ranking_table(report, target, ship_type, every_stage=every_stage)
        outliers, refused = (
            outliers_of(report, target, ship_type),
            refusal_notes(calibration, target, ship_type),
        )
        notes = [explanation, *table.notes, *refused, outlier_sentence(outliers) if outliers else ""]
        yield replace(table, notes=[note for note in notes if note])
    elif explanation and (asked or target == LIGHTSHIP):
        yield Paragraph(Message("untested_type", "{title}. {why}", title=title, why=explanation))


def outliers_of(report: ValidationReport, target: str, ship_type: str) -> list[NamedShip]:
    return [one for one in report.outliers if (one.target, one.ship_type) == (target, ship_type)]


def _whole_fleet(report: ValidationReport) -> Iterator[Table]:
    lines: list[Line] = []
    shown: list[tuple[Text, Score]] = []
    for target in TARGETS:
        of_all = [replace(score, scope="") for _, score in default_scores(report, target, ALL)]
        for scope in SCOPES if target == LIGHTSHIP else [ALL]:
            scores = default_scores(report, target, scope)
            if scores and (scope == ALL or [replace(score, scope="") for _, score in scores] != of_all):
                lines.append(Line([_target_and_scope(target, scope)], "heading"))
                lines += _scores("", "", scores, (*_ERRORS, *_INTERVALS)).lines
                shown += scores
    if lines:
        table = _scores("The whole fleet", "Model", shown, (*_ERRORS, *_INTERVALS))
        yield replace(table, lines=lines, notes=[_INTERVAL_NOTE, *table.notes])
    if left_out := left_out_scores(report):
        yield replace(score_table(LEFT_OUT_TITLE, left_out, "Left out"), notes=[LEFT_OUT_NOTE])


def _target_and_scope(target: str, scope: str) -> Message:
    return Message(
        "target_and_scope",
        "{target} of {scope:lower}",
        target=FIELDS[target].term,
        scope=Term(scope, scope_label(scope)),
    )


def model_overview(details: ModelDetails) -> Iterator[Block]:
    target, model = FIELDS[details.target].term, model_term(details.model)
    yield Heading(Message("target_and_model", "{target}: {model}", target=target, model=model))
    if details.offered_stage:
        yield Paragraph(offer_sentence(details.offered_stage, details.refusal))
    before = f"{model_ids.first_stage([details.model]).capitalize()}:".ljust(len("Calibrated:"))
    for published, calibrated in details.equations:
        versions = [Message("published_equation", "{stage} {equation}", stage=before, equation=published)]
        if calibrated != published:
            versions.append(Message("calibrated_equation", "Calibrated: {equation}", equation=calibrated))
        yield Paragraph(Message("equations", "{versions:lines}", versions=versions))
    if details.fit:
        yield from fit_tables(details.fit)
    if details.score:
        yield score_table("Cross-validated errors", [(_typed_model(details.model), details.score)], "Model")
    if details.fit and details.fit.influential:
        yield Paragraph(influence_sentence(details.fit.influential))
    if not details.held_out.is_empty():
        table = ship_errors("The ships, largest error first", details.target, details.held_out)
        yield replace(table, notes=[CROSS_VALIDATED])


def fit_tables(fit: CoefficientReport) -> Iterator[Table]:
    yield from filter(None, [factor_table(fit.coefficients)])
    coefficients = [one for one in fit.coefficients if not is_factor(one)]
    table = coefficient_table(coefficients, first_stage=model_ids.first_stage([fit.model]))
    yield replace(table, notes=[_SCALE_FOLDED]) if model_ids.split_stage(fit.model)[1] else table


def calibration_list(calibrations: Sequence[Calibration]) -> Table:
    lines = [
        Line(
            [
                str(one.id),
                local_time(one.record.created_at),
                _state(one),
                one.record.label,
                one.settings.describe(),
                number(one.record.ships, 0),
                one.record.version,
            ],
            "lead" if one.record.active else "plain",
        )
        for one in calibrations
    ]
    headings = ["Number", "Made", "State", "Label", "Settings", "Ships", "Lightship version"]
    return Table("Calibrations", headings, lines, wide=(3, 4))


def _state(calibration: Calibration) -> str:
    if calibration.record.active:
        return "Active, out of date" if calibration.out_of_date else "Active, up to date"
    return "Out of date" if calibration.out_of_date else "Up to date"


def calibration_comparison(first: Calibration, second: Calibration, pairs: Sequence[ScorePair]) -> Table:
    """The default model's scores in both, under a heading for each quantity."""
    lines = []
    for target in dict.fromkeys(pair.target for pair in pairs):
        lines.append(Line([FIELDS[target].term], "heading"))
        lines += [_compared(pair) for pair in pairs if pair.target == target]
    headings = [
        Message("compared_column", "{heading}, no. {number}", heading=_SCORE_COLUMNS[name][0], number=one.id)
        for name in _COMPARED
        for one in (first, second)
    ]
    notes: list[Text] = [*map(sentences.calibration_used, (first, second)), OWN_SHIPS]
    notes += _too_few(score for pair in pairs for score in (pair.first, pair.second))
    return Table("Calibrations compared", ["Ships scored", *headings, "Change in error"], lines, notes=notes)


def _compared(pair: ScorePair) -> Line:
    cells = [_score_cell(score, name) for name in _COMPARED for score in (pair.first, pair.second)]
    first, second = (score if score and score.quotable else None for score in (pair.first, pair.second))
    change = second.error_pct - first.error_pct if first and second else None
    return Line([scope_label(pair.scope), *cells, number(change, sign="+")])
