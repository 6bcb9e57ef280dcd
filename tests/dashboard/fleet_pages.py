"""Driving the Fleet and Calibration pages in process."""

import html
import re
from unittest.mock import patch

from streamlit.testing.v1 import AppTest

from tests.dashboard.driving import APP, PATIENCE_S, entered
from warehouse.reading import read_ships
from warehouse.store import Store, default_path

MARKUP = "<b>b</b> **s** =SUM(A1) $x$ :red[x] ![i](a.png)"
_SHIPS = b"""Name,Type,Year,Lpp (m),Beam (m),Depth (m),Lightship (t),Confidence
Alba,tanker,2015,174,32.2,19.1,10900,high
Brisa,tanker,2016,176,32.2,19.4,11200,low
Coral,tug,2020,28,11.5,5.2,,
"""
_CONTROLS = ("button", "checkbox", "toggle", "selectbox", "multiselect", "text_input")
_PROSE = ("subheader", "markdown", "caption", "info", "success", "warning", "error")


def store_of(ships=_SHIPS):
    """The default database, holding these ships alone."""
    store = Store(default_path())
    store.create(bundled=False)
    if ships:
        store.load([read_ships(ships, name="office.csv")])
    return store


def open_section(page, section, **state):
    app = AppTest.from_file(str(APP), default_timeout=PATIENCE_S)
    for key, value in state.items():
        app.session_state[key] = value
    # The dashboard has no plug-in components, and the search for them takes longer than a page.
    with patch("streamlit.components.v2.manifest_scanner.scan_component_manifests", return_value=[]):
        return visit(app.switch_page(f"views/{page}.py"), page, section)


def visit(app, page, section):
    app.session_state[f"{page}_section"] = section
    return checked(app.run())


def unfold(app, label):
    app.session_state[f"{label}_open"] = True
    return checked(app.run())


def checked(app):
    assert not app.exception
    assert not any("fault in Lightship" in error.value for error in app.error)
    return app


def controls(app):
    return [widget for kind in _CONTROLS for widget in getattr(app, kind)]


def control(app, label):
    return next(widget for widget in controls(app) if widget.label == label)


def fill(app, values):
    for label, value in values.items():
        entered(control(app, label), value)
    return checked(app.run())


def press(app, label):
    return checked(control(app, label).click().run())


def figures(app):
    return {metric.label: metric.value for metric in app.metric}


def grid(app, column):
    """The grid that has this column."""
    return next(one.value for one in app.dataframe if column in one.value)


def printed(app, title):
    """The cells of a printed table, with its headings first."""
    body = next(one.proto.body for one in app.get("html") if f'aria-label="{title}"' in one.proto.body)
    rows = (re.findall(r"<t[hd] [^>]*>([^<]*)<", row) for row in body.split("<tr")[1:])
    return [list(map(html.unescape, row)) for row in rows]


def is_escaped(app):
    """Whether nothing of MARKUP would be read as Markdown."""
    texts = [one.value for kind in _PROSE for one in getattr(app, kind)] + [w.label for w in controls(app)]
    return not any(part in text for text in texts for part in ("<b>", "**s**", "$x$", ":red[", "![i]"))
