"""The process that opens a workbook. It runs as a script, and does not import polars, to start quickly.

It sends its process id, is sent a limit on memory with the file's bytes, and answers with the sheets. Then
it is sent names of sheets, and answers each with batches of rows, an empty batch, and the unclear number
formats. An answer of None means that the file is damaged. No answer means that it is too large.
"""

import gc
import marshal
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from warehouse.reading.formats.workbook_sheet import Book


def main() -> None:
    _send(os.getpid())
    memory_bytes, content = marshal.load(sys.stdin.buffer)
    with suppress(ImportError, ValueError, OSError):  # elsewhere, the parent watches the memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    gc.disable()  # millions of cells, and no cycles
    _bare_packages()
    book = _opened(content)
    _send(book.hidden_by_name)
    for name in marshal.load(sys.stdin.buffer):
        sheet = book.sheet(name)
        _send_rows(sheet.numbered_rows())
        _send(sheet.unclear)
        del sheet  # before the next is laid out


def _bare_packages() -> None:
    """Makes the modules beside this one importable, without the package's own import of polars."""
    reading = Path(__file__).parents[1]
    for name, folder in (("warehouse", reading.parent), ("warehouse.reading", reading)):
        sys.modules[name] = ModuleType(name)
        sys.modules[name].__path__ = [str(folder)]


def _opened(content: bytes) -> "Book":
    if not content.startswith(b"PK"):
        from warehouse.reading.formats.workbook_xls import XlsBook

        return XlsBook(content)
    from warehouse.reading.formats import workbook_ods, workbook_package, workbook_xlsb, workbook_xlsx

    package = workbook_package.Package(content)
    if "content.xml" in package:
        return workbook_ods.OdsBook(package)
    if package.main_part.endswith(".bin"):
        return workbook_xlsb.XlsbBook(package)
    return workbook_xlsx.XlsxBook(package)


def _send_rows(rows: Iterator[tuple[int, list[str]]]) -> None:
    from warehouse.reading.cell_text import BETWEEN_CELLS

    batch, size = [], 0
    for number, cells in rows:
        batch.append((number, line := BETWEEN_CELLS.join(cells)))
        size += len(line)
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


if __name__ == "__main__":
    try:
        main()
    except BaseException as error:  # a Rust panic is not an Exception
        if not isinstance(error, MemoryError) and "limit exceeded" not in str(error):
            _send(None)
