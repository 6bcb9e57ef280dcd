"""A sheet with the labels down its side may have captions above: Parameter, Unit, Value, Remarks."""

from dataclasses import replace

import polars as pl

from warehouse.reading.grid import Grid, shown
from warehouse.units import is_unit
from warehouse.words import compact, listed

_VALUE = frozenset(
    listed("value, values, valor, valores, data, datos, dados, figure, figures, amount, wert, valeur, valore")
)
_UNIT = frozenset(listed("unit, units, uom, dimension, dim, unidad, unidades, unidade, ud, uds, unid"))
_ASIDE = frozenset(
    listed(
        "no, nr, n, #, remark, remarks, note, notes, comment, comments, source, reference, nota, notas, "
        "observaciones, observacoes, obs, comentarios, fuente, fonte"
    )
)
_MOST_ROWS_ABOVE = 30


def turned(grid: Grid) -> Grid:
    """The sheet with one ship a row. A caption over the values is no ship's name, and remarks are no ship."""
    for position in range(min(grid.cells.height, _MOST_ROWS_ABOVE)):
        line = [shown(cell) for cell in grid.cells.row(position)]
        captions = [compact(cell) for cell in line]
        values = [i for i, caption in enumerate(captions) if caption in _VALUE and any(captions[:i])]
        units = [
            i for i, caption in enumerate(captions) if caption and any(captions[:i]) and _has_units(grid, i)
        ]
        if not values and not (units and any(captions[i] in _UNIT for i in units)):
            continue
        first = next(i for i, caption in enumerate(captions) if caption)
        aside = [i for i, one in enumerate(captions) if one in _ASIDE and (i > first or len(one) < 3)]
        # With one ship a column, the captions are the ships' names, and only that of the units is none.
        emptied = range(len(line)) if values else ()
        here = pl.int_range(pl.len()) == position
        cells = grid.cells.with_columns(
            *(pl.lit(None, pl.String).alias(str(i)) for i in aside),
            *(pl.when(~here).then(pl.col(str(i))).alias(str(i)) for i in emptied if i not in aside),
            *(
                pl.when(here).then(pl.lit("Unit")).otherwise(str(i)).alias(str(i))
                for i in units
                if not values and captions[i] in _UNIT
            ),
        )
        return replace(grid, cells=cells).transposed()
    return grid.transposed()


def _has_units(grid: Grid, index: int) -> bool:
    return sum(map(is_unit, grid.cells[str(index)].drop_nulls().head(50).str.replace(r"^\W*$", "?"))) > 1
