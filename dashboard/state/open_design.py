"""The design that is open in a browser tab: its data as typed, its undo history, and its widgets."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from dashboard.components.inputs import KEPT
from dashboard.components.messages import guard
from dashboard.state.database import services
from lightship.design.sources import design_text, example_designs
from lightship.design.validation import parse_design
from lightship.editing.draft import DesignData, Edit
from lightship.typed_values import NumberKind
from warehouse.errors import InputError
from warehouse.messages import Text

FIRST_EXAMPLE = "suezmax"
_MOST_UNDONE = 100


@dataclass(eq=False)
class Origin:
    """Where a design came from. All its drafts share one Origin, so Undo does not forget a save."""

    data: DesignData  # as opened, or as last saved
    text: str = ""
    example: str = ""
    name: str = ""  # in the database
    revision: int | None = None
    latest: int | None = None  # the last known revision; a newer one in the database is a conflict
    kept_as: str = ""  # the id of this tab's file of unsaved work on it


@dataclass(frozen=True)
class Draft:
    """One step of the undo history."""

    data: DesignData  # may have errors
    origin: Origin
    text: str = ""  # the file as its author wrote it; empty after an edit in a form
    notice: Text | None = None  # the side effects of the last edit

    @property
    def changed(self) -> bool:
        return self.data != self.origin.data or self.text not in ("", self.origin.text)

    @property
    def unsaved(self) -> bool:
        """Whether it would be lost with the tab. A new design would be, even before its first edit."""
        return self.changed or not (self.origin.name or self.origin.example)


@dataclass
class OpenDesign:
    draft: Draft
    history: list[Draft] = field(default_factory=list)
    choices: dict[str, Any] = field(default_factory=dict)  # view choices, which are not part of the design
    # By widget key: the value shown, and the function that applies a new one.
    watched: dict[str, tuple[Any, Callable[[Any], None]]] = field(default_factory=dict)
    # By widget key: the value that the design still has, and the text that was refused.
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def data(self) -> DesignData:
        return self.draft.data

    def edit(self, edit: DesignData | Edit, text: str = "") -> None:
        data, notice = edit if isinstance(edit, Edit) else Edit(edit)
        if data != self.data or text:
            self._step(Draft(data, self.draft.origin, text, notice))
        elif notice:
            self.notify(notice)

    def open(self, draft: Draft) -> None:
        notice = (
            "The previous design is not saved. Undo returns to it, and the Designs page lists it as a draft."
            if self.draft.changed
            else None
        )
        self.refused.clear()
        self._step(replace(draft, notice=notice))

    def undo(self) -> None:
        if self.refused:
            self.refused.clear()
        elif self.history:
            self.draft = replace(self.history.pop(), notice=None)

    def notify(self, notice: Text | None) -> None:
        self.draft = replace(self.draft, notice=notice)

    def _step(self, draft: Draft) -> None:
        self.history = [*self.history, self.draft][-_MOST_UNDONE:]
        self.draft = draft

    def bind(self, key: str, value: Any, apply: Callable[[Any], None]) -> dict[str, Any]:
        """The options for a widget that shows `value`, and whose changes go to `apply`."""
        # Set it only if it differs: setting it erases what the user is typing at this moment.
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        self.watched[key] = (value, apply)
        return {"key": key, **KEPT}

    def bind_number(self, key: str, kind: NumberKind, value: Any, apply: Callable[[Any], None]) -> None:
        """Like `bind`. Text that is not a number stays in the widget, and does not enter the design."""

        def read(text: str) -> None:
            self.refused.pop(key, None)
            try:
                number = kind.read(text)
            except InputError:
                self.refused[key] = (kind.text(value), text)
            else:
                apply(number)

        if key in self.refused and self.refused[key][0] != kind.text(value):
            del self.refused[key]
        self.bind(key, self.refused[key][1] if key in self.refused else kind.text(value), read)

    def choice(self, key: str, default: Any = None, among: Any = None) -> dict[str, Any]:
        """The options for a widget that sets `choices[key]`."""
        if key not in self.choices or (among is not None and self.choices[key] not in among):
            self.choices[key] = default
        return self.bind(key, self.choices[key], lambda value: self.choices.update({key: value}))

    def apply_inputs(self) -> None:
        """Apply the widgets' new values. Callbacks would lose an edit if the next one interrupts the run."""
        for key, (shown, apply) in list(self.watched.items()):
            if key in st.session_state and (typed := st.session_state[key]) != shown:
                self.watched[key] = (copy.deepcopy(typed), apply)
                apply(typed)


def from_text(text: str, source: str = "", **origin: Any) -> Draft:
    data = parse_design(text, source).to_dict()
    return Draft(data, Origin(data, text, **origin), text)


def from_data(data: DesignData) -> Draft:
    return Draft(data, Origin(data))


@st.cache_resource(show_spinner=False)
def example_titles() -> dict[str, str]:
    return {name: from_example(name).data["name"] for name in example_designs()}


def from_example(name: str) -> Draft:
    return from_text(design_text(example_designs()[name]), example=name)


def from_saved(name: str, revision: int | None = None) -> Draft:
    database = services()
    with database.session():
        record, latest = database.saved.record(name, revision), database.saved.record(name)
    return from_text(
        record.toml, record.name, name=record.name, revision=record.revision, latest=latest.revision
    )


def open_design() -> OpenDesign:
    if "open_design" not in st.session_state:
        st.session_state["open_design"] = OpenDesign(_from_url())
    return st.session_state["open_design"]


def _from_url() -> Draft:
    asked = st.query_params
    if "design" in asked:
        with guard():
            revision = asked.get("revision", "")
            return from_saved(asked["design"], int(revision) if revision.isdecimal() else None)
    return from_example(asked["example"] if asked.get("example") in example_designs() else FIRST_EXAMPLE)


def keep_in_url() -> None:
    """Name the open design in the URL, so that a reload or a bookmark returns to it."""
    origin = open_design().draft.origin
    wanted = {
        "design": origin.name,
        "revision": str(origin.revision) if origin.revision != origin.latest else "",
        "draft": origin.kept_as,
        "example": origin.example if origin.example != FIRST_EXAMPLE else "",
    }
    for key, value in wanted.items():
        if not value:
            st.query_params.pop(key, None)
        elif st.query_params.get(key) != value:
            st.query_params[key] = value
