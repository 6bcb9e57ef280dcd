"""Itemised weights, joined to their ships."""

import polars as pl

from warehouse.identity import folded_name, ship_key
from warehouse.messages import Message
from warehouse.reading.meanings import SHIP_COLUMNS
from warehouse.reading.result import ITEM_ROW_SCHEMA
from warehouse.reading.table_reader import TableReading


def ships_of_items(reading: TableReading) -> pl.DataFrame:
    """The ships named in a table of items."""
    named = reading.valid_rows().drop_nulls(["name", "ship_type"])
    return named.filter(ship_key().is_first_distinct()).select(*SHIP_COLUMNS, "row")


def join_items(reading: TableReading, ships: pl.DataFrame) -> tuple[pl.DataFrame, list[Message]]:
    """The items, each with the row of its ship, and an error for each that matches no ship, or several."""
    identity = ("row", "imo", folded_name().alias("folded"), "ship_type", "year_built")
    items, owners = reading.valid_rows(), ships.select(identity)
    whose = items.select(identity).group_by(pl.exclude("row")).agg("row")
    by_imo = whose.join(owners, on="imo", suffix="_of_ship")
    by_name = whose.join(by_imo, on="imo", how="anti").join(owners, on="folded", suffix="_of_ship")
    agree = [
        (pl.col(n) == pl.col(f"{n}_of_ship")).fill_null(True) for n in ("imo", "ship_type", "year_built")
    ]
    pairs = pl.concat(frame.select("row", "row_of_ship") for frame in (by_imo, by_name.filter(agree)))
    pairs = pairs.filter(pl.col("row").list.first().is_unique()).explode("row").drop_nulls()
    items = items.join(pairs, on="row", how="left", maintain_order="left")
    message = Message(
        "item_without_ship",
        "This item matches no valid ship in the file, or several. "
        "Give the ship's name, type and year, or its IMO number.",
        field="name",
    )
    orphans = items.filter(pl.col("row_of_ship").is_null())["row"]
    place = reading.layout.placer()
    errors = [message.replace(place=place(row, "name"), row=row) for row in orphans]
    items = items.with_columns(pl.col("item_quantity").fill_null(1)).drop_nulls("row_of_ship")
    own = {name: f"item_{name}" for name in ITEM_ROW_SCHEMA} | {"row": "row_of_ship", "name": "item"}
    return items.select(**own), errors
