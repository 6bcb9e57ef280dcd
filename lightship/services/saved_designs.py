"""The designs in the database, with their revisions and results; and the drafts beside it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.calibration import find_calibration
from lightship.design.sources import design_toml, example_designs, read_design
from lightship.design.toml_reading import read_text
from lightship.design.validation import design_from_dict, parse_design
from lightship.estimate.estimator import estimate_design
from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.store import MOST_DRAFTS, ConflictError, DesignRecord, DraftFolder, DraftRecord, Store

if TYPE_CHECKING:
    from lightship.assessment import Assessment
    from lightship.revisions import Results, RevisionCheck
    from lightship.weight_history import WeightHistory

__all__ = [
    "MOST_DRAFTS",
    "ConflictError",
    "DesignRecord",
    "DraftFolder",
    "DraftRecord",
    "ListedDesign",
    "SavedDesignService",
    "SavedRevision",
]

_NO_REVISIONS = Message(
    "baseline_not_saved", "A baseline is a revision, so it needs the name of a saved design."
)


class ListedDesign(NamedTuple):
    name: str  # by which commands find it
    kind: str  # "worked" for an example design, or "saved"
    title: str
    ship_type: str | None  # None if this release cannot read the design
    revision: int | None = None
    saved_at: str | None = None
    note: str = ""
    results: "RevisionCheck | None" = None  # only where the revisions of one design are listed
    weight_control: dict[str, Any] | None = None  # likewise


class SavedRevision(NamedTuple):
    name: str
    revision: int
    is_new: bool  # False if the latest revision had the same text and results


class SavedDesignService:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.drafts = DraftFolder(store.path)

    def latest(self) -> list[DesignRecord]:
        """The latest revision of each saved design."""
        return self._store.designs()

    def revisions(self, name: str) -> list[DesignRecord]:
        """Oldest first."""
        return self._store.design_revisions(name)

    def record(self, name: str, revision: int | None = None) -> DesignRecord:
        """The latest revision by default."""
        return self._store.design(name, revision)

    def save(
        self, name: str, text: str, *, based_on: int | None, note: str = "", calibration_id: int | None = None
    ) -> int:
        """Store the revision after `based_on`, or a new design if that is None, and return its number.

        Its results are kept with it, from that calibration or the active one.
        ConflictError means that someone else has saved under that name in the meantime.
        """
        if name.strip().lower() in example_designs():
            fix = Message("choose_name", "Choose another with --name.", on_page="Choose another name.")
            template = '"{name}" is the name of an example design.'
            raise InputError(Message("name_of_example", template, name=name.strip(), fix=fix))
        parse_design(text, name)
        results = self._results(text, calibration_id)
        return self._store.save_design(name, text, based_on=based_on, note=note, results=results)

    def check(
        self, record: DesignRecord, calibration_id: int | None = None, today: "Assessment | None" = None
    ) -> "RevisionCheck":
        """A revision's saved results beside today's. `today` saves calculating them again."""
        from lightship.revisions import check_revision

        results = self._results(record.toml, calibration_id, today)
        return check_revision(record.name, record.revision, record.results, results)

    def check_source(
        self,
        source: Mapping[str, Any] | Path | str,
        revision: int | None = None,
        calibration_id: int | None = None,
        today: "Assessment | None" = None,
    ) -> "RevisionCheck | None":
        """`check` for what `designs.read` takes. None if that is not a saved design."""
        record = self._record_of(source, revision)
        return self.check(record, calibration_id, today) if record else None

    def history(self, name: str, baseline: int | None = None, up_to: int | None = None) -> "WeightHistory":
        """The weight and the remaining margin of each revision, from its saved results."""
        from lightship.weight_history import RevisionWeight, weight_history

        def weighed(one: DesignRecord) -> RevisionWeight:
            adopted = (one.results or self._results(one.toml, None))["adopted"]
            return RevisionWeight(one.revision, one.created_at, one.note, adopted, one.results is not None)

        return weight_history([weighed(one) for one in self.revisions(name)[:up_to]], baseline)

    def history_of_source(
        self, source: Mapping[str, Any] | Path | str, revision: int | None = None, baseline: int | None = None
    ) -> "WeightHistory | None":
        """`history` up to what `designs.read` takes. None if that is not a saved design."""
        if record := self._record_of(source, revision):
            return self.history(record.name, baseline, record.revision)
        if baseline is not None:
            raise InputError(_NO_REVISIONS)
        return None

    def _record_of(self, source: Mapping[str, Any] | Path | str, revision: int | None) -> DesignRecord | None:
        if isinstance(source, Mapping) or (revision is None and os.path.isfile(source)):
            return None
        name, saved = str(source), {record.name for record in self.latest()}
        stem, _, number = name.rpartition("@")
        if revision is None and name not in saved and number.isdecimal():
            name, revision = stem, int(number)
        return self.record(name, revision) if name in saved else None

    def is_current(self, record: DesignRecord, calibration_id: int | None = None) -> bool:
        """Whether it has today's results. If not, the same text is worth a new revision."""
        return record.results is not None and not self.check(record, calibration_id).differs

    def _results(self, text: str, calibration_id: int | None, today: "Assessment | None" = None) -> "Results":
        from lightship.revisions import no_results, results_of
        from lightship.study.calculate import calculate_study

        store = self._store
        try:
            design = today.design if today else parse_design(text)
            estimate = today.estimate if today else estimate_design(store, design, calibration_id)
            with store.session():
                study = today.study if today else None
                if design.items and not today:
                    study = calculate_study(design, store=store, estimate=estimate)
                items = (
                    store.ship_items(estimate.parent.id).drop("ship_id").to_dicts() if estimate.parent else []
                )
                return results_of(design, estimate, study, store.fleet_digest(), items)
        except InputError as error:
            used = find_calibration(store, calibration_id)
            return no_results(error, used.id if used else None, store.fleet_digest())

    def save_latest(
        self, source: Mapping[str, Any] | Path, name: str | None = None, note: str = ""
    ) -> SavedRevision:
        """Store a design after its latest revision, if it or its results changed.

        The default name is the file's.
        """
        if isinstance(source, Mapping):
            design = design_from_dict(dict(source), "design")
            text, usual_name = design_toml(design), design.name
        else:
            text, usual_name = read_text(source), source.stem
            parse_design(text, str(source))  # so that an error names the file
        name = (usual_name if name is None else name).strip()
        with self._store.session():
            latest = next((record for record in self.latest() if record.name == name), None)
            if latest and latest.toml == text and self.is_current(latest):
                return SavedRevision(name, latest.revision, False)
            revision = self.save(name, text, based_on=latest.revision if latest else None, note=note)
        return SavedRevision(name, revision, True)

    def listed(self, name: str | None = None, baseline: int | None = None) -> list[ListedDesign]:
        """The example designs and the latest revision of each saved one; or all revisions of one."""
        examples = {
            key: read_design(path) for key, path in example_designs().items() if not name or name == key
        }
        listed = [ListedDesign(key, "worked", one.name, one.ship_type) for key, one in examples.items()]
        if baseline is not None and listed:
            raise InputError(_NO_REVISIONS)
        if not name:
            return listed + [_listed(record) for record in self.latest()]
        if listed:
            return listed
        history = self.history(name, baseline)
        return [
            _listed(record)._replace(results=self.check(record), weight_control=history.figures(weighed))
            for record, weighed in zip(self.revisions(name), history.revisions, strict=False)
        ]


def _listed(record: DesignRecord) -> ListedDesign:
    try:
        design = parse_design(record.toml)
        title, ship_type = design.name, design.ship_type
    except InputError as error:
        missing = any(problem.code == "unknown_formula" for problem in error.problems)
        title = "(a formula is missing)" if missing else "(cannot be read by this release)"
        ship_type = None
    saved_at = record.created_at.isoformat(" ", "seconds")
    return ListedDesign(record.name, "saved", title, ship_type, record.revision, saved_at, record.note)
