"""Files that are no ship lists, each just inside the limits: python -m benchmarks.junk KIND FILE"""

import io
import json
import random
import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from string import ascii_lowercase

import polars as pl

from warehouse.reading.cell_text import column_letter

HEADER = ["name", "type", "loa_m", "lpp_m", "beam_m", "depth_m", "draught_m", "deadweight_t", "lightship_t"]
Rows = Iterable[list[str]]


def words(rows: int, columns: int, letters: int = 8, words_in_cell: int = 1) -> Iterator[list[str]]:
    chance = random.Random(rows)
    known = ["".join(chance.choices(ascii_lowercase, k=letters)) for _ in range(min(rows * columns, 300_000))]
    if words_in_cell > 1:
        known = [" ".join(chance.choices(known, k=words_in_cell)) for _ in range(10_000)]
    return (chance.choices(known, k=columns) for _ in range(rows))


def headed(rows: Rows) -> Iterator[list[str]]:
    yield HEADER
    yield from rows


def figures(rows: int) -> Iterator[list[str]]:
    """Rows that look like ships, with figures that cannot be read."""
    return ([f"S{i}", "tug", *(f"{i},{j}00 q" for j in range(7))] for i in range(rows))


def as_csv(rows: Rows) -> bytes:
    return "\n".join(map(";".join, rows)).encode()


def as_json(rows: Rows) -> bytes:
    return json.dumps(list(rows)).encode()


def as_parquet(rows: Rows) -> bytes:
    file = io.BytesIO()
    pl.DataFrame(list(rows), orient="row").write_parquet(file)
    return file.getvalue()


def as_xlsx(*sheets: Rows) -> bytes:
    """Written as XML, because a library takes minutes for ten million cells."""
    import xlsxwriter

    empty, file = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(empty) as book:
        for _ in sheets:
            book.add_worksheet()
    letters = [column_letter(index) for index in range(1000)]
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, True, 1) as new:
        parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in enumerate(sheets, 1)}
        for name in old.namelist():
            lines = (
                f'<row r="{number}">{"".join(map(_xlsx_cell, letters, [number] * len(row), row))}</row>'
                for number, row in enumerate(parts.get(name, ()), 1)
            )
            xml = old.read(name).decode()
            new.writestr(name, xml.replace("<sheetData/>", f"<sheetData>{''.join(lines)}</sheetData>"))
    return file.getvalue()


def _xlsx_cell(letter: str, row: int, text: str) -> str:
    kind = "" if text.isdigit() else ' t="str"'
    return f'<c r="{letter}{row}"{kind}><v>{text}</v></c>'


KINDS: dict[str, Callable[[], bytes]] = {
    "long CSV": lambda: as_csv(words(249_000, 40)),
    "wide CSV": lambda: as_csv(words(9_900, 1_000)),
    "square CSV": lambda: as_csv(words(1_000, 1_000)),
    "CSV of long texts": lambda: as_csv(words(100, 30, words_in_cell=3_500)),
    "CSV of sentences": lambda: as_csv(words(1_000, 500, words_in_cell=20)),
    "CSV of headers": lambda: as_csv(HEADER for _ in range(249_000)),
    "CSV, words under a header": lambda: as_csv(headed(words(249_000, 9))),
    "CSV, bad figures under a header": lambda: as_csv(headed(figures(249_000))),
    "CSV with stray quotes": lambda: as_csv([*words(249_000, 39), ['"a"b']]),
    "Markdown": lambda: b"|a|b|\n|-|-|\n" + (b"|*a*" * 39 + b"|\n") * 249_000,
    "JSON": lambda: as_json(words(99_000, 40)),
    "Parquet": lambda: as_parquet(words(9_900, 1_000)),
    "long xlsx": lambda: as_xlsx(["1"] * 40 for _ in range(249_000)),
    "xlsx of 200 sheets": lambda: as_xlsx(*(words(100 + i, 100) for i in range(200))),
}

if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(KINDS[sys.argv[1]]())
