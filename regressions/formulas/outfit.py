"""Outfit: the whole group, and its items."""

from regressions.formulas.arithmetic import Num, clip, interp, maximum
from regressions.formulas.declaration import OUTFIT, OUTFIT_ITEM, ForType, formula
from regressions.formulas.sources import (
    AHTS_250T,
    BULK_40K,
    BULK_100K,
    JUNCO,
    SCHNEEKLUTH_BOOK,
    SEN_YANG,
    SEN_YANG_HULLS,
    SUEZMAX,
    TUNA,
    quoted,
)
from warehouse.ship_types import BULK_CARRIER, CONTAINER, CRUISE, FERRY, GENERAL_CARGO, REEFER, TANKER

_ALL_FIVE = quoted(JUNCO, TUNA, BULK_40K, BULK_100K, AHTS_250T, SUEZMAX)

OUTFIT_KE = {
    GENERAL_CARGO: ForType({"ke_short": 0.425, "ke_long": 0.425}, "Cargo ship: middle of 0.40 to 0.45"),
    CONTAINER: ForType({"ke_short": 0.36, "ke_long": 0.36}, "Container ship: middle of 0.34 to 0.38"),
    BULK_CARRIER: ForType(
        {"ke_short": 0.235, "ke_long": 0.175, "short_m": 140, "long_m": 250},
        "Gearless bulk carrier, also used for geared ones: middle of 0.22 to 0.25 at 140 m, "
        "and of 0.17 to 0.18 at 250 m",
    ),
    TANKER: ForType({"ke_short": 0.28, "ke_long": 0.17}, "Tanker: 0.28 at 150 m, and 0.17 above 300 m"),
}

MOORING_NUMBERS = (721, 1119, 2994, 4500)
MOORING_WEIGHTS_T = (50, 178, 236, 350)


@formula(OUTFIT, ship_types=[BULK_CARRIER], source=quoted("", BULK_40K))
def outfit_bulk(lpp_m: Num, beam_m: Num, *, k: float = 0.39, k_length: float = 0.001) -> Num:
    """All outfit and accommodation of a bulk carrier."""
    return (k - k_length * lpp_m) * lpp_m * beam_m


@formula(
    OUTFIT,
    by_type=OUTFIT_KE,
    shorthands={"ke": ("ke_short", "ke_long")},
    fixed=("short_m", "long_m"),
    source=SCHNEEKLUTH_BOOK,
    evidence="text",
)
def outfit_area(
    lpp_m: Num, beam_m: Num, *, ke_short: float, ke_long: float, short_m: float = 150, long_m: float = 300
) -> Num:
    """All outfit and accommodation, by deck area.

    Ke is interpolated between the two published lengths, and is constant outside them.
    """
    Ke = interp(lpp_m, (short_m, long_m), (ke_short, ke_long))
    return Ke * lpp_m * beam_m


@formula(OUTFIT, ship_types=[BULK_CARRIER], valid=SEN_YANG_HULLS, source=SEN_YANG, evidence="programs")
def outfit_sen_yang(
    lpp_m: Num, beam_m: Num, depth_m: Num, block_coefficient: Num, *,
    k: float = 1, a: float = 0.8, b: float = 0.6, c: float = 0.3, fullness: float = 0.1,
) -> Num:  # fmt: skip
    """All outfit and accommodation of a bulk carrier, by Sen and Yang."""
    return k * lpp_m**a * beam_m**b * depth_m**c * block_coefficient**fullness


@formula(OUTFIT, ship_types=[FERRY, CRUISE], source=SCHNEEKLUTH_BOOK, evidence="text")
def outfit_passenger_volume(built_volume_m3: Num, *, k: float = 0.0375) -> Num:
    """All outfit and accommodation of a passenger ship, by volume.

    K is the middle of 0.036 to 0.039 t/m³. That it is for passenger ships is inferred from the context.
    """
    return k * built_volume_m3


@formula(
    OUTFIT,
    ship_types=[REEFER],
    valid={"lpp_m": (90, 165)},
    source=f"Carreyette (1978), in {SCHNEEKLUTH_BOOK}",
    evidence="text",
)
def outfit_reefer(
    lpp_m: Num, insulated_volume_m3: Num, *, k: float = 0.055, k_volume: float = 1.63, a: float = 2 / 3
) -> Num:
    """All outfit and accommodation of a reefer, by Carreyette.

    It is based on ships of the 1960s. The plus sign is garbled in the text that was read.
    """
    return k * lpp_m**2 + k_volume * insulated_volume_m3**a


@formula(OUTFIT_ITEM, source=_ALL_FIVE)
def paint(steel_t: Num, *, f_small: float = 0.008, f_large: float = 0.006) -> Num:
    """Paint."""
    f = interp(steel_t, (2000, 12_000), (f_small, f_large))
    return f * steel_t


@formula(OUTFIT_ITEM, source=_ALL_FIVE)
def cathodic_hull(
    wetted_surface_m2: Num, anode_factor: Num = 1, protection_years: Num = 2, *, k: float = 0.0004
) -> Num:
    """Cathodic protection of the hull."""
    return k * wetted_surface_m2 * anode_factor * protection_years


@formula(OUTFIT_ITEM, source=quoted(JUNCO, SUEZMAX))
def cathodic_ballast_tanks(
    ballast_volume_m3: Num, anode_factor: Num = 1, protection_years: Num = 1, *, k: float = 0.001
) -> Num:
    """Cathodic protection of the ballast tanks.

    Their surface is taken as 1.2 m² for each m³.
    """
    return k * 1.2 * ballast_volume_m3 * anode_factor * protection_years


@formula(OUTFIT_ITEM, source=quoted(JUNCO, TUNA, BULK_40K, BULK_100K, SUEZMAX))
def steering_gear(
    rudder_area_m2: Num, trial_speed_kn: Num, *, k: float = 0.0224, a: float = 2 / 3, offset: float = 2
) -> Num:
    """Steering gear, with the rudder."""
    return k * rudder_area_m2 * trial_speed_kn**a + offset


@formula(
    OUTFIT_ITEM,
    valid={"equipment_number": (MOORING_NUMBERS[0], MOORING_NUMBERS[-1])},
    source=quoted("Four readings of Junco's chart", TUNA, AHTS_250T, BULK_40K, SUEZMAX),
    caution="This is a rough value, interpolated between only four points of a chart. "
    "Give the weight if you know it.",
)
def mooring(equipment_number: Num, *, k: float = 1) -> Num:
    """Anchoring and mooring equipment, roughly.

    Outside the four points, the weight is proportional to the equipment number.
    """
    N = clip(equipment_number, MOORING_NUMBERS[0], MOORING_NUMBERS[-1])
    Wc = interp(N, MOORING_NUMBERS, MOORING_WEIGHTS_T)
    return k * Wc * equipment_number / N


@formula(OUTFIT_ITEM, source=quoted(JUNCO, BULK_40K, BULK_100K, SUEZMAX))
def navigation(*, k: float = 2) -> Num:
    """Navigation equipment."""
    return k


@formula(OUTFIT_ITEM, source=_ALL_FIVE)
def lifesaving(
    persons: Num, enclosed_boats: Num = 0, *, offset: float = 9.5, k: float = 0.1, k_boats: float = 3.5
) -> Num:
    """Life-saving equipment."""
    return offset + k * (maximum(persons, 35) - 35) + k_boats * enclosed_boats


@formula(OUTFIT_ITEM, source=quoted(JUNCO, BULK_40K, BULK_100K, AHTS_250T))
def fire_fighting(engine_room_volume_m3: Num, *, k: float = 0.0025, offset: float = 1) -> Num:
    """Fire-fighting equipment."""
    return k * engine_room_volume_m3 + offset


@formula(OUTFIT_ITEM, ship_types=[TANKER], source=quoted(JUNCO, SUEZMAX))
def deck_foam(lpp_m: Num, beam_m: Num, *, k: float = 4, offset: float = 1400) -> Num:
    """Deck foam system over the cargo tanks."""
    return (k * lpp_m * beam_m + offset) / 1000


@formula(OUTFIT_ITEM, ship_types=[TANKER], source=quoted(JUNCO, SUEZMAX))
def cargo_pumps(deadweight_t: Num, *, k: float = 0.7, a: float = 0.5) -> Num:
    """Cargo pumps."""
    return k * deadweight_t**a


@formula(
    OUTFIT_ITEM,
    source=quoted(JUNCO, BULK_40K, AHTS_250T, SUEZMAX),
    judged="Lightship uses a corrected version, which divides by the pedestal diameter. "
    "The sources disagree: some multiply by it.",
)
def crane_pedestal(
    crane_load_t: Num, crane_outreach_m: Num, pedestal_diameter_m: Num, *, k: float = 8
) -> Num:
    """Pedestal of one crane."""
    return k * crane_load_t * crane_outreach_m / (1000 * pedestal_diameter_m)


@formula(OUTFIT_ITEM, source=quoted("", BULK_40K))
def hatch_cover(hatch_length_m: Num, hatch_breadth_m: Num, *, k: float = 0.595, offset: float = 120) -> Num:
    """Cover of one weather-deck cargo hatch."""
    return hatch_length_m * hatch_breadth_m * (k * hatch_breadth_m**2 + offset) / 1000


@formula(OUTFIT_ITEM, source=quoted("", BULK_40K, BULK_100K))
def hatch_coamings(hatch_volume_m3: Num, *, k: float = 0.09) -> Num:
    """Hatch coamings."""
    return k * hatch_volume_m3


@formula(OUTFIT_ITEM, source=quoted("", BULK_40K))
def hold_access_hatches(holds: Num, *, k: float = 0.15) -> Num:
    """Access hatches to the holds."""
    return k * (2 * holds + 5)


@formula(OUTFIT_ITEM, ship_types=[TANKER], source=quoted(JUNCO, SUEZMAX))
def tank_hatches(tanks: Num, *, k: float = 0.417) -> Num:
    """Tank hatches."""
    return k * tanks


@formula(OUTFIT_ITEM, source=quoted(JUNCO, BULK_40K, AHTS_250T, SUEZMAX))
def steel_doors(
    accommodation_decks: Num, winch_houses: Num = 0, *, k: float = 0.56, k_house: float = 0.28
) -> Num:
    """Steel doors."""
    return k * (accommodation_decks + 1) + k_house * winch_houses


@formula(OUTFIT_ITEM, source=quoted(JUNCO, BULK_40K, SUEZMAX))
def windows(crew: Num, *, k: float = 0.12) -> Num:
    """Windows and side scuttles."""
    return k * crew


@formula(OUTFIT_ITEM, source=quoted(JUNCO, BULK_40K, BULK_100K, SUEZMAX))
def outside_stairs(accommodation_decks: Num, *, k: float = 0.8, offset: float = 0.6) -> Num:
    """Outside stairs."""
    return k * accommodation_decks + offset


@formula(OUTFIT_ITEM, source=quoted(JUNCO, BULK_40K, AHTS_250T, SUEZMAX))
def guard_rails(
    accommodation_decks: Num, rail_length_m: Num = 0, *, k: float = 0.245, k_deck: float = 0.03
) -> Num:
    """Guard rails of the accommodation and the deck."""
    return k * (accommodation_decks + 2) + k_deck * rail_length_m


@formula(OUTFIT_ITEM, source=quoted("", BULK_40K, BULK_100K))
def bulwark(
    lpp_m: Num, bulwark_length_m: Num, *, offset: float = 6, k: float = 1.125, k_square: float = 0.0021875
) -> Num:
    """Bulwark."""
    return (offset + k * lpp_m - k_square * lpp_m**2) * bulwark_length_m / 1000


@formula(OUTFIT_ITEM, source=quoted("", BULK_40K))
def container_supports(cargo_length_m: Num, support_height_m: Num, *, k: float = 0.18) -> Num:
    """Container supports on deck."""
    return k * support_height_m * 2 * cargo_length_m / 6.096


@formula(OUTFIT_ITEM, source=quoted("", BULK_40K))
def container_lashings(containers_feu: Num, *, k: float = 0.04) -> Num:
    """Container lashings."""
    return k * containers_feu


@formula(OUTFIT_ITEM, source=quoted(JUNCO, TUNA, BULK_40K, BULK_100K, AHTS_250T))
def hull_piping(lpp_m: Num, beam_m: Num, *, k: float = 0.0047, a: float = 1.5) -> Num:
    """Hull piping and pumps."""
    return k * lpp_m**a * beam_m


@formula(OUTFIT_ITEM, source=quoted(JUNCO, TUNA, BULK_40K, SUEZMAX))
def funnel(lpp_m: Num, beam_m: Num, *, k: float = 0.0034) -> Num:
    """Funnel."""
    return k * lpp_m * beam_m


@formula(OUTFIT_ITEM, source=quoted(JUNCO, TUNA, BULK_40K, BULK_100K))
def air_conditioning(accommodation_area_m2: Num, *, k: float = 0.02) -> Num:
    """Air conditioning and ventilation."""
    return k * accommodation_area_m2


@formula(
    OUTFIT_ITEM,
    valid={"lpp_m": (60, None)},
    source=_ALL_FIVE,
    judged="Lightship uses a corrected version, in which only the power is divided by 1000. "
    "Each kilometre of cable then weighs one tonne.",
)
def electrical(
    lpp_m: Num, power_kw: Num, *, offset: float = 1.82, k: float = 0.268, k_square: float = 0.000597
) -> Num:
    """Electrical installation.

    Lc is the length of cable, in km.
    """
    Lc = offset + k * lpp_m + k_square * lpp_m**2
    return Lc + power_kw / 1000
