"""The product's few colours, and what all charts share. Each colour reads on light and on dark."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import altair as alt
import polars as pl

DESIGN = "#e4572e"
BUILT = "#3b82c4"
STUDY = "#a571c9"
RELATED = "#8d99a6"
GROUPS = {"steel": BUILT, "machinery": "#d99a1e", "outfit": "#2a9d8f", "accommodation": STUDY}

WIDTH_PX, HEIGHT_PX = 560, 300
MOST_POINTS = 2000
_MESSAGE = "message"

Chart = alt.LayerChart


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
    return (
        alt.LayerChart(layer=list(layers), width=WIDTH_PX, height=height_px, background="transparent")
        .configure_view(stroke=None)
        .configure_axis(gridColor=grid, domainColor=faint, tickColor=faint, titleFontWeight="normal", **words)
        .configure_legend(orient="top", title=None, labelLimit=260, symbolOpacity=1, **words)
        .configure_text(color=text, fontSize=11)
    )


def message(text: str, dark: bool) -> Chart:
    """Stands in for a chart that has nothing to show."""
    note = alt.Chart(pl.DataFrame({"text": [text]})).mark_text(color=ink(dark).faint, fontSize=13)
    return finished([note.encode(text="text:N")], dark, 60).properties(name=_MESSAGE)


def is_message(chart: Chart) -> bool:
    return chart.name == _MESSAGE


def colours(field: str, palette: Mapping[str, str], present: Iterable[str]) -> alt.Color:
    """A legend of only the kinds that are present, in the palette's order."""
    shown = set(present)
    kinds = [kind for kind in palette if kind in shown]
    return alt.Color(f"{field}:N", scale=alt.Scale(domain=kinds, range=[palette[kind] for kind in kinds]))


def tip(field: str, title: str, decimals: int | None = None) -> alt.Tooltip:
    """A tooltip's line: text, or a number with so many decimals."""
    if decimals is None:
        return alt.Tooltip(f"{field}:N", title=title)
    return alt.Tooltip(f"{field}:Q", title=title, format=f",.{decimals}f")


def thinned(frame: pl.DataFrame, most: int = MOST_POINTS) -> pl.DataFrame:
    """Evenly spaced rows, so that a chart of the world fleet stays small."""
    return frame.gather_every(max(1, -(-frame.height // most)))


def shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
