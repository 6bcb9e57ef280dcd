"""Machinery: the whole plant, and its items. Power is in kW; a formula in hp converts it."""

from regressions.formulas.arithmetic import KW_PER_HP, Num, when_below
from regressions.formulas.declaration import MACHINERY, MACHINERY_ITEM, ForType, formula
from regressions.formulas.sources import (
    AHTS_250T,
    ALVARINO,
    BULK_40K,
    BULK_100K,
    JUNCO,
    PARSONS,
    SEN_YANG,
    SEN_YANG_SIZES,
    SUEZMAX,
    TUNA,
    WATSON_BOOK,
    implemented,
    quoted,
)
from warehouse.ship_types import BULK_CARRIER, TANKER, TUNA_SEINER

SLOW_SPEED_BELOW_RPM = 300

_REMAINDER_SOURCE = quoted(ALVARINO, BULK_100K, TUNA, SUEZMAX)
REMAINDER_KM = {
    BULK_CARRIER: ForType({"km": 0.56}, "Bulk carrier"),
    TANKER: ForType({"km": 0.59}, "Tanker"),
    TUNA_SEINER: ForType({"km": 0.59}, "Tuna seiner"),
}


@formula(
    MACHINERY_ITEM,
    source=WATSON_BOOK,
    evidence="text",
    caution="The result can be far too heavy: for the engine of a Suezmax tanker it is 2.3 times the "
    "catalogue weight. It is better to use a catalogue weight, or Watson's weight per kW.",
)
def main_engine_watson(power_kw: Num, engine_rpm: Num, *, k: float = 12, a: float = 0.84) -> Num:
    """Main engine by its torque, by Watson.

    The speed is that of the engine, not of the propeller.
    """
    return k * (power_kw / engine_rpm) ** a


@formula(MACHINERY_ITEM, source=f"{WATSON_BOOK}, page 110", evidence="text")
def main_engine_specific(
    power_kw: Num, engine_rpm: Num, *, slow: float = 0.037, medium: float = 0.013
) -> Num:
    """Main engine by weight per kW, by Watson.

    One rate is for slow-speed engines and one for medium-speed engines. The limit of 300 rpm between them is
    Lightship's choice, not Watson's. His ranges, in t/kW, are 0.035 to 0.045 and 0.010 to 0.020. For a
    high-speed engine, give 0.003 to 0.004 as the medium rate; for a gas turbine, 0.001.
    """
    q = when_below(engine_rpm, SLOW_SPEED_BELOW_RPM, slow, medium)
    return q * power_kw


@formula(MACHINERY_ITEM, by_type=REMAINDER_KM, source=_REMAINDER_SOURCE)
def machinery_remainder(power_kw: Num, *, km: float, a: float = 0.7) -> Num:
    """Propulsion machinery other than the main engine.

    Km is for power in hp. Give the power in kW: the formula converts it.
    """
    hp = power_kw / KW_PER_HP
    return km * hp**a


@formula(
    MACHINERY,
    parts=[main_engine_specific, machinery_remainder],
    source=f"Main engine: {WATSON_BOOK}, page 110. Remainder: {_REMAINDER_SOURCE}",
)
def machinery_diesel(
    power_kw: Num, engine_rpm: Num, *, slow: float, medium: float, km: float, a: float
) -> Num:
    """Whole diesel plant: main engine and remainder.

    It is the main engine by weight per kW, plus the other propulsion machinery.
    """
    return (
        main_engine_specific(power_kw, engine_rpm, slow=slow, medium=medium)
        + machinery_remainder(power_kw, km=km, a=a)
    )  # fmt: skip


@formula(MACHINERY, source=f"{implemented(PARSONS)}. {quoted('', AHTS_250T)}", evidence="programs")
def machinery_diesel_electric(power_kw: Num, *, k: float = 0.72, a: float = 0.78) -> Num:
    """Whole diesel-electric plant.

    The power is that of all main generator engines.
    """
    return k * power_kw**a


@formula(MACHINERY, ship_types=[BULK_CARRIER], valid=SEN_YANG_SIZES, source=SEN_YANG, evidence="programs")
def machinery_sen_yang(power_kw: Num, *, k: float = 0.17, a: float = 0.9) -> Num:
    """Whole plant of a bulk carrier, by Sen and Yang.

    They estimate the power by an Admiralty formula. Lightship uses the installed power.
    """
    return k * power_kw**a


@formula(MACHINERY_ITEM, source=quoted(JUNCO, BULK_40K, BULK_100K, AHTS_250T))
def engine_room_other(
    lpp_m: Num, engine_room_volume_m3: Num, shaft_length_m: Num = 0, shaft_factor: Num = 1, *,
    k: float = 0.0295, k_shaft: float = 0.0164, offset: float = 5,
) -> Num:  # fmt: skip
    """Other weights in the engine room, with the shafting outside it."""
    return k * engine_room_volume_m3 + shaft_factor * shaft_length_m * (k_shaft * lpp_m + offset)


@formula(MACHINERY_ITEM, source=quoted("", TUNA))
def generator_sets(catalogue_weight_t: Num, *, k: float = 1.25) -> Num:
    """Generator sets, with an allowance for the auxiliary services."""
    return k * catalogue_weight_t


@formula(MACHINERY_ITEM, source=quoted(JUNCO, TUNA, BULK_40K, BULK_100K, SUEZMAX))
def propeller(
    propeller_diameter_m: Num, controllable_pitch: Num = 0, *,
    k: float = 0.08, k_controllable: float = 0.12, a: float = 3,
) -> Num:  # fmt: skip
    """Propeller, of fixed or controllable pitch."""
    return (k * (1 - controllable_pitch) + k_controllable * controllable_pitch) * propeller_diameter_m**a


@formula(MACHINERY_ITEM, source=quoted("", SUEZMAX))
def shafting(
    power_kw: Num, engine_rpm: Num, shaft_length_m: Num, *, k: float = 0.081, a: float = 2 / 3
) -> Num:
    """Shafting.

    It is published for a directly coupled engine. With a gearbox, give the speed of the shaft.
    """
    return k * shaft_length_m * (power_kw / engine_rpm) ** a


@formula(MACHINERY_ITEM, source=quoted(JUNCO, TUNA))
def shaft_generator(rating_kva: Num, *, k: float = 4.485, k_square: float = 0.000455) -> Num:
    """Shaft generator."""
    return (k * rating_kva + k_square * rating_kva**2) / 1000


@formula(MACHINERY_ITEM, source=quoted(JUNCO, BULK_100K))
def emergency_generator(rating_kva: Num, *, k: float = 7.45, offset: float = 765) -> Num:
    """Emergency generator."""
    return (k * (rating_kva - 30) + offset) / 1000


@formula(
    MACHINERY_ITEM,
    valid={"engine_rpm": (None, 100)},
    source=quoted("", BULK_100K),
    judged="Lightship uses a corrected version, with M² in the first term of a. "
    "With √M, the factor a would be negative.",
)
def engine_seating(
    power_kw: Num, *, k_square: float = 0.00381, k: float = 0.164, offset: float = 3.26, b: float = 0.5
) -> Num:
    """Seating of the main engine.

    The coefficient b is published only for engines below 100 rpm.
    """
    M = power_kw / 1000
    a = k_square * M**2 - k * M + offset
    return (a + b) * M


@formula(
    MACHINERY_ITEM,
    source=quoted("", BULK_100K),
    judged="Lightship uses a corrected version, with an exponent on the second term. "
    "Without it, the spares would weigh more than the engine.",
)
def spares(power_kw: Num, *, k: float = 0.0109, k_power: float = 0.07525, a: float = 0.7) -> Num:
    """Machinery spares."""
    return k * power_kw + k_power * power_kw**a


@formula(MACHINERY_ITEM, source=quoted(JUNCO, TUNA, BULK_40K, BULK_100K, SUEZMAX))
def engine_room_gratings(beam_m: Num, engine_room_length_m: Num, *, k: float = 0.047) -> Num:
    """Engine-room gratings and ladders."""
    return k * engine_room_length_m * beam_m * 0.6


@formula(MACHINERY_ITEM, valid={"power_kw": (736, None)}, source=quoted(JUNCO, TUNA, SUEZMAX))
def engine_room_tanks(power_kw: Num, *, k: float = 0.0009, offset: float = 1.2) -> Num:
    """Loose tanks in the engine room."""
    return offset + k * power_kw


@formula(MACHINERY_ITEM, source=quoted(JUNCO, BULK_100K, SUEZMAX))
def engine_room_piping(power_kw: Num, *, k: float = 0.00981) -> Num:
    """Engine-room piping and pumps."""
    return k * power_kw


@formula(MACHINERY_ITEM, source=quoted(JUNCO, TUNA, SUEZMAX))
def engine_room_fire(
    lpp_m: Num,
    beam_m: Num,
    power_kw: Num,
    *,
    k: float = 0.125,
    k_power: float = 0.0046,
    k_area: float = 0.0088,
) -> Num:
    """Engine-room fire-fighting installation."""
    return k * (k_power * power_kw + k_area * lpp_m * beam_m)


@formula(MACHINERY_ITEM, source=quoted("", BULK_100K))
def sewage_plant(capacity_t_day: Num, *, k: float = 1.1519) -> Num:
    """Sewage plant."""
    return k * capacity_t_day


@formula(MACHINERY_ITEM, source=quoted("", BULK_100K))
def fresh_water_generator(
    capacity_t_day: Num, *, k: float = 1.45, k_capacity: float = 44.85, offset: float = 600.6
) -> Num:
    """Fresh-water generator."""
    return k * (k_capacity * capacity_t_day + offset) / 1000


@formula(MACHINERY_ITEM, source=quoted(JUNCO, BULK_100K))
def incinerator(capacity_t_day: Num, *, offset: float = 1857, k: float = 638.9, k_square: float = 33) -> Num:
    """Incinerator."""
    return (offset + k * capacity_t_day - k_square * capacity_t_day**2) / 1000
