"""Reading an uploaded weight table: its open questions, and the options that the user can set."""

from contextlib import suppress

import streamlit as st

from dashboard.components import reading_options as controls
from dashboard.components.inputs import KEPT
from dashboard.components.messages import escaped, show_problems
from dashboard.components.questions import show_questions, unasked
from dashboard.state.session import remembered
from lightship.load_preview import Upload
from lightship.present.fleet import ENCODINGS
from lightship.weight_table.reader import WeightTable, read_weight_table
from lightship.weight_table.roles import ROLE_LABELS, ROLES
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Message, Surface, render
from warehouse.reading.files import read_grids
from warehouse.reading.grid import shown
from warehouse.reading.questions import open_questions
from warehouse.units import unit_names

_HEADER_ROWS = 30
_USED = ("lpp_m", "loa_m", "beam_m", "depth_m")  # a change of another particular needs no new reading


def read_with_questions(slot: str, upload: Upload, ship: Ship) -> WeightTable | None:
    """None while the table is refused. The reasons are then on the page."""
    sizes = {name: ship.get(name) for name in _USED}
    table, errors = remembered(f"{slot}-read", (upload, sizes), lambda: _read(upload, sizes))
    show_problems(st.error, unasked(errors))
    show_questions(slot, table.questions if table else open_questions(errors), ROLE_LABELS.__getitem__, ROLES)
    with st.expander("How the table is read"):
        if table:
            st.caption(escaped(f"Columns: {render(table.columns, Surface.DASHBOARD, 'semicolons')}."))
        _other_options(slot, upload)
    return table


def _read(upload: Upload, ship: Ship) -> tuple[WeightTable | None, list[Message]]:
    try:
        return read_weight_table(upload.content, upload.options, name=upload.name, ship=ship), []
    except InputError as error:
        return None, error.problems


def _other_options(slot: str, upload: Upload) -> None:
    """Those that no question has a control for."""
    asked, options = controls.asked(slot), upload.options
    sheets, words = remembered(
        f"{slot}-words", (upload.content, options.encoding), lambda: _contents(upload, options.encoding)
    )
    left, right = st.columns(2)
    with left:
        if ("decimal", "") not in asked:
            controls.choose_decimal(slot)
    with right:
        if not sheets:
            controls.option_box(
                slot, "encoding", "Encoding", list(ENCODINGS), _encoding, accept_new_options=True
            )
        elif ("sheet", "") not in asked:
            controls.choose_sheet(slot, sheets)
    label, key = "Set a column's meaning or unit", f"{slot}-{upload.name}-set"
    picked = st.multiselect(label, words, placeholder="Choose its header", key=key, select_all=False, **KEPT)
    units = [*unit_names("t"), *unit_names("m")]
    for header in dict.fromkeys([*options.columns, *options.units, *picked]):
        title, (left, right) = controls.quoted(header), st.columns(2)
        with left:
            if ("column", header) not in asked:
                controls.option_box(slot, "columns", f"{title} holds", ROLES, ROLE_LABELS.__getitem__, header)
        with right:
            if ("unit", header) not in asked:
                controls.option_box(slot, "units", f"Unit of {title}", units, str, header)


def _encoding(name: str) -> str:
    return ENCODINGS.get(name, name)


def _contents(upload: Upload, encoding: str | None) -> tuple[list[str], list[str]]:
    """The sheets' names, and the texts of their first rows, which include the headers."""
    grids = []
    with suppress(InputError):  # the reading reports it
        grids = read_grids(upload.content, name=upload.name, encoding=encoding)
    cells = (
        shown(cell) for grid in grids for row in grid.cells.head(_HEADER_ROWS).rows() for cell in row if cell
    )
    words = dict.fromkeys(cell for cell in cells if any(letter.isalpha() for letter in cell))
    return [grid.sheet for grid in grids if grid.sheet], list(words)
