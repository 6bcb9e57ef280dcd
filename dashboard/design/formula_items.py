"""The formula of an item, or its several methods, with their inputs."""

from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.messages import escaped, guidance
from dashboard.design import controls
from dashboard.design.desk import desk
from dashboard.state.database import fleet
from lightship.design.formula_inputs import PARENT, SHARED_INPUTS, own_values, parent_inputs
from lightship.design.schema import ItemMethod
from lightship.editing.draft import DesignData, Edit, KeyPath, appended, value_at, with_value
from lightship.formatting import fixed
from lightship.study.results import ItemRow, MethodRow, Study
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.quantities import QUANTITIES
from warehouse.errors import InputError
from warehouse.fields import FIELDS

_WEIGHTS = [formula for formula in CATALOGUE.values() if formula.unit == "t" and formula.gives.group]
_MEANS = {"arithmetic": "Arithmetic mean", "geometric": "Geometric mean"}


def _offered(item: DesignData) -> dict[str, str]:
    """Those of the item's group first, and among them those published for the ship's type."""
    ship_type = desk().data["ship_type"]
    ranked = sorted(
        _WEIGHTS, key=lambda one: (one.gives.group != item["group"], not one.applies_to(ship_type))
    )
    return {one.id: one.title for one in ranked}


def first_formula(item: DesignData) -> str:
    used = [method["formula"] for method in item.get("methods", [])]
    return next(formula_id for formula_id in _offered(item) if formula_id not in used)


def one_formula(path: KeyPath, row: ItemRow | None) -> None:
    _choice(path, path, "Formula")
    _method(path, path, row.methods[0] if row else None)


def several_methods(path: KeyPath, row: ItemRow | None) -> None:
    item = value_at(desk().data, path)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.select("Mean", (*path, "mean"), _MEANS, value=item.get("mean", "arithmetic"))
        added = {"formula": first_formula(item)}
        controls.action("Add a method", lambda data: appended(data, (*path, "methods"), added))
    for index in range(len(item["methods"])):
        with st.container(border=True, gap="xsmall"):
            _one_of_several(path, index, row.methods[index] if row else None)


def _one_of_several(item: KeyPath, index: int, row: MethodRow | None) -> None:
    path = (*item, "methods", index)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _choice(item, path, f"Method {index + 1}" + (f": **{fixed(row.weight_t)} t**" if row else ""))
        controls.switch("Left out", (*path, "left_out"), help="Shown beside the others, but not in the mean.")
        controls.action(
            "Remove",
            lambda data: with_value(data, path, None),
            key=f"remove-method-{index}",
            type="tertiary",
            disabled=len(value_at(desk().data, path[:-1])) == 1,
        )
    _method(item, path, row)


def _choice(item: KeyPath, path: KeyPath, label: str) -> None:
    def change(data: DesignData, formula_id: str) -> Edit:
        dropped = [key for key in ("inputs", "parent") if value_at(data, (*path, key))]
        for key in dropped:
            data = with_value(data, (*path, key), None)
        said = f"The {' and '.join(dropped)} of the earlier formula went with it." * bool(dropped)
        return Edit(with_value(data, (*path, "formula"), formula_id), said)

    controls.select(label, (*path, "formula"), _offered(value_at(desk().data, item)), change)


def _method(item: KeyPath, path: KeyPath, row: MethodRow | None) -> None:
    """`path` is the item itself where it has one formula."""
    data = desk().data
    formula = CATALOGUE[value_at(data, (*path, "formula"))]
    used = row.inputs | row.coefficients if row else {}
    if formula.target in FIELDS:  # only whole groups are calibrated
        _calibrated(item, path, row)
    if parent_inputs(formula):
        ships = controls.keyed(fleet()).filter(pl.col("steel_t").is_not_null())
        controls.select(
            "Parent ship, of those with a known steel weight",
            (*path, "parent"),
            controls.ship_labels(ships, controls.key_of(path)),
            value=value_at(data, (*path, "parent")) or value_at(data, (*item, "parent")),
            optional=True,
            placeholder="None: give its figures below",
        )
    own = [name for name in formula.takes() if name not in FIELDS]
    _inputs(path, formula, own, used)
    given = _words(formula, value_at(data, (*path, "inputs"), {}))
    others = [
        name
        for name in dict.fromkeys([*formula.takes(), *formula.coefficient_names, *given])
        if name not in own
    ]
    count = len(given.keys() & others)
    title = "Equation, coefficients and source" + f" :orange[({count} set by hand)]" * bool(count)
    panel = st.expander(title, key=f"equation-{controls.key_of(path)}", on_change="rerun")
    if panel.open:
        with panel:
            st.latex(
                formula.equation(
                    row.coefficients if row else formula.coefficients(data["ship_type"]), "latex"
                )
            )
            st.caption(
                escaped(f"Source: {formula.source}\nA figure typed below holds for this formula alone.")
            )
            _inputs(path, formula, others, used)
    if row and (notes := [row.validity_reason] * (row.validity == "outside") + [row.judged, *row.notes]):
        st.caption(guidance(" ".join(filter(None, notes))))


def _calibrated(item: KeyPath, path: KeyPath, row: MethodRow | None) -> None:
    data = desk().data
    wanted = value_at(data, (*path, "calibrated"), value_at(data, (*item, "calibrated"), False))
    st.radio(
        "Coefficients",
        (False, True),
        format_func=("As published", "As calibrated on the fleet").__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **controls.bound((*path, "calibrated"), wanted),
    )
    if wanted and row and not row.calibrated:
        st.caption("This formula has no calibration for the type, so the published one is used.")


def _words(formula: Formula, inputs: DesignData) -> dict[str, str]:
    """The file's own word for each input that it gives, such as "K" for k."""
    words = {}
    for word, value in inputs.items():
        try:
            name = next(iter(own_values(ItemMethod(formula=formula.id, inputs={word: value}))), word)
        except InputError as error:
            name = error.problems[0].field or word
        words[name] = word
    return words


def _inputs(path: KeyPath, formula: Formula, names: list[str], used: dict[str, float]) -> None:
    if not names:
        return
    words = _words(formula, value_at(desk().data, (*path, "inputs"), {}))
    with st.grid(2, vertical_alignment="bottom", gap=("xsmall", "small")):
        for name in names:
            hint = f"{used[name]:,.6g}" if name in used else None
            _input(name, (*path, "inputs", words.get(name, name)), placeholder=hint)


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
    value = value_at(desk().data, path)
    value = ("yes" if value else "no") if isinstance(value, bool) else value
    controls.select(
        label, path, labels, change, value=value, optional=True, **options | {"placeholder": "Not given"}
    )


def shared_inputs(study: Study | None) -> None:
    """Those that the design gives, and those that its formulas take and their items do not give."""
    data, taken = desk().data, set()
    for item in data.get("items", []):
        for method in item.get("methods", [item] if "formula" in item else []):
            formula = CATALOGUE[method["formula"]]
            taken |= set(formula.takes()) - _words(formula, method.get("inputs", {})).keys()
    wanted = {name for name in taken if not name.startswith(PARENT)} | data.get("inputs", {}).keys()
    if not wanted.intersection(SHARED_INPUTS):
        st.info("No formula of this design takes more than the particulars and its own inputs.")
        return
    st.caption(
        "Figures that the formulas of all items share. An item's own input comes first, and an empty one is "
        "worked out or taken by default, as shown in grey. ∗ Assumed, until you type it."
    )
    with st.grid(4, vertical_alignment="bottom"):
        for name in (name for name in SHARED_INPUTS if name in wanted):
            mark, hint = controls.assumption(name)
            change = controls.confirming(("inputs", name), name)
            _input(name, ("inputs", name), change, mark, help=hint, placeholder=_in_use(name, study))


def _in_use(name: str, study: Study | None) -> str | None:
    methods = [method for item in (study.items if study else ()) for method in item.methods]
    used = {f"{method.inputs[name]:,.6g}" for method in methods if name in method.inputs}
    return "Differs by item" if len(used) > 1 else next(iter(used), None)
