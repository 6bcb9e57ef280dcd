"""TRANSITIONAL: goes with `show_text_table`. Use `blocks.Table`."""

from typing import NamedTuple


class TextTable(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]
    left: int = 1
