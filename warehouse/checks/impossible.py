"""Values that no ship can have. The limits are wide: an unusual ship must pass, and get a warning at most."""

from collections.abc import Iterator

import polars as pl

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
    bounded,
    metres,
)
from warehouse.fields import FIELDS, Field
from warehouse.messages import Amount, Message

# The largest and smallest box that the known dimensions allow.
_MOST_BEAM = pl.coalesce(BEAM, LENGTH / 2)
_MOST_BOX_M3 = LENGTH * _MOST_BEAM * pl.coalesce(pl.max_horizontal(TOP_DEPTH, DRAUGHT), _MOST_BEAM)
_LEAST_BEAM = pl.coalesce(BEAM, LENGTH / 10)
_LEAST_BOX_M3 = LENGTH * _LEAST_BEAM * pl.coalesce(bounded("depth_m"), DRAUGHT, _LEAST_BEAM / 4)
# Lists often pair the design draught with the scantling deadweight, so the draught gets a tolerance.
_MOST_AFLOAT_T = SEA_WATER_T_M3 * pl.min_horizontal(_MOST_BOX_M3, 1.3 * LENGTH * _MOST_BEAM * DRAUGHT)

_ONE_DECK = (FAMILY == "full") | pl.col("ship_type").is_in(["gas_carrier", "container"])
_SHOWN_LENGTH = metres(LENGTH, 4)
_KILOGRAMS = Message(
    "perhaps_kilograms",
    "Perhaps it is in kilograms. Give it in tonnes, or use --unit for a table.",
    on_page="Perhaps it is in kilograms. Give it in tonnes, or for a table choose its unit in the reading "
    "options.",
)
_FROM_MIDSHIP = Message(
    "perhaps_from_midship",
    "If it is measured from midship, add half of Lpp. In a table, you can instead map the column with "
    "--column to lcg_forward_of_midship or lcg_aft_of_midship.",
    on_page="If it is measured from midship, add half of Lpp. For a table, you can instead say so in the "
    "reading options.",
)


def impossibilities() -> Iterator[Check]:
    yield from _too_heavy()  # before the bounds, whose message for the same cell is less helpful
    yield Check(
        "lightship_lcg_m",
        (pl.col("lightship_lcg_m") < 0) | (pl.col("lightship_lcg_m") < 0.15 * LENGTH),
        Message(
            "lcg_too_far_aft",
            "An LCG of {lcg} is impossible: it must be measured forward of the aft perpendicular.",
            lcg=metres("lightship_lcg_m"),
            fix=_FROM_MIDSHIP,
        ),
    )
    yield from (bounds_check(field) for field in FIELDS.values() if field.bounds)
    yield from _dimensions()
    yield from _weights()
    yield from _centres()


def bounds_check(field: Field) -> Check:
    assert field.bounds

    def typed(value: float) -> Amount | float:
        """A year and an IMO number are written without a thousands mark."""
        return value if field.kind == "integer" and not field.unit else Amount(value, field.unit)

    low, high = field.bounds
    message = Message(
        "out_of_bounds",
        "{quantity} of {amount} is impossible: it must be from {low} to {high}. "
        "Check the figure and its unit, or leave it empty if it is unknown.",
        quantity=field.term,
        amount=RowValue(pl.col(field.name), typed),
        low=typed(low),
        high=typed(high),
    )
    return Check(field.name, ~pl.col(field.name).is_between(low, high), message)


def _too_heavy() -> Iterator[Check]:
    for name in ("lightship_t", "deadweight_t", "displacement_t"):
        weight = pl.col(name)
        message = Message(
            "cannot_float",
            "{quantity} of {weight} is more than any hull of this size can float (at most {most}).",
            quantity=FIELDS[name].term,
            weight=amount(weight, "t", 0),
            most=amount(_MOST_AFLOAT_T, "t", 0),
            fix=Message("check_weight", "Check the weight, the dimensions and their units."),
        )
        in_kilograms = (weight / 1000).is_between(_MOST_AFLOAT_T / 100, _MOST_AFLOAT_T)
        yield Check(name, (weight > _MOST_AFLOAT_T) & in_kilograms, message.replace(fix=_KILOGRAMS))
        yield Check(name, weight > _MOST_AFLOAT_T, message)


def _dimensions() -> Iterator[Check]:
    lpp, loa, depth, upper = map(bounded, ("lpp_m", "loa_m", "depth_m", "upper_depth_m"))
    yield Check(
        "lpp_m",
        ~(lpp / loa).is_between(0.5, 1.03),
        Message(
            "lpp_against_loa",
            "An Lpp of {lpp} is impossible with a length overall of {loa}. "
            "Check whether they are swapped, or in different units.",
            lpp=metres(lpp),
            loa=metres(loa),
        ),
    )
    yield Check(
        "beam_m",
        ~(LENGTH / BEAM).is_between(1, 20),
        Message(
            "beam_against_length",
            "A beam of {beam} is impossible with a length of {length}. Check both, and their units.",
            beam=metres(BEAM),
            length=_SHOWN_LENGTH,
        ),
    )
    yield Check(
        "depth_m",
        ~(BEAM / depth).is_between(0.5, 15) | (depth > 0.6 * LENGTH),
        Message(
            "depth_against_hull",
            "A depth of {depth} is impossible with this length and beam. Check all three, and their units.",
            depth=metres(depth),
        ),
    )
    yield Check(
        "upper_depth_m",
        upper < depth,
        Message(
            "decks_swapped",
            "The upper deck, at {upper}, is below the main deck, at {depth}. Check whether they are swapped.",
            upper=metres(upper),
            depth=metres(depth),
        ),
    )
    # A ship with two decks may float with its main deck under water.
    most_over_depth = pl.when(upper.is_not_null()).then(1.02).when(_ONE_DECK).then(1.1).otherwise(1.4)
    yield Check(
        "draught_m",
        most_over_depth * TOP_DEPTH < DRAUGHT,
        Message(
            "draught_far_above_deck",
            "A draught of {draught} is far more than the depth of {depth}. Check whether they are swapped. "
            "If the ship has two decks, also give the depth to the upper deck.",
            draught=metres(DRAUGHT),
            depth=metres(TOP_DEPTH),
        ),
    )
    yield Check(
        "draught_m",
        DRAUGHT > 1.5 * BEAM,
        Message(
            "draught_against_beam",
            "A draught of {draught} is impossible with a beam of {beam}. Check both.",
            draught=metres(DRAUGHT),
            beam=metres(BEAM),
        ),
    )


def _weights() -> Iterator[Check]:
    for name in ("deadweight_t", "lightship_t"):
        yield Check(
            name,
            bounded(name) >= bounded("displacement_t"),
            Message(
                "exceeds_displacement",
                "{quantity} of {weight} must be less than the displacement, {whole}. Check both.",
                quantity=FIELDS[name].term,
                weight=amount(name, "t"),
                whole=amount("displacement_t", "t"),
            ),
        )
    for name in ("steel_t", "outfit_t", "machinery_t"):
        yield Check(
            name,
            bounded(name) > bounded("lightship_t"),
            Message(
                "exceeds_lightship",
                "{quantity} of {weight} is more than the whole lightship, {whole}. Check both.",
                quantity=FIELDS[name].term,
                weight=amount(name, "t"),
                whole=amount("lightship_t", "t"),
            ),
        )
    for name, least_t_m3 in (("lightship_t", 0.01), ("displacement_t", 0.01), ("deadweight_t", 0.001)):
        yield Check(
            name,
            bounded(name) < least_t_m3 * _LEAST_BOX_M3,
            Message(
                "far_too_light",
                "{quantity} of {weight} is far too small for a ship {length} long. "
                "Check its unit, and whether a thousands mark was read as a decimal mark.",
                quantity=FIELDS[name].term,
                weight=amount(name, "t"),
                length=_SHOWN_LENGTH,
            ),
        )


def _centres() -> Iterator[Check]:
    # On a ship with many decks, the depth may be measured to a low deck.
    most_over_depth = (
        pl.when(_ONE_DECK).then(1.5).when(FAMILY.is_in(["decked", "other"])).then(3).otherwise(2)
    )
    yield Check(
        "lightship_kg_m",
        ~(bounded("lightship_kg_m") / TOP_DEPTH).is_between(0.1, most_over_depth),
        Message(
            "kg_against_depth",
            "A KG of {kg} is impossible with a depth of {depth}. "
            "It must be measured above the baseline. Check its unit.",
            kg=metres("lightship_kg_m"),
            depth=metres(TOP_DEPTH),
        ),
    )
    yield Check(
        "lightship_lcg_m",
        bounded("lightship_lcg_m") > LENGTH,
        Message(
            "lcg_outside_ship",
            "An LCG of {lcg} is outside a ship {length} long. "
            "It must be measured forward of the aft perpendicular. Check its unit.",
            lcg=metres("lightship_lcg_m"),
            length=_SHOWN_LENGTH,
        ),
    )
