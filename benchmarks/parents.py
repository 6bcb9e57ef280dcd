"""Measure scaling from a parent on pairs of built ships, and write the tables of docs/parent.md.

Run with `python -m benchmarks.parents`. It also prints the constants of regressions/parent_error.py.
"""

from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import polars as pl
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from benchmarks.accuracy import table
from lightship.formatting import fixed
from regressions import model_ids, parent_model
from regressions.fitting.calibrate import calibrate
from regressions.fitting.folds import in_fixed_order, sister_groups
from regressions.fitting.validation import fit_all
from regressions.formulas.declaration import LIGHTSHIP
from regressions.parent_error import SISTERS, WIDTHS, Widths, reliability, same_builder, weight_doubt
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from seeds import FLEET_CSV
from warehouse.reading import read_ships

PAGE = Path(__file__).parent.parent / "docs" / "parent.md"
_START, _END = "<!-- measured -->", "<!-- end of measured -->"
BANDS = (0.01, 0.03, 0.06, 0.1, 0.2, 0.3)  # the greatest distance of each
_FOLDS = 5
# The doubts about a weight are at least those that were fitted on the first fleet. Few of the added register
# ships name a builder, so a free fit takes the doubt about their weights for a difference between builders.
_LEAST = Widths(other_builder=0.02, per_distance=0.02, high=0.037, medium=0.02, low=0.098)
_BAND = pl.coalesce(pl.when(pl.col("distance") <= limit).then(limit) for limit in BANDS).alias("band")
_SHARED = (pl.col("builder") == "same").alias("shared")


def built_fleet() -> pl.DataFrame:
    ships = read_ships(FLEET_CSV).ships.rename({"row": "ship_id"})
    return in_fixed_order(Settings().select(ships))


def pairs(fleet: pl.DataFrame) -> pl.DataFrame:
    """Each ship as the parent of each other of her type, with exponents from a model that saw neither."""
    arrays = ShipArrays.from_frame(fleet)
    sisters, ships, rows = sister_groups(arrays), fleet.to_dicts(), {}
    fold = np.random.default_rng(0).permutation(sisters.max() + 1)[sisters] % _FOLDS
    for left_out in combinations(range(_FOLDS), 2):
        unseen = np.isin(fold, left_out)
        kept = np.flatnonzero(~unseen)
        with threadpool_limits(1):
            models = fit_all(arrays.take(kept), sisters[kept], Settings()).calibrated
        tested = [ships[row] for row in np.flatnonzero(unseen & arrays.knows(LIGHTSHIP))]
        for parent in tested:
            law = parent_model.laws(models, parent, [LIGHTSHIP])[LIGHTSHIP]
            for ship in tested:
                if ship is not parent and ship["ship_type"] == parent["ship_type"]:
                    rows.setdefault((parent["ship_id"], ship["ship_id"]), _pair(parent, ship, law))
    held_out = calibrate(fleet, Settings()).predictions.filter(target=LIGHTSHIP, model=model_ids.DEFAULT)
    errors = held_out.select("ship_id", fleet_error=pl.col("predicted") / pl.col("actual") - 1)
    found = pl.DataFrame([row for row in rows.values() if row], infer_schema_length=None)
    return found.join(errors, on="ship_id", how="left").sort("parent_id", "ship_id")


def _pair(parent: dict, ship: dict, law: parent_model.Law) -> dict | None:
    """None unless length, beam and depth can all be compared, and the ships are near enough."""
    ratios = parent_model.ratios(parent, ship)
    distance = parent_model.distance(ratios)
    if distance > BANDS[-1] or not {one.dimension for one in ratios} >= set(parent_model.HULL):
        return None
    cubic_number = parent_model.Law(dict.fromkeys(parent_model.HULL, 1.0), law.source)
    laws = {"error": law, "published_error": parent_model.PUBLISHED_LAW, "cubic_error": cubic_number}
    return {
        "parent_id": parent["ship_id"],
        "ship_id": ship["ship_id"],
        "ship_type": ship["ship_type"],
        "distance": distance,
        "builder": {True: "same", False: "other", None: "unknown"}[same_builder(parent, ship)],
        "parent_trust": reliability(parent),
        "ship_trust": reliability(ship),
        **{name: parent[LIGHTSHIP] * one.factor(ratios) / ship[LIGHTSHIP] - 1 for name, one in laws.items()},
    }


def half_widths(found: pl.DataFrame, widths: Widths, *, of_both: bool = False) -> np.ndarray:
    """As the product gives them. `of_both` adds the doubt about the ship that stands for the design."""

    def doubt(column: str) -> np.ndarray:
        by_trust = {trust: weight_doubt(trust, widths) for trust in found[column].unique()}
        return found[column].replace_strict(by_trust).to_numpy()

    squares = SISTERS**2 + widths.per_distance**2 * found["distance"].to_numpy()
    squares += (found["builder"] != "same").to_numpy() * widths.other_builder**2 + doubt("parent_trust") ** 2
    return np.sqrt(squares + of_both * doubt("ship_trust") ** 2)


def fit_widths(found: pl.DataFrame) -> Widths:
    """By maximum likelihood, for logistic log errors. Each band of distance and builder counts equally."""
    errors = np.log1p(found["error"].to_numpy())
    weights = found.select(1 / pl.len().over(_BAND, _SHARED)).to_series().to_numpy()

    def cost(parts: np.ndarray) -> float:
        scale = half_widths(found, Widths(*parts), of_both=True) / np.log(19)
        return weights @ (np.log(scale) + 2 * np.logaddexp(errors / scale / 2, -errors / scale / 2))

    start = Widths(0.15, 0.4, 0.04, 0.03, 0.1)
    return Widths(*minimize(cost, start, bounds=[(least, 2) for least in _LEAST]).x.round(3).tolist())


def checked(found: pl.DataFrame) -> pl.DataFrame:
    """Each pair with the half-width that was sized on the other ship types only."""
    parts = []
    for (ship_type,), own in found.group_by("ship_type"):
        widths = fit_widths(found.filter(pl.col("ship_type") != ship_type))
        parts.append(
            own.with_columns(
                half_width=half_widths(own, widths), of_both=half_widths(own, widths, of_both=True)
            )
        )
    return pl.concat(parts)


def summary(found: pl.DataFrame, *by: pl.Expr) -> pl.DataFrame:
    error, width = pl.col("error"), pl.col("half_width")
    return (
        found.group_by(*by)
        .agg(
            pairs=pl.len(),
            ships=pl.col("ship_id").n_unique(),
            mean=100 * error.abs().mean(),
            bias=100 * error.mean(),
            rms=100 * (error**2).mean().sqrt(),
            worst=100 * error.abs().max(),
            coverage=100 * (error.log1p().abs() <= width).mean(),
            of_both=100 * (error.log1p().abs() <= pl.col("of_both")).mean(),
            width=100 * (width.median().exp() - 1),
            **{n: 100 * pl.col(f"{n}_error").abs().mean() for n in ("fleet", "published", "cubic")},
        )
        .sort(one.meta.output_name() for one in by)
    )


def measured(found: pl.DataFrame) -> str:
    spans = {high: f"{100 * low:g} to {100 * high:g}" for low, high in pairwise((0, *BANDS))}
    figures = ("mean", "fleet", "published", "cubic", "width", "coverage", "of_both")
    headings = [
        "Pairs",
        "Ships",
        "Error",
        "Fleet",
        "Published law",
        "L·B·D",
        "Half-width",
        "Inside",
        "Inside, both doubts",
    ]

    def cells(row: dict) -> list[str]:
        return [f"{row['pairs'] // 2:,}", str(row["ships"]), *(fixed(row[name]) for name in figures)]

    builders = {"same": "Same", "other": "Different", "unknown": "Not known"}
    bands = summary(found, pl.col("builder"), _BAND).to_dicts()
    by_band = [
        [label, spans[row["band"]], *cells(row)]
        for builder, label in builders.items()
        for row in bands
        if row["builder"] == builder
    ]
    by_band.append(["All", "", *cells(summary(found, pl.lit(0)).row(0, named=True))])
    by_trust = [
        [row["parent_trust"].capitalize(), f"{row['pairs']:,}", *cells(row)[1:]]
        for row in summary(found.filter(pl.col("distance") <= 0.1), pl.col("parent_trust")).to_dicts()
    ]
    return "\n\n".join(
        [
            table(["Builder", "Distance", *headings], by_band, left=2),
            "By how well the parent is known, up to a distance of 10 %. Each direction counts as a pair:",
            table(["Parent", *headings], by_trust),
        ]
    )


def write(found: pl.DataFrame) -> None:
    widths, found = fit_widths(found), checked(found)
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(_START)
    PAGE.write_text(f"{before}{_START}\n\n{measured(found)}\n\n{_END}{rest.partition(_END)[2]}", "utf-8")
    print(f"Wrote {PAGE.name}. parent_error.py has {WIDTHS}, and should have:\nWIDTHS = {widths}")
    for row in summary(found, _SHARED, _BAND).to_dicts():
        figures = [round(row[name], 1) for name in ("mean", "bias", "rms", "worst", "coverage", "width")]
        print(f"    {(row['band'], row['shared'], row['pairs'] // 2, *figures)},")


if __name__ == "__main__":
    write(pairs(built_fleet()))
