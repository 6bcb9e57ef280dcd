"""Defining, changing and removing the office's own formulas."""

import shlex
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.calibration import find_calibration, usable_ships
from lightship.services.formulas import formula_to_dict
from lightship.typed_values import COEFFICIENT, Warn, number_kind, read_number, read_ship_types
from regressions.definition_checks import checked, trial
from regressions.fitted_models import TARGETS
from regressions.formula_sums import AVAILABLE, GROUP_WEIGHTS
from regressions.formulas import Formula
from regressions.formulas.catalogue import defined_formula
from regressions.formulas.declaration import coefficient_term
from regressions.formulas.definition import Definition
from regressions.formulas.names import input_named
from regressions.formulas.quantities import QUANTITIES, as_number
from warehouse.errors import InputError, spelling_hint
from warehouse.fixes import RECALIBRATE
from warehouse.messages import Message, plain_data
from warehouse.store import Store

if TYPE_CHECKING:
    from regressions.fitting.custom_power_law import PowerLawFit

Typed = Mapping[str, Any]  # numbers, or text that is read as any typed number is


class FormulaChange(NamedTuple):
    id: str
    now: Definition | None  # None once it is removed
    before: Definition | None
    designs: list[str]  # the saved designs that use it
    out_of_date: bool  # the active calibration, because of this formula
    warnings: list[Message]

    @property
    def formula(self) -> Formula | None:
        return defined_formula(self.now.to_json()) if self.now else None

    @property
    def status(self) -> str:
        if not (self.now and self.before):
            return "defined" if self.now else "removed"
        return "unchanged" if self.now == self.before else "changed"

    @property
    def summary(self) -> Message:
        return Message(
            "formula_stored",
            'The formula "{id}" is {status}.',
            id=self.id,
            status=self.status,
            fix=_OUT_OF_DATE if self.out_of_date else None,
        )

    @property
    def way_back(self) -> Message | None:
        """So that a formula that was replaced or removed by mistake is not lost."""
        if self.before is None or self.status == "unchanged":
            return None
        template = "To bring back the earlier definition, run: {command}"
        return Message(
            "earlier_definition",
            template,
            on_page="The earlier definition was: {equation}",
            command=command_for(self.before),
            equation=self.before.formula().equation(),
        )

    def to_dict(self) -> dict[str, Any]:
        return plain_data(
            {"id": self.id, "status": self.status, "formula": self.formula and formula_to_dict(self.formula)}
            | {"before": self.before and asdict(self.before), "designs": self.designs}
            | {"out_of_date": self.out_of_date, "warnings": self.warnings}
            | {"warning_codes": [warning.code for warning in self.warnings]}
        )


_OUT_OF_DATE = Message("formula_out_of_date", "The calibration is now out of date.", fix=RECALIBRATE)


def read_definition(
    id: str,
    expression: str,
    gives: str,
    coefficients: Typed,
    *,
    ship_types: Iterable[str] = (),
    least: Typed | None = None,
    most: Typed | None = None,
    title: str = "",
    source: str = "",
    fitted: bool = False,
    warn: Warn | None = None,
) -> Definition:
    """A checked definition from what a user typed."""
    numbers = {name: _number(name, value, warn) for name, value in coefficients.items()}
    valid: dict[str, list[float | None]] = {}
    for end, limits in enumerate((least, most)):
        for word, value in (limits or {}).items():
            name = input_named(word) or word
            valid.setdefault(name, [None, None])[end] = _number(name, value, warn)
    types = sorted(read_ship_types(ship_types))
    return checked(
        Definition(id.strip(), expression, gives.strip(), numbers, types, valid, title, source, fitted)
    )


def _number(name: str, value: Any, warn: Warn | None) -> float:
    if isinstance(value, str):
        value = read_number(name, number_kind(name) if name in QUANTITIES else COEFFICIENT, value, warn)
    if value is None:
        raise InputError(Message("no_value", "{name} has no value. Give one, as in {name}=1.", name=name))
    return as_number(coefficient_term(name), value)


def command_for(definition: Definition) -> str:
    words = ["lightship", "define", definition.id, definition.expression, "--gives", definition.gives]
    words += [f"{name}={value!r}" for name, value in definition.coefficients.items()]
    words += [word for ship_type in definition.ship_types for word in ("--type", ship_type)]
    for name, ends in definition.valid.items():
        for option, end in zip(("--min", "--max"), ends, strict=True):
            words += [] if end is None else [option, f"{name}={number_kind(name).text(end)}"]
    for option, text in (("--title", definition.title), ("--source", definition.source)):
        words += [option, text] if text else []
    return shlex.join([*words, "--fitted"] if definition.fitted else words)


class OwnFormulaService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def find(self, id: str) -> Definition | None:
        text = self._store.formulas().get(id.strip())
        return Definition.from_json(text) if text else None

    def is_fitted(self, id: str) -> bool:
        """A changed formula keeps this mark, for its coefficients may only have been rounded."""
        found = self.find(id)
        return found is not None and found.fitted

    def try_out(self, definition: Definition) -> list[Message]:
        """The warnings that storing it would give."""
        formula = defined_formula(definition.to_json())
        return [*trial(formula, usable_ships(self._store)), *_calibration_notes(formula)]

    def define(self, definition: Definition, *, replacing: bool = True) -> FormulaChange:
        """Store a checked definition. `replacing` allows it to take the place of one with its id."""
        with self._store.session():
            before = self.find(definition.id)
            like = [id for id in self._store.formulas() if id.lower() == definition.id.lower()]
            if like and not (before and replacing):
                template = 'There is already an own formula "{id}". Change that one, or choose another id.'
                raise InputError(Message("formula_exists", template, id=like[0], field="id"))
            warnings, designs = self.try_out(definition), self.designs_using(definition.id)
            if designs and before and definition.without_wording() != before.without_wording():
                template = "These saved designs use it, so their results change: {designs:and}."
                warnings.append(Message("designs_change", template, designs=designs))
            if definition != before:
                self._store.save_formula(definition.id, definition.to_json())
            return FormulaChange(
                definition.id, definition, before, designs, self._outdates(definition.id), warnings
            )

    def keep(self, law: "PowerLawFit", id: str, *, replacing: bool = True) -> FormulaChange:
        """Store a fitted power law, for the ship types and the range of the ships that it was fitted on."""
        return self.define(checked(law.definition(id.strip())), replacing=replacing)

    def remove(self, id: str, *, force: bool = False) -> FormulaChange:
        """Without `force`, a formula that saved designs use is not removed."""
        with self._store.session():
            if (before := self.find(id)) is None:
                template = 'There is no own formula "{id}". Published formulas cannot be removed.'
                hint = spelling_hint(id, self._store.formulas())
                raise InputError(Message("unknown_formula", template, id=id, fix=hint))
            designs = self.designs_using(before.id)
            warnings = [used_by(designs)] if designs else []
            if designs and not force:
                fix = Message("force_removal", "To remove it all the same, add --force.", on_page="")
                raise InputError(warnings[0].replace(fix=fix))
            self._store.delete_formula(before.id)
            return FormulaChange(before.id, None, before, designs, self._outdates(before.id), warnings)

    def designs_using(self, id: str) -> list[str]:
        """Where only earlier revisions of a design use it, they are named as NAME@2."""
        found = []
        with self._store.session():
            for latest in self._store.designs():
                if id in formulas_in(latest.toml):
                    found.append(latest.name)
                elif latest.revision > 1:
                    earlier = self._store.design_revisions(latest.name)
                    found += [f"{one.name}@{one.revision}" for one in earlier if id in formulas_in(one.toml)]
        return found

    def _outdates(self, id: str) -> bool:
        active = find_calibration(self._store)
        return active is not None and id in active.changed_formulas


def used_by(designs: list[str]) -> Message:
    template = (
        "These saved designs use the formula: {designs:and}. They stay saved without it, but cannot be "
        "opened until it is defined again."
    )
    return Message("formula_in_use", template, designs=designs)


def formulas_in(toml: str) -> set[str]:
    """The ids that the items of a design file name, for their weights and their centres."""
    with suppress(tomllib.TOMLDecodeError):
        items = tomllib.loads(toml.removeprefix("\ufeff")).get("items", [])
        uses = [use for item in items for use in (item, *item.get("methods", ()))]
        uses += [rule for item in items for rule in item.values() if isinstance(rule, dict)]
        return {str(use.get("formula", "") if isinstance(use, dict) else use).strip() for use in uses}
    return set()


def _calibration_notes(formula: Formula) -> list[Message]:
    if formula.target not in (*TARGETS, *GROUP_WEIGHTS):
        template = (
            "A calibration tests the lightship weight, its three groups, KG and LCG. So this formula is used "
            "as given, and is not ranked."
        )
        return [Message("not_calibrated_target", template)]
    if lacking := formula.lacks(AVAILABLE):
        template = (
            "A calibration does not know the {inputs:lower and} of the reference ships. So this formula is "
            "used as given, and is not ranked."
        )
        return [
            Message("not_calibrated_inputs", template, inputs=[QUANTITIES[name].term for name in lacking])
        ]
    return []
