"""Zipped workbooks, and the values of xlsx and xlsb sheets, which calamine reads.

calamine shows neither number formats nor errors, so each format looks those up itself. It also lays a sheet
out from its first cell to its last. A sheet with a far cell is therefore given to it with the gaps closed.
"""

import io
import posixpath
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from warehouse.reading import limits
from warehouse.reading.cell_text import row_texts
from warehouse.reading.formats.workbook_sheet import Row, SheetCells, TooLargeError, fill
from warehouse.reading.formats.workbook_units import CellFormat

_SMALL_AREA = 500_000  # cells, which take 16 MB


class Package:
    def __init__(self, content: bytes) -> None:
        self.content = content
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part.lower()])

    def read(self, part: str) -> bytes:
        """In pieces, to hold it only once."""
        whole = io.BytesIO()
        with self.open(part) as file:
            while piece := file.read(limits.MB):
                whole.write(piece)
        return whole.getvalue()

    @cached_property
    def main_part(self) -> str:
        usual = "xl/workbook.bin" if "xl/workbook.bin" in self else "xl/workbook.xml"
        return usual if usual in self else self.links("")["officeDocument"]

    def links(self, part: str) -> dict[str, str]:
        """The parts that a part refers to, by the id of each link and by its kind, such as "styles"."""
        folder, name = posixpath.split(part)
        return {
            key: posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            for link in ElementTree.fromstring(self.read(posixpath.join(folder, "_rels", f"{name}.rels")))
            for key in (link.get("Id", ""), posixpath.basename(link.get("Type", "")))
        }

    def with_sheet(self, part: str, content: bytes) -> io.BytesIO:
        """A copy in which this is the only sheet with content."""
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as copy:
            copy.writestr(self._parts[part.lower()], content)
            for key, name in self._parts.items():
                if key != part.lower() and "sheets/" not in key and key.endswith((".xml", ".bin", ".rels")):
                    copy.writestr(name, self.read(key))
        return file


@dataclass
class SheetScan:
    """What a sheet's own part says beyond its values."""

    errors: dict[int, dict[int, str]] = field(default_factory=dict)  # by row and column
    formats: dict[int, list[tuple[int, CellFormat]]] = field(default_factory=dict)  # by row, with the column
    # If the gaps were closed: the new part, and the row and the column that each of its own stands for.
    closed: bytes | None = None
    rows: Sequence[int] = ()
    columns: Sequence[int] = ()


def has_wide_gaps(widths: dict[int, int]) -> bool:
    """Whether rows of these widths, by row, leave most of their sheet empty."""
    area = (max(widths, default=0) + 1) * max(widths.values(), default=0)
    return area > limits.MOST_CELLS or area > max(_SMALL_AREA, 2 * sum(widths.values()))


def check_area(rows: int, columns: int) -> None:
    if rows * columns > limits.MOST_CELLS + _SMALL_AREA:  # with room for stray cells
        raise TooLargeError


class CalamineBook(ABC):
    def __init__(self, package: Package) -> None:
        self.package, self.links = package, package.links(package.main_part)
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(package.content))
        sheets = (sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
        self.hidden_by_name = {sheet.name: sheet.visible != SheetVisibleEnum.Visible for sheet in sheets}

    @abstractmethod
    def part_of(self, sheet: str) -> str: ...

    @abstractmethod
    def scan(self, part: str) -> SheetScan: ...

    def sheet(self, name: str) -> SheetCells:
        part, book = self.part_of(name), self._book
        scan = self.scan(part)
        if scan.closed:
            file, scan.closed = self.package.with_sheet(part, scan.closed), None
            file.seek(0)
            book = CalamineWorkbook.from_filelike(file)
            del file
        values = book.get_sheet_by_name(name)
        merged = [(column, top, bottom) for (top, column), (bottom, _) in values.merged_cell_ranges or ()]
        sheet = SheetCells(merged=merged)
        sheet.rows = _rows(_in_place(values, scan), scan, sheet)
        return sheet


def _in_place(values: Any, scan: SheetScan) -> Iterator[tuple[int, list[Any]]]:
    """The rows that have values, with each value in its own column."""
    if values.start is None:
        return
    margin = [""] * values.start[1]
    moved = next((index for index, column in enumerate(scan.columns) if index != column), None)
    for row, cells in enumerate(values.iter_rows()):
        if cells.count("") == len(cells):
            continue
        if margin:
            cells = margin + cells
        if moved is not None:
            far = zip(scan.columns[moved:], cells[moved:], strict=False)
            cells = fill(cells[:moved], {column: value for column, value in far if value != ""})
        yield scan.rows[row] if scan.rows else row, cells


def _rows(rows: Iterator[tuple[int, list[Any]]], scan: SheetScan, sheet: SheetCells) -> Iterator[Row]:
    failed = sorted(scan.errors, reverse=True)
    for row, values in rows:
        while failed and failed[-1] < row:  # a row of nothing but errors
            yield failed[-1], fill([], scan.errors[failed.pop()])
        cells = row_texts(values)
        for column, shown_as in scan.formats.get(row, ()):
            if column < len(values) and type(values[column]) in (float, int):
                cells[column] = sheet.number(values[column], shown_as, row, column)
        if failed and failed[-1] == row:
            errors = scan.errors[failed.pop()]
            cells = fill(["" if column in errors else cell for column, cell in enumerate(cells)], errors)
        yield row, cells
    for row in reversed(failed):
        yield row, fill([], scan.errors[row])
