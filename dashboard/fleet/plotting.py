"""Any field against another, and a power law of any field on any others."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT, number_column
from dashboard.components.messages import guard
from dashboard.fleet import charts, fits
from dashboard.fleet.filters import (
    NUMERIC,
    choose_confidence,
    choose_filters,
    choose_several,
    filtered,
    heading,
)
from dashboard.state.database import fleet, store
from dashboard.state.session import remembered
from regressions.settings import Settings
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence

if TYPE_CHECKING:
    from regressions.fitting.custom_power_law import PowerLawFit


def show() -> None:
    everything = fleet()
    filters = choose_filters(everything)
    ships = filtered(everything, filters)
    if ships is None:
        return
    side, main = st.columns([1, 3.2], gap="medium")
    with side:
        up = _choose_field("Plot", "lightship_t")
        across = _choose_field("Against", "lpp_m")
        logarithmic = st.toggle("Logarithmic axes", True, key="plot_log", **KEPT)
        fit = _choose_fit(across) if st.toggle("Fit a power law", key="plot_fit", **KEPT) else None
    with main:
        law = None
        if fit:
            with guard(), st.spinner("Fitting"):
                inputs = up, fit, filters, store().fleet_digest()
                law = remembered("fit", inputs, lambda: _fitted(ships, up, *fit))
        _show_plot(ships, across, up, logarithmic, law)
    if law:
        _show_law(law)


def _choose_field(label: str, start: str) -> str:
    return st.selectbox(label, NUMERIC, NUMERIC.index(start), heading, key=f"plot_{label.lower()}", **KEPT)


def _choose_fit(across: str) -> tuple[list[str], Settings]:
    others = choose_several("Also fit on", NUMERIC, heading, "plot_others", placeholder="No other field")
    settings = Settings(
        min_confidence=choose_confidence("plot_confidence"),
        include_designs=st.checkbox("Fit on design studies too", key="plot_designs", **KEPT),
    )
    return list(dict.fromkeys([across, *others])), settings


def _fitted(ships: pl.DataFrame, target: str, predictors: Sequence[str], settings: Settings) -> "PowerLawFit":
    from regressions.fitting.custom_power_law import fit_power_law

    if "year_built" in (target, *predictors):
        raise InputError("A power law cannot take the year. Choose another field, or turn the fit off.")
    usable = ships.filter(pl.col("excluded_reason").is_null())
    return fit_power_law(settings.select(usable), target, predictors)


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
    charts.show_scatter(both, across, up, logarithmic=logarithmic, law=curve)


def _show_law(law: "PowerLawFit") -> None:
    factor, *exponents = law.coefficients
    equation, *places = st.columns([4, 1, 1, 1, 1], vertical_alignment="center")
    with equation:
        fits.show_latex(fits.power_law_latex(law.target, factor.value, {e.name: e.value for e in exponents}))
    figures = {
        "Ships": f"{law.ships.height:,}",
        "Mean error": f"{law.error_pct:.1f} %",
        "Bias": f"{law.bias_pct:+.1f} %",
        "R², in logarithms": f"{law.r_squared:.3f}",
    }
    for place, (label, text) in zip(places, figures.items(), strict=True):
        place.metric(label, text)
    st.caption(
        "Error and bias are out of sample, with sisters kept together; R² is in sample. Excluded ships are "
        f"left out, as are {law.lacking:,} that lack a field. The fit is not stored."
    )
    fits.show_coefficients(
        law.coefficients, ["Factor", *(f"Exponent of {in_sentence(heading(e.name))}" for e in exponents)]
    )
    charts.show_predictions(law.ships, law.target, st.columns(2), 340)
    standing_out = law.ships.filter(pl.col("outlier") | pl.col("influential"))
    if standing_out.height:
        st.markdown("**Outlying and influential ships**, all kept in the fit")
        marks = {"outlier": "Outlying", "influential": "Influential"}
        fits.show_errors(
            standing_out, law.target, {**marks, "influence": number_column("Cook's distance", 2)}
        )
