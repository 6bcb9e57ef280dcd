"""What a result is shown with, in the terminal, the dashboard, the PDF and the workbook.

No text here is markup.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from lightship.formatting import estimated, fixed
from warehouse.messages import Surface, Text, render

if TYPE_CHECKING:
    from lightship.present.charts.palette import Chart


@dataclass(frozen=True)
class Number:
    """A value, and how it is printed."""

    value: float | None
    text: str
    mark: str = ""  # a sign before it, which a note explains

    def marked(self, mark: str) -> "Number":
        return Number(self.value, f"{mark} {self.text}", mark)


Cell = Text | Number


def cell_text(cell: Cell, surface: Surface) -> str:
    return cell.text if isinstance(cell, Number) else render(cell, surface)


@dataclass(frozen=True)
class Line:
    cells: Sequence[Cell]
    style: Literal["plain", "heading", "lead", "sum"] = "plain"  # the lines below are compared with a lead
    detail: Text = ""  # in small print, under the first cell
    indent: int = 0  # its level in a tree


@dataclass(frozen=True)
class Table:
    title: Text
    headings: Sequence[Text]
    lines: Sequence[Line]
    wide: Sequence[int] = (0,)  # the columns that share the spare width
    notes: Sequence[Text] = ()

    @property
    def numeric(self) -> list[bool]:
        found = {i for line in self.lines for i, cell in enumerate(line.cells) if isinstance(cell, Number)}
        return [index in found for index in range(len(self.headings))]


@dataclass(frozen=True)
class Heading:
    text: Text
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: Text
    strong: bool = False  # a verdict


@dataclass(frozen=True)
class Bullets:
    title: Text
    texts: Sequence[Text]
    alert: bool = False


@dataclass(frozen=True)
class Figure:
    caption: Text
    chart: "Chart"


@dataclass(frozen=True)
class Card:
    """One main figure, in large print."""

    key: str  # which figure it is, for programs
    label: Text
    value: Text
    beneath: Text  # its interval, or its value before margins
    basis: Text = ""  # in small print
    marks: Sequence[Text] = ()  # reasons for doubt, in a word or two


@dataclass(frozen=True)
class Headline:
    cards: Sequence[Card]


@dataclass(frozen=True)
class Boxes:
    """A row of a title block: each box's label, and what is written in it."""

    entries: Sequence[tuple[Text, Text]]
    signed: bool = False  # each box has room for a signature and a date


@dataclass(frozen=True)
class EquationUse:
    """A formula with one set of coefficients, and what it was used for."""

    maths: Sequence[str]  # Typst, derived from the catalogue's source: the one thing that is evaluated
    uses: Sequence[Text] = ()


@dataclass(frozen=True)
class Equations:
    label: str
    title: Text
    variants: Sequence[EquationUse]
    facts: Sequence[tuple[Text, Text]] = ()


@dataclass(frozen=True)
class Sources:
    texts: Sequence[Text]


@dataclass(frozen=True)
class Contents:
    """Where the table of contents stands."""


@dataclass(frozen=True)
class Appendices:
    """Headings after this are lettered."""


Block = (
    Table
    | Boxes
    | Heading
    | Paragraph
    | Bullets
    | Figure
    | Headline
    | Equations
    | Sources
    | Contents
    | Appendices
)


def number(value: float | None, decimals: int = 1, sign: str = "") -> Number:
    return Number(value, fixed(value, decimals, sign))


def numbers(values: Iterable[float | None], decimals: int = 1) -> list[Number]:
    return [number(value, decimals) for value in values]


def estimated_number(name: str, value: float | None) -> Number:
    """A model's value of a ship field."""
    return Number(value, estimated(name, value))
