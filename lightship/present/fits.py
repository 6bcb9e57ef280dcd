"""One fitted model: its coefficients, its equation, and its error on each ship."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import polars as pl

from lightship.calibration import ModelDetails
from lightship.formatting import UNKNOWN, estimated
from lightship.present.blocks import Block, Line, Number, Paragraph, Table, number
from regressions.formulas.declaration import coefficient_term
from regressions.model_ids import PUBLISHED
from regressions.scores import Coefficient, NamedShip
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Count, Message, Text

if TYPE_CHECKING:
    from regressions.fitting.custom_power_law import PowerLawFit

# By the field of Coefficient: its heading, and its significant digits.
_COEFFICIENT_COLUMNS = {
    "value": ("Calibrated", 5),
    "standard_error": ("Standard error", 3),
    "low": ("90 % from", 5),
    "high": ("90 % to", 5),
}
_STATES = {"fitted": "Fitted", "held": "Held", "undetermined": "Not determined by these ships"}
_POWER_LAW = {"k": "Factor", "a": "Exponent of Lpp", "b": "Exponent of B", "c": "Exponent of D"}


def coefficient_table(
    coefficients: Sequence[Coefficient], labels: Sequence[Text] = (), first_stage: str = PUBLISHED
) -> Table:
    """Of a calibrated model; or of any fit, with `labels`. Columns without a figure are left out."""
    columns = {
        name: column
        for name, column in ({"published": (first_stage.capitalize(), 5)} | _COEFFICIENT_COLUMNS).items()
        if any(getattr(one, name) is not None for one in coefficients)
    }
    lines = [
        Line([label, _STATES[one.state], *(_significant(getattr(one, n), c[1]) for n, c in columns.items())])
        for one, label in zip(coefficients, labels or map(_coefficient_label, coefficients), strict=True)
    ]
    return Table("Coefficients", ["Coefficient", "State", *(column[0] for column in columns.values())], lines)


def _significant(value: float | None, digits: int) -> Number:
    return Number(value, UNKNOWN if value is None else f"{value:.{digits}g}")


def _coefficient_label(coefficient: Coefficient) -> Text:
    """The terminal shows the id of a formula's coefficient, because `--fix` and `--free` take it."""
    if coefficient.name in _POWER_LAW:
        return _POWER_LAW[coefficient.name]
    return Message("coefficient", "{coefficient:key}", coefficient=coefficient_term(coefficient.name))


def power_law_coefficients(law: "PowerLawFit") -> Table:
    exponents = [
        Message("exponent", "Exponent of {predictor:lower}", predictor=FIELDS[one.name].term)
        for one in law.coefficients[1:]
    ]
    return coefficient_table(law.coefficients, ["Factor", *exponents])


def power_law_overview(law: "PowerLawFit") -> Iterator[Block]:
    yield Paragraph(law.equation())
    yield power_law_coefficients(law)
    yield Paragraph(
        Message(
            "power_law_score",
            "Fitted on {ships}; {lacking:,} more lack one of the fields. Cross-validated mean error: "
            "{error}; bias: {bias:+.1f} %. R² of the logarithm, on the fitted ships: {r_squared:.3f}.",
            ships=Count(law.ships.height, "ship"),
            lacking=law.lacking,
            error=Amount(law.error_pct, "%", 1),
            bias=law.bias_pct,
            r_squared=law.r_squared,
        )
    )
    for column, title in (("outlier", "Outliers"), ("influential", "Most influential ships")):
        if law.ships[column].any():
            yield ship_errors(title, law.target, law.ships.filter(column))


def model_power_law(details: ModelDetails) -> str | None:
    """In LaTeX, if the model is a power law in L, B and D."""
    if details.fit is None or [one.name for one in details.fit.coefficients] != list(_POWER_LAW):
        return None
    factor, *exponents = (one.value for one in details.fit.coefficients)
    dimensions = ("lpp_m", "beam_m", "depth_m")
    return power_law_latex(details.target, factor, dict(zip(dimensions, exponents, strict=True)))


def power_law_latex(target: str, factor: float, exponents: Mapping[str, float]) -> str:
    mantissa, _, power = f"{factor:.5g}".partition("e")
    terms = [mantissa + (rf" \cdot 10^{{{int(power)}}}" if power else "")]
    terms += [f"{_symbol(name)}^{{{exponent:.4f}}}" for name, exponent in exponents.items()]
    return f"{_symbol(target)} = " + r" \cdot ".join(terms)


def _symbol(name: str) -> str:
    symbol = FIELDS[name].symbol
    return rf"\mathit{{{symbol}}}".replace("Δ", r"\Delta") if symbol else rf"\text{{{FIELDS[name].label}}}"


def error_headings(target: str) -> dict[str, str]:
    """By the columns of a frame of predictions."""
    unit = FIELDS[target].unit
    values = {"actual": "Actual", "predicted": "Predicted"}
    return {name: f"{word} ({unit})" if unit else word for name, word in values.items()} | {
        "error_pct": "Error (%)"
    }


def largest_errors_first(ships: pl.DataFrame) -> pl.DataFrame:
    return ships.sort(pl.col("error_pct").abs(), "ship_id", descending=True)


def ship_errors(title: Text, target: str, ships: pl.DataFrame) -> Table:
    headings = error_headings(target)
    lines = [
        Line([name, *(Number(x, estimated(target, x)) for x in values), number(error_pct, sign="+")])
        for name, *values, error_pct in largest_errors_first(ships).select("name", *headings).rows()
    ]
    return Table(title, ["Ship", *headings.values()], lines)


def with_remarks(
    ships: pl.DataFrame, fleet: pl.DataFrame, outliers: Sequence[NamedShip], influential: Sequence[NamedShip]
) -> pl.DataFrame:
    """A calibration's predictions, with "remark", and with "usable" for ships still in use in `fleet`."""

    def among(named: Sequence[NamedShip], word: str) -> pl.Expr:
        return pl.when(pl.col("ship_id").is_in([one.ship_id for one in named])).then(pl.lit(word))

    remark = pl.concat_str(
        among(outliers, "Outlier"),
        among(influential, "Influential"),
        pl.when(pl.col("usable").is_null()).then(pl.lit("Now deleted")),
        pl.format("Now excluded: {}", "excluded_reason"),
        separator=". ",
        ignore_nulls=True,
    )
    now = fleet.select("ship_id", "year_built", "excluded_reason", usable=pl.col("excluded_reason").is_null())
    return largest_errors_first(ships.join(now, on="ship_id", how="left").with_columns(remark=remark))
