"""Keeps a lightship by difference equal to displacement minus deadweight, and off an inclined ship."""

import polars as pl

from warehouse.checks.check import Check, amount
from warehouse.messages import Message
from warehouse.store.versions import differs

_WEIGHT, _BASIS = pl.col("lightship_t"), pl.col("lightship_basis")
_OLD_WEIGHT = pl.col("lightship_t_old")
_DIFFERENCE = (pl.col("displacement_t") - pl.col("deadweight_t")).round(6)
_BY_DIFFERENCE = _BASIS.eq_missing("by_difference")
WAS_INCLINED = pl.col("lightship_basis_old").eq_missing("inclined")
_IS_THE_DIFFERENCE = ((_WEIGHT - _DIFFERENCE).abs() <= 1e-6).fill_null(False)
_PARTS_MOVED = differs(["displacement_t", "deadweight_t"], "old")


def without_derived(rows: pl.DataFrame) -> pl.DataFrame:
    """A weight that was only calculated from other cells must not replace one that is stated."""
    derived = _BY_DIFFERENCE & _IS_THE_DIFFERENCE
    return rows.with_columns(pl.when(~derived).then(pl.col("lightship_t", "lightship_basis")))


def over_inclined(rows: pl.DataFrame) -> pl.DataFrame:
    """For a file's rows beside the stored ships. A difference never replaces an inclined weight.

    Any other weight does, but it is not called inclined unless the file says so.
    """
    refused = WAS_INCLINED & _BY_DIFFERENCE
    other_weight = WAS_INCLINED & _BASIS.is_null() & (_WEIGHT != _OLD_WEIGHT)
    return rows.with_columns(
        lightship_t=pl.when(~refused).then(_WEIGHT),
        lightship_basis=pl.when(other_weight).then(pl.lit("stated")).when(~refused).then(_BASIS),
    )


def recalculated(ships: pl.DataFrame, *, weight_given: pl.Expr, basis_given: pl.Expr) -> pl.DataFrame:
    """Calculate a missing or outdated difference. The frame also has each ship's old values."""
    derive = (_WEIGHT.is_null() | (_BY_DIFFERENCE & _PARTS_MOVED & ~weight_given)) & (_DIFFERENCE > 0)
    replaced = _BY_DIFFERENCE & ~basis_given & weight_given & (_WEIGHT != _OLD_WEIGHT)
    return ships.with_columns(
        lightship_t=pl.when(derive).then(_DIFFERENCE).otherwise(_WEIGHT),
        lightship_basis=pl.when(derive)
        .then(pl.lit("by_difference"))
        .when(replaced)
        .then(pl.lit("stated"))
        .otherwise(_BASIS),
        derived=derive,
    )


# What to tell the user about ships after `recalculated`.
NOTICES = (
    Check(
        "lightship_t",
        WAS_INCLINED & _BASIS.ne_missing("inclined") & (_WEIGHT != _OLD_WEIGHT),
        Message(
            "inclined_replaced",
            "The inclined lightship of {old} is replaced by {new}, which is not marked as inclined.",
            old=amount(_OLD_WEIGHT, "t"),
            new=amount(_WEIGHT, "t"),
        ),
    ),
    Check(
        "lightship_t",
        pl.col("derived") & (_WEIGHT != _OLD_WEIGHT),
        Message(
            "lightship_recalculated",
            "The lightship is displacement minus deadweight, so it changes from {old} to {new}.",
            old=amount(_OLD_WEIGHT, "t"),
            new=amount(_WEIGHT, "t"),
        ),
    ),
    Check(
        "lightship_t",
        _PARTS_MOVED & (_WEIGHT == _OLD_WEIGHT) & ((_WEIGHT - _DIFFERENCE).abs() > 0.5) & _BY_DIFFERENCE,
        Message(
            "difference_outdated",
            "The lightship of {weight} is marked as by difference, but displacement minus deadweight is now "
            "{difference}. Correct it, or leave it empty to have it calculated.",
            weight=amount(_WEIGHT, "t"),
            difference=amount(_DIFFERENCE, "t"),
        ),
    ),
)
