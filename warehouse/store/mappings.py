"""Saved mappings: how to read a kind of file, kept under a name for next time."""

import json
from typing import TYPE_CHECKING

from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message
from warehouse.store import sql
from warehouse.store.database import DatabaseFile

if TYPE_CHECKING:
    from warehouse.reading import ReadOptions

_DELETE = "DELETE FROM stored_mappings WHERE name = ?"


class MappingStore(DatabaseFile):
    def save_mapping(self, name: str, options: "ReadOptions") -> None:
        """It replaces any mapping of that name."""
        if not name.strip():
            raise InputError(Message("no_mapping_name", "Give the mapping a name before you save it."))
        with self._writing() as connection:
            sql.scalar(connection, _DELETE, [name.strip()])
            sql.insert_row(
                connection, "stored_mappings", name=name.strip(), options=json.dumps(options.to_dict())
            )

    def mappings(self) -> dict[str, "ReadOptions"]:
        from warehouse.reading import ReadOptions

        with self._reading() as connection:
            rows = connection.execute("SELECT name, options FROM stored_mappings ORDER BY name").fetchall()
        return {name: ReadOptions.from_dict(json.loads(options)) for name, options in rows}

    def mapping(self, name: str) -> "ReadOptions":
        saved = self.mappings()
        if name.strip() not in saved:
            fix = spelling_hint(name, saved) or Message(
                "list_mappings",
                "`lightship mappings` lists them.",
                on_page="They are listed under Saved mappings.",
            )
            raise InputError(
                Message("no_mapping", 'There is no saved mapping called "{name}".', name=name, fix=fix)
            )
        return saved[name.strip()]

    def delete_mapping(self, name: str) -> None:
        with self._writing() as connection:
            self.mapping(name)
            sql.scalar(connection, _DELETE, [name.strip()])
