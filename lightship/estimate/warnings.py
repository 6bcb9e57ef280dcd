"""What must be said beside a figure: thin or borrowed evidence, extrapolation, and proposed inputs."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from lightship.calibration import Calibration
from lightship.estimate.results import LABELS
from lightship.formatting import amount, built_ships, number
from regressions.fitted_models import FittedModels, ModelChoice, range_quantities
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import EXTRAS, MAIN_DIMENSIONS, ImputedShips
from regressions.ship_arrays import Array, by_value
from regressions.simple_models import CentreRatio
from warehouse.errors import did_you_mean
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence
from warehouse.ship_types import FEATURES, SHIP_TYPES

FEW_SHIPS = 10
_RANGE_ROOM = 1.05  # a design this close to the edge of the fleet is not yet an extrapolation
_UNUSUAL_SDS = 4.0
_CHECKED_AGAINST_HULL = ("draught_m", "deadweight_t", "power_kw", "gross_tonnage", "cargo_volume_m3")

Notes = Iterator[tuple[int, str]]  # a row, and a sentence about it


def evidence_note(target: str, ship_type: str, choice: ModelChoice | None, models: FittedModels) -> str:
    """Empty where the type has ships enough."""
    what, plural = LABELS[target], SHIP_TYPES[ship_type].plural
    figure = "a weight" if target == LIGHTSHIP else f"a known {what}"
    if choice is None:
        return (
            f"{what} cannot be estimated: too few reference ships have {figure}, and no published formula "
            "works with these particulars. Load reference ships and calibrate, or give more particulars."
        )
    if choice.evidence == "published":
        formula = f"{what} is the published formula {choice.model.partition(':')[0]}"
        if choice.ships:
            return (
                f"{formula}, uncalibrated and without an interval: only "
                f"{built_ships(choice.ships, ship_type)} can test it."
            )
        return (
            f"{formula}, unvalidated and without an interval: the reference fleet has no built "
            f"{plural} with {figure}."
        )
    if choice.evidence == "unrelated":
        return (
            f"{what} is only a rough guess, borrowed from unrelated types: no built {plural}, nor ships "
            f"like them, have {figure}."
        )
    model = models.targets[target].models.get(choice.model)
    no_interval = " That is too few for an interval." * (choice.half_width is None)
    if isinstance(model, CentreRatio) and choice.ships < FEW_SHIPS:
        ratio = f"{what}/{FIELDS[model.dimension].symbol}"
        known = f"{what} has thin evidence: {ratio} is known for only {built_ships(model.ships)}"
        if model.ships > choice.ships:
            partly = "partly " * bool(choice.ships)
            known += f", {choice.ships or 'none'} of this type, so it is {partly}borrowed from related types"
        return f"{known}.{no_interval}"
    if choice.evidence == "related":
        return (
            f"{what} is borrowed from related types, and unvalidated for {plural}: none in "
            f"the fleet has {figure}."
        )
    if choice.ships < FEW_SHIPS:
        return (
            f"{what} rests on only {built_ships(choice.ships, ship_type)}, so its error is itself "
            f"uncertain.{no_interval}"
        )
    return ""


def extrapolations(completed: ImputedShips, models: FittedModels) -> Notes:
    """Given particulars, and the hull even where it was proposed, against the span of the type's ships."""
    ships = completed.ships
    quantities = range_quantities(
        {**ships.values, **{name: completed.values[name] for name in MAIN_DIMENSIONS}}
    )
    for ship_type, rows in by_value(ships.types):
        ranges, among = models.ranges.get(ship_type), f"the reference {SHIP_TYPES[ship_type].plural}"
        if not ranges:
            ranges, among = _whole_fleet(models), "all reference ships"
        outside: dict[int, list[str]] = {}
        for name, (least, most) in ranges.items():
            values = quantities[name][rows]
            for i in np.flatnonzero((values < least / _RANGE_ROOM) | (values > most * _RANGE_ROOM)):
                outside.setdefault(int(rows[i]), []).append(_beside_range(name, values[i], least, most))
        for row, parts in outside.items():
            yield row, f"Extrapolation: the design is outside the range of {among} in {', '.join(parts)}."


def _whole_fleet(models: FittedModels) -> dict[str, list[float]]:
    ends: dict[str, list[float]] = {}
    for ranges in models.ranges.values():
        for name, span in ranges.items():
            ends.setdefault(name, []).extend(span)
    return {name: [min(values), max(values)] for name, values in ends.items()}


def _beside_range(name: str, value: float, least: float, most: float) -> str:
    if name not in FIELDS:
        return f"{name} ({value:.2f} against {least:.2f} to {most:.2f})"
    span = f"{number(name, least)} to {number(name, most)}"
    return f"{in_sentence(FIELDS[name].label)} ({amount(name, value)} against {span})"


def misfits(completed: ImputedShips, models: FittedModels) -> Notes:
    """Particulars that no ship of the fleet would have on this hull: often a slip, or a stale figure."""
    if not models.particulars.shapes:
        return
    for ship_type, rows in by_value(completed.ships.types):
        sds = np.sqrt(models.particulars.shape(ship_type).covariance.diagonal()[3:])
        for name in _CHECKED_AGAINST_HULL:
            j = EXTRAS.index(name)
            departure = (completed.latent[rows, 3 + j]) * completed.given[rows, 3 + j]
            for i in np.flatnonzero(np.abs(departure) > _UNUSUAL_SDS * sds[j]):
                value = completed.values[name][rows[i]]
                usual = amount(name, value / np.exp(departure[i]))
                yield int(rows[i]), (
                    f"{FIELDS[name].label} of {amount(name, value)} does not fit this hull, for which the "
                    f"fleet suggests about {usual}. Check it: the interval does not allow for that."
                )  # fmt: skip


def beyond_centres(target: str, model: CentreRatio, values: Array) -> Notes:
    least, most = model.span
    span = f"{number(model.dimension, least)} to {amount(model.dimension, most)}"
    span = amount(model.dimension, most) if least == most else span
    for i in np.flatnonzero((values < least / _RANGE_ROOM) | (values > most * _RANGE_ROOM)):
        yield int(i), (
            f"{LABELS[target]} is carried beyond the evidence: the design is "
            f"{'larger' if values[i] > most else 'smaller'} "
            f"than any ship behind it ({FIELDS[model.dimension].symbol} {span})."
        )  # fmt: skip


@lru_cache(maxsize=256)
def features_note(features: str | None) -> str:
    unknown = [word for word in (features or "").split(";") if word and word not in FEATURES]
    return " ".join(
        f'The models do not know the feature "{word}", so it has no effect.{did_you_mean(word, FEATURES)}'
        for word in unknown
    )


def proposal_note(proposed: dict[str, float], read: tuple[str, ...]) -> str:
    """Names the proposed particulars that the answering models leaned on."""
    parts = [
        f"{in_sentence(FIELDS[name].label)} {amount(name, proposed[name])}"
        for name in dict.fromkeys(read)
        if name in proposed
    ]
    return f"Not given, and filled in from the fleet: {', '.join(parts)}." if parts else ""


def inputs_read(
    target: str, ship_type: str, choice: ModelChoice | None, models: FittedModels
) -> tuple[str, ...]:
    """The particulars that a model cannot do without."""
    if choice is None:
        return ()
    if formula := models.targets[target].formula(choice.model, ship_type):
        return tuple(name for part in formula.parts for name in part.formula.takes())
    model = models.targets[target].models.get(choice.model)
    return (model.dimension,) if isinstance(model, CentreRatio) else MAIN_DIMENSIONS


def calibration_notes(calibration: Calibration | None) -> Iterator[str]:
    if calibration is None:
        yield "There are no reference ships, so nothing is calibrated. Load ships, then calibrate."
        return
    if calibration.out_of_date:
        yield (
            f"Calibration {calibration.id} is out of date: the reference ships have changed since. "
            "Recalibrate to use them."
        )
    if calibration.settings.include_designs:
        yield f"Calibration {calibration.id} was fitted on design studies too, and they are only estimates."
