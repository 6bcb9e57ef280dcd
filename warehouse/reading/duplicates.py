"""Ships that a file gives twice."""

import polars as pl

from warehouse.errors import Problem
from warehouse.identity import folded_name, ship_key
from warehouse.messages import Message
from warehouse.reading.grid import Grid
from warehouse.reading.meanings import SHIP_COLUMNS

_REMARKS = ("source", "note")  # two rows that differ only in these still agree


def merge_repeats(ships: pl.DataFrame, grid: Grid) -> tuple[pl.DataFrame, list[Message], list[Message]]:
    """The ships, errors and warnings. Rows of one ship become one if they agree, and are errors if not."""
    keyed = ships.with_columns(key=ship_key())
    twice = keyed["key"].is_duplicated()
    if not twice.any():
        return ships, [], []
    repeats = keyed.filter(twice)
    errors = _conflicts(repeats, grid)
    agreed = repeats.filter(~pl.col("row").is_in([error.row for error in errors]))
    later = agreed.select("row", first=pl.first("row").over("key")).filter(pl.col("row") != pl.col("first"))
    warnings = [
        Problem(f"The same ship as in {grid.row_name(first)}; the two are read as one.", grid.place(row), row)
        for row, first in later.rows()
    ]
    merged = agreed.group_by("key").agg(pl.all().drop_nulls().first()).select(ships.columns)
    return pl.concat([ships.filter(~twice), merged]).sort("row"), errors, warnings


def _conflicts(repeats: pl.DataFrame, grid: Grid) -> list[Message]:
    found: dict[int, dict[str, str]] = {}
    for name in (name for name in SHIP_COLUMNS if name not in _REMARKS):
        given = repeats.select(
            "key", "row", value=name, same=folded_name() if name == "name" else pl.col(name)
        )
        given = given.drop_nulls("value").filter(pl.col("same").n_unique().over("key") > 1)
        if given.is_empty():
            continue
        # Each row of the ship is told of the first two that differ.
        pairs = given.unique(["key", "same"], keep="first", maintain_order=True).group_by("key").head(2)
        sides = pairs.group_by("key").agg(rows="row", values="value")
        for row, rows, values in repeats.join(sides, on="key").select("row", "rows", "values").iter_rows():
            told = (f"{_shown(value)} in {grid.row_name(at)}" for at, value in zip(rows, values, strict=True))
            found.setdefault(row, {})[name] = f"{name} is {' but '.join(told)}"
    fix = "Remove one row, or tell the ships apart by IMO number or year."
    return [
        Problem(
            f"The same ship is given twice, and {'; '.join(how.values())}. {fix}",
            grid.place(row),
            row,
            next(iter(how)),
        )
        for row, how in sorted(found.items())
    ]


def _shown(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, int | float) else f'"{value}"'


def probable_duplicates(ships: pl.DataFrame, grid: Grid) -> list[Message]:
    """Namesakes that neither IMO numbers nor their particulars tell apart."""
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
    fix = "If it is, remove one row, or give both the same IMO number."
    return [
        Problem(
            f'"{name}" is probably a duplicate of the ship in {grid.row_name(other)}. {fix}',
            grid.place(row),
            row,
        )
        for row, other, name in pairs.select("row", "other", "name").rows()
    ]
