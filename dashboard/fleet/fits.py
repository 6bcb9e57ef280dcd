"""The tables of a fit: its coefficients, and the ships that stand out."""

from collections.abc import Mapping, Sequence

import polars as pl
import streamlit as st

from dashboard.components import blocks
from dashboard.components.grids import ship_columns, show_grid
from dashboard.components.inputs import number_column
from lightship.formatting import UNKNOWN
from lightship.present.study_text import TextTable
from regressions.scores import Coefficient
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
    figures = {
        name: title
        for name, title in _FIGURES.items()
        if any(getattr(c, name) is not None for c in coefficients)
    }
    rows = [
        [label, _STATES[one.state], *(_significant(getattr(one, name), name) for name in figures)]
        for one, label in zip(coefficients, labels, strict=True)
    ]
    blocks.show_text_table(
        TextTable("Coefficients", ["Coefficient", "State", *figures.values()], rows, left=2)
    )


def _significant(value: float | None, figure: str) -> str:
    return UNKNOWN if value is None else f"{value:.{3 if figure == 'standard_error' else 5}g}"


def show_latex(latex: str) -> None:
    st.html("<style>.katex-display { padding: 0.3em 0; }</style>")  # or the tops of exponents are cut off
    st.latex(latex)


def power_law_latex(target: str, factor: float, exponents: Mapping[str, float]) -> str:
    mantissa, _, power = f"{factor:.5g}".partition("e")
    terms = [mantissa + (rf" \cdot 10^{{{int(power)}}}" if power else "")]
    terms += [f"{_symbol(name)}^{{{exponent:.4f}}}" for name, exponent in exponents.items()]
    return f"{_symbol(target)} = " + r" \cdot ".join(terms)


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
    show_grid(ships.sort(pl.col("error_pct").abs(), descending=True), {**columns, **more}, tallest)
