"""The bundled ships, counted from their file, so that no test needs changing when the fleet grows."""

import polars as pl

from seeds import FLEET_CSV

_FLEET = pl.read_csv(FLEET_CSV, infer_schema=False)
_BUILT = _FLEET.filter(status="built")

SHIPS = _FLEET.height
WEIGHED = _BUILT["lightship_t"].count()
WITH_KG = _BUILT["lightship_kg_m"].count()


def weighed_of(ship_type):
    return _BUILT.filter(ship_type=ship_type)["lightship_t"].count()
