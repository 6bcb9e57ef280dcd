"""The tables of a fit: its coefficients, and the ships that stand out."""

from collections.abc import Mapping, Sequence

import polars as pl
import streamlit as st

from dashboard.fleet.parts import ship_columns, show_table
from dashboard.widgets import number_column
from regressions.report import Coefficient
from warehouse.fields import FIELDS

_STATES = {"fitted": "Fitted", "held": "Held", "undetermined": "Not settled by these ships"}
_FIGURES = {
    "published": "Published",
    "value": "Calibrated",
    "standard_error": "Standard error",
    "low": "90 % from",
    "high": "90 % to",
}


def signed_column(heading: str) -> object:
    return st.column_config.NumberColumn(heading, format="%+.1f")


def show_coefficients(coefficients: Sequence[Coefficient], labels: Sequence[str]) -> None:
    rows = pl.DataFrame(
        [
            {"label": label, "state": _STATES[one.state]}
            | {
                name: _significant(getattr(one, name), 5 if name in ("published", "value") else 3)
                for name in _FIGURES
            }
            for one, label in zip(coefficients, labels, strict=True)
        ]
    )
    figures = {
        name: st.column_config.TextColumn(title, alignment="right")
        for name, title in _FIGURES.items()
        if any(rows[name])
    }
    show_table(rows, {"label": "Coefficient", **figures, "state": "State"}, tallest=20)


def _significant(value: float | None, digits: int) -> str:
    return "" if value is None else f"{value:.{digits}g}"


def power_law_latex(symbol: str, factor: float, exponents: Mapping[str, float]) -> str:
    mantissa, _, power = f"{factor:.5g}".partition("e")
    terms = [mantissa + (rf" \cdot 10^{{{int(power)}}}" if power else "")]
    terms += [f"{_symbol(name)}^{{{exponent:.4f}}}" for name, exponent in exponents.items()]
    return f"{_symbol(symbol)} = " + r" \cdot ".join(terms)


def _symbol(name: str) -> str:
    symbol = FIELDS[name].symbol
    return rf"\mathit{{{symbol}}}".replace("Δ", r"\Delta") if symbol else rf"\text{{{FIELDS[name].label}}}"


def show_errors(ships: pl.DataFrame, target: str, more: Mapping[str, object], tallest: int = 6) -> None:
    """Ships with their out-of-sample errors, the largest first."""
    field = FIELDS[target]
    unit = f" ({field.unit})" * bool(field.unit)
    columns = {
        **ship_columns(),
        "actual": number_column(f"Actual{unit}", field.decimals),
        "predicted": number_column(f"Predicted{unit}", field.decimals),
        "error_pct": signed_column("Error (%)"),
    }
    show_table(ships.sort(pl.col("error_pct").abs(), descending=True), {**columns, **more}, tallest)
