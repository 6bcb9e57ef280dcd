"""Which stored ship each incoming row is.

An IMO number decides where both sides have one. Otherwise name, type and year decide, so a ship without
a number may share those three with no other ship.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

import polars as pl

from warehouse.fields import choice_term
from warehouse.identity import IDENTITY, folded_name, name_key
from warehouse.messages import Phrase, Surface, render
from warehouse.ship_types import (
    AHTS,
    CAR_CARRIER,
    CHEMICAL_TANKER,
    FERRY,
    FISHING,
    GAS_CARRIER,
    GENERAL_CARGO,
    OFFSHORE,
    OTHER,
    PSV,
    REEFER,
    RORO,
    SHIP_TYPES,
    TANKER,
    TUG,
    TUNA_SEINER,
)

# Registers often give the first name to ships of the other types too. This is Lightship's own judgement.
_COVERS = {
    FISHING: (TUNA_SEINER,),
    TANKER: (CHEMICAL_TANKER, GAS_CARRIER),
    GENERAL_CARGO: (REEFER,),
    RORO: (CAR_CARRIER, FERRY),
    OFFSHORE: (AHTS, PSV),
    TUG: (AHTS,),
    PSV: (AHTS,),
    OTHER: tuple(name for name in SHIP_TYPES if name != OTHER),
}
_SAME_HULL = 0.02  # how far two sources may differ in a length or a beam
_MOST_NAMESAKES = 5  # that are compared with a new ship, to keep the join small


@dataclass(frozen=True)
class ShipLabel(Phrase):
    """A ship in a message, such as: Jocay (tuna seiner, 2014, IMO 9710983)."""

    name: str | None
    imo: int | None
    ship_type: str | None
    year_built: int | None

    def words(self, surface: Surface, style: str) -> str:
        return self._text(render(choice_term(self.ship_type or ""), surface, "lower"))

    def stored(self) -> str:
        """As the subject of a change. The type is its key, as in the databases of earlier releases."""
        return self._text(self.ship_type)

    def _text(self, ship_type: str | None) -> str:
        details = [ship_type or "", self.year_built or "", f"IMO {self.imo}" if self.imo else ""]
        return f"{self.name or 'Unnamed ship'} ({render(details)})"


def labels(ships: pl.DataFrame, suffix: str = "") -> dict[int, ShipLabel]:
    """By ship_id. With a suffix, they are made from the columns that end with it."""
    rows = ships.select("ship_id", *(name + suffix for name in IDENTITY)).iter_rows()
    return {ship_id: ShipLabel(*identity) for ship_id, *identity in rows}


def is_more_general(ship_type: str, than: str) -> pl.Expr:
    """Of two columns of types, whether the first is a wider name for the second."""
    pairs = [f"{wide}|{narrow}" for wide, covered in _COVERS.items() for narrow in covered]
    return pl.concat_str(ship_type, than, separator="|").is_in(pairs).fill_null(False)


def with_known_types(stored: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """A row whose type is only the "fallback" takes its ship's type, if the load or the fleet has one."""
    if not rows["fallback"].any():
        return rows
    columns = (*IDENTITY, "loa_m", "lpp_m", "beam_m")
    known = pl.concat([stored.select(columns), rows.filter(~pl.col("fallback")).select(columns)])
    rows = rows.with_row_index("position")
    untyped = rows.filter("fallback").select("position", *columns)
    by_number = untyped.select("position", "imo").join(
        known.select("imo", "ship_type").unique("imo", keep="last"), on="imo"
    )
    by_name = _types_of_namesakes(untyped.join(by_number, on="position", how="anti"), known)
    return rows.update(pl.concat([by_number.drop("imo"), by_name]), on="position").drop("position")


def _types_of_namesakes(untyped: pl.DataFrame, known: pl.DataFrame) -> pl.DataFrame:
    """Name and year alone could make a tug of a tanker. So the hulls must agree, or the types be related."""
    key = pl.concat_str(pl.col("year_built").cast(pl.String).fill_null(""), folded_name(), separator="|")
    one_type = known.with_columns(key=key).filter(pl.col("ship_type").n_unique().over("key") == 1)
    pairs = untyped.with_columns(key=key).join(one_type.unique("key", keep="last"), on="key", suffix="_old")

    def near(name: str) -> pl.Expr:
        return (pl.col(name) / pl.col(f"{name}_old") - 1).abs() <= _SAME_HULL

    same_hull = pl.coalesce(near("lpp_m"), near("loa_m")) & near("beam_m")
    related = is_more_general("ship_type", "ship_type_old") | is_more_general("ship_type_old", "ship_type")
    same = pl.col("imo").is_null() | pl.col("imo_old").is_null(), same_hull.fill_null(related)
    return pairs.filter(same).select("position", ship_type="ship_type_old")


def match(stored: pl.DataFrame, rows: pl.DataFrame, first_new_id: int) -> pl.Series:
    """A ship_id for each row: a stored ship's, a new one in file order, or null if several ships fit."""
    by_number = rows.select("imo").join(
        stored.select("imo", "ship_id"), on="imo", how="left", maintain_order="left"
    )
    if not by_number["ship_id"].has_nulls():  # as in a register that is loaded again
        return by_number["ship_id"].cast(pl.Int64)
    # A row's number may rename its ship, so the names are compared as the load will leave them.
    parts = ("name", "ship_type", "year_built")
    numbered = rows.drop_nulls("imo").group_by("imo").agg(pl.col(parts).drop_nulls().last())
    known, rows = (ships.update(numbered, on="imo") for ships in (stored, rows))
    if _numbers_decide(known, rows):
        return _with_new_ids(by_number, first_new_id)
    index = _Index(known, numbered)
    keys = rows.select("imo", name_key()).rows()
    ids = [index.by_number(imo, key) if imo else None for imo, key in keys]
    ids = [found if imo else index.by_name(key) for found, (imo, key) in zip(ids, keys, strict=True)]
    new_ids: dict[int, int] = {}
    ids = [new_ids.setdefault(i, first_new_id + len(new_ids)) if i and i < 0 else i for i in ids]
    return pl.Series("ship_id", ids, pl.Int64)


def _numbers_decide(stored: pl.DataFrame, rows: pl.DataFrame) -> bool:
    """Whether each row has an IMO number, and none may be a stored ship that has no number yet."""
    if not (rows["imo"].fill_null(0) > 0).all():
        return False
    unnumbered = stored.filter(pl.col("imo").fill_null(0) == 0).select(name_key()).to_series()
    return not rows.select(name_key().is_in(unnumbered.implode()).any()).item()


def _with_new_ids(rows: pl.DataFrame, first_new_id: int) -> pl.Series:
    new = rows["imo"].filter(rows["ship_id"].is_null()).unique(maintain_order=True)
    ids = pl.int_range(first_new_id, first_new_id + len(new), eager=True)
    return rows["ship_id"].cast(pl.Int64).fill_null(rows["imo"].replace_strict(new, ids, default=None))


class _Index:
    """The ships met so far. New ones get negative ids until their order is known."""

    def __init__(self, stored: pl.DataFrame, numbered: pl.DataFrame) -> None:
        self.numbers: dict[int, int] = {}
        self.names: dict[str, list[int]] = defaultdict(list)
        self.unnumbered: dict[str, int] = {}
        self.new = 0
        for ship_id, imo, key in stored.select("ship_id", "imo", name_key()).iter_rows():
            self.names[key].append(ship_id)
            if imo:
                self.numbers[imo] = ship_id
            else:
                self.unnumbered[key] = ship_id
        strangers = numbered.join(stored, on="imo", how="anti").select(name_key())
        self.claims = Counter(strangers.to_series().to_list())

    def by_number(self, imo: int, key: str) -> int | None:
        if imo not in self.numbers:
            if key in self.unnumbered and self.claims[key] > 1:
                return None
            self.numbers[imo] = self.unnumbered.pop(key, 0) or self._add(key)
        return self.numbers[imo]

    def by_name(self, key: str) -> int | None:
        namesakes = self.names[key]
        if len(namesakes) > 1:
            return None
        return namesakes[0] if namesakes else self._add(key)

    def _add(self, key: str) -> int:
        self.new -= 1
        self.names[key].append(self.new)
        return self.new


def clashes(changed: pl.DataFrame, stored: pl.DataFrame) -> dict[int, ShipLabel]:
    """For each changed ship that would have the same identity as another, that other ship."""
    return _twins(changed, stored, pl.col("imo"), pl.lit(True)) | _twins(
        changed, stored, name_key(), pl.col("imo").is_null() | pl.col("imo_other").is_null()
    )


def probable_duplicates(new: pl.DataFrame, stored: pl.DataFrame) -> dict[int, ShipLabel]:
    """For each new ship, a stored namesake that differs only by a missing year, or by a wider type."""
    no_year = pl.col("year_built").is_null() | pl.col("year_built_other").is_null()
    no_number = pl.col("imo").is_null() | pl.col("imo_other").is_null()
    key = pl.concat_str("ship_type", folded_name(), separator="|")
    found = _twins(new, stored, key, no_year & no_number)
    if new.is_empty() or stored.is_empty():
        return found
    old = stored.select(*IDENTITY, key=folded_name())
    old = old.filter(pl.int_range(pl.len()).over("key") < _MOST_NAMESAKES)
    pairs = new.select("ship_id", *IDENTITY, key=folded_name()).join(old, on="key", suffix="_other")
    related = is_more_general("ship_type", "ship_type_other") | is_more_general(
        "ship_type_other", "ship_type"
    )
    same_year = no_year | (pl.col("year_built") == pl.col("year_built_other"))
    return labels(pairs.filter(related, no_number, same_year), "_other") | found


def _twins(
    ships: pl.DataFrame, stored: pl.DataFrame, key: pl.Expr, condition: pl.Expr
) -> dict[int, ShipLabel]:
    if ships.is_empty():
        return {}
    columns = ("ship_id", *IDENTITY, key.alias("key"))
    own = ships.filter(~pl.col("deleted")).select(columns)
    rest = stored.filter(~pl.col("deleted")).join(ships.select("ship_id"), on="ship_id", how="anti")
    # Ships of one name that differ only in IMO number or year count alike here. Two keep the join small.
    shared = pl.concat([rest.select(columns), own]).filter(pl.col("key").is_duplicated())
    if shared.is_empty():
        return {}
    others = shared.filter(
        pl.int_range(pl.len()).over("key", pl.col("imo").is_null(), pl.col("year_built").is_null()) < 2
    )
    pairs = own.join(others, on="key", suffix="_other").filter(
        pl.col("ship_id") != pl.col("ship_id_other"), condition
    )
    return labels(pairs, "_other")
