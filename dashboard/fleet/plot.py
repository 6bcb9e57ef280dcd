"""Any field against another, and a power law of any field on any others."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import polars as pl
import streamlit as st

from dashboard.calibration.own_formulas import keep_power_law
from dashboard.components import fits
from dashboard.components.blocks import show_table
from dashboard.components.inputs import KEPT, number_column
from dashboard.components.messages import guard
from dashboard.components.ship_filters import NUMERIC, choose_confidence, choose_several, heading
from dashboard.fleet.filters import choose_filters, filtered
from dashboard.state.database import dark, fleet, services
from dashboard.state.session import remembered
from lightship.present.calibration import CROSS_VALIDATED
from lightship.present.charts.fleet import scatter
from lightship.present.fits import power_law_coefficients, power_law_latex
from regressions.settings import Settings
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Message, in_sentence

if TYPE_CHECKING:
    from lightship.services.calibrations import PowerLawFit


def show() -> None:
    everything = fleet()
    filters = choose_filters(everything)
    ships = filtered(everything, filters)
    if ships is None:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        up = _choose_field("Plot", "lightship_t")
        across = _choose_field("Against", "lpp_m")
        logarithmic = st.toggle("Logarithmic axes", True, key="plot_log", **KEPT)
        fitting = st.toggle("Fit a power law", key="plot_fit", **KEPT)
    with st.container():
        fit = _choose_fit(across) if fitting else None
    with st.container():
        law = None
        if fit:
            with guard(), st.spinner("Fitting"):
                inputs = up, fit, filters, services().fleet.digest()
                law = remembered("fit", inputs, lambda: _fitted(ships, up, *fit))
        _show_plot(ships, across, up, logarithmic, law)
    if law:
        _show_law(law)


def _choose_field(label: str, start: str) -> str:
    key = f"plot_{label.lower()}"
    return st.selectbox(label, NUMERIC, NUMERIC.index(start), heading, key=key, width=290, **KEPT)


def _choose_fit(across: str) -> tuple[list[str], Settings]:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        others = choose_several("Also fit on", NUMERIC, heading, "plot_others", placeholder="No other field")
        settings = Settings(
            min_confidence=choose_confidence("plot_confidence"),
            include_designs=st.checkbox("Fit on design studies too", key="plot_designs", **KEPT),
        )
    return list(dict.fromkeys([across, *others])), settings


def _fitted(ships: pl.DataFrame, target: str, predictors: Sequence[str], settings: Settings) -> "PowerLawFit":
    if "year_built" in (target, *predictors):
        raise InputError(
            Message(
                "year_in_power_law",
                "A power law cannot use the year. Choose another field, or turn the fit off.",
            )
        )
    return services().calibrations.fit_power_law(target, predictors, settings, ships)


def _show_plot(
    ships: pl.DataFrame, across: str, up: str, logarithmic: bool, law: "PowerLawFit | None"
) -> None:
    both = ships.drop_nulls([across, up])
    fields = " and ".join(in_sentence(FIELDS[name].label) for name in dict.fromkeys((up, across)))
    if both.is_empty():
        st.info(f"None of these ships gives {fields}. Choose other fields, or widen the filters.")
        return
    curve = [one.value for one in law.coefficients] if law and len(law.coefficients) == 2 else []
    st.caption(f"Ships that give {fields}: {both.height:,} of {ships.height:,}. Point at one for its name.")
    fits.show_plot(scatter(both, across, up, logarithmic=logarithmic, law=curve, dark=dark()))
    fits.say_if_sampled(both.height)


def _show_law(law: "PowerLawFit") -> None:
    factor, *exponents = law.coefficients
    fits.show_latex(power_law_latex(law.target, factor.value, {e.name: e.value for e in exponents}))
    figures = {
        "Ships": f"{law.ships.height:,}",
        "Mean error": f"{law.error_pct:.1f} %",
        "Bias": f"{law.bias_pct:+.1f} %",
        "R² of logarithm": f"{law.r_squared:.3f}",
    }
    for place, (label, text) in zip(st.columns(len(figures)), figures.items(), strict=True):
        place.metric(label, text)
    st.caption(
        f"The mean error and the bias are cross-validated. {CROSS_VALIDATED} R² is measured on the fitted "
        f"ships. The fit does not use excluded ships, or the {law.lacking:,} that lack a field."
    )
    keep_power_law(law)
    show_table(power_law_coefficients(law))
    fits.show_predictions(law.ships, law.target, st.columns(2), 340)
    marked = law.ships.filter(pl.col("outlier") | pl.col("influential"))
    if marked.height:
        st.markdown("**Outliers and influential ships.** All are kept in the fit.")
        marks = {"outlier": "Outlier", "influential": "Influential"}
        fits.show_errors(marked, law.target, {**marks, "influence": number_column("Cook's distance", 2)})
