"""Values that are possible but unlikely. What is usual is taken from the bundled fleet."""

from collections.abc import Iterator
from functools import cache

import polars as pl

from seeds import FLEET_CSV
from warehouse.checks.rule import (
    BEAM,
    DRAUGHT,
    FAMILY,
    LENGTH,
    SEA_WATER_T_M3,
    TOP_DEPTH,
    Check,
    with_measures,
)
from warehouse.fields import FIELDS
from warehouse.frames import SHIP_SCHEMA
from warehouse.ship_types import SHIP_TYPES

_FEWEST_SHIPS = 15  # a type with fewer takes the range of its family
_BOX_M3 = LENGTH * BEAM * TOP_DEPTH
_LIGHTSHIP, _DEADWEIGHT = pl.col("lightship_t"), pl.col("deadweight_t")
_DISPLACEMENT = pl.coalesce("displacement_t", _LIGHTSHIP + _DEADWEIGHT)
_IMPLIED_CB = _DISPLACEMENT / (SEA_WATER_T_M3 * LENGTH * BEAM * DRAUGHT)
_PLURAL = pl.col("ship_type").replace({name: ship_type.plural for name, ship_type in SHIP_TYPES.items()})


def doubts() -> Iterator[Check]:
    yield from _disagreements()
    yield from _unlike_the_type()
    yield from _unlike_any_ship()


def _disagreements() -> Iterator[Check]:
    imo = pl.col("imo")
    check_digit = pl.sum_horizontal((imo // 10**n % 10) * (n + 1) for n in range(1, 7)) % 10
    yield Check("imo", check_digit != imo % 10, "IMO number {imo} has a wrong check digit. Look for a slip.")
    yield Check(
        "lightship_t",
        (_LIGHTSHIP + _DEADWEIGHT - _DISPLACEMENT).abs() > 0.01 * _DISPLACEMENT,
        "The weights do not balance: lightship and deadweight add up to {total:,.0f} t, but the displacement "
        "is {displacement_t:,.0f} t. Check that they are at one draught.",
        {"total": _LIGHTSHIP + _DEADWEIGHT},
    )
    groups = pl.col("steel_t") + pl.col("outfit_t") + pl.col("machinery_t")
    yield Check(
        "steel_t",
        ~(groups / _LIGHTSHIP).is_between(0.93, 1.02),  # the lightship may include a margin
        "The weights do not balance: steel, outfit and machinery add up to {total:,.0f} t, but the lightship "
        "is {lightship_t:,.0f} t.",
        {"total": groups},
    )
    yield Check(
        "block_coefficient",
        ~(pl.col("block_coefficient") / _IMPLIED_CB).is_between(0.88, 1.12),
        "The block coefficient is {block_coefficient:.3f}, but weights and dimensions give {implied:.3f}.",
        {"implied": _IMPLIED_CB},
    )
    yield Check(
        "lpp_m",
        pl.col("lpp_m") > pl.col("loa_m"),
        "Lpp, {lpp_m:g} m, is more than the length overall, {loa_m:g} m. Check whether they are swapped.",
    )
    yield Check(
        "draught_m",
        DRAUGHT > TOP_DEPTH,
        "The draught, {draught_m:g} m, is above the deck, at {top_depth:g} m. If the ship has two decks, "
        "give the depth to the upper deck too.",
    )


@cache
def _fleet() -> pl.DataFrame:
    return with_measures(pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA))


def _range_by_type(measure: pl.Expr, room: float) -> tuple[pl.Expr, pl.Expr]:
    """The least and most of a measure among the bundled ships of a row's type, widened by a factor."""
    ships = _fleet().filter(status="built").select("ship_type", "family", value=measure).drop_nulls().rows()
    lows, highs = {}, {}
    for name, ship_type in SHIP_TYPES.items():
        values = [value for own, _, value in ships if own == name]
        if len(values) < _FEWEST_SHIPS:
            values = [value for _, family, value in ships if family == ship_type.family]
        if values:
            lows[name], highs[name] = min(values) / room, max(values) * room
    low, high = (pl.col("ship_type").replace_strict(ends, default=None) for ends in (lows, highs))
    return low, high


@cache
def _unlike_the_type() -> list[Check]:
    # Weight grows more slowly than L·B·D; one exponent, fitted within the types, takes size out of it.
    logs = _fleet().select("ship_type", box=_BOX_M3.log(), weight=_LIGHTSHIP.log()).drop_nulls()
    within = logs.select(pl.col("box", "weight") - pl.col("box", "weight").mean().over("ship_type"))
    size = _BOX_M3 ** within.select(pl.cov("box", "weight") / pl.col("box").var()).item()
    low, high = _range_by_type(_LIGHTSHIP / size, 1.15)
    weight = Check(
        "lightship_t",
        ~(_LIGHTSHIP / size).is_between(low, high),
        "A lightship of {lightship_t:,.0f} t is unusual: {ships} of this size weigh about {low:,.0f} to "
        "{high:,.0f} t. Check it, its unit, and to which deck the depth is.",
        {"low": low * size, "high": high * size, "ships": _PLURAL},
    )
    low, high = _range_by_type(pl.coalesce("block_coefficient", _IMPLIED_CB), 1.1)
    figures = {"low": low, "high": high.clip(upper_bound=1), "ships": _PLURAL, "implied": _IMPLIED_CB}
    usual = "unusual: {ships} have about {low:.2f} to {high:.2f}."
    stated = Check(
        "block_coefficient",
        ~pl.col("block_coefficient").is_between(low, high),
        "A block coefficient of {block_coefficient:.3f} is " + usual,
        figures,
    )
    implied = Check(
        "draught_m",
        ~_IMPLIED_CB.is_between(low / 1.1, figures["high"]),
        "The weights and dimensions give a block coefficient of {implied:.2f}, which is "
        + usual
        + " Check that the weights are at this draught.",
        figures,
    )
    return [weight, stated, implied]


@cache
def _unlike_any_ship() -> list[Check]:
    """A field against the size of its ship: these find a wrong unit, or a misread thousands mark."""
    # The field, what it is divided by, and the room beyond the bundled fleet's range of that ratio.
    ratios = (
        ("lpp_m", pl.col("loa_m"), 1.08),
        ("beam_m", LENGTH, 1.25),
        ("depth_m", BEAM, 1.25),
        ("deadweight_t", LENGTH * BEAM**2, 3),
        ("power_kw", LENGTH * BEAM, 3),
        ("gross_tonnage", LENGTH * BEAM**2, 3),
        ("cargo_volume_m3", LENGTH * BEAM**2, 3),
        ("lightship_kg_m", pl.when(FAMILY != "decked").then(TOP_DEPTH), 1.3),
        ("lightship_lcg_m", LENGTH, 1.15),
    )
    rules = []
    for name, size, room in ratios:
        ratio, field = pl.col(name) / size, FIELDS[name]
        least, most = _fleet().select(least=ratio.min() / room, most=ratio.max() * room).row(0)
        figure = f"{{{name}:,.6g}} {field.unit}".strip()
        message = (
            f"{field.label} of {figure} is unusual for a ship of these dimensions. Check it and its unit."
        )
        rules.append(Check(name, ~ratio.is_between(least, most), message))
    return rules
