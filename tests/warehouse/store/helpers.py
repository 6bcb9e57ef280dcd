"""Small fleets and stores for the tests of the store."""

import csv
import io

import polars as pl

from warehouse.reading import read_ships

ALDA = {
    "name": "Alda",
    "ship_type": "tanker",
    "year_built": 2010,
    "lpp_m": 174.0,
    "beam_m": 32.2,
    "depth_m": 19.0,
    "lightship_t": 10_500.0,
}
BREA = ALDA | {"name": "Brea", "lpp_m": 176.0}
IMO, OTHER_IMO = 9074729, 9176187  # both have a right check digit


def csv_text(*ships):
    text = io.StringIO()
    writer = csv.DictWriter(text, list({name: None for ship in ships for name in ship}), lineterminator="\n")
    writer.writeheader()
    writer.writerows(ships)
    return text.getvalue()


def reading(*ships, name="fleet.csv"):
    return read_ships(csv_text(*ships).encode(), name=name)


def load(store, *ships, **options):
    return store.load([reading(*ships)], **options)


def counts(result):
    return result.added, result.updated, result.unchanged


def stored(store, name):
    return store.ships().row(by_predicate=pl.col("name") == name, named=True)


def names(store):
    return store.ships()["name"].to_list()


def save_calibration(store, label="first", rows=2):
    predictions = pl.select(
        ship_id=pl.int_range(rows) + 1,
        target=pl.lit("lightship_t"),
        model=pl.when(pl.int_range(rows) % 2 == 0).then(pl.lit("watson")).otherwise(pl.lit("power_law")),
        actual=10.0,
        predicted=pl.int_range(rows).sqrt(),
        low=None,
        high=None,
    )
    return store.save_calibration(
        label=label,
        version="1.0",
        settings="{}",
        fleet_digest=store.fleet_digest(),
        documents={"models": f'{{"label": "{label}"}}'},
        ships=store.ships(),
        predictions=predictions,
    )
