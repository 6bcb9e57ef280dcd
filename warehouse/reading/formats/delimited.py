"""CSV, TSV and pasted text: the encoding, the separator and the cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import polars as pl

from warehouse.encodings import find_garbled, marked_encoding, unmarked_utf16
from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.reading import limits
from warehouse.reading.formats.delimited_lines import grid_of_lines
from warehouse.reading.formats.markdown import drawn_rows, is_drawn_table
from warehouse.reading.grid import Grid, NumberedRow, Position, grid_of

_SEPARATORS = "\t;|,"  # a cell often holds a later one of these, and seldom an earlier one
_NAME_ENCODING = Message(
    "name_encoding",
    "Name its encoding with --encoding (such as cp1250, cp1251, cp850 or mac-roman), or save it as UTF-8.",
    on_page="Choose its encoding in the reading options, or save it as UTF-8.",
)
_NOT_A_TABLE = Message(
    "not_a_table",
    "This is not a table that can be read. Save it as CSV, TSV, xlsx, xls, ods, Parquet or JSON.",
    fix=Message(
        "if_unusual_encoding",
        "If it is text in an unusual encoding, name the encoding with --encoding.",
        on_page="If it is text in an unusual encoding, choose the encoding in the reading options.",
    ),
)
_DOUBTFUL = re.compile(r"[a-zA-Z][–—œŽ³][a-z]|[a-z]’[a-ru-z]")
_MOST_LABELLED_BYTES = 20_000
_SHEET_ROWS = 1_048_576  # a spreadsheet may save all of its empty rows


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[Message]]:
    """Text as UTF-8: by its byte-order mark, the user's option, strict UTF-8, and last Windows-1252."""
    if content[8:12] == b"DUCK":
        fix = Message(
            "use_database",
            "Use it with --db, or restore it with `lightship restore`.",
            on_page="You can restore it on the Fleet page, under History and backup.",
        )
        raise InputError(Message("database_for_table", "This is a database, not a table.", fix=fix))
    stated = marked_encoding(content) or encoding or unmarked_utf16(content)
    warnings: list[Message] = []
    try:
        content = _recoded(content, stated or "utf-8")
    except UnicodeError:
        if stated:
            raise InputError(
                Message(
                    "wrong_encoding", "The text is not valid {encoding}.", encoding=stated, fix=_NAME_ENCODING
                )
            ) from None
        content, warnings = _from_windows_1252(content)
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\0")  # old programs mark the end of a file
    if content.count(b"\0") in range(1, 10) and not warnings and content[:1].isalpha():
        row = content.count(b"\n", 0, content.index(0)) + 1
        raise InputError(
            Message(
                "nul_character",
                "The text has a NUL character. Remove it, or save the file again.",
                place=Position(row),
            )
        )
    if b"\0" in content or re.match(rb"\s*(%PDF|<(\?xml|!doctype|html|table))", content, re.IGNORECASE):
        raise InputError(_NOT_A_TABLE)
    return content, warnings


def _recoded(content: bytes, encoding: str) -> bytes:
    try:
        text = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    except (LookupError, ValueError):
        raise InputError(
            Message(
                "unknown_encoding", '"{encoding}" is not an encoding.', encoding=encoding, fix=_NAME_ENCODING
            )
        ) from None
    return b"".join(piece.encode() for piece in iter(lambda: text.read(limits.MB), ""))


def _from_windows_1252(content: bytes) -> tuple[bytes, list[Message]]:
    if b"\0" in content:
        raise InputError(_NOT_A_TABLE)
    start = content[: limits.MB].decode("cp1252", errors="replace").replace("\ufffd", "\x81")
    garbled = find_garbled(start)
    if found := garbled or _DOUBTFUL.search(start):
        line = len(start[: found.end()].splitlines())
        sample = re.split(r"[\r\n]", start[: found.start()])[-1][-12:] + found[0]
        problem = Message(
            "garbled_text",
            'The text is not UTF-8, and as Windows-1252 it reads "{sample}".',
            sample=sample,
            fix=_NAME_ENCODING,
            place=Position(line),
        )
        if garbled:
            raise InputError(problem)
    try:
        return _recoded(content, "cp1252"), [problem] if found else []
    except UnicodeError:
        raise InputError(
            Message("other_encoding", "The text is neither UTF-8 nor Windows-1252.", fix=_NAME_ENCODING)
        ) from None


def read_delimited(content: bytes) -> Grid:
    if b"\x1b[" in content:  # the colours of a terminal
        content = re.sub(rb"\x1b\[[0-9;]*m", b"", content)
    if is_drawn_table(content):
        return grid_of(drawn_rows(content))
    if labelled := _labelled_lines(content):
        return grid_of(labelled)
    declared = re.match(rb'"?sep=([\t -~])"?[,;\t]*(?=[\r\n])', content, re.IGNORECASE)
    separator = declared[1].decode() if declared and declared[1] not in b'" ' else _separator(content)
    if declared:
        content = content[declared.end() :]  # its line stays, empty, so that rows keep their numbers
    if max(content.count(b"\n"), content.count(b"\r")) > 2 * _SHEET_ROWS:
        limits.check(_SHEET_ROWS, limits.MOST_ROWS, "rows")
    limits.check(content.count(separator.encode()) // 2, limits.MOST_CELLS, "cells")
    try:
        rows = enumerate(_reader(content, separator, strict=True), 1)
        grid = grid_of_lines(content, separator) or grid_of(rows)
    except csv.Error:
        grid = grid_of(_loosely_quoted(content, separator))
    if grid.cells.width == 1 and grid.cells["0"].str.contains("  ").any():
        grid = _aligned_by_spaces(grid)
    return replace(grid, cells=pl.DataFrame([_unguarded(column) for column in grid.cells]))


def _labelled_lines(content: bytes) -> list[NumberedRow]:
    """One ship's particulars, written as "Beam: 44 m", under headings that hold no separator."""
    if len(content) > _MOST_LABELLED_BYTES:
        return []
    rows = [line.split(":", 1) for line in content.decode(errors="ignore").splitlines()]
    plain = all(set(cells[0]).isdisjoint(_SEPARATORS) and set(cells[-1]).isdisjoint("\t|") for cells in rows)
    return list(enumerate(rows, 1)) if plain and sum(len(cells) == 2 for cells in rows) >= 3 else []


def _aligned_by_spaces(lines: Grid) -> Grid:
    """Text pasted from a terminal or a PDF. An empty cell leaves no trace there, so none may be missing."""
    grid = grid_of((number, re.split(" {2,}", line or "")) for number, (line,) in lines.rows())
    filled = pl.sum_horizontal(pl.all().is_not_null())
    for number, width in zip(grid.row_numbers, grid.cells.select(filled).to_series(), strict=True):
        if 1 < width < grid.cells.width:
            raise InputError(
                Message(
                    "missing_spaced_cells",
                    "The cells are separated only by spaces, and some are missing. "
                    "Separate them with tabs or commas.",
                    place=Position(number),
                )
            )
    return grid


def _unguarded(cells: pl.Series) -> pl.Series:
    """Exports put an apostrophe before text that a spreadsheet would take for a formula."""
    return cells.str.replace(r"^'([=+\-@'\t\r])", "$1") if cells.str.starts_with("'").any() else cells


def _reader(content: bytes, separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(_short_lines(content), delimiter=separator, skipinitialspace=True, strict=strict)


def _short_lines(content: bytes) -> Iterator[str]:
    text = io.TextIOWrapper(io.BytesIO(content), "utf-8", errors="ignore", newline="")
    while line := text.readline(limits.MB + 1):
        if len(line) > limits.MB:
            limits.check(len(line), limits.MB, "characters in a line")
        yield line


def _loosely_quoted(content: bytes, separator: str) -> Iterator[NumberedRow]:
    """Rows of a file with stray quotation marks: each line alone, so that none swallows the next."""
    mark = re.escape(separator)
    cell = re.compile(rf' *"((?:[^"]|"")*+)" *(?:{mark}|$)|([^{mark}]*)(?:{mark}|$)')
    for number, line in enumerate(_short_lines(content), 1):
        if '"' not in line:
            yield number, line.rstrip("\r\n").split(separator)
            continue
        found = cell.findall(line.rstrip("\r\n") + separator)[:-1]
        if any(plain.lstrip().startswith('"') and plain.count('"') % 2 for _, plain in found):
            raise InputError(
                Message(
                    "unclosed_quote",
                    "A quotation mark opens a cell and is never closed. Close it, or remove it.",
                    place=Position(number),
                )
            )
        yield number, [quoted.replace('""', '"') or plain for quoted, plain in found]


def _separator(content: bytes) -> str:
    """The separator that gives the most cells that hold no stronger separator."""

    def clean_cells(separator: str) -> int:
        stronger = set(_SEPARATORS[: _SEPARATORS.index(separator)])
        try:
            rows = list(islice(_reader(content[:100_000], separator, strict=False), 200))
        except csv.Error:
            return 0
        return sum(stronger.isdisjoint(cell) for row in rows if len(row) > 1 for cell in row)

    return max(_SEPARATORS, key=clean_cells)
