"""Helpers: quantities of the hull that other formulas take."""

from regressions.formulas.arithmetic import Num, sqrt
from regressions.formulas.declaration import formula
from regressions.formulas.sources import AHTS_250T, BULK_40K, BULK_100K, JUNCO, SUEZMAX, TUNA, quoted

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


@formula("froude_number", source="By definition")
def froude_number(lpp_m: Num, speed_kn: Num) -> Num:
    """Froude number.

    The speed is in knots, and u is that speed in m/s.
    """
    u = speed_kn * 1852 / 3600
    return u / sqrt(GRAVITY_M_S2 * lpp_m)
