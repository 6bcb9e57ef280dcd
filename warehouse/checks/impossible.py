"""Values that no ship can have. The limits are wide: an odd ship must pass, and get a warning at most."""

from collections.abc import Iterator

import polars as pl

from warehouse.checks.rule import BEAM, DRAUGHT, FAMILY, LENGTH, SEA_WATER_T_M3, TOP_DEPTH, Check, sound
from warehouse.fields import FIELDS, Field

# The largest and smallest box that the known dimensions allow.
_MOST_BEAM = pl.coalesce(BEAM, LENGTH / 2)
_MOST_BOX_M3 = LENGTH * _MOST_BEAM * pl.coalesce(pl.max_horizontal(TOP_DEPTH, DRAUGHT), _MOST_BEAM)
_LEAST_BEAM = pl.coalesce(BEAM, LENGTH / 10)
_LEAST_BOX_M3 = LENGTH * _LEAST_BEAM * pl.coalesce(sound("depth_m"), DRAUGHT, _LEAST_BEAM / 4)
# Lists often pair the design draught with the scantling deadweight, so the draught is given some room.
_MOST_AFLOAT_T = SEA_WATER_T_M3 * pl.min_horizontal(_MOST_BOX_M3, 1.3 * LENGTH * _MOST_BEAM * DRAUGHT)

_ONE_DECK = (FAMILY == "full") | pl.col("ship_type").is_in(["gas_carrier", "container"])
_THOUSANDS = "Check its unit, and whether a thousands mark was taken for a decimal mark."


def impossibilities() -> Iterator[Check]:
    yield from _too_heavy()  # before the bounds, which would say less of the same cell
    yield Check(
        "lightship_lcg_m",
        (pl.col("lightship_lcg_m") < 0) | (pl.col("lightship_lcg_m") < 0.15 * LENGTH),
        "An LCG of {lightship_lcg_m:g} m is impossible: it is measured forward of the aft perpendicular. "
        "For a figure from midship, add half of Lpp, or in a table map the column with --column to "
        "lcg_forward_of_midship or lcg_aft_of_midship.",
    )
    yield from (bounds_rule(field) for field in FIELDS.values() if field.bounds)
    yield from _dimensions()
    yield from _weights()
    yield from _centres()


def bounds_rule(field: Field) -> Check:
    assert field.bounds
    low, high = field.bounds
    unit = f" {field.unit}" if field.unit else ""
    style = ".10g" if field.kind == "integer" else ",.10g"
    return Check(
        field.name,
        ~pl.col(field.name).is_between(low, high),
        f"{field.label} of {{{field.name}:{style}}}{unit} is impossible: it must be from {low:{style}} "
        f"to {high:{style}}{unit}. Check it and its unit, or leave it empty if it is unknown.",
    )


def _too_heavy() -> Iterator[Check]:
    for name in ("lightship_t", "deadweight_t", "displacement_t"):
        weight = pl.col(name)
        hint = (
            pl.when((weight / 1000).is_between(_MOST_AFLOAT_T / 100, _MOST_AFLOAT_T))
            .then(pl.lit("Perhaps it is in kilograms: give it in tonnes, or in a table use --unit."))
            .otherwise(pl.lit("Check the weight, the dimensions and their units."))
        )
        yield Check(
            name,
            weight > _MOST_AFLOAT_T,
            f"{FIELDS[name].label} of {{{name}:,.0f}} t is more than any hull of that size could float "
            "(at most {most:,.0f} t). {hint}",
            {"most": _MOST_AFLOAT_T, "hint": hint},
        )


def _dimensions() -> Iterator[Check]:
    lpp, loa, depth, upper = map(sound, ("lpp_m", "loa_m", "depth_m", "upper_depth_m"))
    yield Check(
        "lpp_m",
        ~(lpp / loa).is_between(0.5, 1.03),
        "An Lpp of {lpp_m:g} m is impossible with a length overall of {loa_m:g} m. "
        "Check whether they are swapped, or in different units.",
    )
    yield Check(
        "beam_m",
        ~(LENGTH / BEAM).is_between(1, 20),
        "A beam of {beam_m:g} m is impossible on a ship {length:.4g} m long. Check both, and their units.",
    )
    yield Check(
        "depth_m",
        ~(BEAM / depth).is_between(0.5, 15) | (depth > 0.6 * LENGTH),
        "A depth of {depth_m:g} m is impossible with this length and beam. Check all three, and their units.",
    )
    yield Check(
        "upper_depth_m",
        upper < depth,
        "The upper deck, at {upper_depth_m:g} m, is below the main deck, at {depth_m:g} m. "
        "Check whether they are swapped.",
    )
    # A ship with two decks may float with its main deck under water.
    most_over_depth = pl.when(upper.is_not_null()).then(1.02).when(_ONE_DECK).then(1.1).otherwise(1.4)
    yield Check(
        "draught_m",
        most_over_depth * TOP_DEPTH < DRAUGHT,
        "A draught of {draught_m:g} m is far above the deck, at a depth of {top_depth:g} m. "
        "Check whether they are swapped; for a ship with two decks, give the depth to the upper deck too.",
    )
    yield Check(
        "draught_m",
        DRAUGHT > 1.5 * BEAM,
        "A draught of {draught_m:g} m is impossible with a beam of {beam_m:g} m. Check both.",
    )


def _weights() -> Iterator[Check]:
    for name in ("deadweight_t", "lightship_t"):
        yield Check(
            name,
            sound(name) >= sound("displacement_t"),
            f"{FIELDS[name].label} of {{{name}:,.10g}} t is not less than the displacement, "
            "{displacement_t:,.10g} t, of which it is a part. Check both.",
        )
    for name in ("steel_t", "outfit_t", "machinery_t"):
        yield Check(
            name,
            sound(name) > sound("lightship_t"),
            f"{FIELDS[name].label} of {{{name}:,.10g}} t is more than the whole lightship, "
            "{lightship_t:,.10g} t. Check both.",
        )
    for name, least_t_m3 in (("lightship_t", 0.01), ("displacement_t", 0.01), ("deadweight_t", 0.001)):
        yield Check(
            name,
            sound(name) < least_t_m3 * _LEAST_BOX_M3,
            f"{FIELDS[name].label} of {{{name}:,.10g}} t is far too little for a ship {{length:.4g}} m long. "
            + _THOUSANDS,
        )


def _centres() -> Iterator[Check]:
    # The depth of a ship with many decks may be to a low one.
    most_over_depth = (
        pl.when(_ONE_DECK).then(1.5).when(FAMILY.is_in(["decked", "other"])).then(3).otherwise(2)
    )
    yield Check(
        "lightship_kg_m",
        ~(sound("lightship_kg_m") / TOP_DEPTH).is_between(0.1, most_over_depth),
        "A KG of {lightship_kg_m:g} m is impossible with a depth of {top_depth:g} m. "
        "It is measured above the baseline; check its unit.",
    )
    yield Check(
        "lightship_lcg_m",
        sound("lightship_lcg_m") > LENGTH,
        "An LCG of {lightship_lcg_m:g} m is outside a ship {length:.4g} m long. "
        "It is measured forward of the aft perpendicular; check its unit.",
    )
