"""Each ship's error, the outlying and influential ones by name, and excluding one."""

import polars as pl
import streamlit as st

from dashboard.calibration import subject
from dashboard.components.inputs import KEPT
from dashboard.components.messages import escaped, guard
from dashboard.fleet import fits, ship
from dashboard.state.database import fleet
from lightship.calibration import Calibration
from regressions import model_ids
from regressions.scores import NamedShip
from warehouse.filters import filter_ships

_MOST_NAMED = 10
_PER_CENT = "{:+.0f}\N{NO-BREAK SPACE}%"


def show(active: Calibration) -> None:
    shown = subject.choose(active)
    if not shown.ranking:
        return
    details = shown.choose_model("Errors of", [score.model for score in shown.ranking], model_ids.DEFAULT)
    report, own = shown.calibration.report, (shown.target, shown.ship_type)
    outlying = [one for one in report.outliers if (one.target, one.ship_type) == own]
    of_fits = [details.fit] if details.fit else [f for f in report.fits if (f.target, f.ship_type) == own]
    by_pull = sorted((one for fit in of_fits for one in fit.influential), key=lambda one: one.figure)
    influential = sorted({one.ship_id: one for one in by_pull}.values(), key=lambda one: -one.figure)
    where = "this fit" if details.fit else "the formulas and power laws"
    st.markdown(
        f"**Outlying** under the default model, and kept in the fit: {_named(outlying, _PER_CENT)}.  \n"
        f"**Most influential** on {where}, by Cook's distance: {_named(influential, '{:.2f}')}."
    )
    ships = _remarked(details.held_out, outlying, influential)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        fits.show_errors(ships, shown.target, {"remark": "Remark"}, tallest=10)
    with right.container(border=True), guard():
        _show_exclusion(ships.filter("stored", pl.col("excluded_reason").is_null()))


def _named(ships: list[NamedShip], form: str) -> str:
    named = ", ".join(f"{one.name} ({form.format(one.figure)})" for one in ships[:_MOST_NAMED])
    more = len(ships) - _MOST_NAMED
    return escaped(named or "none") + f", and {more:,} more" * (more > 0)


def _remarked(
    held_out: pl.DataFrame, outlying: list[NamedShip], influential: list[NamedShip]
) -> pl.DataFrame:
    def among(ships: list[NamedShip], word: str) -> pl.Expr:
        return pl.when(pl.col("ship_id").is_in([one.ship_id for one in ships])).then(pl.lit(word))

    remark = pl.concat_str(
        among(outlying, "Outlying"),
        among(influential, "Influential"),
        pl.when(pl.col("stored").is_null()).then(pl.lit("Deleted since")),
        pl.format("Excluded since: {}", "excluded_reason"),
        separator=". ",
        ignore_nulls=True,
    )
    now = fleet().select("ship_id", "year_built", "excluded_reason", stored=True)
    ships = held_out.join(now, on="ship_id", how="left").with_columns(remark=remark)
    return ships.sort(pl.col("error_pct").abs(), "ship_id", descending=True)


def _show_exclusion(ships: pl.DataFrame) -> None:
    st.caption("Exclude a ship if its figures are wrong or it is not comparable, never to improve a score.")
    if text := st.text_input("Find a ship to exclude", key="exclude_search", **KEPT).strip():
        ships = ships.join(
            filter_ships(fleet(), search=text), on="ship_id", how="semi", maintain_order="left"
        )
    if (ship_id := ship.choose_ship(ships, "exclude_ship")) is not None:
        ship.show_exclusion(ship_id, ships.filter(ship_id=ship_id)["name"].item())
