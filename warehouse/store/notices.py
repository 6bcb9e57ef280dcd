"""What to tell the user about a stored ship that a load leaves poorer, because its file says so."""

import polars as pl

from warehouse.checks.check import Check, RowValue, amount
from warehouse.fields import choice_term
from warehouse.messages import Message
from warehouse.store.keeping import relative_change

_OTHER_CONDITION = 0.03  # a larger change suggests another draught. This is Lightship's own limit


def _choice(name: str) -> RowValue:
    return RowValue(pl.col(name), choice_term)


def _rank(confidence: str) -> pl.Expr:
    return pl.col(confidence).replace_strict({"low": 0, "medium": 1, "high": 2}, default=None)


_HAD_LOAD = pl.col("deadweight_t_old").is_not_null() | pl.col("displacement_t_old").is_not_null()

NOTICES = (
    Check(
        "status",
        (pl.col("status_old") == "built") & (pl.col("status") == "design"),
        Message("no_longer_built", "This built ship becomes a design study, which calibrations leave out."),
    ),
    Check(
        "confidence",
        _rank("confidence") < _rank("confidence_old"),
        Message(
            "confidence_lowered",
            "The confidence falls from {old:lower} to {new:lower}.",
            old=_choice("confidence_old"),
            new=_choice("confidence"),
        ),
    ),
    Check(
        "source",
        pl.col("weight_given")
        & (relative_change("lightship_t") > 0)
        & pl.col("source").is_not_null()
        & ~pl.col("source_given"),
        Message(
            "source_outdated",
            'The lightship weight changes, but its source is still "{source}". Give the new source.',
            source=RowValue(pl.col("source")),
        ),
    ),
    Check(
        "draught_m",
        (relative_change("draught_m") > _OTHER_CONDITION) & _HAD_LOAD & ~pl.col("load_given"),
        Message(
            "draught_changed_alone",
            "The draught changes from {old} to {new}, but the deadweight and displacement stay as stored. "
            "Give them for this draught too.",
            old=amount("draught_m_old", "m"),
            new=amount("draught_m", "m"),
        ),
    ),
    Check(
        "draught_m",
        (
            pl.max_horizontal(relative_change("deadweight_t"), relative_change("displacement_t"))
            > _OTHER_CONDITION
        )
        & pl.col("draught_m").is_not_null()
        & ~pl.col("draught_given"),
        Message(
            "load_changed_alone",
            "The deadweight or displacement changes, but the draught stays {draught}. "
            "Give the draught that belongs to it.",
            draught=amount("draught_m", "m"),
        ),
    ),
)
