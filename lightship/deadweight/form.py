"""Published approximations of a hull's hydrostatics at its design draught, from its main dimensions."""

from typing import NamedTuple


class Approximation(NamedTuple):
    gives: str
    equation: str
    source: str
    evidence: str  # how the source is known


_PROGRAMS, _ONE_PROGRAM = "As implemented in several open programs", "As implemented in one open program"
_BARRASS = "Barrass and Derrett, Ship Stability"

WATERPLANE = Approximation("Waterplane coefficient", "(1 + 2 Cb) / 3", "Schneekluth and Bertram", _PROGRAMS)
WIDE_WATERPLANE = Approximation(
    "Waterplane coefficient", "0.55 + 0.45 Cb", "Kristensen and Lützen (2012)", _ONE_PROGRAM
)
KB = Approximation("KB", "T (5/6 − Cb / (3 Cwp))", f"Morrish, in {_BARRASS}", "The book's text")
BM = Approximation("BM", "(0.096 + 0.89 Cwp²) B² / (12 T Cb)", "Normand", "One set of teaching notes")
BML = Approximation(
    "Longitudinal BM", "(0.35 Cwp² − 0.405 Cwp + 0.146) L² / (T Cb)", "No author is named", _ONE_PROGRAM
)
MOMENT_TO_TRIM = Approximation("Moment to trim 1 cm", "Δ BML / (100 L)", _BARRASS, "The book's text")
LCB_BY_SPEED = Approximation("LCB, % of L forward of amidships", "9.7 − 45 Fn", "Parsons", _PROGRAMS)
LCB_BY_FULLNESS = Approximation(
    "LCB, % of L forward of amidships", "−13.5 + 19.4 Cp", "No author is named", _PROGRAMS
)
MIDSHIP = Approximation(
    "Midship coefficient", "1.006 − 0.0056 Cb^−3.56", "Kerlen, in Schneekluth and Bertram", _PROGRAMS
)
OTHER_DRAUGHTS = Approximation(
    "Other draughts", "Δ / Δ₀ = (T / T₀)^(Cwp / Cb)", "Lightship's own", "Derived, with Cb / Cwp constant"
)


def waterplane_schneekluth(block: float) -> float:
    return (1 + 2 * block) / 3


def waterplane_kristensen(block: float) -> float:
    return 0.55 + 0.45 * block


def midship_kerlen(block: float) -> float:
    return float(1.006 - 0.0056 * block**-3.56)


def kb_morrish_m(draught_m: float, block: float, waterplane: float) -> float:
    return draught_m * (5 / 6 - block / (3 * waterplane))


def bm_normand_m(beam_m: float, draught_m: float, block: float, waterplane: float) -> float:
    return (0.096 + 0.89 * waterplane**2) / 12 * beam_m**2 / (draught_m * block)


def bm_longitudinal_m(lpp_m: float, draught_m: float, block: float, waterplane: float) -> float:
    return (0.35 * waterplane**2 - 0.405 * waterplane + 0.146) * lpp_m**2 / (draught_m * block)


def moment_to_trim_tm_cm(displacement_t: float, bml_m: float, lpp_m: float) -> float:
    """The longitudinal GM is taken as equal to the longitudinal BM."""
    return displacement_t * bml_m / (100 * lpp_m)


def lcb_parsons_pct(froude_number: float) -> float:
    return 9.7 - 45 * froude_number


def lcb_prismatic_pct(prismatic: float) -> float:
    return -13.5 + 19.4 * prismatic
