"""Changes to one ship: add, edit, exclude, include, delete."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl

from warehouse.errors import InputError, Problem, did_you_mean
from warehouse.fields import FIELDS, Ship, Value
from warehouse.frames import ship_frame
from warehouse.messages import Message
from warehouse.store import matching, sql, versions
from warehouse.store.database import DatabaseFile
from warehouse.store.failures import ConflictError
from warehouse.store.fleet import latest_of
from warehouse.store.versions import STATE_SCHEMA, beside, differs

_IDENTITY = ("name", "imo", "ship_type", "year_built")


@dataclass(frozen=True)
class EditResult:
    ship_id: int
    change_id: int | None  # None: the ship was like that already
    warnings: list[Message] = field(default_factory=list)


class Editing(DatabaseFile):
    """`expected_version` is that of the ShipRecord the user saw; ConflictError if the ship has moved on."""

    def add_ship(self, values: Mapping[str, Value]) -> EditResult:
        """Add one ship. Unlike a load, this refuses a ship that is stored already."""
        with self._writing() as connection:
            blank = pl.DataFrame([{"deleted": True}], STATE_SCHEMA).with_columns(
                ship_id=pl.lit(versions.next_ship_id(connection), pl.Int64)
            )
            return _set_values(connection, "add", blank, values)

    def edit_ship(
        self, ship_id: int, values: Mapping[str, Value], *, expected_version: int | None = None
    ) -> EditResult:
        """Set the given fields and keep the others. None clears a field."""
        with self._writing() as connection:
            return _set_values(connection, "edit", _editable(connection, ship_id, expected_version), values)

    def exclude_ship(self, ship_id: int, reason: str, *, expected_version: int | None = None) -> EditResult:
        """Keep a ship in the fleet, but out of calibrations."""
        if not (cleaned := _cleaned(reason)):
            raise InputError("Give a reason for excluding the ship. It is kept with the ship's history.")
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
    words, version, deleted = ship.select(matching.described(), "change_id", "deleted").row(0)
    if expected_version not in (None, version):
        raise ConflictError(
            f"{words} was changed elsewhere meanwhile, by change {version}. Open it again, then redo yours."
        )
    if deleted:
        raise InputError(f"{words} is deleted. `lightship undo {version}` brings it back.")
    return ship


def _set_values(
    connection: sql.Connection, kind: versions.Kind, old: pl.DataFrame, values: Mapping[str, Value]
) -> EditResult:
    from warehouse.checks import apply_rules
    from warehouse.store import difference
    from warehouse.store.merging import new_problems

    ship = _checked(old.select(*FIELDS).row(0, named=True), values)
    new = beside(old.with_columns(*ship_frame([ship]), deleted=False, row=0), old=old)
    new = difference.settled(
        new, weight_given=differs(["lightship_t"], "old"), basis_given=differs(["lightship_basis"], "old")
    )
    errors, warnings = new_problems(new, lambda _, name: name)
    if errors:
        raise InputError(errors)
    warnings += apply_rules(new, difference.NOTICES, lambda _, name: name)
    if new.select(differs(_IDENTITY, "old")).item():
        warnings += _check_identity(connection, new)
    return _recorded(connection, kind, new, [w.replace(row=None) for w in warnings])


def _checked(old: Ship, values: Mapping[str, Value]) -> Ship:
    """The ship with the new values, each of its field's kind; or all that is wrong with them."""
    from warehouse.checks import check_ship

    errors = [
        Problem(f'"{name}" is not a field of a ship.{did_you_mean(name, FIELDS)}')
        for name in values
        if name not in FIELDS
    ]
    ship = old | {name: _cleaned(value) for name, value in values.items() if name in FIELDS}
    ship["status"] = ship["status"] or "built"
    if ship["lightship_t"] is None and old["lightship_t"] is not None:
        ship["lightship_basis"] = None
    if not ship["name"]:
        errors.append(Problem("A reference ship needs a name.", "name", field="name"))
    if errors := errors + check_ship(ship)[0]:
        raise InputError(errors)
    return {name: int(v) if v and FIELDS[name].kind == "integer" else v for name, v in ship.items()}


def _cleaned(value: Value) -> Value:
    """Typed text as the reader would leave it, so that the ship's export loads back the same."""
    from warehouse.reading.limits import MOST_CELL_CHARACTERS

    if not isinstance(value, str):
        return value
    if len(value) >= MOST_CELL_CHARACTERS:
        raise InputError(f'"{value[:30]}..." is too long. Keep it under {MOST_CELL_CHARACTERS:,} characters.')
    return sql.storable(value).replace("\0", "").strip() or None


def _check_identity(connection: sql.Connection, ship: pl.DataFrame) -> list[Message]:
    stored = sql.frame(connection, f"SELECT ship_id, {', '.join(_IDENTITY)}, false AS deleted FROM ships")
    for other in matching.clashes(ship, stored).values():
        raise InputError(
            f"That is the same ship as {other}, which is stored already. "
            "Edit that one, or tell them apart by IMO number, name or year."
        )
    return [
        Problem(f"Probably a duplicate of {other}. If they are one ship, delete one.", "name", field="name")
        for other in matching.probable_duplicates(ship, stored).values()
    ]


def _recorded(
    connection: sql.Connection, kind: versions.Kind, ship: pl.DataFrame, warnings: list[Message]
) -> EditResult:
    ship_id, words, changed = ship.select("ship_id", matching.described(), differs(STATE_SCHEMA, "old")).row(
        0
    )
    return EditResult(ship_id, versions.record(connection, kind, words, ship) if changed else None, warnings)
