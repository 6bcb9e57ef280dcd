"""A fleet of any size for benchmarks. It shows speed only: it is no evidence of accuracy."""

import numpy as np
import polars as pl

from seeds import FLEET_CSV
from warehouse.frames import SHIP_SCHEMA


def simulated_fleet(count: int, seed: int) -> pl.DataFrame:
    """Distinct, valid ships: built ships of the bundled fleet, stretched, with 5 % noise on the weight."""
    random = np.random.default_rng(seed)

    def noise(spread: float) -> pl.Series:
        return pl.Series(np.exp(spread * random.standard_normal(count).clip(-2.5, 2.5)))

    fleet = pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA)
    built = fleet.filter(pl.col("status") == "built", pl.col("lightship_t").is_not_null())
    ships = built[random.integers(built.height, size=count)]
    size = noise(0.06)
    length, beam, height = size * noise(0.02), size * noise(0.02), size * noise(0.02)
    volume = length * beam * height
    factors = {
        ("loa_m", "lpp_m", "lightship_lcg_m"): length,
        ("beam_m",): beam,
        ("depth_m", "upper_depth_m", "draught_m", "lightship_kg_m"): height,
        ("deadweight_t", "gross_tonnage", "cargo_volume_m3", "teu"): volume,
        ("lightship_t", "steel_t", "outfit_t", "machinery_t"): volume**0.9 * noise(0.05),
        ("power_kw", "bollard_pull_t"): volume ** (2 / 3) * noise(0.05),
    }
    ships = ships.with_columns(
        (pl.col(name) * factor).round(2 if name.endswith("_m") else 1)
        for names, factor in factors.items()
        for name in names
    )
    taken = fleet["imo"].drop_nulls().to_numpy() // 10
    serial = pl.lit(pl.Series(np.setdiff1d(np.arange(100_000, 1_000_000), taken)[:count]))
    check_digit = pl.sum_horizontal((serial // 10**n % 10) * (n + 2) for n in range(6)) % 10
    return ships.with_columns(
        name=pl.format("Simulated {}", serial),
        imo=serial * 10 + check_digit,
        displacement_t=pl.when(pl.col("displacement_t").is_not_null()).then(
            (pl.col("lightship_t") + pl.col("deadweight_t")).round(1)
        ),
        source=pl.lit("Simulated"),
        note=None,
    ).cast(SHIP_SCHEMA)
