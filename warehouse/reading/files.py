"""Opening a file of any supported format as grids of raw cells."""

from dataclasses import replace
from pathlib import Path

from warehouse.errors import InputError
from warehouse.messages import Message, Place
from warehouse.reading import limits
from warehouse.reading.grid import Grid


def read_grids(
    source: Path | bytes, *, name: str | None = None, sheet: str | None = None, encoding: str | None = None
) -> list[Grid]:
    """The sheets of a file that hold anything, or the named one. The content tells the format."""
    file = Place(name or (source.name if isinstance(source, Path) else "pasted text"))
    try:
        grids = [grid for grid in _grids(_content(source), sheet, encoding) if grid.cells.height]
    except InputError as error:
        raise InputError(error.at(file)) from None
    if not grids and sheet:
        raise InputError(Message("empty_sheet", 'Sheet "{sheet}" is empty.', sheet=sheet, place=file))
    if not grids:
        raise InputError(Message("empty_file", "The file is empty.", place=file))
    grids = [replace(grid, source=file.source) for grid in grids]
    return [replace(grid, warnings=[one.at(grid.place()) for one in grid.warnings]) for grid in grids]


def _content(source: Path | bytes) -> bytes:
    if isinstance(source, Path):
        if source.is_dir():
            raise InputError(Message("is_a_folder", "This is a folder. Name a file in it."))
        try:
            with source.open("rb") as file:
                source = file.read(limits.MOST_FILE_BYTES + 1)
        except FileNotFoundError:
            raise InputError(
                Message("no_file", "There is no such file. Check its name and folder.")
            ) from None
        except OSError as error:
            raise InputError(
                Message("cannot_open", "The file cannot be opened: {cause}.", cause=error.strerror)
            ) from None
    limits.check(-(-len(source) // limits.MB), limits.MOST_FILE_BYTES // limits.MB, "MB")
    return source


def _grids(content: bytes, sheet: str | None, encoding: str | None) -> list[Grid]:
    from warehouse.reading.formats import delimited, records, workbook  # slow to import

    if content.startswith(workbook.SIGNATURES):
        return workbook.read_workbook(content, sheet)
    if content.startswith(b"PAR1"):
        return [records.read_parquet(content)]
    content, warnings = delimited.as_utf8(content, encoding)
    grid = records.read_json(content) if records.is_json(content) else delimited.read_delimited(content)
    return [replace(grid, warnings=warnings)]
