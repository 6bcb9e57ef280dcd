"""A harder test than the folds: leave out all ships of one source, or of one era."""

import numpy as np
import polars as pl

from regressions.formulas.declaration import LIGHTSHIP
from regressions.scores import ERA, ERA_STARTS, SOURCE, left_out_scope
from regressions.ship_arrays import Array, by_value

_FEWEST_LEFT_OUT, _FEWEST_KEPT = 30, 100  # ships with a weight
_MOST_SOURCES = 4
MOST_SHIPS = 1500  # a larger fleet is not tested in this way, to keep its calibration quick


def left_out_rows(frame: pl.DataFrame, sisters: Array) -> dict[str, Array]:
    """By scope, the rows of each large source and era.

    A source is the text before the first comma or semicolon. The ships without one are a source too.
    """
    weighed = np.flatnonzero(frame[LIGHTSHIP].is_not_null().to_numpy())
    if len(weighed) > MOST_SHIPS:
        return {}

    def testable(rows: Array) -> bool:
        kept = ~np.isin(sisters[weighed], sisters[rows])
        return len(rows) >= _FEWEST_LEFT_OUT and len(np.unique(sisters[weighed[kept]])) >= _FEWEST_KEPT

    names = frame["source"].fill_null("").str.extract(r"^([^,;]*)").str.strip_chars()
    sources = [(name, weighed[i]) for name, i in by_value(np.array(names.to_list(), str)[weighed])]
    sources = sorted((one for one in sources if testable(one[1])), key=lambda one: -len(one[1]))
    found = {left_out_scope(SOURCE, name): rows for name, rows in sources[:_MOST_SOURCES]}

    years = frame["year_built"].cast(pl.Float64).to_numpy()
    dated = weighed[~np.isnan(years[weighed])]
    for era, within in by_value(np.searchsorted(ERA_STARTS, years[dated], side="right")):
        if testable(dated[within]):
            first, last = ("", *ERA_STARTS)[era], (*(year - 1 for year in ERA_STARTS), "")[era]
            found[left_out_scope(ERA, f"{first}-{last}")] = dated[within]
    return found
