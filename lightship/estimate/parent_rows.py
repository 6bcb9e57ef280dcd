"""Estimate a table of designs that has a column of parent ships."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import polars as pl

from lightship.estimate.from_parent import FromParent
from lightship.estimate.parent_ship import find_parent
from lightship.estimate.results import Estimate
from regressions.fitted_models import FittedModels
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.frames import ship_frame
from warehouse.messages import Message
from warehouse.store import Store

if TYPE_CHECKING:
    from warehouse.reading import Reading

_MOST_UNKNOWN = 20  # looking for similar names is slow, and so many mean that it is the wrong column


def from_parents(
    store: Store,
    table: "Reading",
    models: FittedModels,
    by_fleet: Callable[[pl.DataFrame], Iterator[Estimate]],
) -> Iterator[Estimate]:
    """A row without a parent is estimated from the fleet."""
    parents = _parents(store, table, models)
    scalers = [parents.get(key) for key in table.ships["parent"]]
    ships = table.ships.select(list(FIELDS)).to_dicts()
    completed = [one.completed(ship) if one else ship for one, ship in zip(scalers, ships, strict=True)]
    for scaler, ship, fleet in zip(scalers, ships, by_fleet(ship_frame(completed)), strict=True):
        yield scaler.scaled(ship, fleet) if scaler else fleet


def _parents(store: Store, table: "Reading", models: FittedModels) -> dict[str, FromParent]:
    """An unknown one is reported at the first row that names her."""
    found, problems = {}, list[Message]()
    with store.session():
        for key, (row, place) in table.parents.items():
            try:
                found[key] = find_parent(store, key)
            except InputError as error:
                problems += [one.replace(row=row, field="parent") for one in error.at(place)]
            if len(problems) >= _MOST_UNKNOWN:
                break
    if problems:
        raise InputError(problems)
    return {key: FromParent(parent, models) for key, parent in found.items()}
