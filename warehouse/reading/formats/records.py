"""JSON and Parquet. Their names become row 0, so that the first record is row 1."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, zip_longest
from typing import Any

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.reading import limits
from warehouse.reading.cell_text import TYPED, cell_text
from warehouse.reading.grid import Grid, check_size, check_text, grid_of, tidy_grid

_SHAPE = Message(
    "give_records",
    "Give a list of ships, such as {example}.",
    on_page="Give a list with one record for each ship.",
    example='[{"name": "Aurora", "ship_type": "tanker", "lpp_m": 239}]',
)
_NOT_RECORDS = Message("not_records", "The JSON is not a table.", fix=_SHAPE)


def is_json(content: bytes) -> bool:
    return bool(re.match(rb'\s*(\{\s*["}]|\[\s*([{\[\]]|$)|\[[^\r\n]*\]\s*$)', content[:4096]))


def read_json(content: bytes) -> Grid:
    """A list of records, one record a line, an object that holds such a list, or lists by column."""
    # Parsed JSON takes many times its size, so its parts are counted first.
    limits.check(content.count(b"{") + content.count(b"[") - 1, 2 * limits.MOST_ROWS, "lists and records")
    limits.check(content.count(b","), limits.MOST_JSON_VALUES, "JSON values")
    try:
        return replace(grid_of(enumerate(_rows(_documents(content.decode())))), widths=None)
    except json.JSONDecodeError as error:
        place = Message(
            "text_position", "line {line}, character {character}", line=error.lineno, character=error.colno
        )
        raise InputError(
            Message(
                "invalid_json",
                "The JSON is not valid here ({cause}). Correct it.",
                cause=error.msg,
                place=place,
            )
        ) from None
    except (RecursionError, ValueError):  # too deep, a number of thousands of digits, or half a character
        raise InputError(Message("unreadable_json", "The JSON cannot be read.", fix=_SHAPE)) from None


def _record(all_keys: set[str], pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    all_keys.update(record)
    limits.check(len(all_keys), limits.MOST_COLUMNS, "columns")
    if len(record) < len(pairs):
        keys = [key for key, _ in pairs]
        twice = next(key for i, key in enumerate(keys) if key in keys[:i])
        raise InputError(Message("repeated_key", 'A record gives "{key}" twice. Remove one.', key=twice))
    return record


def _documents(text: str) -> list[Any]:
    decoder, next_value = json.JSONDecoder(object_pairs_hook=partial(_record, set())), re.compile(r"\S")
    documents, end = [], 0
    while start := next_value.search(text, end):
        document, end = decoder.raw_decode(text, start.start())
        if not isinstance(document, dict | list):
            raise InputError(_NOT_RECORDS)
        documents.append(document)
    return documents


def _rows(documents: list[Any]) -> Iterator[list[str]]:
    records = documents[0] if len(documents) == 1 else documents
    if isinstance(records, dict):
        records = _unwrapped(records)
    if all(isinstance(record, dict) for record in records):
        keys = list(dict.fromkeys(chain.from_iterable(records)))
        check_size(len(records), len(keys))
        records = chain([keys], (map(record.get, keys) for record in records))
    elif not all(isinstance(record, list | tuple) for record in records):
        raise InputError(_NOT_RECORDS)
    for values in records:
        cells = list(map(cell_text, values))
        "".join(cells).encode()  # raises for half of a surrogate pair, which JSON allows
        yield cells


def _unwrapped(document: dict[str, Any]) -> list[Any]:
    tables = [v for v in document.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
    if len(tables) > 1:
        raise InputError(Message("several_lists", "The JSON has several lists of records.", fix=_SHAPE))
    if tables:
        return tables[0]
    if document and all(isinstance(value, list) for value in document.values()):
        check_size(max(map(len, document.values())), len(document))
        return [list(document), *zip_longest(*document.values())]
    return [document]


def read_parquet(content: bytes) -> Grid:
    # pyarrow raises an exception for a broken file, where polars may panic.
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        metadata = pq.read_metadata(pa.BufferReader(content))
        groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        check_size(sum(group.num_rows for group in groups), metadata.num_columns)
        limits.check(sum(chunk.num_values for chunk in chunks), limits.MOST_CELLS, "cells")
        limits.check_unpacked(sum(chunk.total_uncompressed_size for chunk in chunks))
        # Read as dictionaries, a long text that is repeated is held only once.
        paths = [metadata.schema.column(i).path for i in range(metadata.num_columns)]
        table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=paths).read()
        table.validate(full=True)
        limits.check(sum(map(_characters, table.columns)), limits.MOST_CHARACTERS, "characters")
        columns = zip(table.column_names, table.columns, strict=True)
        cells = pl.DataFrame(
            {str(i): pl.Series([cell_text(n)]).append(_text(c)) for i, (n, c) in enumerate(columns)}
        )
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise InputError(
            Message("damaged_parquet", "The Parquet file is damaged or incomplete. Export it again.")
        ) from None
    check_text(cells)
    return tidy_grid(cells, pl.int_range(cells.height, eager=True))


def _characters(column: Any) -> int:
    """The size of a column's text once its repeats are written out."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
        return _characters(pc.list_flatten(column))
    if not pa.types.is_dictionary(column.type):
        return 0
    lengths = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in column.chunks)
    return sum(pc.sum(length).as_py() or 0 for length in lengths)


def _text(column: Any) -> pl.Series:
    """An Arrow column as `cell_text` would write it."""
    import pyarrow as pa

    if pa.types.is_nested(column.type):
        words = getattr(column.type, "value_type", None)
        values = column.to_pylist() if words and not pa.types.is_nested(words) else [None] * len(column)
        return pl.Series(list(map(cell_text, values)), dtype=pl.String)
    if pa.types.is_temporal(column.type):
        return pl.Series(list(map(cell_text, column.to_pylist())), dtype=pl.String)
    text = pl.Series(column.cast(pa.large_string())).str.replace_all(TYPED, "", literal=True)
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        return text.replace("nan", None).str.replace(r"^(.*[.e].*)$", "${1}" + TYPED)
    return text
