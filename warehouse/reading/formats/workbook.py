"""xlsx, xls and ods.

calamine lays a sheet out in memory from its first cell to its last, and ends the whole process when that
fails, as it does for one stray cell in the far corner or a damaged file. So it runs in a process of its own,
with limits on memory and time: see workbook_process.
"""

import io
import marshal
import subprocess
import sys
import threading
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message
from warehouse.reading import limits
from warehouse.reading.advice import choose_sheet
from warehouse.reading.grid import Grid, NumberedRow, grid_of

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DAMAGED = Message(
    "damaged_workbook",
    "The workbook cannot be opened: it is damaged, has a password, or is not a workbook. "
    "Open it in a spreadsheet and save it again as xlsx.",
)


def read_workbook(content: bytes, sheet: str | None) -> list[Grid]:
    if content.startswith(b"PK"):
        _check_archive(content)
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py"))]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        assert process.stdin and process.stdout
        timer = threading.Timer(limits.MOST_WORKBOOK_SECONDS, process.kill)
        timer.start()
        try:
            return _exchange(process.stdin, process.stdout, content, sheet)
        except (EOFError, OSError):
            raise InputError(
                Message(
                    "workbook_too_large",
                    "The workbook is damaged, or over the limit of {most:,} cells. "
                    "They are counted from the first used cell of a sheet to its last. "
                    "Delete any cells far from the table, or copy the table to a new workbook.",
                    most=limits.MOST_CELLS,
                )
            ) from None
        finally:
            timer.cancel()
            process.kill()
            with suppress(OSError):
                process.stdin.close()


def _check_archive(content: bytes) -> None:
    limits.check(content.count(b"PK\x01\x02"), 100 * limits.MOST_SHEETS, "parts in a workbook")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_unpacked(sum(part.file_size for part in archive.infolist()))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(_DAMAGED) from None


def _exchange(
    to_process: IO[bytes], from_process: IO[bytes], content: bytes, sheet: str | None
) -> list[Grid]:
    def send(message: Any) -> None:
        marshal.dump(message, to_process)
        to_process.flush()

    def receive() -> Any:
        size = int.from_bytes(from_process.read(8), "little")
        message = marshal.loads(from_process.read(size))
        if message is None:
            raise InputError(_DAMAGED)
        return message

    def rows() -> Iterator[NumberedRow]:
        while batch := receive():
            yield from batch

    send((limits.MOST_WORKBOOK_MEMORY_BYTES, limits.MOST_CELLS, content))
    hidden_by_name: dict[str, bool] = receive()
    limits.check(len(hidden_by_name), limits.MOST_SHEETS, "sheets")
    grids: list[Grid] = []
    for name in hidden_by_name if sheet is None else [_named(sheet, list(hidden_by_name))]:
        send(name)
        grids.append(replace(grid_of(rows()), sheet=name, hidden=hidden_by_name[name], widths=None))
        limits.check(sum(grid.cells.height * grid.cells.width for grid in grids), limits.MOST_CELLS, "cells")
        limits.check_unpacked(sum(int(grid.cells.estimated_size()) for grid in grids))
    return grids


def _named(sheet: str, names: list[str]) -> str:
    """A sheet by its name, in any case, or else by its number."""
    known = {str(number): name for number, name in enumerate(names, 1)}
    known |= {name.strip().lower(): name for name in names}
    if sheet.strip().lower() not in known:
        choose = choose_sheet(names)
        hint = spelling_hint(sheet, names)
        fix = hint.replace(fix=choose) if hint else choose
        raise InputError(Message("no_sheet", 'There is no sheet "{sheet}".', sheet=sheet, fix=fix))
    return known[sheet.strip().lower()]
