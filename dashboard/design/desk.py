"""The design that a browser tab has open: as typed, with its history, and the widgets that edit it."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from dashboard.components.inputs import KEPT
from dashboard.components.messages import guard
from dashboard.state.database import store
from lightship.design.sources import design_text, example_designs
from lightship.design.validation import parse_design
from lightship.editing.draft import DesignData, Edit
from lightship.typed_values import NumberKind
from warehouse.errors import InputError

FIRST_EXAMPLE = "suezmax"
_MOST_UNDONE = 100


@dataclass(eq=False)
class Origin:
    """Where a design came from. All its drafts share this, so a save holds for the undone ones too."""

    data: DesignData  # as opened, or as last saved
    text: str = ""
    example: str = ""
    name: str = ""  # in the database
    revision: int | None = None
    latest: int | None = None  # the revision that a save must follow


@dataclass(frozen=True)
class Draft:
    data: DesignData  # it need not be a sound design
    origin: Origin
    text: str = ""  # the file as its author wrote it, until an edit outdates it
    said: str = ""  # what the last step did besides what was asked

    @property
    def changed(self) -> bool:
        return self.data != self.origin.data or self.text not in ("", self.origin.text)


@dataclass
class Desk:
    draft: Draft
    history: list[Draft] = field(default_factory=list)
    choices: dict[str, Any] = field(default_factory=dict)  # how it is viewed; no part of the design
    watched: dict[str, tuple[Any, Callable[[Any], None]]] = field(default_factory=dict)  # by widget key
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)  # the figure kept, and the typing

    @property
    def data(self) -> DesignData:
        return self.draft.data

    def edit(self, edit: DesignData | Edit, text: str = "") -> None:
        data, said = edit if isinstance(edit, Edit) else Edit(edit)
        if data != self.data or text:
            self._step(Draft(data, self.draft.origin, text, said))
        elif said:
            self.say(said)

    def open(self, draft: Draft) -> None:
        said = "The design before had changes that were not saved." * self.draft.changed
        self.refused.clear()
        self._step(replace(draft, said=said))

    def undo(self) -> None:
        if self.refused:
            self.refused.clear()
        elif self.history:
            self.draft = replace(self.history.pop(), said="")

    def say(self, said: str) -> None:
        self.draft = replace(self.draft, said=said)

    def _step(self, draft: Draft) -> None:
        self.history = [*self.history, self.draft][-_MOST_UNDONE:]
        self.draft = draft

    def bind(self, key: str, value: Any, apply: Callable[[Any], None]) -> dict[str, Any]:
        """The options for a widget that shows `value`, and whose changes go to `apply`."""
        # Setting it when it is right already would wipe what the user is typing at this moment.
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        self.watched[key] = (value, apply)
        return {"key": key, **KEPT}

    def bind_number(self, key: str, kind: NumberKind, value: Any, apply: Callable[[Any], None]) -> None:
        """Typing that is no number stays in its widget, and out of the design."""

        def take(text: str) -> None:
            self.refused.pop(key, None)
            try:
                number = kind.read(text)
            except InputError:
                self.refused[key] = (kind.text(value), text)
            else:
                apply(number)

        if key in self.refused and self.refused[key][0] != kind.text(value):
            del self.refused[key]
        self.bind(key, self.refused[key][1] if key in self.refused else kind.text(value), take)

    def choice(self, key: str, default: Any = None, among: Any = None) -> dict[str, Any]:
        """The options for a widget that sets `choices[key]`."""
        if key not in self.choices or (among is not None and self.choices[key] not in among):
            self.choices[key] = default
        return self.bind(key, self.choices[key], lambda value: self.choices.update({key: value}))

    def take_typing(self) -> None:
        """Apply what the widgets were given. Callbacks would lose an edit when the next one interrupts."""
        for key, (shown, apply) in list(self.watched.items()):
            if key in st.session_state and (typed := st.session_state[key]) != shown:
                self.watched[key] = (copy.deepcopy(typed), apply)
                apply(typed)


def from_text(text: str, source: str = "", **origin: Any) -> Draft:
    data = parse_design(text, source).to_dict()
    return Draft(data, Origin(data, text, **origin), text)


def from_data(data: DesignData) -> Draft:
    return Draft(data, Origin(data))


def from_example(name: str) -> Draft:
    return from_text(design_text(example_designs()[name]), example=name)


def from_saved(name: str, revision: int | None = None) -> Draft:
    with store().session():
        record, latest = store().design(name, revision), store().design(name)
    return from_text(
        record.toml, record.name, name=record.name, revision=record.revision, latest=latest.revision
    )


def desk() -> Desk:
    if "desk" not in st.session_state:
        st.session_state["desk"] = Desk(_from_address())
    return st.session_state["desk"]


def _from_address() -> Draft:
    asked = st.query_params
    if "design" in asked:
        with guard():
            revision = asked.get("revision", "")
            return from_saved(asked["design"], int(revision) if revision.isdecimal() else None)
    return from_example(asked["example"] if asked.get("example") in example_designs() else FIRST_EXAMPLE)


def keep_in_address() -> None:
    """So that a reload, or a bookmark, comes back to the design that is open."""
    origin = desk().draft.origin
    wanted = {
        "design": origin.name,
        "revision": str(origin.revision) if origin.revision != origin.latest else "",
        "example": origin.example if origin.example != FIRST_EXAMPLE else "",
    }
    for key, value in wanted.items():
        if not value:
            st.query_params.pop(key, None)
        elif st.query_params.get(key) != value:
            st.query_params[key] = value
