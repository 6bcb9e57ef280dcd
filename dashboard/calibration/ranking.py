"""One type and one figure: the ranking of the models, and one of them in detail."""

import polars as pl
import streamlit as st

from dashboard.calibration import equations
from dashboard.calibration.accuracy import SCORE_COLUMNS, choose_target, score_rows
from dashboard.calibration.words import calibration_name
from dashboard.fleet import charts, fits, ship
from dashboard.fleet.parts import explained, remembered, show_table
from dashboard.messages import plain
from dashboard.shared import fleet, store
from dashboard.widgets import KEPT, choice_label, number_column
from lightship.calibration import Calibration, ModelDetails, all_calibrations
from regressions import names
from regressions.calibrated import TARGETS
from regressions.recipes import GROUPS
from regressions.report import Report, Score
from warehouse.ship_types import SHIP_TYPES
from warehouse.store.filters import filter_ships


def show(active: Calibration) -> None:
    of_type, of_target, of_model, of_version = st.columns([2, 2, 4, 2.4])
    with of_version:
        calibration = _choose_version(active)
    report = calibration.report
    with of_type:
        ship_type = _choose_type(calibration)
    with of_target:
        target = choose_target(
            "ranking_target", [*TARGETS, *(g for g in GROUPS if report.ranking(g, ship_type))]
        )
    ranking = report.ranking(target, ship_type)
    _say_depth(report, target, ship_type, tested=bool(ranking))
    if not ranking:
        equations.show_published(target, ship_type)
        return
    models = [score.model for score in ranking]
    model = of_model.selectbox(
        "Model shown in detail",
        models,
        models.index(names.DEFAULT) if names.DEFAULT in models else 0,
        names.model_label,
        key=f"ranking_model_{target}_{ship_type}",
        **KEPT,
    )
    _show_ranking(ranking)
    details = _details(calibration, ship_type, target, model)
    st.subheader(f"{names.model_label(model)}: predicted against actual")
    charts.show_predictions(details.held_out, target)
    st.caption("Each ship is predicted without itself and its sisters. Point at one for its name.")
    if with_equation := equations.model_to_show(report, target, ship_type, model):
        equations.show(
            _details(calibration, ship_type, target, with_equation), instead=with_equation != model
        )
    _show_ships(report, ship_type, details)


def _choose_version(active: Calibration) -> Calibration:
    known = {one.id: one for one in all_calibrations(store())[::-1]}
    number = st.selectbox(
        "Calibration shown",
        list(known),
        list(known).index(active.id),
        lambda number: calibration_name(known[number]) + " (active)" * (number == active.id),
        key=f"ranking_version_{active.id}",
    )
    return active if number == active.id else known[number]


def _choose_type(calibration: Calibration) -> str:
    types = list(SHIP_TYPES)
    start = next(
        iter([*calibration.settings.ship_types, *(t for t in types if _tested(calibration, t)), *types])
    )
    return st.selectbox("Ship type", types, types.index(start), choice_label, key="ranking_type", **KEPT)


def _tested(calibration: Calibration, ship_type: str) -> bool:
    return any(score.scope == ship_type for score in calibration.report.scores)


def _say_depth(report: Report, target: str, ship_type: str, *, tested: bool) -> None:
    about, said = report.of_type(target, ship_type), []
    if about:
        said.append(about.depth)
        if about.default:
            said.append(f"With every particular given, the default is: {names.model_label(about.default)}.")
    if tested:
        st.markdown(plain(" ".join(said)))
        return
    advice = (
        f"No model could be tested for this figure on {SHIP_TYPES[ship_type].plural}. Load built ships that "
        "give it on the Fleet page, and recalibrate."
    )
    st.info(plain(" ".join([advice, *said])))


def _show_ranking(ranking: list[Score]) -> None:
    rows = score_rows(ranking, [names.model_label(score.model) for score in ranking])
    worst = max(score.error_pct for score in ranking)
    bar = st.column_config.ProgressColumn(
        "Mean error (%)", format="%.1f", min_value=0, max_value=worst or 1, width=220, color="blue"
    )
    columns = {"rank": number_column("Rank", width=55), "label": "Model", **SCORE_COLUMNS, "error_pct": bar}
    if rows["ships"].n_unique() > 1:  # the errors are then of different ships
        columns["default_error_pct"] = number_column("Default on the same ships (%)", 1)
    show_table(rows.with_row_index("rank", 1), columns, tallest=25)


def _details(calibration: Calibration, ship_type: str, target: str, model: str) -> ModelDetails:
    found = remembered(
        f"details_{model == names.DEFAULT}",
        (calibration.record, ship_type, model),
        lambda: calibration.details(ship_type, model, "latex"),
    )
    return next(one for one in found if one.target == target)


def _show_ships(report: Report, ship_type: str, details: ModelDetails) -> None:
    outliers = [one for one in report.outliers if (one.target, one.ship_type) == (details.target, ship_type)]
    influence = {one.ship_id: one.figure for one in details.fit.influential} if details.fit else {}
    now = fleet().select("ship_id", "excluded_reason", stored=True)
    ships = (
        details.held_out.join(now, on="ship_id", how="left")
        .sort(pl.col("error_pct").abs(), descending=True)
        .with_columns(
            remark=pl.concat_str(
                pl.when(pl.col("ship_id").is_in([one.ship_id for one in outliers])).then(pl.lit("Outlying")),
                pl.when(pl.col("ship_id").is_in(list(influence))).then(pl.lit("Influential")),
                pl.when(pl.col("stored").is_null()).then(pl.lit("Deleted since")),
                pl.format("Excluded since: {}", "excluded_reason"),
                separator=". ",
                ignore_nulls=True,
            )
        )
    )
    st.subheader("Ships, largest error first")
    if outliers:
        named = ", ".join(f"{one.name} ({one.figure:+.0f} %)" for one in outliers[:10])
        more = f", and {len(outliers) - 10} more" * (len(outliers) > 10)
        st.markdown(plain(f"Outlying under the default model, and kept in the fit: {named}{more}."))
    left, right = st.columns([3, 2], gap="medium")
    with left:
        fits.show_errors(ships, details.target, {"remark": "Remark"}, tallest=9)
    with right.container(border=True), explained():
        _show_exclusion(ships.filter("stored", pl.col("excluded_reason").is_null()))


def _show_exclusion(ships: pl.DataFrame) -> None:
    st.caption("Exclude a ship whose figures are wrong or that is not comparable; never to improve a score.")
    if text := st.text_input("Find a ship to exclude", key="exclude_search", **KEPT).strip():
        ships = ships.join(
            filter_ships(fleet(), search=text), on="ship_id", how="semi", maintain_order="left"
        )
    ship_id = ship.choose_ship(ships, "exclude_ship")
    if ship_id is not None and (reason := ship.ask_reason(f"outlier_{ship_id}")) is not None:
        ship.exclude(ship_id, ships.filter(ship_id=ship_id)["name"].item(), reason)
