"""The warnings on an estimate: few ships, ships of other types, extrapolation, and proposed inputs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from lightship.calibration import Calibration
from lightship.estimate.new_ships import ships_added_by_releases
from lightship.estimate.results import LABELS
from lightship.formatting import built_ships, fixed
from regressions import model_ids
from regressions.fitted_models import FittedModels, ModelChoice, range_quantities
from regressions.imputation import EXTRAS, MAIN_DIMENSIONS, ImputedShips
from regressions.ship_arrays import Array, by_value
from regressions.simple_models import CentreRatio
from warehouse.errors import spelling_hint
from warehouse.fields import FIELDS
from warehouse.fixes import LOAD_SHIPS, RECALIBRATE
from warehouse.messages import Amount, Message, Phrase, Surface, Term, Text, in_sentence
from warehouse.ship_types import FEATURES, SHIP_TYPES

FEW_SHIPS = 10
_RANGE_TOLERANCE = 1.05  # a design this close to the edge of the fleet is not yet an extrapolation
_UNUSUAL_SDS = 4.0
_CHECKED_AGAINST_HULL = ("draught_m", "deadweight_t", "power_kw", "gross_tonnage", "cargo_volume_m3")
_NO_INTERVAL = Message("too_few_for_interval", "That is too few for an interval.")

RowWarnings = Iterator[tuple[int, Message]]


@dataclass(frozen=True, slots=True)
class ListedValues(Phrase):
    """Such as "beam 18.00 m, L/B 4.20". Quicker than nested messages, which matters in a long table."""

    values: tuple[tuple[str, float], ...]  # each with the name of its field, or of a ratio such as L/B
    ranges: tuple[tuple[float, float], ...] = ()  # if given, one for each value

    def words(self, surface: Surface, style: str) -> str:
        texts = [_value_format(name).format(value) for name, value in self.values]
        for index, span in enumerate(self.ranges):
            texts[index] += _range_text(self.values[index][0], *span)
        return ", ".join(texts)


@cache
def _value_format(name: str) -> str:
    if field := FIELDS.get(name):
        return f"{in_sentence(field.label)} {{:,.{field.decimals}f}} {field.unit}".rstrip()
    return f"{name} {{:.2f}}"


@lru_cache(maxsize=1024)
def _range_text(name: str, least: float, most: float) -> str:
    decimals = FIELDS[name].decimals if name in FIELDS else 2
    return f" (range {fixed(least, decimals)} to {fixed(most, decimals)})"


def evidence_warning(
    target: str, ship_type: str, choice: ModelChoice | None, models: FittedModels
) -> Message | None:
    """None where the type has enough ships."""
    quantity, plural = Term(target, LABELS[target]), SHIP_TYPES[ship_type].plural
    if choice is None:
        return Message(
            "cannot_estimate",
            "{quantity} cannot be estimated. It is known for too few reference ships, and no published "
            "formula applies to these particulars.",
            quantity=quantity,
            fix=Message("load_or_describe", "Load reference ships and calibrate, or give more particulars."),
        )
    if choice.evidence == "published":
        return _published(quantity, ship_type, choice)
    if choice.evidence == "unrelated" and choice.model == model_ids.BUILT_UP:
        return Message(
            "untested_centre",
            "{quantity} is summed from the usual hull, deckhouse, machinery and outfit of {plural}. It is "
            "not tested on any built ship of this type, and has no interval.",
            quantity=quantity,
            plural=plural,
        )
    if choice.evidence == "unrelated":
        return Message(
            "unrelated_types",
            "{quantity} is only a rough guess from unrelated ship types. It is not known for any built "
            "{plural}, or for ships like them.",
            quantity=quantity,
            plural=plural,
        )
    model = models.targets[target].models.get(choice.model)
    if isinstance(model, CentreRatio) and choice.ships < FEW_SHIPS:
        return _few_centres(quantity, model, choice)
    if choice.evidence == "related":
        return Message(
            "related_types",
            "{quantity} is based on related ship types, and is not tested for {plural}. It is not known for "
            "any of those in the fleet.",
            quantity=quantity,
            plural=plural,
        )
    if choice.ships >= FEW_SHIPS:
        return None
    said: list[Text] = ["Its error is therefore uncertain."]
    return Message(
        "few_ships",
        "{quantity} is based on only {ships}. {more:spaces}",
        quantity=quantity,
        ships=built_ships(choice.ships, ship_type),
        more=[_NO_INTERVAL, *said] if choice.half_width is None else said,
    )


def _published(quantity: Term, ship_type: str, choice: ModelChoice) -> Message:
    formula = model_ids.model_term(model_ids.split_stage(choice.model)[0])
    if choice.ships:
        return Message(
            "uncalibrated_formula",
            "{quantity} comes from the published formula {formula:quoted}. It is not calibrated and has no "
            "interval, because it can be tested on only {ships}.",
            quantity=quantity,
            formula=formula,
            ships=built_ships(choice.ships, ship_type),
        )
    return Message(
        "untested_formula",
        "{quantity} comes from the published formula {formula:quoted}. It is not tested and has no "
        "interval, because the fleet has no built {plural} with a known {quantity:lower}.",
        quantity=quantity,
        formula=formula,
        plural=SHIP_TYPES[ship_type].plural,
    )


def _few_centres(quantity: Term, model: CentreRatio, choice: ModelChoice) -> Message:
    ratio = f"{quantity.label}/{FIELDS[model.dimension].symbol}"
    said = [
        Message(
            "ratio_known", "{ratio} is known for only {ships}.", ratio=ratio, ships=built_ships(model.ships)
        )
    ]
    if choice.half_width is None:
        said.append(_NO_INTERVAL)
    if model.ships > choice.ships > 0:
        said.append(
            Message(
                "partly_related",
                "That includes {count} of this type; the others are of related types.",
                count=choice.ships,
            )
        )
    elif model.ships > choice.ships:
        said.append(Message("only_related", "None is of this type, so related types are used."))
    return Message(
        "few_centres", "{quantity} is based on few ships. {more:spaces}", quantity=quantity, more=said
    )


def extrapolations(completed: ImputedShips, models: FittedModels) -> RowWarnings:
    """Checks the given particulars, and the main dimensions even if proposed, against the type's ships."""
    ships = completed.ships
    quantities = range_quantities(
        {**ships.values, **{name: completed.values[name] for name in MAIN_DIMENSIONS}}
    )
    for ship_type, rows in by_value(ships.types):
        ranges, plural = models.ranges.get(ship_type), SHIP_TYPES[ship_type].plural
        if not ranges:
            ranges, plural = _whole_fleet(models), "ships of all types"
        outside: dict[int, list[tuple[tuple[str, float], tuple[float, float]]]] = {}
        for name, (least, most) in ranges.items():
            values = quantities[name][rows]
            found = _outside(values, least, most)
            for row, value in zip(rows[found].tolist(), values[found].tolist(), strict=True):
                outside.setdefault(row, []).append(((name, value), (least, most)))
        for row, parts in outside.items():
            warning = Message(
                "extrapolated",
                "The estimate is extrapolated. The design is outside the range of the reference {plural}: "
                "{values}.",
                plural=plural,
                values=ListedValues(*zip(*parts, strict=True)),
            )
            yield row, warning


def _whole_fleet(models: FittedModels) -> dict[str, list[float]]:
    ends: dict[str, list[float]] = {}
    for ranges in models.ranges.values():
        for name, span in ranges.items():
            ends.setdefault(name, []).extend(span)
    return {name: [min(values), max(values)] for name, values in ends.items()}


def _outside(values: Array, least: float, most: float) -> Array:
    return np.flatnonzero((values < least / _RANGE_TOLERANCE) | (values > most * _RANGE_TOLERANCE))


def unusual_particulars(completed: ImputedShips, models: FittedModels) -> RowWarnings:
    """Values that no ship of the fleet would have on this hull: often a mistake, or an old figure."""
    if not models.particulars.shapes:
        return
    check = Message("check_particular", "Check it: the interval does not cover such a difference.")
    for ship_type, rows in by_value(completed.ships.types):
        sds = np.sqrt(models.particulars.shape(ship_type).covariance.diagonal()[3:])
        for name in _CHECKED_AGAINST_HULL:
            j, field = EXTRAS.index(name), FIELDS[name]
            departure = (completed.latent[rows, 3 + j]) * completed.given[rows, 3 + j]
            for i in np.flatnonzero(np.abs(departure) > _UNUSUAL_SDS * sds[j]):
                value = float(completed.values[name][rows[i]])
                warning = Message(
                    "unusual_for_hull",
                    "{quantity} of {value} is unusual for these main dimensions. The fleet suggests about "
                    "{usual}.",
                    quantity=field.term,
                    value=field.amount(value),
                    usual=field.amount(value / float(np.exp(departure[i]))),
                    fix=check,
                )
                yield int(rows[i]), warning


def extrapolated_centres(target: str, model: CentreRatio, values: Array) -> RowWarnings:
    """`values` are the designs' values of the dimension that the centre is a ratio to."""
    (least, most), field = model.span, FIELDS[model.dimension]
    span: Text = field.amount(most)
    if least != most:
        span = Message("interval", "{low} to {high}", low=Amount(least, "", field.decimals), high=span)
    smaller, larger = (
        Message(
            "centre_extrapolated",
            "{quantity} is extrapolated. The reference ships used for it have a {dimension:lower} of {span}; "
            "this design is {size}.",
            quantity=Term(target, LABELS[target]),
            dimension=field.term,
            span=span,
            size=size,
        )
        for size in ("smaller", "larger")
    )
    for i in _outside(values, least, most).tolist():
        yield i, larger if values[i] > most else smaller


@lru_cache(maxsize=256)
def unknown_features(features: str | None) -> Message | None:
    said = [
        Message(
            "unknown_feature",
            "The models do not know the feature {word:quoted}, so it has no effect.",
            word=word,
            fix=spelling_hint(word, FEATURES),
        )
        for word in (features or "").split(";")
        if word and word not in FEATURES
    ]
    return Message("unknown_features", "{features:spaces}", features=said) if said else None


def proposed_inputs(proposed: dict[str, float], needed: tuple[str, ...]) -> Message | None:
    """Names the proposed particulars that the models needed."""
    if not (values := {name: proposed[name] for name in needed if name in proposed}):
        return None
    return Message(
        "proposed_inputs",
        "These values were not given, so they are proposed from the fleet: {values}.",
        values=ListedValues(tuple(values.items())),
    )


def needed_inputs(
    target: str, ship_type: str, choice: ModelChoice | None, models: FittedModels
) -> tuple[str, ...]:
    """The particulars without which a model gives nothing."""
    if choice is None:
        return ()
    if formula := models.targets[target].formula(choice.model, ship_type):
        return tuple(name for part in formula.parts for name in part.formula.takes())
    model = models.targets[target].models.get(choice.model)
    return (model.dimension,) if isinstance(model, CentreRatio) else MAIN_DIMENSIONS


def calibration_warnings(calibration: Calibration | None) -> Iterator[Message]:
    if calibration is None:
        yield Message(
            "not_calibrated", "There are no reference ships, so nothing is calibrated.", fix=LOAD_SHIPS
        )
        return
    if (
        calibration.ships_changed
        and not calibration.changed_formulas
        and (count := ships_added_by_releases(calibration))
    ):
        yield Message(
            "calibration_out_of_date",
            "Calibration {id} is out of date: an update of Lightship has added reference ships that it does "
            "not use ({count:,}).",
            id=calibration.id,
            count=count,
            fix=RECALIBRATE,
        )
    elif calibration.out_of_date:
        yield Message(
            "calibration_out_of_date",
            "Calibration {id} is out of date: {changes} since it was made.",
            changes=calibration.changes,
            id=calibration.id,
            fix=RECALIBRATE,
        )
    if calibration.settings.include_designs:
        yield Message(
            "fitted_on_design_studies",
            "Calibration {id} also uses design studies, whose figures are only estimates.",
            id=calibration.id,
        )
