"""Finding and starting designs, and reading a weight table into one."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.design.schema import Design
from lightship.design.sources import design_text, design_toml, read_design
from lightship.design.validation import design_from_dict, parse_design
from lightship.estimate.estimator import estimate_design
from lightship.services.estimates import EstimateService
from lightship.services.files import write_files
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Message, Place, plain_data
from warehouse.store import Store

if TYPE_CHECKING:
    from lightship.flags import Flag
    from lightship.study.results import Study
    from lightship.weight_table.reader import WeightTable
    from warehouse.reading import ReadOptions


DesignSource = Mapping[str, Any] | Path | str  # the keys of a design file, its path, or a design's name


class ImportedItems(NamedTuple):
    table: "WeightTable"
    study: "Study"  # of the design with the table's items

    @property
    def flags(self) -> list["Flag"]:
        return [*self.table.flags, *self.study.flags]

    def to_dict(self) -> dict[str, Any]:
        read = plain_data({"columns": self.table.columns, "remarks": self.table.remarks})
        read["questions"] = [question.to_dict() for question in self.table.questions]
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
            saved = {record.name for record in self._store.designs()}
            if name in saved and str(source) not in saved:
                source, revision = name, int(number)
        return read_design(source, self._store, revision)

    def new(self, fields: Ship, *, like: str | None = None) -> Design:
        """A design with the default breakdown. `like` names its parent, whose particulars it takes."""
        with self._store.session():
            design = with_fields(self.like(like), fields) if like else design_from_dict(fields)
            return self.with_default_breakdown(design)

    def like(self, key: str) -> Design:
        """A design with the particulars of a reference ship and with her as its parent, without items."""
        from lightship.templates.new_design import design_like

        return design_like(self._store, key)

    def with_default_breakdown(self, design: Design) -> Design:
        """The design with the default items in place of its own, calibrated to its estimate."""
        from lightship.editing.breakdown import calibrated, with_default_breakdown

        with self._store.session():
            estimate = estimate_design(self._store, design)
            data = with_default_breakdown(design.to_dict(), estimate).data
            return calibrated(design_from_dict(data, design.source), estimate, self._store)

    def matched_to_estimate(self, design: Design) -> Design:
        """The design with its proposed particulars and its item calibration calculated again."""
        from lightship.editing.breakdown import calibrated, with_fresh_proposals

        with self._store.session():
            estimate = estimate_design(self._store, design)
            matched = calibrated(with_fresh_proposals(design, estimate), estimate, self._store)
        if matched.item_calibration is None:
            message = Message(
                "cannot_match",
                "The items cannot be matched to the estimate. That needs an estimate, calculated items, "
                "and given weights that leave room for them. A given weight is never changed.",
            )
            raise InputError(message.at(Place(design.source)))
        return matched

    def copy_text(
        self, source: Path | str, fields: Ship, revision: int | None = None, *, match: bool = False
    ) -> str:
        """A design's file with other particulars. If nothing is changed, its comments are kept."""
        text = design_text(source, self._store, revision)
        if not (fields or match):
            return text
        design = with_fields(parse_design(text, str(source)), fields)
        return design_toml(self.matched_to_estimate(design) if match else design)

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

        design = with_fields(self.read(into) if into else design_from_dict(UNTYPED), fields)
        read = read_weight_table(table, options, ship=design.particulars)
        return ImportedItems(read, EstimateService(self._store).study(read.added_to(design, replace=replace)))

    def write(self, text: str, file: Path, *, overwrite: bool = False) -> None:
        """Write a design file."""
        write_files(self._store, {file: text.encode}, overwrite=overwrite)


def with_fields(design: Design, fields: Ship) -> Design:
    """The design with these particulars, which are then no longer assumed."""
    marks = {key: reason for key, reason in design.assumed.items() if key not in fields}
    return design_from_dict(design.to_dict() | {**fields, "assumed": marks}, design.source)
