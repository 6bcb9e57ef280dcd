"""With one ship a column, a row that has only a label may be a heading over the rows below it."""

import re
from dataclasses import replace

import polars as pl

from warehouse.reading.headers import Header
from warehouse.reading.meanings import understand
from warehouse.reading.tables import SheetTable
from warehouse.words import fold

# Under "Bow thruster" or "Full load", these are not the ship's own, unless their labels say so.
_MACHINES = r"aux|genera|thruster|propeller|helice|crane|grua|winch"
_FOREIGN_UNDER = {
    **dict.fromkeys(("power_kw", "engine_rpm"), _MACHINES),
    **dict.fromkeys(("ship_type", "builder"), f"{_MACHINES}|engine|motor"),
    **dict.fromkeys(
        ("lightship_kg_m", "lightship_lcg_m"), "load|laden|carga|departure|arrival|ballast|lastre"
    ),
}
_OWN = re.compile(r"light|rosca|main|principal|propuls|instal|mcr|ship|vessel|buque|yard|astillero")


def under_headings(table: SheetTable, rows: pl.DataFrame) -> tuple[SheetTable, dict[int, str]]:
    """The table with labels such as "Scantling" completed, and the heading of each row to ignore."""
    if not table.grid.column_numbers:
        return table, {}
    headers, foreign, heading, open_ended = dict(table.headers), {}, None, False
    for index, header in table.headers.items():
        if not rows[str(index)].count():
            heading, open_ended = header if header.text else None, True
        elif heading and header.chosen is None:
            whole = open_ended and _is_vague(header) and understand(f"{heading.text} {header.text}")
            if open_ended := bool(whole and whole.field):
                headers[index] = replace(header, meaning=whole or None)
            elif _is_foreign(header, heading):
                foreign[index] = heading.text
    return replace(table, headers=headers), foreign


def _is_vague(header: Header) -> bool:
    """Such as "Weight", "Scantling", and "Design", which is not a ship's name here."""
    meaning = header.meaning
    return not meaning or len(meaning.fields) > 1 or (meaning.field == "name" and meaning.rank > 1)


def _is_foreign(header: Header, heading: Header) -> bool:
    meaning = header.meaning
    if not meaning or meaning.field not in _FOREIGN_UNDER or _OWN.search(fold(header.text)):
        return False
    unfilled_field = heading.meaning and heading.meaning.field
    return not unfilled_field and bool(re.search(_FOREIGN_UNDER[meaning.field], fold(heading.text)))
