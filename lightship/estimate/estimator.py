"""Estimate designs with a stored calibration."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from lightship.calibration import Calibration, calibration_to_use
from lightship.design.schema import Design
from lightship.estimate import warnings
from lightship.estimate.results import Estimate, Prediction
from regressions.fitted_models import TARGETS, FittedModels, PredictionArrays
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import EARLY, ModelInputs
from regressions.ship_arrays import Array, ShipArrays, by_value
from regressions.simple_models import CentreRatio
from warehouse.checks import check_ship
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.frames import ship_frame
from warehouse.messages import Message, Place, Term
from warehouse.ship_types import SHIP_TYPES
from warehouse.store import Store

if TYPE_CHECKING:
    from warehouse.reading import Reading


_PROPOSED = (*EARLY, "engine_rpm", "block_coefficient")
_VOLUME = "cargo_volume_m3"  # proposed only for types whose capacity it is

_ByRow = dict[int, tuple[Message, ...]]


def estimate_design(store: Store, design: Design, calibration_id: int | None = None) -> Estimate:
    """From its parent ship if it names one, and otherwise from the fleet."""
    estimator = Estimator.of(store, calibration_id)
    if design.parent is None:
        return estimator.one(design.known_ship, design.assumed)
    from lightship.estimate.from_parent import FromParent
    from lightship.estimate.parent_ship import find_parent

    try:
        parent = find_parent(store, design.parent)
    except InputError as error:
        raise InputError(error.at(Place(design.source), Term("parent", "Parent ship"))) from None
    try:
        scaler, ship = FromParent(parent, estimator.models), design.known_ship
        return scaler.scaled(ship, estimator.one(scaler.completed(ship), design.assumed), design.differences)
    except InputError as error:
        raise InputError(error.at(Place(design.source))) from None


def estimate_ship(
    store: Store, ship: Ship, calibration_id: int | None = None, assumed: Collection[str] = ()
) -> Estimate:
    """One design. Impossible particulars are refused."""
    errors, _ = check_ship(ship)
    if errors:
        raise InputError(errors)
    return Estimator.of(store, calibration_id).one(ship, assumed)


@dataclass(frozen=True)
class Estimator:
    calibration: Calibration | None
    models: FittedModels

    @classmethod
    def of(cls, store: Store, calibration_id: int | None = None) -> "Estimator":
        return cls(*calibration_to_use(store, calibration_id))

    def one(self, ship: Ship, assumed: Collection[str] = ()) -> Estimate:
        """A design that is already checked.

        Assumed particulars are used for the figures, but the intervals stay as wide as if they were missing.
        Otherwise, accepting the fleet's own proposals would look like new information.
        """
        known = {name: value for name, value in ship.items() if name not in assumed or name == "ship_type"}
        if known == ship:
            return next(self.each(ship_frame([ship])))
        estimate, unassumed = self.each(ship_frame([ship, known]))
        return replace(
            estimate,
            lightship_t=estimate.lightship_t.no_narrower_than(unassumed.lightship_t),
            kg_m=estimate.kg_m.no_narrower_than(unassumed.kg_m),
            lcg_m=estimate.lcg_m.no_narrower_than(unassumed.lcg_m),
            assumed=tuple(name for name in ship if name not in known),
        )

    def rows(self, table: "Reading", store: Store | None = None) -> Iterator[Estimate]:
        """Each row of a table, with the reader's warnings on it. One bad row refuses the whole table.

        A table that names parent ships needs the `store` that has them.
        """
        if table.errors:
            from warehouse.reading import RefusedFile

            raise RefusedFile(table.errors, table.warnings, table.columns)
        of_reader = _by_row((row, warning) for warning in table.warnings for row in warning.all_rows)
        if table.parents:
            from lightship.estimate.parent_rows import from_parents

            assert store is not None
            estimates = from_parents(store, table, self.models, self.each)
        else:
            estimates = self.each(table.ships)
        for row, estimate in zip(table.ships["row"], estimates, strict=True):
            estimate.warnings.extend(of_reader.get(row, ()))
            yield estimate

    def predict(self, designs: pl.DataFrame, target: str = LIGHTSHIP) -> PredictionArrays:
        """Only the figures of one target, without warnings."""
        return self.models.targets[target].predict(self._inputs(designs))

    def each(self, designs: pl.DataFrame) -> Iterator[Estimate]:
        """The designs, which are already checked, in their order."""
        inputs = self._inputs(designs)
        completed = inputs.at("all")
        extrapolated = _by_row(warnings.extrapolations(completed, self.models))
        unusual = _by_row(warnings.unusual_particulars(completed, self.models))
        answers = [self._answers(target, inputs, extrapolated, unusual) for target in TARGETS]
        general = list(warnings.calibration_warnings(self.calibration))

        given = designs.select(name for name in FIELDS if designs[name].count()).iter_rows(named=True)
        for row, proposed, level, *found in zip(
            given, _proposals(inputs), inputs.levels(), *answers, strict=True
        ):
            (weight, for_weight), (kg, for_kg), (lcg, for_lcg) = found
            on_inputs = (
                warnings.proposed_inputs(proposed, for_weight + for_kg + for_lcg),
                warnings.unknown_features(row.get("features")),
            )
            found_warnings = [*general, *filter(None, on_inputs), *weight.notes, *kg.notes, *lcg.notes]
            ship = {name: value for name, value in row.items() if value is not None}
            yield Estimate(
                ship, weight, kg, lcg, proposed, str(level), found_warnings, self.calibration, self.models
            )

    def _inputs(self, designs: pl.DataFrame) -> ModelInputs:
        inputs = self.models.inputs(ShipArrays.from_frame(designs))
        inputs.at("all")  # completed once, for every subset that is taken from it
        return inputs

    def _answers(
        self, target: str, inputs: ModelInputs, extrapolated: _ByRow, unusual: _ByRow
    ) -> list[tuple[Prediction, tuple[str, ...]]]:
        """For each design, its prediction and the particulars that its model needs."""
        models = self.models.targets[target]
        forecast = models.predict(inputs)
        figures = np.column_stack([forecast.value, forecast.low, forecast.high])
        answers: dict[int, tuple[Prediction, tuple[str, ...]]] = {}
        for ship_type, of_type in by_value(inputs.ships.types):
            for index, within in by_value(forecast.choice[of_type]):
                rows, choice = of_type[within], forecast.choices[index] if index >= 0 else None
                note = warnings.evidence_warning(target, ship_type, choice, self.models)
                said = (note,) if note else ()
                needed = warnings.needed_inputs(target, ship_type, choice, self.models)
                model, ships, evidence = (
                    (choice.model, choice.ships, choice.evidence) if choice else ("", 0, "none")
                )
                ratio = models.models.get((choice and choice.spread) or "")
                outside, doubts = (extrapolated, unusual) if target == LIGHTSHIP else ({}, {})
                if isinstance(ratio, CentreRatio):
                    beyond = warnings.extrapolated_centres(
                        target, ratio, inputs.at("all").values[ratio.dimension][rows]
                    )
                    outside = {int(rows[i]): (warning,) for i, warning in beyond}
                within_range = "inside" if evidence in ("own", "related") else "unknown"
                for row, (value, low, high) in zip(rows.tolist(), _or_none(figures[rows]), strict=True):
                    validity = "outside" if row in outside or row in extrapolated else within_range
                    notes = (*outside.get(row, ()), *doubts.get(row, ()), *said)
                    answers[row] = (
                        Prediction(value, low, high, model, ships, evidence, validity, notes),
                        needed,
                    )
        return [answers[row] for row in range(len(inputs))]


def _by_row(row_warnings: warnings.RowWarnings) -> _ByRow:
    found: _ByRow = {}
    for row, warning in row_warnings:
        found[row] = (*found.get(row, ()), warning)
    return found


def _or_none(values: Array) -> list[list[float | None]]:
    return np.where(np.isfinite(values), values, None).tolist()  # type: ignore[call-overload]


def _proposals(inputs: ModelInputs) -> Iterator[dict[str, float]]:
    """The main particulars that each design lacks, rounded as they are shown."""
    ships, values = inputs.ships, inputs.at("all").values
    by_volume = np.isin(ships.types, [name for name, kind in SHIP_TYPES.items() if kind.capacity == _VOLUME])
    lacking = {name: ~ships.knows(name) for name in _PROPOSED} | {_VOLUME: ~ships.knows(_VOLUME) & by_volume}
    columns = [
        np.where(lacks, values[name].round(FIELDS[name].decimals), np.nan) for name, lacks in lacking.items()
    ]
    for row in np.column_stack(columns).tolist():
        yield {name: value for name, value in zip(lacking, row, strict=True) if value > 0}
