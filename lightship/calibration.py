"""Making, storing and reading calibrations."""

import json
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import polars as pl

from lightship.version import __version__
from regressions import model_ids, storage
from regressions.calibrated_formula import CalibratedFormula
from regressions.fitted_models import TARGETS, FittedModels, uncalibrated
from regressions.formulas.catalogue import own_formulas_from
from regressions.formulas.declaration import Style
from regressions.scores import SCOPES, CoefficientReport, NamedShip, Score, ValidationReport
from regressions.settings import Settings, fittable_formulas
from warehouse.errors import InputError, spelling_hint
from warehouse.fixes import LOAD_SHIPS, RECALIBRATE
from warehouse.messages import Message, plain_data
from warehouse.ship_types import SHIP_TYPES
from warehouse.store import CalibrationRecord, Store

NO_CALIBRATION = Message("no_calibration", "There is no calibration yet.", fix=RECALIBRATE)

_MODELS, _REPORT = "models", "report"

# Cached by their text and not by id, because a restored database may have other calibrations under those ids.
_models_from = lru_cache(maxsize=4)(storage.from_json)
_report_from = lru_cache(maxsize=4)(ValidationReport.from_json)


@dataclass(frozen=True)
class ModelDetails:
    target: str
    model: str
    equations: list[tuple[str, str]]  # of each formula in it: as published, and as calibrated; then of Fc
    fit: CoefficientReport | None  # None for a model without coefficients of its own
    score: Score | None
    held_out: pl.DataFrame
    offered_stage: str = ""  # of its formula: the stage that estimates use. Empty in an older calibration
    refusal: str = ""  # why its formula's refit was not kept: not_converged or implausible_part

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "equations": [{"published": before, "calibrated": after} for before, after in self.equations],
            "fit": self.fit and plain_data(self.fit),
            "score": self.score and plain_data(self.score),
            "held_out": self.held_out.to_dicts(),
        }


@dataclass(frozen=True)
class Calibration:
    """A stored calibration. Its documents are read when they are first needed."""

    store: Store
    record: CalibrationRecord
    ships_changed: bool  # since it was made
    changed_formulas: tuple[str, ...] = ()  # the own formulas that were defined, changed or removed since

    @property
    def out_of_date(self) -> bool:
        return self.ships_changed or bool(self.changed_formulas)

    @property
    def changes(self) -> Message:
        """Why it is out of date, as a clause."""
        ids = self.changed_formulas
        ships = Message("ships_changed", "the reference ships have changed")
        template = "an own formula has been defined, changed or removed ({ids})"
        formulas = Message("formulas_changed", template, ids=ids)
        causes = [cause for cause, holds in ((ships, self.ships_changed), (formulas, ids)) if holds]
        return Message("changes", "{causes:and}", causes=causes)

    def holds_for(self, model: str) -> bool:
        """False for a model with an own formula that is no longer as it was calibrated."""
        return not set(model_ids.split_stage(model)[0].split("+")) & set(self.changed_formulas)

    def its_formulas(self) -> AbstractContextManager[None]:
        """Inside, the catalogue has the own formulas as they were when it was made."""
        return own_formulas_from(lambda: map(json.dumps, json.loads(self.record.own_formulas)))

    @property
    def id(self) -> int:
        return self.record.id

    @property
    def settings(self) -> Settings:
        return Settings.from_json(self.record.settings)

    @cached_property
    def models(self) -> FittedModels:
        return _models_from(self.store.calibration_document(self.id, _MODELS))

    @cached_property
    def report(self) -> ValidationReport:
        return _report_from(self.store.calibration_document(self.id, _REPORT))

    def held_out(self, target: str, model: str = model_ids.DEFAULT) -> pl.DataFrame:
        """Each ship's cross-validated prediction and error, with its name, type and length."""
        with self.store.session():
            ships = self.store.calibration_ships(self.id)
            predictions = self.store.calibration_predictions(self.id, target, model)
        return (
            ships.select("ship_id", "name", "ship_type", "status", "lpp_m", "loa_m")
            .join(predictions.drop("target", "model"), on="ship_id")
            .with_columns(error_pct=100 * (pl.col("predicted") / pl.col("actual") - 1))
            .sort("ship_id")
        )

    def details(self, ship_type: str, model: str, style: Style = "text") -> list[ModelDetails]:
        """One model of one type, for each target that it gives."""
        model = model_ids.from_typed(model)
        scored = [(s.target, s.model) for s in self.report.scores if s.scope == ship_type]
        known = dict.fromkeys(
            [*scored, *((f.target, f.model) for f in self.report.fits if f.ship_type == ship_type)]
        )
        targets = [target for target, name in known if name == model]
        if not targets:
            hint = spelling_hint(model, [name for _, name in known])
            refusal = Message(
                "unknown_model",
                'Calibration {number} has no model "{model}" for {ships}.',
                number=self.id,
                model=model,
                ships=SHIP_TYPES[ship_type].plural,
                fix=hint or Message("see_ranking", "The ranking lists the models."),
            )
            raise InputError(refusal)
        return [
            ModelDetails(
                target=target,
                model=model,
                equations=self._equations(target, ship_type, model, style) if target in TARGETS else [],
                fit=self.report.fit(target, ship_type, model),
                score=self.report.score(target, ship_type, model),
                held_out=self.held_out(target, model).filter(ship_type=ship_type),
                **self._offered(target, ship_type, model),
            )
            for target in targets
        ]

    def influential_ships(self, target: str, ship_type: str) -> list[NamedShip]:
        """Over all fits of one type, each ship with its largest Cook's distance; the largest first."""
        fits = [fit for fit in self.report.fits if (fit.target, fit.ship_type) == (target, ship_type)]
        rising = sorted((ship for fit in fits for ship in fit.influential), key=lambda ship: ship.figure)
        return sorted({ship.ship_id: ship for ship in rising}.values(), key=lambda ship: -ship.figure)

    def _equations(self, target: str, ship_type: str, model: str, style: Style) -> list[tuple[str, str]]:
        """Each formula of a model as published and as calibrated; nothing for a model that is no formula."""
        fitted = self.models.targets[target].formula(model, ship_type)
        published = self.models.targets[target].formula(
            model_ids.staged(model_ids.split_stage(model)[0], model_ids.PUBLISHED), ship_type
        )
        if fitted is None or published is None:
            return []
        from regressions.used_equations import equation_pairs  # not needed at start-up

        return equation_pairs(published, fitted, style)

    def _offered(self, target: str, ship_type: str, model: str) -> dict[str, str]:
        offered = model_ids.staged(model_ids.split_stage(model)[0], model_ids.CALIBRATED)
        fitted = self.models.targets[target].formula(offered, ship_type) if target in TARGETS else None
        if not isinstance(fitted, CalibratedFormula):
            return {}
        return {"offered_stage": fitted.stage, "refusal": fitted.refusal}

    def summary(self) -> dict[str, Any]:
        record = self.record
        return {
            "id": record.id,
            "label": record.label,
            "created_at": record.created_at.isoformat(timespec="seconds"),
            "version": record.version,
            "ships": record.ships,
            "active": record.active,
            "out_of_date": self.out_of_date,
            "changed_formulas": list(self.changed_formulas),
            "settings": plain_data(self.settings),
        }

    def to_dict(self, ship_types: list[str] | None = None) -> dict[str, Any]:
        """The summary and the report; with types, only what concerns those."""
        report = plain_data(self.report)
        for key in ("types", "scores", "fits", "outliers") if ship_types else ():
            report[key] = [r for r in report[key] if r.get("ship_type", r.get("scope")) in (ship_types or ())]
        return self.summary() | report


def calibrate(
    store: Store,
    settings: Settings | None = None,
    *,
    label: str = "",
    progress: Callable[[int, int], None] | None = None,
) -> Calibration:
    """Validate, refit and store. The result becomes the active calibration."""
    settings = settings or Settings()
    with store.session():
        fleet, digest = store.ships(), store.fleet_digest()
        definitions = _calibrated_definitions(store)
    with own_formulas_from(definitions.values):
        ships = chosen_ships(fleet, settings)
    named = ships.filter(pl.col("ship_type").is_in(settings.ship_types or list(SHIP_TYPES)))
    if fleet.is_empty():
        raise InputError(Message("no_ships", "There are no reference ships to calibrate on.", fix=LOAD_SHIPS))
    if named.is_empty():
        template = "No ship matches the choice ({choice}). Widen the choice, or load more ships."
        raise InputError(Message("no_ship_chosen", template, choice=settings.describe()))

    from regressions.fitting.calibrate import calibrate as fit

    with own_formulas_from(definitions.values):
        outcome = fit(ships, settings, progress)
    calibration_id = store.save_calibration(
        label=label,
        version=__version__,
        settings=settings.to_json(),
        fleet_digest=digest,
        documents={_MODELS: storage.to_json(outcome.calibrated), _REPORT: outcome.report.to_json()},
        ships=ships,
        predictions=outcome.predictions,
        own_formulas=f"[{', '.join(definitions.values())}]",
    )
    return stored_calibration(store, calibration_id)


def chosen_ships(fleet: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    settings.check(fleet["features"].drop_nulls().unique().str.split(";").explode().to_list())
    return settings.select(usable(fleet))


def usable(fleet: pl.DataFrame) -> pl.DataFrame:
    """The ships that the user has not excluded."""
    return fleet.filter(pl.col("excluded_reason").is_null())


def usable_ships(store: Store) -> pl.DataFrame:
    return usable(store.ships())


def first_calibration(store: Store) -> None:
    """Calibrate a database that has built ships and no calibration."""
    with store.session():
        due = store.calibration() is None and not Settings().select(usable_ships(store)).is_empty()
    if due:
        calibrate(store, label="First calibration")


def find_calibration(store: Store, calibration_id: int | None = None) -> Calibration | None:
    """That calibration, or else the active one. None where there is none yet."""
    with store.session():
        record = store.calibration(calibration_id)
        return _as_of_today(store, [record])[0] if record else None


def stored_calibration(store: Store, calibration_id: int | None = None) -> Calibration:
    if calibration := find_calibration(store, calibration_id):
        return calibration
    raise InputError(NO_CALIBRATION)


def all_calibrations(store: Store) -> list[Calibration]:
    with store.session():
        return _as_of_today(store, store.calibrations())


def _as_of_today(store: Store, records: Iterable[CalibrationRecord]) -> list[Calibration]:
    digest, definitions = store.fleet_digest(), _calibrated_definitions(store)
    today = {id: _calculation(json.loads(text)) for id, text in definitions.items()}
    found = []
    for record in records:
        then = {one["id"]: _calculation(one) for one in json.loads(record.own_formulas)}
        changed = tuple(id for id in sorted({*then, *today}) if then.get(id) != today.get(id))
        found.append(Calibration(store, record, record.fleet_digest != digest, changed))
    return found


def _calculation(definition: dict[str, Any]) -> object:
    from regressions.formulas.definition import Definition  # not needed without own formulas

    return Definition(**definition).without_wording()


def _calibrated_definitions(store: Store) -> dict[str, str]:
    """By id, of the own formulas that a calibration can test."""
    if not (definitions := store.formulas()):
        return {}
    with own_formulas_from(definitions.values):
        return {id: definitions[id] for id in fittable_formulas() if id in definitions}


def calibration_to_use(
    store: Store, calibration_id: int | None = None
) -> tuple[Calibration | None, FittedModels]:
    """That calibration or the active one, and its models. Without ships, the published formulas serve."""
    if store.calibration(calibration_id) is None:
        first_calibration(store)
    with store.session():
        calibration = find_calibration(store, calibration_id)
        return calibration, calibration.models if calibration else uncalibrated()


@dataclass(frozen=True)
class ScorePair:
    """The default model's scores for one target and set of ships, in two calibrations."""

    target: str
    scope: str
    first: Score | None
    second: Score | None


def compare(first: Calibration, second: Calibration) -> list[ScorePair]:
    """Each is scored on its own ships, so a lower error may only mean easier ships."""
    rows = [
        ScorePair(target, scope, first.report.score(target, scope), second.report.score(target, scope))
        for target in TARGETS
        for scope in (*SCOPES, *SHIP_TYPES)
    ]
    return [row for row in rows if row.first or row.second]


def scope_label(scope: str) -> str:
    return SCOPES.get(scope) or SHIP_TYPES[scope].label
