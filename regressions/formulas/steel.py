"""Steel weight from the ship's own dimensions."""

from regressions.formulas.arithmetic import Num, exp, log10
from regressions.formulas.declaration import STEEL, ForType, formula
from regressions.formulas.sources import (
    AHTS_250T,
    ALVARINO,
    BULK_40K,
    BULK_100K,
    GARCIA_GARCES,
    JUNCO,
    SEN_YANG,
    SEN_YANG_HULLS,
    SUEZMAX,
    TUNA,
    WATSON_BOOK,
    quoted,
)
from warehouse import ship_types as types

_WATSON = (
    f"{quoted('Watson and Gilfillan', TUNA, BULK_100K, AHTS_250T, SUEZMAX)}. Checked against {WATSON_BOOK}, "
    "equation 4.2 and table 4.1"
)


def _watson(
    row: str, k: tuple[float, float], numeral: tuple[float, float], book: str, factor: float = 1
) -> ForType:
    """K as the design reports quote it. `book` is what Watson's own table has."""
    figure = f"{k[0]:.3f}" if k[0] == k[1] else f"middle of {k[0]:.3f} to {k[1]:.3f}"
    middle = round(factor * (k[0] + k[1]) / 2, 6)
    return ForType({"k": middle}, f"{row}: {figure}. Watson's table: {book}", {"watson_numeral_m2": numeral})


def _with_erections(row: str, k: float, numeral: tuple[float, float]) -> ForType:
    needs = ("superstructure_side_m2", "deckhouse_side_m2")
    return ForType({"k": k}, f"{row}. S and H must be given", {"watson_numeral_m2": numeral}, needs)


_REEFER = (0.032, 0.035), (4000, 6000), "0.034 ± 0.002"
_SUPPLY = (0.040, 0.050), (800, 1300), "0.045 ± 0.005"
WATSON_K = {
    types.TANKER: _watson(
        "Tanker, plus 15 % for a double hull", (0.029, 0.035), (1500, 40_000), "0.032 ± 0.003", 1.15
    ),
    types.CHEMICAL_TANKER: _watson("Chemical tanker", (0.036, 0.037), (1900, 2500), "0.036 ± 0.001"),
    types.BULK_CARRIER: _watson("Bulk carrier", (0.029, 0.032), (3000, 15_000), "0.031 ± 0.002"),
    types.CONTAINER: _watson("Container ship", (0.033, 0.040), (6000, 13_000), "0.036 ± 0.003"),
    types.GENERAL_CARGO: _watson("General cargo", (0.029, 0.037), (2000, 7000), "not confirmed"),
    types.REEFER: _watson("Reefer", *_REEFER),
    types.RORO: _watson("Ro-ro", (0.038, 0.038), (4300, 8800), "only ro-ro ferries"),
    types.TUG: _watson("Tug", (0.044, 0.044), (350, 450), "0.044 ± 0.002"),
    types.PSV: _watson("Offshore supply", *_SUPPLY),
    types.AHTS: _watson("The value for offshore supply vessels", *_SUPPLY),
    types.TUNA_SEINER: _watson("The value for reefers", *_REEFER),
    types.FERRY: _with_erections("Ro-ro ferry, in Watson's table: 0.031 ± 0.006", 0.031, (2000, 5000)),
    types.CRUISE: _with_erections("Passenger ship, in Watson's table: 0.038 ± 0.001", 0.038, (5000, 15_000)),
}


@formula("watson_numeral_m2", source=_WATSON, evidence="text")
def watson_numeral(
    lpp_m: Num, beam_m: Num, depth_m: Num, draught_m: Num,
    superstructure_side_m2: Num = 0, deckhouse_side_m2: Num = 0,
) -> Num:  # fmt: skip
    """Watson's numeral E, the former equipment numeral of Lloyd's Register."""
    return (
        lpp_m * (beam_m + draught_m)
        + 0.85 * lpp_m * (depth_m - draught_m)
        + 0.85 * superstructure_side_m2
        + 0.75 * deckhouse_side_m2
    )


@formula(STEEL, by_type=WATSON_K, source=_WATSON, evidence="text")
def steel_watson(
    lpp_m: Num, beam_m: Num, depth_m: Num, draught_m: Num, block_coefficient: Num,
    superstructure_side_m2: Num = 0, deckhouse_side_m2: Num = 0, *,
    k: float, a: float = 1.36, fullness: float = 0.5,
) -> Num:  # fmt: skip
    """Steel by Watson and Gilfillan.

    For other ships, give K yourself: single-hull tanker 0.029 to 0.035; open-hatch bulk carrier
    0.033 to 0.040 (E from 6,000 to 13,000); coaster 0.027 to 0.032 (E from 1,000 to 2,000); research ship
    0.043 to 0.047 (E up to 1,500); frigate or corvette 0.023. K is for the net weight in mild steel, and
    Watson calls his data dated and probably heavy. Without S and H, the result is about half the lightship of
    a ferry or a cruise ship. The book prints 0.05 for the factor of fullness; every program that was read
    has 0.5.
    """
    E = watson_numeral(lpp_m, beam_m, depth_m, draught_m, superstructure_side_m2, deckhouse_side_m2)
    Cb80 = block_coefficient + (1 - block_coefficient) * (0.8 * depth_m - draught_m) / (3 * draught_m)
    return k * E**a * (1 + fullness * (Cb80 - 0.7))


@formula(STEEL, ship_types=[types.TANKER], source=quoted("Harvald and Juncher Jensen", SUEZMAX))
def steel_harvald_jensen(
    lpp_m: Num, beam_m: Num, depth_m: Num, displacement_t: Num, superstructure_volume_m3: Num, *,
    cso: float = 0.0752, k: float = 0.064, a: float = 0.5, b: float = 0.1, c: float = 2.25,
) -> Num:  # fmt: skip
    """Steel by Harvald and Jensen.

    Cso is that of tankers. The last exponent may be 2.45 in the original, which gives 1 % less.
    """
    u = log10(displacement_t / 100)
    Cs = cso + k * exp(-a * u - b * u**c)
    return Cs * (lpp_m * beam_m * depth_m + superstructure_volume_m3)


@formula(STEEL, ship_types=[types.AHTS], source=quoted(JUNCO, AHTS_250T))
def steel_volume_coefficient(
    lpp_m: Num, beam_m: Num, depth_m: Num, superstructure_volume_m3: Num, *, cs: float = 0.118
) -> Num:
    """Steel by a coefficient on the enclosed volume.

    Cs was read from a chart, for an AHTS of 8,744 t displacement.
    """
    return cs * (lpp_m * beam_m * depth_m + superstructure_volume_m3)


@formula(
    STEEL,
    ship_types=[types.TANKER],
    valid={"deadweight_t": (45_000, 300_000)},
    source=quoted(ALVARINO, SUEZMAX),
)
def steel_double_hull_tanker(
    lpp_m: Num, beam_m: Num, depth_m: Num, *,
    k: float = 0.0658, a: float = 1.7, b: float = 0.102, c: float = 0.886,
) -> Num:  # fmt: skip
    """Steel of a double-hull tanker, with superstructures.

    The beam has very little effect on the result.
    """
    return k * lpp_m**a * beam_m**b * depth_m**c


@formula(STEEL, ship_types=[types.BULK_CARRIER], source=quoted(GARCIA_GARCES, BULK_40K))
def steel_garcia_garces_bulk(
    lpp_m: Num, beam_m: Num, depth_m: Num, *, k: float = 0.02432, a: float = 1.5, b: float = 1, c: float = 0.5
) -> Num:
    """Steel of a bulk carrier, by García Garcés."""
    return k * lpp_m**a * beam_m**b * depth_m**c


@formula(STEEL, ship_types=[types.REEFER, types.TUNA_SEINER], source=quoted(GARCIA_GARCES, TUNA))
def steel_garcia_garces_reefer(
    lpp_m: Num, beam_m: Num, upper_depth_m: Num, *,
    k: float = 0.0304, a: float = 1.5, b: float = 1, c: float = 0.5,
) -> Num:  # fmt: skip
    """Steel of a reefer, by García Garcés.

    It is also used for tuna seiners, whose hulls are similar.
    """
    return k * lpp_m**a * beam_m**b * upper_depth_m**c


@formula(STEEL, ship_types=[types.GENERAL_CARGO, types.AHTS], source=quoted(GARCIA_GARCES, AHTS_250T))
def steel_garcia_garces_cargo(
    lpp_m: Num, beam_m: Num, depth_m: Num, *, k: float = 0.02934, a: float = 1.5, b: float = 1, c: float = 0.5
) -> Num:
    """Steel of a cargo ship, by García Garcés.

    Its source names no ship type; Lightship uses it for general cargo ships. For an AHTS, the source finds
    the result far too low.
    """
    return k * lpp_m**a * beam_m**b * depth_m**c


@formula(STEEL, ship_types=[types.BULK_CARRIER], source=quoted("Murray", BULK_40K, BULK_100K))
def steel_murray(
    lpp_m: Num, beam_m: Num, depth_m: Num, draught_m: Num, block_coefficient: Num, *,
    k: float = 0.03276596, a: float = 1.65, fullness: float = 0.5, offset: float = 0.4,
) -> Num:  # fmt: skip
    """Steel of a bulk carrier, by Murray."""
    return k * lpp_m**a * (beam_m + depth_m + draught_m / 2) * (fullness * block_coefficient + offset)


@formula(STEEL, source=quoted("Osorio", TUNA))
def steel_osorio(
    lpp_m: Num, beam_m: Num, upper_depth_m: Num, block_coefficient: Num, *,
    k: float = 0.0542, a: float = 1.376, b: float = 0.7449, fullness: float = 0.0017,
) -> Num:  # fmt: skip
    """Steel by Osorio.

    For cargo ships it gives 25 to 36 % more than Watson's method.
    """
    return 1000 * (lpp_m / 10) ** a * (beam_m * upper_depth_m / 100) ** b * (k - fullness * block_coefficient)


@formula(STEEL, ship_types=[types.AHTS], source=quoted(JUNCO, AHTS_250T))
def steel_junco_offshore(lpp_m: Num, beam_m: Num, depth_m: Num, *, k: float = 0.14, a: float = 1) -> Num:
    """Steel of an offshore vessel, by Junco."""
    return k * (lpp_m * beam_m * depth_m) ** a


@formula(STEEL, ship_types=[types.BULK_CARRIER], valid=SEN_YANG_HULLS, source=SEN_YANG, evidence="programs")
def steel_sen_yang(
    lpp_m: Num, beam_m: Num, depth_m: Num, block_coefficient: Num, *,
    k: float = 0.034, a: float = 1.7, b: float = 0.7, c: float = 0.4, fullness: float = 0.5,
) -> Num:  # fmt: skip
    """Steel of a bulk carrier, by Sen and Yang.

    Some copies have 0.6 as the exponent of the beam, which puts the lightship 30 % too low.
    """
    return k * lpp_m**a * beam_m**b * depth_m**c * block_coefficient**fullness


@formula(STEEL, source=f"{WATSON_BOOK}, pages 92 to 94", evidence="text")
def steel_midship_watson(
    lpp_m: Num, depth_m: Num, draught_m: Num, block_coefficient: Num, midship_steel_t_m: Num, *,
    fullness: float = 0.715, offset: float = 0.305,
) -> Num:  # fmt: skip
    """Hull steel from the midship section, by Watson.

    It leaves out the superstructures and deckhouses.
    """
    Cb80 = block_coefficient + (1 - block_coefficient) * (0.8 * depth_m - draught_m) / (3 * draught_m)
    return (fullness * Cb80 + offset) * lpp_m * midship_steel_t_m
