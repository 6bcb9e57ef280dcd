"""The fleet as a file that loads back unchanged.

A workbook has its itemised weights on a second sheet. CSV and Parquet hold one table each, so the items
go in a second file: fleet.items.csv beside fleet.csv.
"""

import io
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from warehouse.errors import InputError
from warehouse.identity import ship_key
from warehouse.messages import Message, Place
from warehouse.store import Store
from warehouse.store.failures import explained
from warehouse.store.files import check_target, write_together
from warehouse.store.versions import ITEM_SCHEMA

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet

    from warehouse.reading import Reading, ReadOptions


def export_fleet(store: Store, path: Path, *, overwrite: bool = False) -> list[Path]:
    """Write the ships in the format of the file's extension. Returns the files that were written."""
    contents = export_files(store, path)
    # An earlier export's items would be loaded with these ships, so that file is replaced or removed too.
    targets = [path, items_file(path)] if path.suffix.lower() in _TABLE_WRITERS else [path]
    with explained(path):
        for target in targets:
            check_target(target, store.path, overwrite=overwrite)
    write_together({target: contents.get(target) for target in targets})
    return list(contents)


def export_files(store: Store, path: Path) -> dict[Path, bytes]:
    """What `export_fleet` would write, for a download."""
    suffix = path.suffix.lower()
    if suffix not in (".xlsx", *_TABLE_WRITERS):
        raise InputError(
            Message(
                "unknown_export_format",
                "The name must end in .csv, .xlsx or .parquet. The ending chooses the format.",
                place=Place(str(path)),
            )
        )
    with store.session():
        ships, items = store.ships(), store.ship_items()
    columns = {name: "item" if name == "name" else f"item_{name}" for name in ITEM_SCHEMA}
    owners = ships.select("ship_id", "name", "imo", "ship_type", "year_built")
    items = owners.join(items.rename(columns), on="ship_id", maintain_order="right")
    tables = {"Ships": ships.drop("ship_id")} | ({"Items": items.drop("ship_id")} if items.height else {})
    if suffix == ".xlsx":
        return {path: workbook_bytes(tables)}
    return dict(zip((path, items_file(path)), map(_TABLE_WRITERS[suffix], tables.values()), strict=False))


def items_file(path: Path) -> Path:
    return path.parent / f"{path.stem}.items{path.suffix}"


def read_with_items(path: Path, options: "ReadOptions | None" = None) -> "Reading":
    """Read a file of ships together with the file of items that an export left beside it, if any."""
    from warehouse.reading import read_ships

    main = read_ships(path, options)
    if not items_file(path).is_file():
        return main
    second = read_ships(items_file(path))
    owners = second.ships.select("row", "name", key=ship_key()).join(
        main.ships.select(key=ship_key(), main_row="row"), on="key", how="left"
    )
    items = second.items.join(owners.select("row", "main_row"), on="row", maintain_order="left")
    items = items.with_columns(row="main_row").drop("main_row").drop_nulls("row")
    strays = [
        Message(
            "items_without_ship",
            'The items of "{name}" are left out, because {file} has no such ship.',
            name=name,
            file=main.source,
            place=Place(second.source),
        )
        for name in owners.filter(pl.col("main_row").is_null())["name"]
    ]
    return replace(
        main,
        items=pl.concat([main.items, items]),
        columns=main.columns
        + [
            replace(n, how=Message("in_file", "in {file}", file=second.source))
            for n in second.columns
            if n not in main.columns
        ],
        errors=main.errors + second.errors,
        warnings=main.warnings + strays,
    )


def _csv(table: pl.DataFrame) -> bytes:
    """An apostrophe keeps a spreadsheet from running text as a formula. The reader takes it off again."""
    guarded = table.with_columns(pl.col(pl.String).str.replace(r"^([=+\-@'\t\r])", "'$1"))
    return guarded.write_csv().encode("utf-8-sig")  # without the mark, Excel garbles accents


def _parquet(table: pl.DataFrame) -> bytes:
    content = io.BytesIO()
    table.write_parquet(content)
    return content.getvalue()


_TABLE_WRITERS: dict[str, Callable[[pl.DataFrame], bytes]] = {".csv": _csv, ".parquet": _parquet}


def workbook_bytes(tables: dict[str, pl.DataFrame]) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        for title, table in tables.items():
            sheet = workbook.add_worksheet(title)
            sheet.freeze_panes(1, 1)
            for column, (name, kind) in enumerate(table.schema.items()):
                sheet.set_column(column, column, 26 if kind == pl.String else len(name) + 4)
            sheet.write_row(0, 0, table.columns, bold)
            for row, values in enumerate(table.iter_rows(), 1):
                for column, value in enumerate(values):
                    if value is not None:
                        _write_cell(sheet, row, column, value)
    return content.getvalue()


class _AllDigits(float):
    """xlsxwriter formats a number to 16 digits, and some need 17 to read back the same."""

    def __format__(self, _: str) -> str:
        return repr(self)


def _write_cell(sheet: "Worksheet", row: int, column: int, value: str | float) -> None:
    if not isinstance(value, str):
        sheet.write_number(row, column, _AllDigits(value))
    elif value.startswith("<r>"):  # in one piece, xlsxwriter would take it for markup of its own
        sheet.write_rich_string(row, column, value[0], value[1], value[2:])
    else:
        sheet.write_string(row, column, value)
