"""How large a file may be. All are far above real use, and keep reading within 1 GB of memory."""

from warehouse.errors import InputError
from warehouse.messages import Message

MB = 1_000_000
MOST_FILE_BYTES = 100 * MB
MOST_UNPACKED_BYTES = 300 * MB  # of a workbook or a Parquet file
MOST_ROWS = 250_000  # that are not empty
MOST_COLUMNS = 1_000
MOST_CELLS = 10_000_000  # rows times columns, over all sheets
MOST_JSON_VALUES = 4_000_000
MOST_SHEETS = 200
MOST_CELL_CHARACTERS = 32_767  # as in a spreadsheet
MOST_CHARACTERS = 100_000_000
MOST_FAULTY_CELLS = 250_000
MOST_WORKBOOK_MEMORY_BYTES = 750 * MB
MOST_WORKBOOK_SECONDS = 120


def check(count: int, most: int, what: str) -> None:
    """`what` is a label, such as "rows"."""
    if count > most:
        raise InputError(
            Message(
                "over_limit",
                "The file is over the limit of {most:,} {what}. "
                "Split it, or save only the table of ships in a new file.",
                most=most,
                what=what,
            )
        )


def check_unpacked(size_bytes: int) -> None:
    check(size_bytes // MB, MOST_UNPACKED_BYTES // MB, "MB when unpacked")
