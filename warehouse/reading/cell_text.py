"""How a value that a file stores with a type is written as the text of a cell."""

from collections.abc import Iterable
from datetime import datetime, time

# Ends a stored fraction, and a stored number with the unit that its format shows, such as "600 ft".
TYPED = "\0"  # no text holds this character
BETWEEN_CELLS = f"{TYPED}\1"  # joins the cells of a row, which is quicker to send as one text
UNCALCULATED = "#UNCALCULATED!"
NOT_FOUND = "#N/A from a formula"  # a typed "#N/A" only says that a value is unknown
FAILED_FORMULA = rf"^(?:#¡?[A-Z][A-Z/0_]+!|#¿?[A-Z]+\?|#GETTING_DATA|Err:[0-9]{{3}}|{NOT_FOUND})$"


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.replace(TYPED, "")
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return f"{value!r}{TYPED}" if value == value else ""  # NaN is how pandas writes an empty cell
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, list):
        return ";".join(str(part) for part in value if part is not None).replace(TYPED, "")
    return "" if value is None else str(value)


def row_texts(values: Iterable[object]) -> list[str]:
    """`cell_text` of each value, with the usual cases first."""
    return [
        value
        if type(value) is str and TYPED not in value
        else (str(int(value)) if value.is_integer() else f"{value!r}{TYPED}")
        if type(value) is float and 0 < value < 1e15
        else cell_text(value)
        for value in values
    ]


def column_letter(index: int) -> str:
    """0 is A, and 26 is AA."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)
