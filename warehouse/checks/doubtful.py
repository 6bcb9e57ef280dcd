"""Values that are possible but unlikely. What is usual is taken from the bundled fleet."""

from collections.abc import Iterator
from functools import cache

import polars as pl

from seeds import FLEET_CSV
from warehouse.checks.check import (
    BEAM,
    DRAUGHT,
    FAMILY,
    LENGTH,
    SEA_WATER_T_M3,
    TOP_DEPTH,
    Check,
    RowValue,
    amount,
    metres,
    with_measures,
)
from warehouse.fields import FIELDS
from warehouse.frames import SHIP_SCHEMA
from warehouse.messages import Message, Term
from warehouse.ship_types import SHIP_TYPES

_FEWEST_SHIPS = 15  # a type with fewer takes the range of its family
_BOX_M3 = LENGTH * BEAM * TOP_DEPTH
_LIGHTSHIP, _DEADWEIGHT = pl.col("lightship_t"), pl.col("deadweight_t")
_DISPLACEMENT = pl.coalesce("displacement_t", _LIGHTSHIP + _DEADWEIGHT)
_IMPLIED_CB = _DISPLACEMENT / (SEA_WATER_T_M3 * LENGTH * BEAM * DRAUGHT)
_SHIPS = RowValue(pl.col("ship_type"), lambda name: Term(name, SHIP_TYPES[name].plural))


def doubts() -> Iterator[Check]:
    yield from _disagreements()
    yield from _unlike_the_type()
    yield from _unlike_any_ship()


def _disagreements() -> Iterator[Check]:
    imo = pl.col("imo")
    check_digit = pl.sum_horizontal((imo // 10**n % 10) * (n + 1) for n in range(1, 7)) % 10
    yield Check(
        "imo",
        check_digit != imo % 10,
        Message(
            "imo_check_digit",
            "IMO number {imo} has a wrong check digit. Look for a typing mistake.",
            imo=RowValue(imo),
        ),
    )
    yield Check(
        "lightship_t",
        (_LIGHTSHIP + _DEADWEIGHT - _DISPLACEMENT).abs() > 0.01 * _DISPLACEMENT,
        Message(
            "weights_unbalanced",
            "Lightship and deadweight add up to {total}, but the displacement is {displacement}. "
            "Check that they are for the same draught.",
            total=amount(_LIGHTSHIP + _DEADWEIGHT, "t", 0),
            displacement=amount(_DISPLACEMENT, "t", 0),
        ),
    )
    groups = pl.col("steel_t") + pl.col("outfit_t") + pl.col("machinery_t")
    yield Check(
        "steel_t",
        ~(groups / _LIGHTSHIP).is_between(0.93, 1.02),  # the lightship may include a margin
        Message(
            "groups_unbalanced",
            "Steel, outfit and machinery add up to {total}, but the lightship is {lightship}.",
            total=amount(groups, "t", 0),
            lightship=amount(_LIGHTSHIP, "t", 0),
        ),
    )
    yield Check(
        "block_coefficient",
        ~(pl.col("block_coefficient") / _IMPLIED_CB).is_between(0.88, 1.12),
        Message(
            "block_contradicted",
            "The block coefficient is {given}, but the weights and dimensions give {implied}.",
            given=amount("block_coefficient", decimals=3),
            implied=amount(_IMPLIED_CB, decimals=3),
        ),
    )
    yield Check(
        "lpp_m",
        pl.col("lpp_m") > pl.col("loa_m"),
        Message(
            "lpp_over_loa",
            "Lpp, {lpp}, is more than the length overall, {loa}. Check whether they are swapped.",
            lpp=metres("lpp_m"),
            loa=metres("loa_m"),
        ),
    )
    yield Check(
        "draught_m",
        DRAUGHT > TOP_DEPTH,
        Message(
            "draught_above_deck",
            "The draught, {draught}, is more than the depth, {depth}. "
            "If the ship has two decks, also give the depth to the upper deck.",
            draught=metres(DRAUGHT),
            depth=metres(TOP_DEPTH),
        ),
    )


@cache
def _fleet() -> pl.DataFrame:
    return with_measures(pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA))


def _range_by_type(measure: pl.Expr, tolerance: float) -> tuple[pl.Expr, pl.Expr]:
    """The least and most of a measure among the bundled ships of a row's type, widened by a factor."""
    ships = _fleet().filter(status="built").select("ship_type", "family", value=measure).drop_nulls().rows()
    lows, highs = {}, {}
    for name, ship_type in SHIP_TYPES.items():
        values = [value for own, _, value in ships if own == name]
        if len(values) < _FEWEST_SHIPS:
            values = [value for _, family, value in ships if family == ship_type.family]
        if values:
            lows[name], highs[name] = min(values) / tolerance, max(values) * tolerance
    low, high = (pl.col("ship_type").replace_strict(ends, default=None) for ends in (lows, highs))
    return low, high


@cache
def _unlike_the_type() -> list[Check]:
    # Weight grows more slowly than L·B·D; one exponent, fitted within the types, corrects for size.
    logs = _fleet().select("ship_type", box=_BOX_M3.log(), weight=_LIGHTSHIP.log()).drop_nulls()
    within = logs.select(pl.col("box", "weight") - pl.col("box", "weight").mean().over("ship_type"))
    size = _BOX_M3 ** within.select(pl.cov("box", "weight") / pl.col("box").var()).item()
    low, high = _range_by_type(_LIGHTSHIP / size, 1.15)
    weight = Check(
        "lightship_t",
        ~(_LIGHTSHIP / size).is_between(low, high),
        Message(
            "unusual_lightship",
            "A lightship of {weight} is unusual: {ships} of this size weigh about {low} to {high}. "
            "Check the figure, its unit, and which deck the depth is measured to.",
            weight=amount(_LIGHTSHIP, "t", 0),
            ships=_SHIPS,
            low=amount(low * size, decimals=0),
            high=amount(high * size, "t", 0),
        ),
    )
    low, high = _range_by_type(pl.coalesce("block_coefficient", _IMPLIED_CB), 1.1)
    most = high.clip(upper_bound=1)
    stated = Check(
        "block_coefficient",
        ~pl.col("block_coefficient").is_between(low, high),
        Message(
            "unusual_block",
            "A block coefficient of {given} is unusual: {ships} have about {low} to {high}.",
            given=amount("block_coefficient", decimals=3),
            ships=_SHIPS,
            low=amount(low, decimals=2),
            high=amount(most, decimals=2),
        ),
    )
    implied = Check(
        "draught_m",
        ~_IMPLIED_CB.is_between(low / 1.1, most),
        Message(
            "unusual_implied_block",
            "The weights and dimensions give a block coefficient of {implied}. "
            "This is unusual: {ships} have about {low} to {high}. "
            "Check that the weights are for this draught.",
            implied=amount(_IMPLIED_CB, decimals=2),
            ships=_SHIPS,
            low=amount(low, decimals=2),
            high=amount(most, decimals=2),
        ),
    )
    return [weight, stated, implied]


@cache
def _unlike_any_ship() -> list[Check]:
    """A field against the size of its ship: these find a wrong unit, or a misread thousands mark."""
    # The field, what it is divided by, and the tolerance beyond the bundled fleet's range of that ratio.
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
    checks = []
    for name, size, tolerance in ratios:
        ratio, field = pl.col(name) / size, FIELDS[name]
        least, most = _fleet().select(least=ratio.min() / tolerance, most=ratio.max() * tolerance).row(0)
        message = Message(
            "unusual_for_size",
            "{quantity} of {amount} is unusual for a ship of these dimensions. "
            "Check the figure and its unit.",
            quantity=field.term,
            amount=amount(pl.col(name).round_sig_figs(6), field.unit),
        )
        checks.append(Check(name, ~ratio.is_between(least, most), message))
    return checks
