"""Blocks as plain text for the terminal. Charts and typeset equations are left out."""

import textwrap
from collections.abc import Iterable, Iterator

from lightship.present.blocks import Block, Bullets, Heading, Line, Paragraph, Table, cell_text
from warehouse.messages import Surface, Text, render

_DETAIL_WIDTH = 100


def terminal_text(blocks: Iterable[Block]) -> str:
    """With an empty line between blocks."""
    return "\n\n".join(filter(None, ("\n".join(_lines(block)) for block in blocks)))


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Heading(text):
            yield _one_line(text)
            yield "=" * len(_one_line(text))
        case Paragraph(text):
            yield render(text)
        case Bullets(title, texts):
            yield from filter(None, [render(title)])
            yield from (f"- {_one_line(text)}" for text in texts)
        case Table():
            yield from _table(block)


def _table(table: Table) -> Iterator[str]:
    headings = [_one_line(heading) for heading in table.headings]
    rows = [_cells(line) for line in table.lines if line.style != "heading"]
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    numeric, remaining = table.numeric, iter(rows)

    def aligned(cells: list[str]) -> str:
        columns = zip(cells, widths, numeric, strict=True)
        return "  ".join(c.rjust(width) if right else c.ljust(width) for c, width, right in columns).rstrip()

    yield from filter(None, [_one_line(table.title), aligned(headings)])
    yield aligned(["-" * width for width in widths])
    for line in table.lines:
        yield f"{_cells(line)[0]}:" if line.style == "heading" else aligned(next(remaining))
        if line.detail:
            indent = "    " + "  " * line.indent
            yield from textwrap.wrap(
                render(line.detail), _DETAIL_WIDTH, initial_indent=indent, subsequent_indent=indent
            )
    yield from map(render, table.notes)


def _cells(line: Line) -> list[str]:
    first, *others = (_one_line(cell_text(cell, Surface.TERMINAL)) for cell in line.cells)
    return ["  " * line.indent + first, *others]


def _one_line(text: Text) -> str:
    return " ".join(render(text).split())
