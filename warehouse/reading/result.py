"""What the reader hands back."""

from dataclasses import dataclass

import polars as pl

from warehouse.messages import Message

ITEM_SCHEMA = pl.Schema(
    {"row": pl.Int64(), "name": pl.String(), "group": pl.String()}
    | dict.fromkeys(("quantity", "weight_t", "lcg_m", "kg_m", "tcg_m"), pl.Float64())
)


@dataclass(frozen=True)
class ColumnNote:
    """How one column was understood."""

    header: str
    field: str | None  # None: ignored
    unit: str = ""  # as in the file
    how: str = ""

    def __str__(self) -> str:
        meaning = f"{self.field} ({self.unit})" if self.unit else self.field or "ignored"
        return f'"{self.header}": {meaning}' + (f", {self.how}" if self.how else "")


@dataclass
class Reading:
    source: str  # the file's name, for messages
    ships: pl.DataFrame  # the rows without errors, in file order: the fields, "excluded_reason" and "row"
    items: pl.DataFrame  # ITEM_SCHEMA; "row" is that of the item's ship in `ships`
    columns: list[ColumnNote]
    errors: list[Message]
    warnings: list[Message]
