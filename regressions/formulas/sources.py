"""Where the formulas were read. The books were not available, so each is cited through a design report.

The mistakes of those reports are listed in seeds/designs/FORMULA_ERRATA.md.
"""

TUNA = "3,700 m³ tuna seiner"
BULK_40K = "40,000 dwt bulk carrier"
BULK_100K = "100,000 dwt bulk carrier"
AHTS_250T = "250 t AHTS"
SUEZMAX = "148,000 dwt Suezmax"

JUNCO = "Junco, Cálculo del desplazamiento"
ALVARINO = "Alvariño, Azpíroz and Meizoso, El proyecto básico del buque mercante"
GARCIA_GARCES = "García Garcés"


def quoted(author: str, *ships: str) -> str:
    """A citation of the author, if one is named, through the design reports of these ships."""
    *others, last = (f"a {ship}" for ship in ships)
    reports = f"reports of {', '.join(others)} and {last}" if others else f"report of {last}"
    read = f"quoted in the student design {reports} (Universidade da Coruña, Cuaderno 2)"
    return f"{author} (original not consulted), as {read}" if author else f"As {read}"


def second_hand(author: str) -> str:
    """For a formula that none of the design reports has."""
    return f"{author}; cited second-hand, and not checked against the original"
