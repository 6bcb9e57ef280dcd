"""One reader for every table of ships."""

from pathlib import Path

import polars as pl

from warehouse.checks import check_ships
from warehouse.frames import SHIP_SCHEMA
from warehouse.reading.options import ReadOptions
from warehouse.reading.result import ITEM_SCHEMA, ColumnNote, Reading

__all__ = ["ColumnNote", "ReadOptions", "Reading", "read_ships"]


def read_ships(
    source: Path | bytes,
    options: ReadOptions | None = None,
    *,
    name: str | None = None,
    designs: bool = False,
) -> Reading:
    """The ships of a CSV file whose headers are field names."""
    name = name or (source.name if isinstance(source, Path) else "pasted text")
    cells = pl.read_csv(source, infer_schema=False)
    schema = {**SHIP_SCHEMA, "excluded_reason": pl.String()}
    table = cells.with_row_index("row", 2).select(
        *((pl.col(n) if n in cells.columns else pl.lit(None)).cast(t).alias(n) for n, t in schema.items()),
        pl.col("row").cast(pl.Int64),
    )
    items = pl.DataFrame(schema=ITEM_SCHEMA)
    if "item" in cells.columns:
        names = {"name": "item"} | {n: f"item_{n}" for n in list(ITEM_SCHEMA)[2:]}
        items = cells.with_columns(table["row"]).select(
            pl.col("row").first().over("name"),
            **{n: pl.col(c).cast(ITEM_SCHEMA[n]) for n, c in names.items()},
        )
        table = table.unique("name", keep="first", maintain_order=True)
    errors, warnings = check_ships(table, lambda row, field: f'{name}, row {row}, "{field}"')
    ships = table.filter(~pl.col("row").is_in([error.row for error in errors]))
    columns = [ColumnNote(header, header if header in schema else None) for header in cells.columns]
    return Reading(name, ships, items, columns, errors, warnings)
