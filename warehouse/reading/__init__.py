"""One reader for every table of ships, whoever saved it and however."""

from warehouse.reading.options import ReadOptions
from warehouse.reading.questions import Question
from warehouse.reading.result import ColumnNote, Reading, RefusedFile
from warehouse.reading.ships import read_ships

__all__ = ["ColumnNote", "Question", "ReadOptions", "Reading", "RefusedFile", "read_ships"]
