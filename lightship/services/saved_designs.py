"""The designs in the database, with their revisions."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from lightship.design.sources import design_toml, example_designs, read_design
from lightship.design.toml_reading import read_text
from lightship.design.validation import design_from_dict, parse_design
from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.store import ConflictError, DesignRecord, Store

__all__ = ["ConflictError", "DesignRecord", "ListedDesign", "SavedDesignService", "SavedRevision"]


class ListedDesign(NamedTuple):
    name: str  # by which commands find it
    kind: str  # "worked" for an example design, or "saved"
    title: str
    ship_type: str | None  # None if this release cannot read the design
    revision: int | None = None
    saved_at: str | None = None
    note: str = ""


class SavedRevision(NamedTuple):
    name: str
    revision: int
    is_new: bool  # False if the latest revision had the same text


class SavedDesignService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def latest(self) -> list[DesignRecord]:
        """The latest revision of each saved design."""
        return self._store.designs()

    def revisions(self, name: str) -> list[DesignRecord]:
        """Oldest first."""
        return self._store.design_revisions(name)

    def record(self, name: str, revision: int | None = None) -> DesignRecord:
        """The latest revision by default."""
        return self._store.design(name, revision)

    def save(self, name: str, text: str, *, based_on: int | None, note: str = "") -> int:
        """Store the revision after `based_on`, or a new design if that is None, and return its number.

        ConflictError means that someone else has saved under that name in the meantime.
        """
        if name.strip().lower() in example_designs():
            fix = Message("choose_name", "Choose another with --name.", on_page="Choose another name.")
            template = '"{name}" is the name of an example design.'
            raise InputError(Message("name_of_example", template, name=name.strip(), fix=fix))
        parse_design(text, name)
        return self._store.save_design(name, text, based_on=based_on, note=note)

    def save_latest(
        self, source: Mapping[str, Any] | Path, name: str | None = None, note: str = ""
    ) -> SavedRevision:
        """Store a design after its latest revision, if it changed. The default name is the file's."""
        if isinstance(source, Mapping):
            design = design_from_dict(dict(source), "design")
            text, usual_name = design_toml(design), design.name
        else:
            text, usual_name = read_text(source), source.stem
            parse_design(text, str(source))  # so that an error names the file
        name = (usual_name if name is None else name).strip()
        with self._store.session():
            latest = next((record for record in self.latest() if record.name == name), None)
            if latest and latest.toml == text:
                return SavedRevision(name, latest.revision, False)
            revision = self.save(name, text, based_on=latest.revision if latest else None, note=note)
        return SavedRevision(name, revision, True)

    def listed(self, name: str | None = None) -> list[ListedDesign]:
        """The example designs and the latest revision of each saved one; or all revisions of one."""
        examples = {
            key: read_design(path) for key, path in example_designs().items() if not name or name == key
        }
        listed = [ListedDesign(key, "worked", one.name, one.ship_type) for key, one in examples.items()]
        if name and listed:
            return listed
        return listed + [_listed(record) for record in (self.revisions(name) if name else self.latest())]


def _listed(record: DesignRecord) -> ListedDesign:
    try:
        design = parse_design(record.toml)
        title, ship_type = design.name, design.ship_type
    except InputError:
        title, ship_type = "(cannot be read by this release)", None
    saved_at = record.created_at.isoformat(" ", "seconds")
    return ListedDesign(record.name, "saved", title, ship_type, record.revision, saved_at, record.note)
