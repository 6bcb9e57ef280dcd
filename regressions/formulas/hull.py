"""Helpers: quantities of the hull that other formulas take."""

from regressions.formulas.arithmetic import Num, maximum, sqrt
from regressions.formulas.declaration import formula
from regressions.formulas.sources import (
    AHTS_250T,
    BULK_40K,
    BULK_100K,
    JUNCO,
    PARSONS,
    SUEZMAX,
    TUNA,
    implemented,
    quoted,
)

GRAVITY_M_S2 = 9.81


@formula("displacement_t", source=quoted("", TUNA))
def displacement(
    lpp_m: Num, beam_m: Num, draught_m: Num, block_coefficient: Num, *, density: float = 1.025
) -> Num:
    """Displacement from the hull form, in sea water."""
    return density * block_coefficient * lpp_m * beam_m * draught_m


@formula(
    "wetted_surface_m2",
    source=quoted("Mumford", BULK_40K, SUEZMAX),
    judged="Lightship uses a corrected version, which includes the beam. "
    "Without it, the surface is about half as large.",
)
def wetted_surface(lpp_m: Num, beam_m: Num, draught_m: Num, block_coefficient: Num, *, k: float = 1.7) -> Num:
    """Wetted surface, by Mumford."""
    return lpp_m * (k * draught_m + block_coefficient * beam_m)


@formula("superstructure_volume_m3", source=quoted("", AHTS_250T, SUEZMAX))
def superstructure_volume(
    lpp_m: Num, beam_m: Num, *, k: float = 0.8, k_length: float = 1.45, offset: float = 11
) -> Num:
    """Volume of superstructures and deckhouses."""
    return k * beam_m * (k_length * lpp_m - offset)


@formula("rudder_area_m2", source=quoted(JUNCO, BULK_100K, SUEZMAX))
def rudder_area(lpp_m: Num, beam_m: Num, draught_m: Num, *, offset: float = 1.1, k: float = 25) -> Num:
    """Rudder area."""
    return lpp_m * draught_m * (offset + k * beam_m**2 / lpp_m**2) / 100


@formula("trial_speed_kn", source=quoted(JUNCO, BULK_40K, BULK_100K))
def trial_speed(speed_kn: Num, *, k: float = 1.06) -> Num:
    """Trial speed at full load."""
    return k * speed_kn


@formula("equipment_number", source=quoted("Class rules", BULK_40K, BULK_100K, AHTS_250T))
def equipment_number(displacement_t: Num, beam_m: Num, exposed_height_m: Num, profile_area_m2: Num) -> Num:
    """Equipment number."""
    return displacement_t ** (2 / 3) + 2 * beam_m * exposed_height_m + profile_area_m2 / 10


@formula("froude_number", source="By definition", evidence="")
def froude_number(lpp_m: Num, speed_kn: Num) -> Num:
    """Froude number.

    The speed is in knots, and u is that speed in m/s.
    """
    u = speed_kn * 1852 / 3600
    return u / sqrt(GRAVITY_M_S2 * lpp_m)


@formula("length_beam_ratio", source="By definition", evidence="")
def length_beam_ratio(lpp_m: Num, beam_m: Num) -> Num:
    """Ratio of length to beam."""
    return lpp_m / beam_m


@formula("length_depth_ratio", source="By definition", evidence="")
def length_depth_ratio(lpp_m: Num, depth_m: Num) -> Num:
    """Ratio of length to depth."""
    return lpp_m / depth_m


@formula("buoyancy_centre_m", source=implemented(PARSONS), evidence="programs")
def lcb_froude(lpp_m: Num, speed_kn: Num, *, offset: float = 9.7, k: float = 45) -> Num:
    """Centre of buoyancy at the design draught, by the Froude number."""
    Fn = froude_number(lpp_m, speed_kn)
    return lpp_m * (0.5 + (offset - k * Fn) / 100)


@formula("double_bottom_height_m", source=implemented(PARSONS), evidence="programs")
def double_bottom_height(lpp_m: Num, beam_m: Num, draught_m: Num) -> Num:
    """Height of the double bottom.

    It is the greater of two former minima of the United States. It does not show that a design meets a rule.
    """
    return maximum((32 * beam_m + 190 * sqrt(draught_m)) / 1000, (45.7 + 0.417 * lpp_m) / 100)
