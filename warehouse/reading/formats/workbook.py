"""xlsx, xlsm, xlsb, xls and ods.

A damaged or enormous workbook may take all memory, or end the whole process. So it is opened in a process of
its own, with limits on memory and time: see workbook_process.
"""

import io
import marshal
import subprocess
import sys
import threading
import time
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
from warehouse.reading.cell_text import BETWEEN_CELLS, column_letter
from warehouse.reading.formats.workbook_strays import grid_without_strays, stray_warning
from warehouse.reading.grid import Grid, NumberedRow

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
        done = threading.Event()
        try:
            # On Windows, a virtual environment's python.exe only starts the process that does the work.
            worker = _received(process.stdout)
            threading.Thread(target=_watch, args=(process, worker, done), daemon=True).start()
            return _exchange(process.stdin, process.stdout, content, sheet)
        except (EOFError, OSError):
            raise InputError(
                Message(
                    "workbook_too_large",
                    "The workbook is damaged, or too large: it has over {most:,} cells, or needs over "
                    "{memory:,} MB of memory. Copy the table to a new workbook, or save it as CSV.",
                    most=limits.MOST_CELLS,
                    memory=limits.MOST_WORKBOOK_MEMORY_BYTES // limits.MB,
                )
            ) from None
        finally:
            done.set()
            process.kill()
            with suppress(OSError):
                process.stdin.close()


def _watch(process: subprocess.Popen[bytes], worker_id: int, done: threading.Event) -> None:
    """Ends the process when it takes too long or too much. Windows and macOS set it no limit on memory."""
    deadline = time.monotonic() + limits.MOST_WORKBOOK_SECONDS
    with suppress(ImportError):  # psutil does not support every system
        import psutil

        with suppress(psutil.Error):
            worker = psutil.Process(worker_id)
            while not done.wait(0.02) and time.monotonic() < deadline:
                if worker.memory_info().rss > limits.MOST_WORKBOOK_MEMORY_BYTES:
                    worker.kill()
    if not done.wait(deadline - time.monotonic()):
        process.kill()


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

    def rows() -> Iterator[NumberedRow]:
        while batch := _received(from_process):
            yield from [(number, line.split(BETWEEN_CELLS)) for number, line in batch]

    send((limits.MOST_WORKBOOK_MEMORY_BYTES, content))
    hidden_by_name: dict[str, bool] = _received(from_process)
    limits.check(len(hidden_by_name), limits.MOST_SHEETS, "sheets")
    grids: list[Grid] = []
    cells = size_bytes = 0
    names = list(hidden_by_name) if sheet is None else [_named(sheet, list(hidden_by_name))]
    send(names)  # all at once, so that the next sheet is opened while this process works on the last
    for name in names:
        grid, strays = grid_without_strays(rows())
        warnings = [stray_warning(strays)] if strays else []
        if unclear := _received(from_process):
            warnings.append(_unclear_formats(unclear))
        grid = replace(grid, sheet=name, hidden=hidden_by_name[name], widths=None)
        grids.append(replace(grid, warnings=warnings))
        cells += grid.cells.height * grid.cells.width
        size_bytes += int(grid.cells.estimated_size())
        limits.check(cells, limits.MOST_CELLS, "cells")
        limits.check_unpacked(size_bytes)
    return grids


def _received(from_process: IO[bytes]) -> Any:
    size = int.from_bytes(from_process.read(8), "little")
    message = marshal.loads(from_process.read(size))
    if message is None:
        raise InputError(_DAMAGED)
    return message


def _unclear_formats(by_column: dict[int, tuple[int, str]]) -> Message:
    first, (row, code) = min(by_column.items())
    return Message(
        "scaled_by_format",
        "In the columns {columns}, the number format may show a smaller figure than the cell holds, "
        "as {code} does in {cell}. The figure that the cell holds is read. Check that the header gives its "
        "unit.",
        columns=[column_letter(column) for column in sorted(by_column)[:20]],
        code=code,
        cell=f"{column_letter(first)}{row + 1}",
    )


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
