"""What a load changes in the ships that are stored."""

from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from lightship.present.blocks import Line, Table, numbers
from lightship.present.fleet import change_details, changed_label
from warehouse.messages import Count, Message

if TYPE_CHECKING:
    from warehouse.store import LoadResult


def changes_by_field(result: "LoadResult") -> Table:
    lines = [
        Line([changed_label(name), *numbers((ships["replaced"], ships["filled"]), 0)])
        for name, ships in result.changed_fields.items()
    ]
    title = Message("ships_changed", "This load changes {ships}", ships=Count(result.updated, "stored ship"))
    return Table(title, ["Field", "Values replaced", "Gaps filled"], lines)


def some_differences(differences: pl.DataFrame, most: int) -> pl.DataFrame:
    """In their order. If there are too many, each field has its share, and replaced values go before gaps."""
    if differences.height <= most:
        return differences
    gap = pl.col("old").is_null()
    ranked = differences.with_row_index("position").with_columns(
        turn=pl.int_range(pl.len()).over("field", gap)
    )
    return ranked.bottom_k(most, by=[gap, "turn", "position"]).sort("position").drop("position", "turn")


def some_changes(result: "LoadResult", most: int) -> Table:
    table, others = (
        change_details(some_differences(result.differences, most)),
        result.differences.height - most,
    )
    more = Message("more_values", "... and {values}.", values=Count(others, "more value"))
    return replace(table, notes=[more] if others > 0 else [])
