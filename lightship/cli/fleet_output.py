"""How the commands of the fleet print ships, loads and changes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lightship.cli.common import say, show, show_json, show_table
from warehouse.errors import MOST_SHOWN
from warehouse.fields import FIELDS, Value
from warehouse.messages import Count, Message, plain_data

if TYPE_CHECKING:
    import polars as pl

    from warehouse.reading import Reading
    from warehouse.store import ChangeRecord, LoadResult, Store

_MOST_WARNINGS = 50
_MOST_UPDATES = 30
_LISTED = ("lpp_m", "beam_m", "depth_m", "draught_m", "deadweight_t", "lightship_t")


def say_changed(change_id: int) -> None:
    say(f"Recorded as change {change_id}; `lightship undo {change_id}` reverses it.")
    say("Run `lightship calibrate` to bring the estimates up to date.")


def say_problems(label: str, problems: Sequence[Message], most: int = _MOST_WARNINGS) -> None:
    for problem in problems[:most]:
        say(f"{label}: {problem}")
    if len(problems) > most:
        say(f"... and {len(problems) - most:,} more. --json lists them all.")


def say_columns(reading: "Reading") -> None:
    say(f"{reading.source}:")
    for note in reading.columns:
        say(f"  {note}")


def show_load(result: "LoadResult", *, as_json: bool) -> None:
    say_problems("Warning", result.warnings)
    say_problems("Skipped", result.rejected, MOST_SHOWN)
    counts = {"added": result.added, "updated": result.updated, "unchanged": result.unchanged}
    if as_json:
        show_json(result.to_dict())
        return
    if result.updated:
        show_details(result.differences.head(_MOST_UPDATES))
    if result.differences.height > _MOST_UPDATES:
        show(f"... and {result.differences.height - _MOST_UPDATES:,} more values.")
    summary = ", ".join(f"{count:,} {word}" for word, count in counts.items())
    skipped = f"; {Count(len(result.rejected), 'error')} skipped" if result.rejected else ""
    show(f"{'' if result.change_id else 'Dry run, nothing stored: '}{summary}{skipped}.")


def show_refused_load(result: "LoadResult", unreadable: Sequence[Message], *, as_json: bool) -> None:
    errors = [*unreadable, *result.rejected]
    say_problems("Warning", result.warnings)
    say_problems("Error", errors, MOST_SHOWN)
    way_out = "" if unreadable else " Correct the file, or load the other rows with --skip-invalid."
    say(f"Nothing was loaded: {Count(len(errors), 'error')}.{way_out}")
    if as_json:
        show_json(replace(result, added=0, updated=0, unchanged=0, rejected=errors).to_dict())


def show_ships(ships: "pl.DataFrame", *, as_json: bool) -> None:
    if as_json:
        show_json(ships.select(*FIELDS, "excluded_reason").to_dicts())
        return
    headings = [f"{FIELDS[name].symbol} ({FIELDS[name].unit})" for name in _LISTED[:-1]] + ["Lightship (t)"]
    rows = (
        [
            f"#{ship['ship_id']}",
            ship["name"] + _marks(ship["status"], ship["excluded_reason"]),
            ship["ship_type"],
            *(str(ship[name] or "") for name in ("imo", "year_built")),
            *("" if ship[n] is None else f"{ship[n]:,.{FIELDS[n].decimals}f}" for n in _LISTED),
        ]
        for ship in ships.iter_rows(named=True)
    )
    if ships.height:
        show_table(["Id", "Name", "Type", "IMO", "Year", *headings], rows, left=3)
    say(f"{Count(ships.height, 'ship')}.")


def _marks(status: Value, excluded_reason: str | None) -> str:
    return (" [design]" if status == "design" else "") + (" [excluded]" if excluded_reason else "")


def show_ship(store: "Store", ship_id: int, *, as_json: bool) -> None:
    with store.session():
        ship, items = store.ship(ship_id), store.ship_items(ship_id).drop("ship_id")
        history = [(change, store.change_details(change.id, ship_id)) for change in store.changes(ship_id)]
    if as_json:
        state = {"ship_id": ship.id, "excluded_reason": ship.excluded_reason, "deleted": ship.deleted}
        changes = [change_json(change) | {"details": details.to_dicts()} for change, details in history]
        show_json(ship.values | state | {"items": items.to_dicts(), "history": changes})
        return
    lines = [[FIELDS[name].heading, _text(value)] for name, value in ship.values.items() if value is not None]
    lines += [["Excluded", ship.excluded_reason]] if ship.excluded_reason else []
    show(f"Ship #{ship.id}{' (deleted)' if ship.deleted else ''}")
    for label, text in lines:
        show(f"  {label:36}{' '.join(text.split())}")
    if items.height:
        show()
        headings = ["Item", "Group", "Quantity", "Each (t)", "LCG (m)", "KG (m)", "TCG (m)"]
        show_table(headings, (list(map(_text, item)) for item in items.iter_rows()), left=2)
    show("\nHistory")
    for change, details in history:
        show(f"  {change.id}  {_time(change)}  {change.kind}: {change.subject}")
        for field, old, new in details.select("field", "old", "new").drop_nulls("field").iter_rows():
            show(f"       {field}: {old or '(empty)'} -> {new or '(empty)'}")


def _text(value: Value) -> str:
    return f"{value:,.10g}" if isinstance(value, float) else "" if value is None else str(value)


def show_details(details: "pl.DataFrame") -> None:
    """One line for each value that was changed, or each ship that came or went."""
    for row in details.iter_rows(named=True):
        values = f"{row['field']}: {row['old'] or '(empty)'} -> {row['new'] or '(empty)'}"
        show(
            " ".join(f"#{row['ship_id']} {row['name']}, {values if row['field'] else row['action']}".split())
        )


def change_json(change: "ChangeRecord") -> dict[str, object]:
    values = plain_data(change) | {"created_at": change.created_at.isoformat()}
    return {"change_id": values.pop("id"), **values}


def show_changes(changes: Sequence["ChangeRecord"]) -> None:
    rows = (
        [
            str(change.id),
            _time(change),
            change.kind,
            change.subject + (f" [undone by {change.undone_by}]" if change.undone_by else ""),
            *(f"{count:,}" for count in (change.added, change.updated, change.deleted)),
        ]
        for change in changes
    )
    show_table(["Change", "Time", "Kind", "What", "Added", "Updated", "Deleted"], rows, left=4)


def _time(change: "ChangeRecord") -> str:
    return f"{change.created_at.astimezone():%Y-%m-%d %H:%M}"
