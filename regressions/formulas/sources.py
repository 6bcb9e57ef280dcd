"""Where the formulas were read. The books were not available, so each is cited through a report."""

TUNA = "3,700 m³ tuna seiner"
BULK_40K = "40,000 dwt bulk carrier"
BULK_100K = "100,000 dwt bulk carrier"
AHTS_250T = "250 t AHTS"
SUEZMAX = "148,000 dwt Suezmax"

JUNCO = "Junco, Cálculo del desplazamiento"
ALVARINO = "Alvariño, Azpíroz and Meizoso, El proyecto básico del buque mercante"
GARCIA_GARCES = "García Garcés"


def quoted(author: str, *reports: str) -> str:
    """A citation of the author, where the reports name one, and of the reports that were read."""
    names = f"{', '.join(reports[:-1])} and {reports[-1]}" if reports[1:] else reports[0]
    read = f"the {names} design report{'s' if reports[1:] else ''} (Universidade da Coruña, Cuaderno 2)"
    return f"{author}, as quoted in {read}" if author else f"As quoted in {read}"


def second_hand(author: str) -> str:
    return f"{author}; not in the design reports, and not checked against the original"
