"""Ships as a polars frame: one column a field, in the order of the declarations."""

from collections.abc import Iterable, Mapping

import polars as pl

from warehouse.fields import FIELDS, Value

_DTYPES = {"text": pl.String(), "choice": pl.String(), "integer": pl.Int64(), "number": pl.Float64()}
SHIP_SCHEMA = pl.Schema({name: _DTYPES[field.kind] for name, field in FIELDS.items()})


def ship_frame(ships: Iterable[Mapping[str, Value]]) -> pl.DataFrame:
    """A frame with every field as a column; null where a ship does not give it."""
    rows = list(ships)
    return pl.DataFrame({name: [ship.get(name) for ship in rows] for name in FIELDS}, schema=SHIP_SCHEMA)
