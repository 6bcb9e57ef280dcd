"""Changes to one ship: add, edit, exclude, include, delete."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship, Value, unknown_field
from warehouse.frames import ship_frame
from warehouse.identity import IDENTITY
from warehouse.messages import Message, Place, within
from warehouse.store import matching, sql, versions
from warehouse.store.database import DatabaseFile
from warehouse.store.failures import ConflictError
from warehouse.store.fleet import latest_of
from warehouse.store.versions import STATE_SCHEMA, beside, differs

Items = Sequence[Mapping[str, Value]]  # each with the keys of ITEM_SCHEMA


@dataclass(frozen=True)
class EditResult:
    ship_id: int
    change_id: int | None  # None: the ship was like that already
    warnings: list[Message] = field(default_factory=list)


class EditStore(DatabaseFile):
    """`expected_version` is that of the ShipRecord the user saw; ConflictError if it has changed since."""

    def add_ship(self, values: Mapping[str, Value], items: Items | None = None) -> EditResult:
        """Add one ship. Unlike a load, this refuses a ship that is stored already."""
        with self._writing() as connection:
            blank = pl.DataFrame([{"deleted": True}], STATE_SCHEMA).with_columns(
                ship_id=pl.lit(versions.next_ship_id(connection), pl.Int64)
            )
            return _set_values(connection, "add", blank, values, items)

    def edit_ship(
        self,
        ship_id: int,
        values: Mapping[str, Value],
        items: Items | None = None,
        *,
        expected_version: int | None = None,
    ) -> EditResult:
        """Set the given fields and keep the others. None clears a field. `items` replace her own."""
        with self._writing() as connection:
            old = _editable(connection, ship_id, expected_version)
            return _set_values(connection, "edit", old, values, items)

    def exclude_ship(self, ship_id: int, reason: str, *, expected_version: int | None = None) -> EditResult:
        """Keep a ship in the fleet, but out of calibrations."""
        if not (cleaned := _cleaned(reason)):
            raise InputError(
                Message(
                    "no_reason", "Give a reason for excluding the ship. It is kept in the ship's history."
                )
            )
        return self._mark("exclude", ship_id, expected_version, excluded_reason=pl.lit(cleaned))

    def include_ship(self, ship_id: int, *, expected_version: int | None = None) -> EditResult:
        return self._mark("include", ship_id, expected_version, excluded_reason=pl.lit(None, pl.String))

    def delete_ship(self, ship_id: int, *, expected_version: int | None = None) -> EditResult:
        return self._mark("delete", ship_id, expected_version, deleted=pl.lit(True))

    def _mark(self, kind: versions.Kind, ship_id: int, version: int | None, **marks: pl.Expr) -> EditResult:
        with self._writing() as connection:
            old = _editable(connection, ship_id, version)
            return _recorded(connection, kind, beside(old.with_columns(**marks), old=old), [])


def _editable(connection: sql.Connection, ship_id: int, expected_version: int | None) -> pl.DataFrame:
    ship = latest_of(connection, ship_id)
    label, (version, deleted) = matching.labels(ship)[ship_id], ship.select("change_id", "deleted").row(0)
    if expected_version not in (None, version):
        raise ConflictError(
            Message(
                "ship_changed",
                "{ship} was changed elsewhere, by change {change}. Open it again, then repeat your change.",
                ship=label,
                change=version,
            )
        )
    if deleted:
        fix = Message(
            "undo_deletion",
            "To restore it, run `lightship undo {change}`.",
            on_page="To restore it, undo change {change} under History and backup.",
            change=version,
        )
        raise InputError(Message("ship_deleted", "{ship} is deleted.", ship=label, fix=fix))
    return ship


def _set_values(
    connection: sql.Connection,
    kind: versions.Kind,
    old: pl.DataFrame,
    values: Mapping[str, Value],
    items: Items | None,
) -> EditResult:
    from warehouse.checks import apply_checks
    from warehouse.store import by_difference
    from warehouse.store.merging import new_problems

    ship = _checked(old.select(*FIELDS).row(0, named=True), values)
    new = beside(old.with_columns(*ship_frame([ship]), deleted=False, row=0), old=old)
    if items is not None:
        listed = [{key: _cleaned(value) for key, value in item.items()} for item in items]
        new = new.with_columns(pl.Series("items", [listed or None], STATE_SCHEMA["items"]))
    new = by_difference.recalculated(
        new, weight_given=differs(["lightship_t"], "old"), basis_given=differs(["lightship_basis"], "old")
    )
    errors, warnings = new_problems(new, _field_place)
    if errors:
        raise InputError(errors)
    warnings += apply_checks(new, by_difference.NOTICES, _field_place)
    if new.select(differs(IDENTITY, "old")).item():
        warnings += _check_identity(connection, new)
    return _recorded(connection, kind, new, [w.replace(row=None) for w in warnings])


def _field_place(_row: int, name: str) -> Place:
    return within(FIELDS[name].term)


def _checked(old: Ship, values: Mapping[str, Value]) -> Ship:
    """The ship with the new values, each of its field's kind; or all that is wrong with them."""
    from warehouse.checks import check_ship

    errors = [unknown_field(name) for name in values if name not in FIELDS]
    ship = old | {name: _cleaned(value) for name, value in values.items() if name in FIELDS}
    ship["status"] = ship["status"] or "built"
    if ship["lightship_t"] is None and old["lightship_t"] is not None:
        ship["lightship_basis"] = None
    if not ship["name"]:
        errors.append(
            Message("no_name", "A reference ship needs a name.", place=FIELDS["name"].term, field="name")
        )
    if errors := errors + check_ship(ship)[0]:
        raise InputError(errors)
    return {name: int(v) if v and FIELDS[name].kind == "integer" else v for name, v in ship.items()}


def _cleaned(value: Value) -> Value:
    """Typed text as the reader would leave it, so that the ship's export loads back the same."""
    from warehouse.reading.limits import MOST_CELL_CHARACTERS

    if not isinstance(value, str):
        return value
    if len(value) >= MOST_CELL_CHARACTERS:
        raise InputError(
            Message(
                "text_too_long",
                '"{start}..." is too long. Keep it under {most:,} characters.',
                start=value[:30],
                most=MOST_CELL_CHARACTERS,
            )
        )
    return sql.storable(value).replace("\0", "").strip() or None


def _check_identity(connection: sql.Connection, ship: pl.DataFrame) -> list[Message]:
    stored = sql.frame(connection, f"SELECT ship_id, {', '.join(IDENTITY)}, false AS deleted FROM ships")
    for other in matching.clashes(ship, stored).values():
        raise InputError(
            Message(
                "ship_exists",
                "This is the same ship as {other}, which is already stored. "
                "Edit that one, or give them different IMO numbers, names or years.",
                other=other,
            )
        )
    return [
        Message(
            "probable_duplicate",
            "This is probably a duplicate of {other}. If they are the same ship, delete one.",
            other=other,
            place=FIELDS["name"].term,
            field="name",
        )
        for other in matching.probable_duplicates(ship, stored).values()
    ]


def _recorded(
    connection: sql.Connection, kind: versions.Kind, ship: pl.DataFrame, warnings: list[Message]
) -> EditResult:
    ship_id, changed = ship.select("ship_id", differs(STATE_SCHEMA, "old")).row(0)
    subject = matching.labels(ship)[ship_id].stored()
    return EditResult(
        ship_id, versions.record(connection, kind, subject, ship) if changed else None, warnings
    )
