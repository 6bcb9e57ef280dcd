"""The office's own formulas: the text of each definition, under its id."""

from warehouse.store import sql
from warehouse.store.database import DatabaseFile

_DELETE = "DELETE FROM stored_formulas WHERE formula_id = ?"


class FormulaStore(DatabaseFile):
    def save_formula(self, formula_id: str, definition: str) -> None:
        """It replaces any formula with that id."""
        with self._writing() as connection:
            sql.scalar(connection, _DELETE, [formula_id])
            sql.insert_row(connection, "stored_formulas", formula_id=formula_id, definition=definition)

    def formulas(self) -> dict[str, str]:
        """The definitions, by id."""
        query = "SELECT formula_id, definition FROM stored_formulas ORDER BY formula_id"
        with self._reading() as connection:
            return dict(connection.execute(query).fetchall())

    def delete_formula(self, formula_id: str) -> None:
        with self._writing() as connection:
            sql.scalar(connection, _DELETE, [formula_id])
