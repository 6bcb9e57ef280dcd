"""Where the formulas were read: in a book, in open programs, or as a design report quotes them.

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
PARSONS = "Parsons, Parametric Design"
WATSON_BOOK = "Watson, Practical Ship Design (1998)"
SCHNEEKLUTH_BOOK = (
    "Schneekluth and Bertram, Ship Design for Efficiency and Economy (1998), read in an unsigned "
    "reproduction of one section"
)


def quoted(author: str, *ships: str) -> str:
    """A citation of the author, if one is named, through the design reports of these ships."""
    *others, last = (f"a {ship}" for ship in ships)
    reports = f"reports of {', '.join(others)} and {last}" if others else f"report of {last}"
    read = f"quoted in the student design {reports} (Universidade da Coruña, Cuaderno 2)"
    return f"{author} (original not consulted), as {read}" if author else f"As {read}"


def implemented(author: str) -> str:
    """The author is the one whom the programs name."""
    return f"{author} (original not consulted), as implemented in two or more unrelated open programs"


SEN_YANG = implemented("Sen and Yang (1998), after Parsons and Scott (2004)")
SEN_YANG_SIZES = {"deadweight_t": (3000, 500_000)}
SEN_YANG_HULLS = {**SEN_YANG_SIZES, "length_beam_ratio": (6, None), "length_depth_ratio": (None, 15)}
