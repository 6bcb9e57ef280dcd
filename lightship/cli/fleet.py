"""Commands that load, list and change the reference ships."""

import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import fleet_output as output
from lightship.cli import read_options as reading
from lightship.cli.common import DbOption, JsonOption, app, open_store, say, show
from lightship.cli.typed import typed_limits, typed_types, typed_value, typed_values
from warehouse.errors import InputError
from warehouse.messages import Count, Message

if TYPE_CHECKING:
    from warehouse.reading import Reading, ReadOptions
    from warehouse.store import EditResult, Store

KeyArgument = Annotated[str, typer.Argument(metavar="SHIP", help='Its name, IMO number or "#id".')]
ValuesArgument = Annotated[
    list[str], typer.Argument(metavar="FIELD=VALUE...", help='Such as beam_m=32.2 or "name=Cabo Home".')
]


class Status(StrEnum):
    built = "built"
    design = "design"


@app.command()
def init(
    empty: Annotated[bool, typer.Option("--empty", help="Leave out the bundled fleet.")] = False,
    db: DbOption = None,
) -> None:
    """Create the database. Any other command does so too, on first use."""
    from lightship.services import opening
    from warehouse.store import Store, default_path

    if Store(db or default_path()).exists():
        say("The database exists already, and is kept as it is.")
    store = opening.open_store(db, empty=empty)
    show(f"{store.path}: {Count(store.ships().height, 'ship')}")


@app.command()
def load(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="CSV, TSV, xlsx, xls, ods, Parquet, JSON; - for stdin."),
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would change; store nothing.")
    ] = False,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Load the sound rows even if others have errors.")
    ] = False,
    column: reading.ColumnOption = None,
    unit: reading.UnitOption = None,
    decimal: reading.DecimalOption = None,
    sheet: reading.SheetOption = None,
    ship_type: reading.TypeOption = None,
    encoding: reading.EncodingOption = None,
    mapping: reading.MappingOption = None,
    save_mapping: Annotated[
        str | None,
        typer.Option("--save-mapping", metavar="NAME", help="Save the reading options for next time."),
    ] = None,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Add or update reference ships. All the files go in together, or none does."""
    from warehouse.store import LoadRefused

    options = reading.read_options(column, unit, decimal, sheet, ship_type, encoding)
    if save_mapping is not None and not save_mapping.strip():
        raise typer.BadParameter("A mapping needs a name.", param_hint="--save-mapping")
    store = open_store(db)
    if mapping is not None:
        options = options.over(store.mapping(mapping))
    readings, unreadable = _read_all(files, options)
    try:
        result = store.load(readings, dry_run=dry_run or bool(unreadable), skip_invalid=skip_invalid)
    except LoadRefused as refusal:
        result = refusal.result
    if unreadable or (result.rejected and not skip_invalid):
        output.show_refused_load(result, unreadable, as_json=as_json)
        raise typer.Exit(1)
    output.show_load(result, as_json=as_json)
    if save_mapping and dry_run:
        say("A dry run saves no mapping.")
    elif save_mapping:
        store.save_mapping(save_mapping, options)
        say(f'Saved the reading options as "{save_mapping}".')
    if result.change_id and result.added + result.updated:
        output.say_changed(result.change_id)


def _read_all(files: Sequence[Path], options: "ReadOptions") -> tuple[list["Reading"], list[Message]]:
    """Every file is tried, so that all their errors are reported at once."""
    from warehouse.export import items_file, read_with_items
    from warehouse.reading import limits, read_ships

    companions = {items_file(file) for file in files if items_file(file).is_file()}
    readings, unreadable = [], []
    for file in (file for file in dict.fromkeys(files) if file not in companions):
        try:
            if str(file) == "-":
                content = sys.stdin.buffer.read(limits.MOST_FILE_BYTES + 1)
                readings.append(read_ships(content, options, name="standard input"))
            else:
                readings.append(read_with_items(file, options))
        except InputError as error:
            unreadable += error.problems
        else:
            output.say_columns(readings[-1])
    return readings, unreadable


@app.command()
def ships(
    ship_type: Annotated[
        list[str] | None, typer.Option("--type", metavar="TYPE", help="Only this type. May be repeated.")
    ] = None,
    search: Annotated[
        str | None, typer.Option("--search", help="Text in the name, IMO number, builder, source or note.")
    ] = None,
    status: Annotated[Status | None, typer.Option("--status", help="Built ships or design studies.")] = None,
    feature: Annotated[
        list[str] | None, typer.Option("--feature", help="Only with this feature, such as ice_class.")
    ] = None,
    has: Annotated[
        list[str] | None, typer.Option("--has", metavar="FIELD", help="Only where this field is known.")
    ] = None,
    least: Annotated[
        list[str] | None, typer.Option("--min", metavar="FIELD=VALUE", help="At least, such as lpp_m=150.")
    ] = None,
    most: Annotated[
        list[str] | None,
        typer.Option("--max", metavar="FIELD=VALUE", help="At most, such as year_built=2015."),
    ] = None,
    excluded: Annotated[bool, typer.Option("--excluded", help="Only excluded ships.")] = False,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """List the reference ships."""
    from warehouse.filters import filter_ships

    types = typed_types(ship_type)
    features = str(typed_value("features", ";".join(feature))).split(";") if feature else []
    found = filter_ships(
        open_store(db).ships(),
        types=types,
        search=search,
        status=status and status.value,
        features=features,
        has=has or (),
        least=typed_limits(least or ()),
        most=typed_limits(most or ()),
        excluded=excluded or None,
    )
    output.show_ships(found, as_json=as_json)


@app.command()
def ship(key: KeyArgument, as_json: JsonOption = False, db: DbOption = None) -> None:
    """Show one ship, with its source, itemised weights and history."""
    store = open_store(db)
    output.show_ship(store, store.find_ship(key), as_json=as_json)


@app.command()
def add(values: ValuesArgument, db: DbOption = None) -> None:
    """Add one ship. It needs a name and a ship_type."""
    typed, store = typed_values(values), open_store(db)
    _report(store, store.add_ship(typed))


@app.command()
def edit(key: KeyArgument, values: ValuesArgument, db: DbOption = None) -> None:
    """Change values of a ship. FIELD= with no value clears the field."""
    typed, store = typed_values(values), open_store(db)
    _report(store, store.edit_ship(store.find_ship(key), typed))


@app.command()
def exclude(
    key: KeyArgument,
    reason: Annotated[str, typer.Option("--reason", help="Why; it is kept with the ship.")],
    db: DbOption = None,
) -> None:
    """Keep a ship out of calibrations."""
    store = open_store(db)
    _report(store, store.exclude_ship(store.find_ship(key), reason))


@app.command()
def include(key: KeyArgument, db: DbOption = None) -> None:
    """Let an excluded ship back into calibrations."""
    store = open_store(db)
    _report(store, store.include_ship(store.find_ship(key)))


@app.command()
def delete(key: KeyArgument, db: DbOption = None) -> None:
    """Delete a ship. Its history stays, and undo brings it back."""
    store = open_store(db)
    _report(store, store.delete_ship(store.find_ship(key)))


def _report(store: "Store", result: "EditResult") -> None:
    output.say_problems("Warning", result.warnings)
    if result.change_id is None:
        show("The ship is like that already; nothing changed.")
        return
    output.show_details(store.change_details(result.change_id))
    output.say_changed(result.change_id)
