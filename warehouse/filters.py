"""Choosing ships from a frame, as the command line and the dashboard both do."""

from collections.abc import Mapping, Sequence

import polars as pl

from warehouse.errors import InputError
from warehouse.fields import FIELDS, unknown_field
from warehouse.identity import folded_name
from warehouse.store.fleet import folded

_SEARCHED = ("name", "imo", "builder", "source", "note")


def filter_ships(
    ships: pl.DataFrame,
    *,
    types: Sequence[str] = (),
    search: str | None = None,
    status: str | None = None,
    features: Sequence[str] = (),
    has: Sequence[str] = (),
    least: Mapping[str, float] | None = None,
    most: Mapping[str, float] | None = None,
    excluded: bool | None = None,
) -> pl.DataFrame:
    """The ships of any of the types that meet every other condition. Search ignores case and accents."""
    conditions = [pl.col(known_field(name)).is_not_null() for name in has]
    conditions += [pl.col(known_field(name)) >= limit for name, limit in (least or {}).items()]
    conditions += [pl.col(known_field(name)) <= limit for name, limit in (most or {}).items()]
    conditions += [pl.col("features").str.split(";").list.contains(feature) for feature in features]
    if types:
        conditions.append(pl.col("ship_type").is_in(list(types)))
    if status:
        conditions.append(pl.col("status") == status)
    if excluded is not None:
        conditions.append(pl.col("excluded_reason").is_not_null() == excluded)
    if search:
        text = ships.select(name=pl.concat_str(_SEARCHED, separator=" ", ignore_nulls=True))
        conditions.append(
            pl.lit(text.select(folded_name().str.contains(folded(search), literal=True))["name"])
        )
    return ships.filter(conditions) if conditions else ships


def known_field(name: str) -> str:
    if name not in FIELDS:
        raise InputError(unknown_field(name))
    return name
