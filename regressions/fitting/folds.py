"""Sister ships, and the folds that keep them together."""

import numpy as np
import polars as pl
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from regressions.ship_arrays import Array, ShipArrays, by_value

SISTER_TOLERANCE = np.log(1.0101)
FOLDS, FOLDS_OF_LARGE_FLEET, LARGE_FLEET = 10, 5, 5000
# With more ships of a type than this, sisters of sisters would join into one group too large for a fold.
_MOST_CHAINED = 1000


def in_fixed_order(frame: pl.DataFrame) -> pl.DataFrame:
    """So that the order in which ships were loaded does not decide the folds."""
    return frame.sort("ship_type", "lpp_m", "loa_m", "beam_m", "depth_m", "lightship_t", "name", "ship_id")


def sister_groups(ships: ShipArrays) -> Array:
    """The number of each ship's sister group.

    Sisters have length and beam within about 1 %, and either one type or also the same depth: sources label
    one design as a tanker and as a chemical tanker.
    """
    beam = np.log(ships.values["beam_m"])
    lengths = [np.log(ships.values[name]) for name in ("lpp_m", "loa_m")]
    sisters, used = np.zeros(len(ships), int), 0
    for _, rows in by_value(ships.types):
        find = _chains if len(rows) <= _MOST_CHAINED else _cells
        sisters[rows] = used + find([length[rows] for length in lengths], beam[rows])
        used = sisters[rows].max() + 1
    return _joined_across_types(ships, sisters, lengths, beam)


def _joined_across_types(ships: ShipArrays, sisters: Array, lengths: list[Array], beam: Array) -> Array:
    """Crowded types are not joined, because their groups would grow too large for a fold."""
    _, type_index, counts = np.unique(ships.types, return_inverse=True, return_counts=True)
    rows = np.flatnonzero(counts[type_index] <= _MOST_CHAINED)
    if not len(rows):
        return sisters
    depths = [np.log(ships.values[name][rows]) for name in ("depth_m", "upper_depth_m")]
    pairs = [_alike(length[rows], beam[rows], depth) for length in lengths for depth in depths]
    return _connected(sisters[rows[np.concatenate(pairs)]], sisters.max() + 1)[sisters]


def _alike(*logs: Array) -> Array:
    """The pairs of rows that agree in all these dimensions."""
    rows = np.flatnonzero(~np.isnan(sum(logs)))
    tree = KDTree(np.column_stack(logs)[rows])
    return rows[tree.query_pairs(SISTER_TOLERANCE, p=np.inf, output_type="ndarray")]


def _connected(pairs: Array, count: int) -> Array:
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def _chains(lengths: list[Array], beam: Array) -> Array:
    """Either length may show two ships to be sisters, as sources differ in what they call Lpp."""
    return _connected(np.concatenate([_alike(length, beam) for length in lengths]), len(beam))


def _cells(lengths: list[Array], beam: Array) -> Array:
    length = np.where(np.isnan(lengths[0]), lengths[1], lengths[0])
    cells = np.nan_to_num(np.column_stack([length, beam])) // (3 * SISTER_TOLERANCE)
    return np.unique(cells @ [1000, 1], return_inverse=True)[1]


def rows_of_folds(sisters: Array, seed: int = 0) -> list[Array]:
    """The rows that each fold tests. With fewer than two sister groups there are no folds."""
    from sklearn.model_selection import GroupKFold  # slow to import, so the worker is started first

    count = min(FOLDS if len(sisters) <= LARGE_FLEET else FOLDS_OF_LARGE_FLEET, len(np.unique(sisters)))
    if count < 2:
        return []
    return [
        test for _, test in GroupKFold(count, shuffle=True, random_state=seed).split(sisters, groups=sisters)
    ]


def stratified_sample(types: Array, sisters: Array, most: int) -> Array:
    """At most `most` rows, from each type and sister group in turn, so that rare types are kept."""
    if len(types) <= most:
        return np.arange(len(types))
    random = np.random.default_rng(0).random(len(types))
    turn = _rank_within(types, _rank_within(sisters, random) + random)
    return np.sort(np.argsort(turn + random)[:most])


def _rank_within(labels: Array, keys: Array) -> Array:
    order = np.lexsort((keys, labels))
    ordered = labels[order]
    rank = np.empty(len(labels))
    rank[order] = np.arange(len(labels)) - np.searchsorted(ordered, ordered)
    return rank
