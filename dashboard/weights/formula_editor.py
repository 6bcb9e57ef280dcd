"""The formula of an item, or its several methods, with their inputs."""

from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.messages import escaped
from dashboard.editor import controls
from dashboard.state.database import fleet
from dashboard.state.open_design import open_design
from lightship.design.formula_inputs import parent_inputs
from lightship.editing.draft import KeyPath, appended, value_at, with_value
from lightship.editing.formula_items import (
    input_keys,
    shared_inputs_used,
    unused_formula,
    weight_formulas,
    with_formula,
)
from lightship.formatting import fixed
from lightship.services.fleet import with_keys
from lightship.study.item_rows import ItemRow, MethodRow
from lightship.study.results import Study
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.quantities import QUANTITIES
from warehouse.fields import FIELDS
from warehouse.messages import joined

_MEANS = {"arithmetic": "Arithmetic mean", "geometric": "Geometric mean"}


def one_formula(path: KeyPath, row: ItemRow | None) -> None:
    _choice(path, path, "Formula")
    _method(path, path, row.methods[0] if row else None)


def several_methods(path: KeyPath, row: ItemRow | None) -> None:
    item = value_at(open_design().data, path)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.select("Mean", (*path, "mean"), _MEANS, value=item.get("mean", "arithmetic"))
        added = {"formula": unused_formula(item, open_design().data["ship_type"])}
        controls.action("Add a method", lambda data: appended(data, (*path, "methods"), added))
    for index in range(len(item["methods"])):
        with st.container(border=True, gap="xsmall"):
            _one_of_several(path, index, row.methods[index] if row else None)


def _one_of_several(item: KeyPath, index: int, row: MethodRow | None) -> None:
    path = (*item, "methods", index)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _choice(item, path, f"Method {index + 1}" + (f": **{fixed(row.weight_t)} t**" if row else ""))
        controls.switch(
            "Left out", (*path, "left_out"), help="The method is shown, but is not part of the mean."
        )
        controls.action(
            "Remove",
            lambda data: with_value(data, path, None),
            key=f"remove-method-{index}",
            type="tertiary",
            disabled=len(value_at(open_design().data, path[:-1])) == 1,
        )
    _method(item, path, row)


def _choice(item: KeyPath, path: KeyPath, label: str) -> None:
    data = open_design().data
    titles = {one.id: one.title for one in weight_formulas(value_at(data, item), data["ship_type"])}
    used = value_at(data, (*path, "formula"))
    titles.setdefault(used, CATALOGUE[used].title if used in CATALOGUE else f"{used} (missing)")
    controls.select(label, (*path, "formula"), titles, lambda data, chosen: with_formula(data, path, chosen))


def _method(item: KeyPath, path: KeyPath, row: MethodRow | None) -> None:
    """`path` is the item itself where it has one formula."""
    data = open_design().data
    formula = CATALOGUE.get(value_at(data, (*path, "formula")))
    if formula is None:
        st.caption("This database lacks the formula. Choose another, or define it on the Calibration page.")
        return
    used = row.inputs | row.coefficients if row else {}
    if formula.target in FIELDS:  # only whole groups are calibrated
        _calibrated(item, path, row, "given" if formula.definition else "published")
    if parent_inputs(formula):
        ships = with_keys(fleet()).filter(pl.col("steel_t").is_not_null())
        controls.select(
            "Parent ship, of those with a known steel weight",
            (*path, "parent"),
            controls.ship_labels(ships, controls.key_of(path)),
            value=value_at(data, (*path, "parent")) or value_at(data, (*item, "parent")),
            optional=True,
            placeholder="None: type its values below",
        )
    own = [name for name in formula.takes() if name not in FIELDS]
    _inputs(path, formula, own, used)
    given = input_keys(formula, value_at(data, (*path, "inputs"), {}))
    others = [
        name
        for name in dict.fromkeys([*formula.takes(), *formula.coefficient_names, *given])
        if name not in own
    ]
    count = len(given.keys() & others)
    title = "Equation, coefficients and source" + (f" :orange[({count} set by you)]" if count else "")
    panel = st.expander(title, key=f"equation-{controls.key_of(path)}", on_change="rerun")
    if panel.open:
        with panel:
            st.latex(
                formula.equation(
                    row.coefficients if row else formula.coefficients(data["ship_type"]), "latex"
                )
            )
            st.caption(
                escaped(f"Source: {formula.source}\nA value typed below applies only to this formula.")
            )
            _inputs(path, formula, others, used)
    if row:
        notes = [row.validity_reason if row.validity == "outside" else "", row.judged, *row.notes]
        if any(notes):
            st.caption(escaped(joined(*notes)))


def _calibrated(item: KeyPath, path: KeyPath, row: MethodRow | None, original: str) -> None:
    data = open_design().data
    wanted = value_at(data, (*path, "calibrated"), value_at(data, (*item, "calibrated"), False))
    st.radio(
        "Coefficients",
        (False, True),
        format_func=(f"As {original}", "As calibrated on the fleet").__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **controls.bound((*path, "calibrated"), wanted),
    )
    if wanted and row and not row.calibrated:
        st.caption(
            f"This formula is not calibrated for this ship type, so the {original} coefficients are used."
        )


def _inputs(path: KeyPath, formula: Formula, names: list[str], used: dict[str, float]) -> None:
    if not names:
        return
    keys = input_keys(formula, value_at(open_design().data, (*path, "inputs"), {}))
    with st.grid(2, vertical_alignment="bottom", gap=("xsmall", "small")):
        for name in names:
            hint = f"{used[name]:,.6g}" if name in used else None
            _input(name, (*path, "inputs", keys.get(name, name)), placeholder=hint)


def _input(
    name: str, path: KeyPath, change: controls.Change | None = None, mark: str = "", **options: Any
) -> None:
    quantity = QUANTITIES.get(name)
    if quantity is None:
        controls.number(f"Coefficient {escaped(name.replace('_', ' '))}", path, change, **options)
        return
    label = (f"{quantity.label} ({quantity.unit})" if quantity.unit else quantity.label) + mark
    if not quantity.words:
        controls.number(label, path, change, **options)
        return
    labels = {
        word: word.replace("_", " ").capitalize() for word in quantity.words if word not in ("true", "false")
    }
    value = value_at(open_design().data, path)
    value = ("yes" if value else "no") if isinstance(value, bool) else value
    controls.select(
        label, path, labels, change, value=value, optional=True, **options | {"placeholder": "Not given"}
    )


def shared_inputs(study: Study | None) -> None:
    if not (names := shared_inputs_used(open_design().data)):
        st.info("The formulas of this design use only the particulars and their own inputs.")
        return
    st.caption(
        "The formulas of all items use these values, unless an item gives its own. For an empty input, the "
        "calculated or default value is shown in grey. ∗ Assumed, until you type a value."
    )
    with st.grid(4, vertical_alignment="bottom"):
        for name in names:
            mark, hint = controls.assumed_mark(name)
            change = controls.confirming(("inputs", name), name)
            _input(name, ("inputs", name), change, mark, help=hint, placeholder=_in_use(name, study))


def _in_use(name: str, study: Study | None) -> str | None:
    methods = [method for item in (study.items if study else ()) for method in item.methods]
    used = {f"{method.inputs[name]:,.6g}" for method in methods if name in method.inputs}
    return "Differs by item" if len(used) > 1 else next(iter(used), None)
