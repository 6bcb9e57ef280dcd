"""One reader for every table of ships, whoever saved it and however."""

from warehouse.reading.options import ReadOptions
from warehouse.reading.result import ColumnNote, Reading
from warehouse.reading.ships import read_ships

__all__ = ["ColumnNote", "ReadOptions", "Reading", "read_ships"]
