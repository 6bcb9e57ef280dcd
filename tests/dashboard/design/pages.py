"""Using the design pages through AppTest, as a user does."""

import html
import re

import tomlkit

from dashboard.components.layout import MENUS
from tests.dashboard.driving import entered, said
from warehouse.messages import Surface, render

SEINER = {  # invented figures, chosen to be easy to calculate with
    **{"name": "Invented seiner", "ship_type": "tuna_seiner", "lightship_basis": "inclined"},
    **{"lpp_m": 70, "loa_m": 80, "beam_m": 14, "depth_m": 7, "draught_m": 6.2, "power_kw": 4500},
    **{"lightship_t": 1800, "lightship_kg_m": 6.5, "lightship_lcg_m": 32},
    **{"steel_t": 1000, "machinery_t": 300, "outfit_t": 500},
}


def saved(store, **keys):
    """The name of a new saved design of a tuna seiner."""
    store.save_design("Design", tomlkit.dumps({"ship_type": "tuna_seiner", **keys}), based_on=None)
    return "Design"


def one(elements, label):
    (found,) = [element for element in elements if element.label.startswith(label)]
    return found


def press(app, label):
    return one(app.button, label).click().run()


def type_in(app, path, value):
    """Into the widget that edits this place of the design file, such as "items-1-weight_t"."""
    key = f"design-{path}"
    kinds = (app.text_input, app.selectbox, app.checkbox, app.radio, app.multiselect)
    (widget,) = [widget for kind in kinds for widget in kind if widget.key == key]
    return entered(widget, value).run()


def show(app, page, section):
    app.session_state[f"{page}_section"] = section
    return app.run()


def show_item(app, name):
    app.session_state["open_design"].choices["item"] = [item["name"] for item in data(app)["items"]].index(
        name
    )
    return show(app, "weights", "Item details")


def in_menu(app, label):
    """AppTest cannot hold a panel open, so it is opened again for each run."""
    app.session_state[f"{MENUS}_{app.session_state.get(f'{MENUS}_round', 0)}-{label}"] = True
    return app.run()


def data(app):
    return app.session_state["open_design"].data


def notice(app):
    """The message about the last edit."""
    return app.session_state["open_design"].draft.notice


def calculation(app):
    return app.session_state["calculation"][1]


def shown(app, *messages):
    """Whether the page has each of these messages, in the dashboard's wording."""
    assert messages
    return all(render(message, Surface.DASHBOARD) in said(app) for message in messages)


def problems(app):
    """The design's errors, which the page must show."""
    found = calculation(app).error.problems if calculation(app).error else []
    assert bool(found) == bool(errors(app))
    assert not found or shown(app, found[0])
    return found


def figures(app):
    return [metric.value for metric in app.metric]


def tables(app):
    """The rows of each plain table, by its title. Small print follows its cell's text after a line break."""
    found = {}
    for element in app.get("html"):
        if title := re.search(r'<table aria-label="(.*?)"', element.proto.body):
            rows = re.findall(r"<tr.*?</tr>", element.proto.body, re.DOTALL)
            cells = [re.findall(r"<t[dh] .*?>(.*?)</t[dh]>", row, re.DOTALL) for row in rows]
            found[html.unescape(title[1])] = [[_cell_text(cell) for cell in row] for row in cells]
    return found


def _cell_text(cell):
    return html.unescape(cell.replace("<small>", "\n").replace("</small>", ""))


def errors(app):
    assert not app.exception
    assert "fault in Lightship" not in said(app)
    return [re.sub(r"\\(.)", r"\1", error.value).replace("\u2060", "") for error in app.error]
