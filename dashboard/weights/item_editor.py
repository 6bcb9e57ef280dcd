"""One item: where its weight comes from, and where its centre of gravity is."""

from collections.abc import Callable

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.layout import fold
from dashboard.components.messages import bullets, escaped
from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.database import fleet, services
from dashboard.state.open_design import open_design
from dashboard.weights import formula_editor
from dashboard.weights.centre_editor import centre_editor, followed_labels
from dashboard.weights.item_finder import WORDS, chosen_place, find_items
from dashboard.weights.item_grid import ITEM, add_button
from lightship.design.formula_inputs import ACCOMMODATION
from lightship.editing.draft import DesignData, Edit, KeyPath, value_at, with_value
from lightship.editing.items import SOURCES, renamed, source_of, without_item
from lightship.editing.switching import with_weight_source
from lightship.estimate.parent_steps import part_label
from lightship.formatting import fixed
from lightship.mass import AXES
from lightship.present.items import pieces_table
from lightship.present.totals import GROUP_LABELS
from lightship.services.fleet import with_keys
from lightship.study.item_rows import ItemRow
from lightship.study.results import Study
from warehouse.messages import Message

_FOUND_FROM_ITEMS = 100
_AREAS = {"spaces_m2": "By spaces", "materials_m2": "By materials", "units": "By units"}


def item_editor(result: Calculation) -> None:
    if open_design().data.get("items"):
        _one_item(result)
        fold("Shared inputs", lambda: formula_editor.shared_inputs(result.study))
    else:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.info("No items yet.")
            add_button()


def _choose_item(items: list[DesignData], study: Study | None) -> int:
    """Among those that the search has found, if the list is long. The open item always stays among them."""
    indices, present = list(range(len(items))), open_design().choices.get(ITEM, -1)
    if len(items) > _FOUND_FROM_ITEMS:
        with st.container(horizontal=True, vertical_alignment="center"):
            indices = find_items(study).page
        asked = chosen_place(), open_design().choices[WORDS]
        searched_now = open_design().choices.get("item-asked", asked) != asked
        open_design().choices["item-asked"] = asked
        if present not in indices and present in range(len(items)) and not (searched_now and indices):
            indices = [present, *indices]
    labels = {n: f"{n + 1}. {items[n].get('name', '')}" for n in indices or [0]}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        index = controls.pick("Item", ITEM, labels)
        add_button()
        controls.action("Delete this item", lambda data: without_item(data, index, study))
    return index


def _one_item(result: Calculation) -> None:
    items, study = open_design().data["items"], result.study
    index = _choose_item(items, study)
    row = study.items[index] if study else None
    with st.container(gap="xsmall"):
        if study and row:
            _result(row, [flag.message for flag in study.flags_of(index)])
    weight, place = st.columns([6, 5], gap="medium")
    with weight:
        _identity(index, row)
        if (source := source_of(items[index])) == "from_parent":
            _from_parent(("items", index), result)
        else:
            _EDITORS[source](("items", index), row)
        _uncertainty(index, study)
    with place:
        for axis in AXES:
            centre_editor(("items", index), axis, getattr(row, axis, None))
        _extent(("items", index))
        assumption_and_note(("items", index))


def _extent(path: KeyPath) -> None:
    aft, fore = st.columns(2)
    hint = "The length over which the weight is spread, forward of the aft perpendicular. Give both ends."
    with aft:
        controls.number("Extent from (m)", (*path, "from_m"), placeholder="Default", help=hint)
    with fore:
        controls.number("Extent to (m)", (*path, "to_m"), placeholder="Default")


def _uncertainty(index: int, study: Study | None) -> None:
    path, pct = ("items", index), study.uncertainty.item_pct[index] if study and study.uncertainty else None
    hint = "The half-width of the 90 % interval. If it is empty, a default for its source is used."
    fields = {
        "uncertainty_pct": ("Weight ± (%)", "Default" if pct is None else f"{pct:.0f}"),
        "lcg_uncertainty_m": ("LCG ± (m)", "Default"),
        "kg_uncertainty_m": ("KG ± (m)", "Default"),
    }
    for column, (key, (label, default)) in zip(st.columns(3), fields.items(), strict=True):
        with column:
            controls.number(label, (*path, key), placeholder=default, help=hint)


def assumption_and_note(path: KeyPath) -> None:
    controls.text("Reason, if assumed", (*path, "assumed"), placeholder="Empty means confirmed")
    controls.text("Note", (*path, "note"))


def _identity(index: int, row: ItemRow | None) -> None:
    path, item = ("items", index), open_design().data["items"][index]
    controls.text("Name", (*path, "name"), lambda data, typed: renamed(data, index, typed))
    group, code, quantity = st.columns([4, 3, 2])
    with code:
        controls.text("Code", (*path, "code"), help="Its place in the weight tree, such as 233 or 2.1.4.")
    with group:
        controls.select("Group", (*path, "group"), GROUP_LABELS)
    with quantity:
        controls.number("Quantity", (*path, "quantity"), placeholder="1")

    def change(data: DesignData, source: str) -> Edit:
        reference = _first_reference() if source == "reference_ship" else ("", "")
        return with_weight_source(data, index, source, row.unit_weight_t if row else 0.0, reference)

    source, sources = source_of(item), dict(SOURCES)
    if "parent" not in open_design().data and source != "from_parent":
        del sources["from_parent"]
    controls.select("Weight from", (*path, "source"), sources, change, value=source)


def _first_reference() -> tuple[str, str]:
    stored = services().fleet.items().join(with_keys(fleet()).select("ship_id", "key"), on="ship_id")
    ship, name = stored.select("key", "name").row(0) if stored.height else ("", "")
    return ship, name


def _result(row: ItemRow, flags: list[Message]) -> None:
    each = f"{row.quantity:g} × {fixed(row.unit_weight_t, 2)} t. " if row.quantity != 1 else ""
    st.markdown(f"**{fixed(row.weight_t, 2)} t**. {each}{escaped(row.basis)}")
    if published := row.uncalibrated:
        centres = [f"{AXES[axis]} {fixed(getattr(published, axis), 2)} m" for axis in ("lcg_m", "kg_m")]
        st.markdown(
            f"Published, before the item calibration: {fixed(published.weight_t, 2)} t, {', '.join(centres)}."
        )
    if flags:
        st.warning(bullets(flags))


def _given(path: KeyPath, row: ItemRow | None) -> None:
    controls.number("Weight of one (t)", (*path, "weight_t"), placeholder="Negative for a removal")
    controls.switch("Weighed", (*path, "weighed"))


def _share(path: KeyPath, row: ItemRow | None) -> None:
    share = value_at(open_design().data, (*path, "share"))
    left, right = st.columns(2)
    with left:
        controls.number(
            "Share (%)",
            (*path, "share"),
            lambda data, pct: with_value(data, (*path, "share"), pct and round(pct / 100, 12)),
            value=share and round(100 * share, 10),
        )
    with right:
        controls.select("Of", (*path, "of"), followed_labels(path))


def _reference(path: KeyPath, row: ItemRow | None) -> None:
    stored = services().fleet.items()
    ships = with_keys(fleet()).join(stored.select("ship_id"), on="ship_id", how="semi")
    if ships.is_empty():
        st.info("No reference ship has itemised weights. Load some on the Fleet page.")
        return
    controls.select("Ship", (*path, "reference_ship"), controls.ship_labels(ships, "items-of"))
    key = str(value_at(open_design().data, (*path, "reference_ship")))
    chosen = ships.filter((pl.col("key") == key) | (pl.col("name") == key))
    names = stored.join(chosen.select("ship_id"), on="ship_id", how="semi")["name"].to_list()
    sets = {head: f"{head}: all items" for head, colon, _ in (name.partition(":") for name in names) if colon}
    controls.select("Item of that ship", (*path, "reference_items"), sets | {name: name for name in names})
    if row and (pieces := pieces_table([row])):
        show_table(pieces)


def _from_parent(path: KeyPath, result: Calculation) -> None:
    parent = result.assessment.estimate.parent if result.assessment else None
    hers = {one.hers.name: str(part_label(one.hers)) for one in (parent.parts if parent else ())}
    controls.select("Group or item of the parent ship", (*path, "from_parent"), GROUP_LABELS | hers)
    st.caption(
        "The weight and the centres follow the parent and the dimensions. A group includes its known "
        "differences, and leaves out the items that have a line of their own."
    )


def _accommodation(path: KeyPath, row: ItemRow | None) -> None:
    for key, (_, rates) in ACCOMMODATION.items():
        unit, rate_unit = (" (m²)", "kg/m²") if key.endswith("_m2") else ("", "t each")
        with st.expander(_AREAS[key], expanded=key in value_at(open_design().data, path)), st.grid(3):
            for word, rate in rates.items():
                label = word.replace("_", " ").capitalize() + unit
                controls.number(label, (*path, key, word), placeholder=f"at {rate:g} {rate_unit}")


_EDITORS: dict[str, Callable[[KeyPath, ItemRow | None], None]] = {
    "weight_t": _given,
    "formula": formula_editor.one_formula,
    "methods": formula_editor.several_methods,
    "reference_ship": _reference,
    "share": _share,
    "spaces_m2": _accommodation,
}
