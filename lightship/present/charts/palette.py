"""The product's few colours, and what all charts share. Each colour is clear in both themes."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import altair as alt
import polars as pl
from altair.utils.schemapi import debug_mode

from warehouse.messages import Surface, Text, render

DESIGN = "#e4572e"
BUILT = "#3b82c4"
STUDY = "#a571c9"
RELATED = "#8d99a6"
GROUPS = {"steel": BUILT, "machinery": "#d99a1e", "outfit": "#2a9d8f", "accommodation": STUDY}

WIDTH_PX, HEIGHT_PX = 560, 300
MOST_POINTS = 2000
_MESSAGE = "message"
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

Chart = alt.LayerChart

# Altair validates every piece as it is made, which is slow. The whole chart is still validated.
quick = debug_mode(False)


class Ink(NamedTuple):
    text: str
    faint: str
    grid: str


def ink(dark: bool) -> Ink:
    return Ink("#e3e7ec", "#9aa5b1", "#343b45") if dark else Ink("#1f2933", "#616e7c", "#e4e7eb")


def finished(layers: Iterable[Any], dark: bool, height_px: int = HEIGHT_PX) -> Chart:
    """The layers as one chart, in the product's style."""
    text, faint, grid = ink(dark)
    words: dict[str, Any] = {"labelColor": text, "titleColor": text, "labelFontSize": 11, "titleFontSize": 12}
    config = {
        "view": {"stroke": None},
        "axis": words | {"gridColor": grid, "domainColor": faint, "tickColor": faint, "titleFontWeight": 400},
        "legend": words | {"orient": "top", "title": None, "labelLimit": 260, "symbolOpacity": 1},
        "text": {"color": text, "fontSize": 11},
    }
    return alt.LayerChart(
        layer=list(layers), width=WIDTH_PX, height=height_px, background="transparent", config=config
    )


def message(text: Text, dark: bool) -> Chart:
    """Stands in for a chart that has nothing to show."""
    note = alt.Chart(pl.DataFrame({"text": [render(text, Surface.DASHBOARD)]})).mark_text(
        color=ink(dark).faint, fontSize=13
    )
    return finished([note.encode(text="text:N")], dark, 60).properties(name=_MESSAGE)


def is_message(chart: Chart) -> bool:
    return chart.name == _MESSAGE


def colours(field: str, palette: Mapping[str, str], present: Iterable[str]) -> alt.Color:
    """A legend of only the kinds that are present, in the palette's order."""
    return alt.Color(f"{field}:N", scale=_scale(palette, present))


def shapes(field: str, symbols: Mapping[str, str], present: Iterable[str]) -> alt.Shape:
    """To go with `colours`, so that kinds are told apart in grey print too."""
    return alt.Shape(f"{field}:N", scale=_scale(symbols, present))


def _scale(values: Mapping[str, str], present: Iterable[str]) -> alt.Scale:
    shown = set(present)
    kinds = [kind for kind in values if kind in shown]
    return alt.Scale(domain=kinds, range=[values[kind] for kind in kinds])


def tip(field: str, title: str, decimals: int | None = None) -> alt.Tooltip:
    """A tooltip's line: text, or a number with so many decimals."""
    if decimals is None:
        return alt.Tooltip(f"{field}:N", title=title)
    return alt.Tooltip(f"{field}:Q", title=title, format=f",.{decimals}f")


def thinned(frame: pl.DataFrame, most: int = MOST_POINTS) -> pl.DataFrame:
    """Evenly spaced rows, so that a chart of the world fleet stays small."""
    return frame.gather_every(max(1, -(-frame.height // most)))


def printable(text: str) -> str:
    """With a space for each control character: the PDF's chart renderer aborts the process on one."""
    return _UNPRINTABLE.sub(" ", text)


def shortened(text: str, most: int) -> str:
    text = " ".join(printable(text).split())
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
