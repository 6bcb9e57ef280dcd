"""Loading and stability: the results, and under them the inputs of the deadweight plan."""

from functools import partial
from typing import Any

import streamlit as st
from pydantic import BaseModel

from dashboard.components.blocks import show_blocks
from dashboard.components.layout import fold
from dashboard.components.messages import bullets, escaped
from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design
from dashboard.weights.centre_editor import centre_editor
from dashboard.weights.hydrostatics import hull_inputs
from dashboard.weights.item_editor import assumption_and_note
from lightship.deadweight.calculate import DeadweightResult
from lightship.design.deadweight_schema import ConditionEntry, DeadweightPlan, Mode
from lightship.design.labels import KIND_LABELS, PLAN_LABELS, VOYAGE_LABELS
from lightship.editing import loads
from lightship.editing.draft import DesignData, Edit, KeyPath, appended, unused_name, value_at, with_value
from lightship.editing.loads import COMMON_KEYS, FREE_SURFACE_KEYS, KINDS, PLAN
from lightship.mass import AXES
from lightship.present.deadweight import balance_table, conditions_table, loads_table
from lightship.present.stability import stability_table
from lightship.templates.deadweight import default_plan
from warehouse.messages import Message

_LOAD = "load"  # among the view choices
_RUNS = {"under_way": "Under way", "always": "Always"}
_FROM_THE_SHIP = {"contract_t": "deadweight_t", "speed_kn": "speed_kn", "persons": "crew"}


def deadweight(result: Calculation) -> None:
    if PLAN not in open_design().data:
        st.info("There is no deadweight plan yet. It lists fuel, water, crew, stores, cargo and conditions.")
        if found := result.assessment:
            plan = default_plan(found.design.ship).model_dump(mode="json", exclude_defaults=True)
            controls.action("Start a plan for this type", lambda data: data | {PLAN: plan}, type="primary")
        return
    study = result.study
    calculated = study.deadweight if study else None
    with st.container():
        if study and calculated:
            show_blocks([stability_table(calculated)])
            if calculated.flags:
                st.warning(bullets(flag.message for flag in calculated.flags))
            if loads.unplaced_loads(open_design().data):
                place = partial(loads.with_usual_positions, ship=study.design.ship)
                controls.action("Give usual positions to the loads that have none", place)
            show_blocks([conditions_table(calculated)])
    figures, plan_column = st.columns(2, gap="medium")
    with figures:
        if study and calculated:
            tables = [balance_table(calculated, study.deadweight_basis), loads_table(calculated, notes=False)]
            show_blocks(filter(None, tables))
    with plan_column:
        st.markdown("##### Change the plan")
        fold("Voyage", _voyage)
        fold("Loads", lambda: _loads(calculated))
        fold("Conditions", _conditions)
    fold("Hull and hydrostatic table", lambda: hull_inputs(calculated))


def _field(model: type[BaseModel], path: KeyPath, key: str, hint: str | None = None) -> None:
    place, default = (*path, key), model.model_fields[key].default
    if key == "runs":
        controls.select(PLAN_LABELS[key], place, _RUNS, value=value_at(open_design().data, place, default))
    elif key == "remainder":
        controls.switch(PLAN_LABELS[key], place)
    else:
        hint = f"{default:g}" if isinstance(default, float) else hint
        controls.number(PLAN_LABELS[key], place, placeholder=hint)


def _voyage() -> None:
    data = open_design().data
    with st.grid(2):
        for key in VOYAGE_LABELS:
            own = data.get(_FROM_THE_SHIP.get(key, ""))
            _field(DeadweightPlan, (PLAN,), key, f"{own:,.10g}, from the particulars" if own else None)
    assumption_and_note((PLAN,))
    removed = Message("plan_removed", "The deadweight plan was removed.")
    controls.action("Remove the plan", lambda data: Edit(with_value(data, (PLAN,), None), removed))


def _loads(calculated: DeadweightResult | None) -> None:
    data = open_design().data
    names = loads.load_names(data)
    with st.container(horizontal=True):
        path = controls.pick("Load", _LOAD, names) if names else ()
        if path:
            controls.action("Delete this load", lambda data: loads.without_load(data, path))
        open_kinds = [kind for kind in KINDS if not (loads.is_single(kind) and kind in data[PLAN])]
        if kind := st.menu_button("Add a load", open_kinds, format_func=KIND_LABELS.__getitem__):
            added, place = loads.with_new_load(data, kind, KIND_LABELS[kind])
            open_design().edit(added)
            open_design().choices[_LOAD] = place
            st.rerun()
    if path:
        _load(
            path,
            names[path],
            next((x for x in calculated.loads if x.name == names[path]), None) if calculated else None,
        )


def _load(path: KeyPath, name: str, row: Any) -> None:
    model, given = KINDS[str(path[1])], "weight_t" in value_at(open_design().data, path)

    def weighed_by(data: DesignData, as_given: bool) -> Edit:
        weight_t = round(row.weight_t, 3) if row else 0.0
        return loads.load_weighed_by(data, path, {"weight_t": weight_t} if as_given else {})

    inputs = [key for key in model.model_fields if key not in (*COMMON_KEYS, "weight_t", "modes")]
    with st.grid(2, vertical_alignment="bottom"):
        controls.text(
            "Name", (*path, "name"), lambda data, typed: loads.load_renamed(data, path, typed), value=name
        )
        controls.select(
            "Weight", (*path, "source"), {True: "Given", False: "Calculated"}, weighed_by, value=given
        )
        for key in ["weight_t"] if given else inputs:
            _field(model, path, key)
        if "alternative" in model.model_fields:
            hint = "Cargoes of different alternatives are never on board together."
            controls.text("Alternative", (*path, "alternative"), help=hint)
    if "modes" in model.model_fields and not given:
        _rows(Mode, (*path, "modes"), "mode", {"time_pct": 0.0})
    for axis in AXES:
        centre_editor(path, axis, row and getattr(row, axis))
    with st.grid(2, vertical_alignment="bottom"):
        now = (row.free_surface_tm, row.tanks_across) if row else (None, None)
        for key, value in zip(FREE_SURFACE_KEYS, now, strict=True):
            _field(model, path, key, f"{value:,.0f}" if value else None)
    assumption_and_note(path)


def _conditions() -> None:
    st.caption(
        "Crew, stores and special loads are fully on board, unless a condition gives their percentage. "
        "If you give no condition, the full load is calculated."
    )
    _rows(ConditionEntry, (PLAN, "conditions"), "condition", {"consumables_pct": 100.0, "cargo_pct": 100.0})


def _rows(model: type[BaseModel], path: KeyPath, noun: str, start: DesignData) -> None:
    """A list of modes or of conditions."""
    rows = value_at(open_design().data, path, [])
    for index in range(len(rows)):
        _row(model, (*path, index), noun)
    added = {"name": unused_name(f"New {noun}", [row.get("name") for row in rows]), **start}
    controls.action(f"Add a {noun}", lambda data: appended(data, path, added))


def _row(model: type[BaseModel], path: KeyPath, noun: str) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            controls.text(noun.capitalize(), (*path, "name"), label_visibility="collapsed")
            key = f"remove-{controls.key_of(path)}"
            controls.action("Remove", lambda data: with_value(data, path, None), key=key, type="tertiary")
        with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
            for key in (key for key in model.model_fields if key in PLAN_LABELS):
                _field(model, path, key)
        if model is ConditionEntry:
            _condition_details(path)


def _condition_details(path: KeyPath) -> None:
    data, place = open_design().data, (*path, "loads_pct")
    shares = value_at(data, place, {})
    if choices := [c["alternative"] for c in data[PLAN].get("cargo", []) if "alternative" in c]:
        labels = {choice: choice for choice in choices}
        controls.select(
            "Cargo alternative", (*path, "alternative"), labels, optional=True, placeholder="Each in turn"
        )

    def change(data: DesignData, chosen: list[str]) -> DesignData:
        return with_value(data, place, {name: value_at(data, (*place, name), 100.0) for name in chosen})

    names = dict.fromkeys([*loads.load_names(data).values(), *shares])
    st.multiselect(
        "Loads with their own percentage",
        names,
        placeholder="Loads with their own percentage",
        label_visibility="collapsed",
        **controls.bound(place, list(shares), change),
    )
    for name in shares:
        controls.number(f"{escaped(name)} (%)", (*place, name))
