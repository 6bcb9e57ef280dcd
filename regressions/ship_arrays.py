"""Ships as numpy arrays, which is how models read them."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from warehouse.fields import FIELDS
from warehouse.ship_types import FEATURES

Array = NDArray[Any]

TWO_DECKS = "two_decks"
FEATURE_NAMES = (*FEATURES, TWO_DECKS)

# Words that begin the names of unrelated builders.
_COMMON_IN_NAMES = frozenset(
    re.findall(
        r"\w+",
        "astillero astilleros cantiere cantieri chantier chantiers estaleiro estaleiros santierul werft "
        "scheepswerf stocznia naval navale navales navali navais construcciones factoria factorias hijos "
        "shipyard shipyards shipbuilding yard ship marine heavy industries china new royal general the "
        "de del do la pt jsc ojsc pjsc unknown",
    )
)
_LONGEST_KEY = 16  # letters


@dataclass(frozen=True)
class ShipArrays:
    types: Array
    values: dict[str, Array]  # every numeric field; NaN where it is not known
    features: dict[str, Array]  # 1 where the ship has it
    low_confidence: Array
    inclined: Array  # her lightship was measured
    built: Array  # not a design study
    builders: Array  # the first distinctive word of the builder's name; empty where it is not known

    @classmethod
    def from_frame(cls, frame: pl.DataFrame) -> Self:
        numeric = [name for name, field in FIELDS.items() if field.numeric]
        words = ";" + pl.col("features").fill_null("").str.replace_all(" ", "") + ";"
        flags = frame.select(
            **{name: words.str.contains(f";{name};", literal=True) for name in FEATURES},
            **{TWO_DECKS: (pl.col("upper_depth_m") > pl.col("depth_m").fill_null(0)).fill_null(False)},
            low_confidence=pl.col("confidence").eq_missing("low"),
            inclined=pl.col("lightship_basis").eq_missing("inclined"),
            built=pl.col("status").ne_missing("design"),
        )
        values = {name: frame[name].cast(pl.Float64).to_numpy() for name in numeric}
        # An upper deck no higher than the main deck is the main deck, written twice.
        values["upper_depth_m"] = np.where(flags[TWO_DECKS].to_numpy(), values["upper_depth_m"], np.nan)
        return cls(
            types=np.array(frame["ship_type"].to_list(), dtype=str),
            values=values,
            features={name: flags[name].to_numpy().astype(float) for name in FEATURE_NAMES},
            low_confidence=flags["low_confidence"].to_numpy(),
            inclined=flags["inclined"].to_numpy(),
            built=flags["built"].to_numpy(),
            builders=_builder_keys(frame["builder"].to_list()),
        )

    def __len__(self) -> int:
        return len(self.types)

    def take(self, rows: Array) -> Self:
        return replace(
            self,
            types=self.types[rows],
            values={name: column[rows] for name, column in self.values.items()},
            features={name: column[rows] for name, column in self.features.items()},
            low_confidence=self.low_confidence[rows],
            inclined=self.inclined[rows],
            built=self.built[rows],
            builders=self.builders[rows],
        )

    def only(self, fields: Collection[str]) -> Self:
        """The same ships, as if nothing but their type, features and these fields were known."""
        blank = np.full(len(self), np.nan)
        values = {name: column if name in fields else blank for name, column in self.values.items()}
        two_decks = self.features[TWO_DECKS] * ("upper_depth_m" in fields)
        features, builders = {**self.features, TWO_DECKS: two_decks}, np.full(len(self), "")
        return replace(self, values=values, features=features, builders=builders)

    def knows(self, field: str) -> Array:
        return ~np.isnan(self.values[field])


def _builder_keys(builders: list[str | None]) -> Array:
    """So that "Hyundai Samho" and "Hyundai Samho Heavy Industries" are one builder."""
    keys: dict[str | None, str] = {None: ""}
    for name in set(builders) - {None}:
        plain = "".join(c for c in unicodedata.normalize("NFKD", name or "") if not unicodedata.combining(c))
        words = [word for word in re.findall(r"\w\w+", plain.casefold()) if word not in _COMMON_IN_NAMES]
        keys[name] = words[0][:_LONGEST_KEY] if words else ""
    return np.array([keys[name] for name in builders], dtype=str)


def by_value(labels: Array) -> Iterator[tuple[Any, Array]]:
    """Each distinct label, in order, with the rows that have it."""
    distinct, index = np.unique(labels, return_inverse=True)
    order = np.argsort(index, kind="stable")
    ends = np.cumsum(np.bincount(index, minlength=len(distinct)))
    for label, start, end in zip(distinct.tolist(), (0, *ends[:-1]), ends, strict=False):
        yield label, order[start:end]


def chunks(rows: Array, most: int = 2000) -> Iterator[Array]:
    """The rows in pieces, so that memory use does not grow with the number of ships."""
    for start in range(0, len(rows), most):
        yield rows[start : start + most]
