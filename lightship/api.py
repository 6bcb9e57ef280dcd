"""The Python interface. Results are plain data, with the keys that the same command prints with --json."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from lightship.adopted import row_dict
from lightship.assessment import Assessment
from lightship.design.sources import design_toml
from lightship.services import formulas as catalogue
from lightship.services.designs import DesignSource, with_fields
from lightship.services.fleet import change_to_dict, edit_to_dict
from lightship.services.opening import open_existing, open_services
from lightship.typed_values import read_features, read_fields, read_limits, read_ship_types
from lightship.weight_table.reader import WeightTable
from regressions.formulas import get_formula
from regressions.settings import Settings
from warehouse.errors import InputError, spelling_hint
from warehouse.fields import Value
from warehouse.messages import Message, plain_data
from warehouse.reading import ReadOptions

Json = dict[str, Any]
File = Path | str
ShipKey = str | int  # a name, an IMO number or "#id"


@catalogue.with_own_formulas
class Database:
    """What the commands and the dashboard do, on one database. docs/python.md describes each call."""

    def __init__(self, path: File | None = None, *, empty: bool = False, create: bool = True) -> None:
        """A new database gets the bundled fleet and a calibration, unless `empty`."""
        self._services = open_services(path, empty=empty) if create else open_existing(path)

    @property
    def path(self) -> Path:
        return self._services.path

    # Reference ships

    def load(
        self,
        *files: File,
        dry_run: bool = False,
        skip_invalid: bool = False,
        overwrite: bool = False,
        mapping: str | None = None,
        **reading: Any,
    ) -> Json:
        """Add or update reference ships. A dry run tells first what would change, under "changed_fields".

        `reading`: columns, units, decimal, sheet, ship_type, type_words, rows, encoding.
        """
        paths, options = [Path(file) for file in files], self._options(reading, mapping)
        return self._services.loading.load_files(
            paths, options, dry_run=dry_run, skip_invalid=skip_invalid, overwrite=overwrite
        ).to_dict()

    def mappings(self) -> dict[str, Json]:
        return {name: options.to_dict() for name, options in self._services.loading.mappings().items()}

    def save_mapping(self, name: str, **reading: Any) -> None:
        self._services.loading.save_mapping(name, ReadOptions.from_dict(reading))

    def delete_mapping(self, name: str) -> None:
        self._services.loading.delete_mapping(name)

    def ships(
        self,
        ship_type: str | Sequence[str] | None = None,
        *,
        search: str | None = None,
        status: str | None = None,
        features: Sequence[str] = (),
        has: Sequence[str] = (),
        least: Mapping[str, Value] | None = None,
        most: Mapping[str, Value] | None = None,
        excluded: bool | None = None,
    ) -> pl.DataFrame:
        return self._services.fleet.ships(
            types=read_ship_types(_listed(ship_type)),
            search=search,
            status=status and str(read_fields({"status": status})["status"]),
            features=read_features(_listed(features)),
            has=_listed(has),
            least=read_limits(least or {}, _warn),
            most=read_limits(most or {}, _warn),
            excluded=excluded,
        )

    def coverage(self) -> pl.DataFrame:
        """For each ship type, how many built ships have a weight, centres and group weights."""
        return self._services.fleet.coverage()

    def ship(self, ship: ShipKey) -> Json:
        return self._services.fleet.details(self._find(ship)).to_dict()

    def add_ship(self, *, items: File | None = None, **fields: Value) -> Json:
        """`items` is her weight table."""
        values = read_fields(fields, _warn)
        return edit_to_dict(self._services.fleet.add(values, self._weight_table(items, values)))

    def edit_ship(self, ship: ShipKey, /, *, items: File | None = None, **fields: Value) -> Json:
        """None clears a field."""
        values, ship_id = read_fields(fields, _warn), self._find(ship)
        table = self._weight_table(items, values, ship_id)
        return edit_to_dict(self._services.fleet.edit(ship_id, values, table=table))

    def exclude_ship(self, ship: ShipKey, reason: str) -> Json:
        return edit_to_dict(self._services.fleet.exclude(self._find(ship), reason))

    def include_ship(self, ship: ShipKey) -> Json:
        return edit_to_dict(self._services.fleet.include(self._find(ship)))

    def delete_ship(self, ship: ShipKey) -> Json:
        return edit_to_dict(self._services.fleet.delete(self._find(ship)))

    def history(self) -> list[Json]:
        return [change_to_dict(change) for change in self._services.fleet.changes()]

    def change(self, change_id: int) -> Json:
        return self._services.fleet.change(change_id).to_dict()

    def undo(self, change_id: int | None = None) -> Json:
        return change_to_dict(self._services.fleet.undo(change_id))

    def export(self, file: File, *, overwrite: bool = False) -> list[Path]:
        return self._services.backups.export(Path(file), overwrite=overwrite)

    def backup(self, target: File | None = None, *, overwrite: bool = False) -> Path:
        return self._services.backups.backup(target, overwrite=overwrite)

    def restore(self, backup: File) -> Path | None:
        """Returns the file in which the replaced database is kept."""
        return self._services.backups.restore(Path(backup))

    # Calibrations

    def calibrate(self, *, label: str = "", **settings: Any) -> Json:
        """Validate, refit and store. The result becomes the active calibration."""
        return self._services.calibrations.calibrate(_settings(settings), label=label).to_dict()

    def calibrations(self) -> list[Json]:
        return [one.summary() for one in self._services.calibrations.all()]

    def calibration(self, calibration_id: int | None = None, *, ship_types: Sequence[str] = ()) -> Json:
        return self._services.calibrations.get(calibration_id).to_dict(read_ship_types(_listed(ship_types)))

    def model(self, ship_type: str, model: str, *, calibration: int | None = None) -> list[Json]:
        """One model's equations, coefficients and errors, for each quantity that it gives."""
        (known_type,) = read_ship_types([ship_type])
        return [
            one.to_dict() for one in self._services.calibrations.get(calibration).details(known_type, model)
        ]

    def write_equations(
        self,
        file: File,
        *,
        ship_types: Sequence[str] = (),
        design: DesignSource | None = None,
        calibration: int | None = None,
        overwrite: bool = False,
    ) -> None:
        """A workbook of live formulas with the equations of these types, of all, or of one design."""
        types = read_ship_types(_listed(ship_types))
        read = None if design is None else self._services.designs.read(design)
        self._services.calibrations.write_workbook(Path(file), calibration, types, read, overwrite=overwrite)

    def compare_calibrations(self, first_id: int, second_id: int) -> Json:
        return self._services.calibrations.compare(first_id, second_id).to_dict()

    def activate(self, calibration_id: int) -> None:
        self._services.calibrations.activate(calibration_id)

    def fit(self, target: str, *predictors: str, keep: str | None = None, **settings: Any) -> Json:
        """A power law of any field on any others. `keep` is an id, to store it as an own formula."""
        law = self._services.calibrations.fit_power_law(target, predictors, _settings(settings))
        return law.to_dict() | {"kept": self._services.formulas.keep(law, keep).to_dict() if keep else None}

    # Own formulas

    def define(
        self,
        formula_id: str,
        expression: str,
        /,
        *,
        gives: str,
        ship_types: str | Sequence[str] = (),
        least: Mapping[str, Value] | None = None,
        most: Mapping[str, Value] | None = None,
        title: str = "",
        source: str = "",
        fitted: bool | None = None,
        **coefficients: float | str,
    ) -> Json:
        """Store an own formula, or replace the one with that id."""
        from lightship.services.own_formulas import read_definition

        own = self._services.formulas
        definition = read_definition(
            formula_id,
            expression,
            gives,
            coefficients,
            ship_types=_listed(ship_types),
            least=least,
            most=most,
            title=title,
            source=source,
            fitted=own.is_fitted(formula_id) if fitted is None else bool(fitted),
            warn=_warn,
        )
        return own.define(definition).to_dict()

    def remove_formula(self, formula_id: str, *, force: bool = False) -> Json:
        return self._services.formulas.remove(formula_id, force=force).to_dict()

    def formula(self, formula_id: str, /, **values: float | str) -> float:
        """As `lightship.formula`, with this database's own formulas too."""
        return formula(formula_id, **values)

    def formulas(self, formula_id: str | None = None, /, **options: Any) -> Any:
        """As `lightship.formulas`, with this database's own formulas too."""
        return formulas(formula_id, **options)

    # Designs

    def designs(self, name: str | None = None, *, baseline: int | None = None) -> list[Json]:
        """With a name, each revision has its weight and remaining margin under "weight_control"."""
        return plain_data(self._services.saved.listed(name, baseline))

    def design(self, design: DesignSource, /, *, revision: int | None = None, **fields: Value) -> Json:
        """The keys of a design's file, with these particulars changed."""
        return with_fields(
            self._services.designs.read(design, revision), read_fields(fields, _warn)
        ).to_dict()

    def new_design(
        self, ship_type: str | None = None, *, like: ShipKey | None = None, **fields: Value
    ) -> Json:
        """A design with the default breakdown, as the keys of its file."""
        given = read_fields(fields | ({"ship_type": ship_type} if ship_type else {}), _warn)
        return self._services.designs.new(given, like=None if like is None else str(like)).to_dict()

    def with_default_breakdown(self, design: DesignSource) -> Json:
        """The design with the default items in place of its own."""
        return self._services.designs.with_default_breakdown(self._services.designs.read(design)).to_dict()

    def matched_to_estimate(self, design: DesignSource) -> Json:
        """The design with a new calibration of its items, which brings them to today's estimate."""
        return self._services.designs.matched_to_estimate(self._services.designs.read(design)).to_dict()

    def import_items(
        self, table: File, design: DesignSource | None = None, *, replace: bool = False, **reading: Any
    ) -> Json:
        """Check and study a weight table. The key "design" holds the design with its items."""
        options = ReadOptions.from_dict(reading)
        imported = self._services.designs.import_items(Path(table), options, design, {}, replace=replace)
        return imported.to_dict() | {"design": imported.study.design.to_dict()}

    def with_hydrostatics(self, design: DesignSource, table: File) -> Json:
        """The design with the hydrostatic table of this file."""
        from lightship.services.hydrostatics import import_hydrostatics

        changed, remarks = import_hydrostatics(self._services.designs.read(design), Path(table))
        for remark in remarks:
            _warn(remark)
        return changed.to_dict()

    def write_design(self, design: DesignSource, file: File, *, overwrite: bool = False) -> None:
        designs = self._services.designs
        text = (
            design_toml(designs.read(design))
            if isinstance(design, Mapping)
            else designs.copy_text(design, {})
        )
        designs.write(text, Path(file), overwrite=overwrite)

    def save_design(
        self, design: Mapping[str, Any] | File, name: str | None = None, *, note: str = ""
    ) -> Json:
        source = design if isinstance(design, Mapping) else Path(design)
        return plain_data(self._services.saved.save_latest(source, name, note))

    # Estimates and reports

    def estimate(
        self, design: DesignSource, *, calibration: int | None = None, confidence_pct: float = 90
    ) -> Json:
        """One design: the keys of a design file as a mapping, a file, or a saved or example design's name."""
        assessment, saved = self._assess(design, calibration, confidence_pct)
        return assessment.to_dict() | saved

    def estimate_table(
        self,
        file: File,
        *,
        calibration: int | None = None,
        mapping: str | None = None,
        workbook: File | None = None,
        overwrite: bool = False,
        **reading: Any,
    ) -> list[Json]:
        """Each row of any table that `load` could read. `workbook` names a file to write the estimates to."""
        service = self._services.estimates
        table = service.read_table(Path(file), self._options(reading, mapping))
        estimates = list(service.estimate_table(table, calibration))
        if workbook:
            self._services.reports.write_estimates(estimates, Path(workbook), overwrite=overwrite)
        return list(map(row_dict, estimates))

    def study(
        self, design: DesignSource, *, calibration: int | None = None, confidence_pct: float = 90
    ) -> Json:
        """A design's items, groups, margins, uncertainty, weight curve, deadweight, balance and review."""
        assessment, saved = self._assess(design, calibration, confidence_pct)
        return assessment.study_dict() | saved

    def weight_curve(
        self,
        design: DesignSource,
        file: File | None = None,
        *,
        stations: int | None = None,
        frame_spacing_m: float | Mapping[int, float] | None = None,
        frame_zero_m: float | None = None,
        calibration: int | None = None,
        overwrite: bool = False,
    ) -> Json:
        """By station or by frame, with the radii of gyration. `file` is a .csv or .xlsx to write it to."""
        from lightship.study.stations import spacing

        chosen = spacing(stations, frame_spacing_m, frame_zero_m)
        curve = self._services.estimates.assess(self._services.designs.read(design), calibration).weight_curve
        if file:
            self._services.reports.write_curve(curve, chosen, Path(file), overwrite=overwrite)
        return curve.to_dict(chosen)

    def sensitivity(self, design: DesignSource, *, calibration: int | None = None) -> pl.DataFrame:
        """How the estimated weight changes with the length, the beam and the depth."""
        return self._services.estimates.sensitivity(self._services.designs.read(design), calibration)

    def compare_designs(self, *designs: DesignSource, calibration: int | None = None) -> Json:
        labels = [
            f"Design {number}" if isinstance(one, Mapping) else str(one)
            for number, one in enumerate(designs, 1)
        ]
        read = dict(zip(labels, map(self._services.designs.read, designs), strict=True))
        return self._services.estimates.compare(read, calibration).to_dict()

    def report(
        self,
        design: DesignSource,
        *files: File,
        calibration: int | None = None,
        confidence_pct: float = 90,
        short: bool = False,
        baseline: int | None = None,
        overwrite: bool = False,
    ) -> list[Path]:
        """Each file's suffix, .pdf or .xlsx, chooses its format. Without files, both are written here."""
        from lightship.services.reports import default_paths

        read = self._services.designs.read(design)
        paths = list(map(Path, files)) or default_paths(
            read.name if isinstance(design, Mapping) else str(design)
        )
        reports = self._services.reports
        revision = None if isinstance(design, Mapping) else reports.saved_revision(str(design), None)
        return reports.write(
            read,
            paths,
            calibration,
            confidence_pct,
            overwrite=overwrite,
            short=short,
            revision=revision,
            history=self._services.saved.history_of_source(design, None, baseline),
            warn=_warn,
        )

    def enter_inclining(
        self,
        design: DesignSource,
        /,
        *,
        calibration: int | None = None,
        dry_run: bool = False,
        against: ShipKey | None = None,
        **measured: Value,
    ) -> Json:
        """Compare an inclining result with its design, and add the ship to the reference fleet."""
        assessment = self._services.estimates.assess(self._services.designs.read(design), calibration)
        return self._services.inclining.enter(
            assessment,
            read_fields(measured, _warn),
            dry_run=dry_run,
            against=None if against is None else str(against),
        ).to_dict()

    def _assess(
        self, design: DesignSource, calibration_id: int | None, confidence_pct: float = 90
    ) -> tuple[Assessment, Json]:
        """With the results that a saved design had when it was saved."""
        assessment = self._services.estimates.assess(
            self._services.designs.read(design), calibration_id, confidence_pct
        )
        saved = self._services.saved.check_source(design, None, calibration_id, assessment)
        return assessment, {"saved_results": plain_data(saved)}

    def _weight_table(
        self, file: File | None, values: Mapping[str, Value], ship_id: int | None = None
    ) -> WeightTable | None:
        return self._services.fleet.read_table(Path(file), ReadOptions(), values, ship_id) if file else None

    def _find(self, ship: ShipKey) -> int:
        return self._services.fleet.find(str(ship))

    def _options(self, reading: Mapping[str, Any], mapping: str | None) -> ReadOptions:
        return self._services.loading.with_mapping(ReadOptions.from_dict(reading), mapping)


def formula(formula_id: str, /, **values: float | str) -> float:
    """The value of a formula, with its published coefficients unless `values` gives others."""
    return catalogue.evaluate_formula(get_formula(formula_id), values.items(), _warn).evaluation.value


def formulas(
    formula_id: str | None = None,
    /,
    *,
    ship_type: str | None = None,
    target: str | None = None,
    **values: Value,
) -> Any:
    """As `lightship formulas --json`: the list, one formula's declaration, or its value with its validity."""
    ship_type = next(iter(read_ship_types(_listed(ship_type))), None)
    if formula_id is None:
        return [
            catalogue.formula_to_dict(one, ship_type) for one in catalogue.list_formulas(ship_type, target)
        ]
    if not values:
        return catalogue.formula_to_dict(get_formula(formula_id), ship_type)
    typed = values | ({"ship_type": ship_type} if ship_type else {})
    return catalogue.evaluate_formula(get_formula(formula_id), typed.items(), _warn).to_dict()


def _settings(given: Mapping[str, Any]) -> Settings:
    known = Settings.__dataclass_fields__
    for name in given.keys() - known.keys():
        hint = spelling_hint(name, known)
        raise InputError(Message("unknown_setting", '"{name}" is not a setting.', name=name, fix=hint))
    read: Json = {name: read_limits(given[name], _warn) for name in ("least", "most") if name in given}
    return Settings(**{**given, **read, "ship_types": read_ship_types(_listed(given.get("ship_types")))})


def _listed(words: str | Sequence[str] | None) -> list[str]:
    """One word is not taken for a list of its letters."""
    return [words] if isinstance(words, str) else list(words or ())


def _warn(message: Message) -> None:
    warnings.warn(str(message), stacklevel=2)
