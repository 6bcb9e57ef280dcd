"""Commands that list and change the reference ships, and undo a change."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import say, say_all, say_changed, show, show_blocks, show_json
from lightship.cli.typer_app import app, existing_services, services
from warehouse.messages import Count

if TYPE_CHECKING:
    from lightship.services.fleet import EditResult, FleetService
    from lightship.weight_table.reader import WeightTable
    from warehouse.fields import Ship
    from warehouse.reading import ReadOptions

ShipArgument = Annotated[str, typer.Argument(metavar="SHIP", help='Its name, IMO number or "#id".')]
_VALUES_HELP = 'Such as beam_m=32.2 or "name=Cabo Home".'
ValuesArgument = Annotated[list[str], typer.Argument(metavar="FIELD=VALUE...", help=_VALUES_HELP)]
ItemsOption = Annotated[
    Path | None,
    opt.option("--items", "TABLE", "Her weight table. Its sums fill a missing weight, centre or group."),
]
RoleOption = Annotated[
    opt.Words, opt.option("--column", "HEADER=ROLE", 'What a column of it holds, such as "W=unit_weight".')
]


class Status(StrEnum):
    built = "built"
    design = "design"


@app.command()
def ships(
    ship_types: opt.TypesOption = None,
    search: Annotated[
        str | None, opt.option("--search", "TEXT", "Text in the name, IMO number, builder, source or note.")
    ] = None,
    status: Annotated[Status | None, opt.option("--status", None, "Built ships or design studies.")] = None,
    features: opt.WithOption = None,
    has: Annotated[
        opt.Words, opt.option("--has", "FIELD", "Only ships for which this field is known.")
    ] = None,
    least: opt.LeastOption = None,
    most: opt.MostOption = None,
    excluded: Annotated[bool, opt.option("--excluded", None, "Only excluded ships.")] = False,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """List the reference ships."""
    from lightship.present.fleet import ship_list
    from lightship.services.fleet import ships_to_dicts
    from lightship.typed_values import read_features

    filters = {
        "types": opt.ship_types(ship_types),
        "features": read_features(features or ()),
        "least": opt.limits(least),
        "most": opt.limits(most),
    }
    found = services(db).fleet.ships(
        search=search, status=status and status.value, has=has or (), excluded=excluded or None, **filters
    )
    if as_json:
        show_json(ships_to_dicts(found))
        return
    if found.height:
        show_blocks([ship_list(found)])
    say(f"{Count(found.height, 'ship')}.")


@app.command()
def ship(key: ShipArgument, as_json: opt.JsonOption = False, db: opt.DbOption = None) -> None:
    """Show one ship, with its source, itemised weights and history."""
    from lightship.present.fleet import ship_overview

    fleet = services(db).fleet
    details = fleet.details(fleet.find(key))
    if as_json:
        show_json(details.to_dict())
    else:
        show_blocks(ship_overview(*details))


@app.command()
def add(
    values: ValuesArgument,
    items: ItemsOption = None,
    column: RoleOption = None,
    unit: opt.UnitOption = None,
    row: opt.RowOption = None,
    decimal: opt.DecimalOption = None,
    sheet: opt.SheetOption = None,
    encoding: opt.EncodingOption = None,
    db: opt.DbOption = None,
) -> None:
    """Add one ship. It needs a name and a ship_type."""
    fields, fleet = opt.fields(values), services(db).fleet
    options = opt.read_options(column, unit, decimal, sheet, encoding=encoding, row=row)
    table = _table(fleet, items, options, fields)
    _show_edit(fleet, fleet.add(fields, table))


@app.command()
def edit(
    key: ShipArgument,
    values: Annotated[opt.Words, typer.Argument(metavar="[FIELD=VALUE]...", help=_VALUES_HELP)] = None,
    items: ItemsOption = None,
    column: RoleOption = None,
    unit: opt.UnitOption = None,
    row: opt.RowOption = None,
    decimal: opt.DecimalOption = None,
    sheet: opt.SheetOption = None,
    encoding: opt.EncodingOption = None,
    db: opt.DbOption = None,
) -> None:
    """Change values of a ship, or replace her items. FIELD= with no value clears the field."""
    if not (values or items):
        raise typer.BadParameter("Give FIELD=VALUE, or --items.")
    fields, fleet = opt.fields(values), services(db).fleet
    options = opt.read_options(column, unit, decimal, sheet, encoding=encoding, row=row)
    ship_id = fleet.find(key)
    _show_edit(fleet, fleet.edit(ship_id, fields, _table(fleet, items, options, fields, ship_id)))


def _table(
    fleet: "FleetService",
    file: Path | None,
    options: "ReadOptions",
    fields: "Ship",
    ship_id: int | None = None,
) -> "WeightTable | None":
    if file is None:
        if options.to_dict():
            raise typer.BadParameter(
                "--column, --unit, --row, --decimal, --sheet and --encoding need --items."
            )
        return None
    table = fleet.read_table(file, options, fields, ship_id)
    say(f"{file}: {Count(len(table.items), 'item')}.")
    for line in table.columns:
        say(f"  {line}")
    return table


@app.command()
def exclude(
    key: ShipArgument,
    reason: Annotated[str, opt.option("--reason", "TEXT", "Why. It is stored with the ship.")],
    db: opt.DbOption = None,
) -> None:
    """Keep a ship out of calibrations."""
    fleet = services(db).fleet
    _show_edit(fleet, fleet.exclude(fleet.find(key), reason))


@app.command()
def include(key: ShipArgument, db: opt.DbOption = None) -> None:
    """Use an excluded ship in calibrations again."""
    fleet = services(db).fleet
    _show_edit(fleet, fleet.include(fleet.find(key)))


@app.command()
def delete(key: ShipArgument, db: opt.DbOption = None) -> None:
    """Delete a ship. Its history is kept, and undo brings it back."""
    fleet = services(db).fleet
    _show_edit(fleet, fleet.delete(fleet.find(key)))


@app.command()
def history(
    change_id: Annotated[
        int | None, typer.Argument(metavar="[CHANGE]", help="Show what this change did.")
    ] = None,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """List every load and edit of the fleet, or show one in full."""
    from lightship.present.fleet import change_details, change_list
    from lightship.services.fleet import change_to_dict

    fleet = existing_services(db).fleet
    one = None if change_id is None else fleet.change(change_id)
    if as_json:
        show_json(one.to_dict() if one else list(map(change_to_dict, fleet.changes())))
    elif one:
        show_blocks([change_list([one.change]), change_details(one.details)])
    else:
        show_blocks([change_list(fleet.changes())])


@app.command()
def undo(
    change_id: Annotated[
        int | None,
        typer.Argument(metavar="[CHANGE]", help="A number from the history. Default: your latest."),
    ] = None,
    db: opt.DbOption = None,
) -> None:
    """Reverse a load or an edit. Later changes are kept."""
    change = services(db).fleet.undo(change_id)
    show(f"Undone: {change.subject}")
    show(f"{change.added:,} restored, {change.updated:,} updated, {change.deleted:,} removed.")
    say_changed(change.id)


def _show_edit(fleet: "FleetService", result: "EditResult") -> None:
    from lightship.present.fleet import change_details

    say_all("Warning", result.warnings)
    if result.change_id is None:
        show("The ship has these values already, so nothing changed.")
        return
    show_blocks([change_details(fleet.change(result.change_id).details)])
    say_changed(result.change_id)
