"""The reference ships whose weights an item uses."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from seeds import FLEET_CSV
from warehouse.errors import InputError
from warehouse.messages import Message, Text
from warehouse.words import compact

if TYPE_CHECKING:
    from warehouse.reading import Reading
    from warehouse.store import Store

_ITEM_COLUMNS = ("name", "quantity", "weight_t")


class Reference(NamedTuple):
    name: Text
    ship: Mapping[str, Any]
    items: list[tuple[str, float, float]]  # name, quantity, and the weight of one


def find_reference(store: "Store", key: str) -> Reference:
    """From the database; else from the bundled fleet, which the example designs and templates use."""
    try:
        ship_id = store.find_ship(key)
    except InputError:
        ambiguous = any(_is_called(ship, key) for ship in store.ships().select("name", "imo").to_dicts())
        if not ambiguous and (bundled := bundled_reference(key)):
            return bundled
        raise
    ship = store.ship(ship_id).values
    return Reference(str(ship["name"]), ship, store.ship_items(ship_id).select(_ITEM_COLUMNS).rows())


def _is_called(ship: Mapping[str, Any], key: str) -> bool:
    return compact(key) in (compact(ship["name"]), str(ship["imo"]), f"imo{ship['imo']}")


def bundled_reference(key: str) -> Reference | None:
    found = [ship for ship in _read(FLEET_CSV.name).ships.to_dicts() if _is_called(ship, key)]
    if len(found) != 1:
        return None
    ship, itemised = found[0], _read("reference_items.csv")
    rows = [other["row"] for other in itemised.ships.to_dicts() if other["name"] == ship["name"]]
    items = itemised.items.filter(itemised.items["row"].is_in(rows)).select(_ITEM_COLUMNS).rows()
    return Reference(Message("bundled_ship", "{name} (bundled fleet)", name=ship["name"]), ship, items)


@cache
def _read(file_name: str) -> "Reading":
    from warehouse.reading import read_ships  # slow to import, and seldom needed

    return read_ships(FLEET_CSV.with_name(file_name))
