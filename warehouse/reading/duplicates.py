"""Ships that a file gives twice."""

import polars as pl

from warehouse.fields import MINOR, Value, choice_term
from warehouse.identity import IDENTITY, folded_name, ship_key
from warehouse.messages import Amount, Message
from warehouse.reading.grid import Grid
from warehouse.reading.meanings import COLUMNS, SHIP_COLUMNS

_REMARKS = ("source", "note")  # two rows that differ only in these still agree
_EMPTIED = sorted(MINOR - {*_REMARKS, *IDENTITY, "status"})  # and these are left out where they differ


def merge_repeats(ships: pl.DataFrame, grid: Grid) -> tuple[pl.DataFrame, list[Message], list[Message]]:
    """The ships, errors and warnings. Rows of one ship become one if they agree, and are errors if not."""
    keyed = ships.with_columns(key=ship_key())
    twice = keyed["key"].is_duplicated()
    if not twice.any():
        return ships, [], []
    repeats = keyed.filter(twice)
    errors = _conflicts(repeats, grid)
    unsure = {name: pl.col(name).drop_nulls().n_unique().over("key") > 1 for name in _EMPTIED}
    agreed = repeats.filter(~pl.col("row").is_in([error.row for error in errors]))
    later = agreed.select("row", first=pl.first("row").over("key")).filter(pl.col("row") != pl.col("first"))
    warnings = [
        Message(
            "repeated_ship",
            "This is the same ship as in {first}. The two are read as one.",
            first=grid.row_name(first),
            place=grid.place(row),
            row=row,
        )
        for row, first in later.rows()
    ]
    for name, differ in unsure.items():
        warnings += [
            Message(
                "repeats_differ",
                "The ship is given twice with a different {quantity:lower}, so that is left out.",
                quantity=COLUMNS[name].term,
                place=grid.place(row),
                row=row,
                field=name,
            )
            for row in agreed.filter(differ)["row"]
        ]
    agreed = agreed.with_columns(pl.when(~differ).then(pl.col(name)) for name, differ in unsure.items())
    merged = agreed.group_by("key").agg(pl.all().drop_nulls().first()).select(ships.columns)
    return pl.concat([ships.filter(~twice), merged]).sort("row"), errors, warnings


def _conflicts(repeats: pl.DataFrame, grid: Grid) -> list[Message]:
    found: dict[int, dict[str, Message]] = {}
    for name in (name for name in SHIP_COLUMNS if name not in (*_REMARKS, *_EMPTIED)):
        given = repeats.select(
            "key", "row", value=name, same=folded_name() if name == "name" else pl.col(name)
        )
        given = given.drop_nulls("value").filter(pl.col("same").n_unique().over("key") > 1)
        if given.is_empty():
            continue
        # Every row of the ship gets an error, which names the first two rows that differ.
        pairs = given.unique(["key", "same"], keep="first", maintain_order=True).group_by("key").head(2)
        differences = {
            key: _difference(name, rows, values, grid)
            for key, rows, values in pairs.group_by("key").agg("row", "value").iter_rows()
        }
        for row, key in repeats.join(pairs, on="key", how="semi").select("row", "key").iter_rows():
            found.setdefault(row, {})[name] = differences[key]
    return [
        Message(
            "conflicting_rows",
            "The same ship is given twice, with different values: {differences:semicolons}. "
            "Remove one row, or give the ships different IMO numbers or years.",
            differences=list(differences.values()),
            place=grid.place(row),
            row=row,
            field=next(iter(differences)),
        )
        for row, differences in sorted(found.items())
    ]


def _difference(name: str, rows: list[int], values: list[Value], grid: Grid) -> Message:
    first, second = (message_value(name, value) for value in values)
    return Message(
        "difference",
        "{quantity:lower} is {first} in {first_row} but {second} in {second_row}",
        quantity=COLUMNS[name].term,
        first=first,
        first_row=grid.row_name(rows[0]),
        second=second,
        second_row=grid.row_name(rows[1]),
    )


def message_value(name: str, value: Value) -> object:
    """A field's value for a message: with its unit, by its label, or in quotation marks."""
    if isinstance(value, str):
        return Message("quoted", '"{text}"', text=choice_term(value) if COLUMNS[name].choices else value)
    return Amount(value, COLUMNS[name].unit) if isinstance(value, float) else value


def probable_duplicates(ships: pl.DataFrame, grid: Grid) -> list[Message]:
    """Ships with the same name, unless their IMO numbers or particulars show that they are different."""
    bare_name = (
        folded_name().str.replace(r"^(m[./]?[vts]|f[./]?v|b[./]?[pt])\.? ", "").str.replace_all(r"\W", "")
    )
    namesakes = ships.with_columns(bare=bare_name).filter(
        pl.col("bare").is_duplicated(), pl.col("bare") != ""
    )

    def differ(name: str) -> pl.Expr:
        return pl.col(name) != pl.col(name).shift().over("bare")

    def near(name: str) -> pl.Expr:
        return (pl.col(name) / pl.col(name).shift().over("bare") - 1).abs() < 0.01

    same_hull = pl.coalesce(near("lpp_m"), near("loa_m")) & near("beam_m")
    same_kind = ~differ("ship_type") & ~differ("year_built").fill_null(False)
    probable = ~differ("imo").fill_null(False) & (same_hull.fill_null(False) | same_kind)
    pairs = namesakes.with_columns(other=pl.col("row").shift().over("bare")).filter(probable)
    return [
        Message(
            "probable_duplicate",
            '"{name}" is probably a duplicate of the ship in {other}. '
            "If it is, remove one row, or give both the same IMO number.",
            name=name,
            other=grid.row_name(other),
            place=grid.place(row),
            row=row,
        )
        for row, other, name in pairs.select("row", "other", "name").rows()
    ]
