"""Finding, starting, saving and listing designs, and reading a weight table into one."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.design.schema import Design
from lightship.design.sources import design_text, design_toml, example_designs, read_design
from lightship.design.toml_reading import read_text
from lightship.design.validation import design_from_dict, parse_design
from lightship.estimate.estimator import estimate_ship
from lightship.services.estimates import EstimateService
from lightship.services.files import write_files
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Message, plain_data
from warehouse.store import ConflictError, DesignRecord, Store

if TYPE_CHECKING:
    from lightship.flags import Flag
    from lightship.study.results import Study
    from lightship.weight_table.reader import WeightTable
    from warehouse.reading import ReadOptions

__all__ = ["ConflictError", "DesignRecord", "DesignService", "DesignSource", "ListedDesign"]

DesignSource = Mapping[str, Any] | Path | str  # the keys of a design file, its path, or a design's name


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


class ImportedItems(NamedTuple):
    table: "WeightTable"
    study: "Study"  # of the design with the table's items

    @property
    def flags(self) -> list["Flag"]:
        return [*self.table.flags, *self.study.flags]

    def to_dict(self) -> dict[str, Any]:
        read = plain_data({"columns": self.table.columns, "remarks": self.table.remarks})
        return self.study.to_dict() | read | {"flags": [flag.to_dict() for flag in self.flags]}


class DesignService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def read(self, source: DesignSource, revision: int | None = None) -> Design:
        """A name is looked for as a file, then as a saved design, then as an example design.

        "NAME@2" is revision 2 of the saved design NAME, unless a file or a design has that whole name.
        """
        if isinstance(source, Mapping):
            return design_from_dict(dict(source), "design")
        name, _, number = str(source).rpartition("@")
        if revision is None and name and number.isdecimal() and not os.path.exists(source):
            saved = {record.name for record in self.saved()}
            if name in saved and str(source) not in saved:
                source, revision = name, int(number)
        return read_design(source, self._store, revision)

    def new(self, fields: Ship, *, like: str | None = None) -> Design:
        """A design with the default breakdown. `like` names a reference ship whose particulars it takes."""
        from lightship.templates.new_design import start_design

        given = design_from_dict((self.particulars_like(like) if like else {}) | fields).ship
        return start_design(given, estimate_ship(self._store, given))

    def with_default_breakdown(self, design: Design) -> Design:
        """The design with the default items in place of its own."""
        from lightship.editing.breakdown import with_default_breakdown

        estimate = estimate_ship(self._store, design.ship, assumed=design.assumed)
        return design_from_dict(with_default_breakdown(design.to_dict(), estimate).data, design.source)

    def particulars_like(self, key: str) -> Ship:
        """The particulars of a reference ship, without her weights."""
        from lightship.templates.new_design import particulars_like

        return particulars_like(self._store, key)

    def copy_text(self, source: Path | str, fields: Ship, revision: int | None = None) -> str:
        """A design's file with other particulars. If none is changed, its comments are kept."""
        text = design_text(source, self._store, revision)
        return design_toml(with_fields(parse_design(text, str(source)), fields)) if fields else text

    def import_items(
        self,
        table: Path,
        options: "ReadOptions",
        into: DesignSource | None,
        fields: Ship,
        *,
        replace: bool = False,
    ) -> ImportedItems:
        """Read and check a weight table, and study its items in a design, or in one of unknown type."""
        from lightship.weight_table.reader import UNTYPED, read_weight_table

        read = read_weight_table(table, options)
        design = with_fields(self.read(into) if into else design_from_dict(UNTYPED), fields)
        return ImportedItems(read, EstimateService(self._store).study(read.added_to(design, replace=replace)))

    def write(self, text: str, file: Path, *, overwrite: bool = False) -> None:
        """Write a design file."""
        write_files(self._store, {file: text.encode}, overwrite=overwrite)

    def saved(self) -> list[DesignRecord]:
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
            design = self.read(source)
            text, usual_name = design_toml(design), design.name
        else:
            text, usual_name = read_text(source), source.stem
            parse_design(text, str(source))  # so that an error names the file
        name = (usual_name if name is None else name).strip()
        with self._store.session():
            latest = next((record for record in self.saved() if record.name == name), None)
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
        return listed + [_listed(record) for record in (self.revisions(name) if name else self.saved())]


def with_fields(design: Design, fields: Ship) -> Design:
    """The design with these particulars, which are then no longer assumed."""
    marks = {key: reason for key, reason in design.assumed.items() if key not in fields}
    return design_from_dict(design.to_dict() | {**fields, "assumed": marks}, design.source)


def _listed(record: DesignRecord) -> ListedDesign:
    try:
        design = parse_design(record.toml)
        title, ship_type = design.name, design.ship_type
    except InputError:
        title, ship_type = "(cannot be read by this release)", None
    saved_at = record.created_at.isoformat(" ", "seconds")
    return ListedDesign(record.name, "saved", title, ship_type, record.revision, saved_at, record.note)
