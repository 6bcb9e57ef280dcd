"""The glossary, docs/fields.md, from the declarations. Write it with `python -m warehouse.glossary`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from warehouse.fields import AT_A_DRAUGHT, DESIGN, FIELDS, ITEM_FIELDS, LOADED, SUMMER, Field
from warehouse.ship_types import FEATURES, SHIP_TYPES
from warehouse.units import UNITS
from warehouse.words import listed


def glossary() -> str:
    headings = ("Field", "English", "Spanish", "Unit", "Values", "Meaning")
    sections = (
        "# Fields",
        "The names that tables, design files, JSON and SQL use. "
        "`python -m warehouse.glossary` writes this page from the declarations in `warehouse/`.",
        "## A ship",
        _table(headings, map(_field_row, FIELDS.values())),
        "## An item of a ship's weight",
        _table(headings, map(_field_row, ITEM_FIELDS.values())),
        "## Headers",
        "A column is recognised by its field's name, its English or Spanish term, or one of these headers, "
        "some of which are Portuguese. "
        "A second-best header is read only where the table has no better one.",
        f"The header of {', '.join(f'`{name}`' for name in AT_A_DRAUGHT)} may name a draught: "
        f"{', '.join(SUMMER)}; or, second best, {', '.join(DESIGN + LOADED)}.",
        _table(
            ("Field", "Headers", "Second best"),
            (
                (
                    f"`{f.name}`",
                    ", ".join(filter(None, (f.symbol, *f.aliases))),
                    ", ".join(f.second_best + f.last_resort),
                )
                for f in (FIELDS | ITEM_FIELDS).values()
                if f.symbol or f.aliases
            ),
        ),
        "## Ship types",
        _table(
            ("Type", "English", "Spanish", "Also read as this type"),
            ((f"`{t.name}`", t.label, t.spanish, ", ".join(t.aliases)) for t in SHIP_TYPES.values()),
        ),
        "## Features",
        "Other words are kept as they were written.",
        _table(("Feature", "Meaning"), ((f"`{name}`", label) for name, label in FEATURES.items())),
        "## Units",
        _table(
            ("Unit", "Equals", "Also written"),
            (
                (unit.name, f"{unit.factor:.7g} {stored}", ", ".join(listed(unit.spellings)))
                for stored, units in UNITS.items()
                for unit in units
                if stored
            ),
        ),
    )
    return "\n\n".join(sections) + "\n"


def _field_row(field: Field) -> tuple[str, ...]:
    values = ", ".join(f"`{choice}`" for choice in field.choices) or "text"
    if field.name == "ship_type":
        values = "see [ship types](#ship-types)"
    if field.bounds:
        values = " to ".join(f"{bound:.10g}" for bound in field.bounds)
    return f"`{field.name}`", field.label, field.spanish, field.unit, values, field.meaning


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, ["---"] * len(headings), *rows))


if __name__ == "__main__":
    Path("docs/fields.md").write_text(glossary(), encoding="utf-8", newline="\n")
