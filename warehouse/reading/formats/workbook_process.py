"""The process that opens a workbook. It runs as a script, and does not import polars, to start quickly.

It is sent limits on memory and cells with the file's bytes, and answers with the sheets. Then, for each
sheet name that it is sent, it answers with batches of rows and an empty batch. An answer of None means
that the file is damaged. No answer means that it is too large.
"""

import io
import marshal
import re
import runpy
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

# By path, because importing it through its package would import polars.
cell_text = runpy.run_path(str(Path(__file__).parents[1] / "cell_text.py"))["cell_text"]

Cells = dict[int, dict[int, str]]  # by row and column, from 0
_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d{1,7})"')
_ERROR = re.compile(rb' t="e"[^>]*>(?:<[^>]*>[^<#]*)*?(#[^<]{1,20})<')
_UNCALCULATED = re.compile(rb"</f>\s*(?:<v ?/>|<v></v>)?\s*</c>")


def main() -> None:
    memory_bytes, cells_left, content = marshal.load(sys.stdin.buffer)
    with suppress(ImportError, ValueError, OSError):  # not every system limits memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = (sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
    _send({sheet.name: sheet.visible != SheetVisibleEnum.Visible for sheet in sheets})
    while True:
        name = marshal.load(sys.stdin.buffer)
        failed = _failed_formulas(content, name)
        sheet = book.get_sheet_by_name(name)
        cells_left -= sheet.height * sheet.width
        if cells_left < 0:
            return
        _send_rows(_rows(sheet, failed))
        del sheet  # before the next is laid out


def _send_rows(rows: Iterator[tuple[int, list[str]]]) -> None:
    batch, size = [], 0
    for number, cells in rows:
        batch.append((number, cells))
        size += len(cells) + sum(map(len, cells))
        if size > 500_000:
            _send(batch)
            batch, size = [], 0
    if batch:
        _send(batch)
    _send([])


def _send(message: Any) -> None:
    packed = marshal.dumps(message)
    sys.stdout.buffer.write(len(packed).to_bytes(8, "little") + packed)
    sys.stdout.buffer.flush()


def _rows(sheet: Any, failed: Cells) -> Iterator[tuple[int, list[str]]]:
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]
    # A cell that is merged downward stands for each of its rows.
    merged: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        if bottom > top:
            merged.setdefault(top, []).append((column, bottom))
    carried: dict[int, tuple[int, str]] = {}
    for row, values in enumerate(sheet.iter_rows()):
        if values.count("") == len(values) and row not in failed:
            continue
        cells = margin + list(map(cell_text, values))
        carried = {column: until for column, until in carried.items() if until[0] >= row}
        filling = {column: text for column, (_, text) in carried.items()} | failed.get(row, {})
        for column, text in filling.items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cells[column] or text
        carried |= {at: (end, cells[at]) for at, end in merged.get(row, ()) if at < len(cells)}
        yield row + 1, cells


def _failed_formulas(content: bytes, sheet: str) -> Cells:
    """The cells of an xlsx sheet whose formula failed or has no result. calamine gives them as empty."""
    try:
        xml = _sheet_xml(content, sheet)
    except (zipfile.BadZipFile, KeyError, ElementTree.ParseError):  # xls, ods or xlsb
        return {}
    cells: Cells = {}
    for found in (*_UNCALCULATED.finditer(xml), *_ERROR.finditer(xml)):
        start = xml.rfind(b"<c ", 0, found.start() + 1)
        cell = _CELL.match(xml, max(start, 0))
        if cell and b't="str"' not in xml[start : found.start()]:  # a formula may rightly give empty text
            column = sum((letter - 64) * 26**i for i, letter in enumerate(reversed(cell[1]))) - 1
            text = found[1].decode(errors="replace") if found.re is _ERROR else "#UNCALCULATED!"
            cells.setdefault(int(cell[2]) - 1, {})[column] = text
    return cells


def _sheet_xml(content: bytes, sheet: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        ids = {s.get("name"): value for s in sheets for key, value in s.items() if key.endswith("}id")}
        target = {link.get("Id"): link.get("Target", "") for link in links}[ids[sheet]]
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


if __name__ == "__main__":
    try:
        main()
    except BaseException as error:  # a Rust panic is not an Exception
        if not isinstance(error, MemoryError) and "limit exceeded" not in str(error):
            _send(None)
