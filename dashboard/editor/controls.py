"""Widgets that each edit one value of the open design, named by its path in the design file."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT, choice_label, number_input
from dashboard.components.messages import escaped
from dashboard.state.open_design import open_design
from lightship.editing.draft import DesignData, Edit, KeyPath, confirmed, refreshed, value_at, with_value
from lightship.typed_values import NumberKind, number_kind
from warehouse.errors import InputError
from warehouse.messages import joined

Change = Callable[[DesignData, Any], DesignData | Edit]  # takes the design and the widget's new value
_MOST_LISTED = 2000


def key_of(path: KeyPath) -> str:
    return "design-" + "-".join(map(str, path))


def bound(path: KeyPath, value: Any, change: Change | None = None) -> dict[str, Any]:
    """The options that bind a widget to the design. Without `change`, a new value is stored at `path`."""
    return open_design().bind(key_of(path), value, _editing(path, change))


def bind_number(path: KeyPath, kind: NumberKind, value: Any, change: Change | None = None) -> None:
    open_design().bind_number(key_of(path), kind, value, _editing(path, change))


def _editing(path: KeyPath, change: Change | None) -> Callable[[Any], None]:
    opened, apply = open_design(), change or (lambda data, typed: with_value(data, path, typed))

    def edit(typed: Any) -> None:
        changed = apply(opened.data, typed)
        data, notice = changed if isinstance(changed, Edit) else Edit(changed)
        opened.edit(Edit(refreshed(data), notice))

    return edit


def confirming(path: KeyPath, mark: str) -> Change:
    """A value that the user types is no longer assumed."""
    return lambda data, typed: confirmed(with_value(data, path, typed), mark)


def assumed_mark(key: str) -> tuple[str, str | None]:
    """The mark for the label of an assumed value, and the reason for its tooltip."""
    reason = open_design().data.get("assumed", {}).get(key)
    return ("", None) if reason is None else (" ∗", escaped(f"Assumed: {reason}"))


def number(label: str, path: KeyPath, change: Change | None = None, **options: Any) -> None:
    value = options.pop("value", value_at(open_design().data, path))
    kind = number_kind(str(path[-1]))
    bind_number(path, kind, value, change)
    number_input(label, kind, key_of(path), value, **options)


def text(label: str, path: KeyPath, change: Change | None = None, **options: Any) -> None:
    value = options.pop("value", value_at(open_design().data, path, ""))
    st.text_input(label, **bound(path, value, change), **options)


def switch(label: str, path: KeyPath, **options: Any) -> None:
    on = bool(value_at(open_design().data, path))
    st.checkbox(
        label, **bound(path, on, lambda data, typed: with_value(data, path, typed or None)), **options
    )


def select(
    label: str, path: KeyPath, labels: Mapping[Any, str], change: Change | None = None, **options: Any
) -> None:
    """The design's value is shown even if it is not among the `labels`."""
    value = options.pop("value", value_at(open_design().data, path))
    labels = labels if value is None or value in labels else {value: str(value), **labels}
    start = None if options.pop("optional", False) or value is None else 0
    st.selectbox(label, list(labels), start, labels.__getitem__, **bound(path, value, change), **options)


def pick(label: str, key: str, labels: Mapping[Any, str], **options: Any) -> Any:
    """Choose the item or load to edit. The choice is kept in `choices[key]`."""
    choices = open_design().choices
    if choices.get(key) not in labels:
        choices[key] = next(iter(labels))
    # The browser identifies an option by its label, so a renamed option needs a new widget.
    options |= open_design().bind(
        f"{key}-{hash(tuple(labels.items()))}", choices[key], partial(choices.__setitem__, key)
    )
    st.selectbox(label, labels, format_func=labels.__getitem__, label_visibility="collapsed", **options)
    return choices[key]


def action(label: str, change: Callable[[DesignData], DesignData | Edit], **options: Any) -> None:
    if st.button(label, **options):
        try:
            open_design().edit(change(open_design().data))
        except InputError as error:
            open_design().notify(joined(*error.problems))
        st.rerun()


def ship_labels(ships: pl.DataFrame, key: str) -> dict[str, str]:
    """Labels by the keys of `with_keys`, to choose from. A very long list gets a search box first."""
    if ships.height > _MOST_LISTED:
        words = st.text_input("Find by name or IMO number", key=f"{key}-search", **KEPT).strip().lower()
        searched = pl.concat_str("name", "imo", separator=" ", ignore_nulls=True).str.to_lowercase()
        ships = ships.filter(searched.str.contains(words, literal=True)).head(_MOST_LISTED // 10)
    rows = ships.sort("name").select("key", "name", "ship_type", "year_built").rows()
    return {
        ship_key: " · ".join(filter(None, (name, choice_label(ship_type), year and str(year))))
        for ship_key, name, ship_type, year in rows
    }
