"""A formula, and what follows from its declaration: its value, its validity and its equation."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np

from regressions.formulas.arithmetic import Num
from regressions.formulas.quantities import FALLBACKS, QUANTITIES, as_number
from regressions.formulas.validity import Validity, validity_of
from warehouse.errors import InputError
from warehouse.messages import Message, Term, joined
from warehouse.ship_types import SHIP_TYPES

Style = Literal["text", "latex", "typst"]
# How the formula is known: from its author's text, from programs that agree, or from a quotation.
Evidence = Literal["text", "programs", "quotation", ""]
Ranges = Mapping[str, tuple[float | None, float | None]]  # by quantity; None is an open end
Values = Mapping[str, Any]  # by name. Names that the formula does not use are ignored; None is unknown


class Target(NamedTuple):
    label: str
    unit: str
    symbol: str
    group: str = ""  # the weight group that it belongs to


class ForType(NamedTuple):
    """What the source gives for one ship type."""

    coefficients: Mapping[str, float]
    basis: str  # the figure as published, and the type that it is published for, if that is another
    valid: Ranges = MappingProxyType({})
    needs: tuple[str, ...] = ()  # inputs whose defaults must not be used with these coefficients


class Evaluation(NamedTuple):
    value: float
    inputs: dict[str, float]
    coefficients: dict[str, float]
    filled_in: dict[str, Message]  # for each input that was not given: what was used in its place
    validity: Validity


@dataclass(frozen=True, eq=False)
class Formula:
    id: str
    title: str
    notes: str
    target: str
    gives: Target
    function: Callable[..., Any]
    inputs: tuple[str, ...]
    defaults: Mapping[str, float]
    coefficient_names: tuple[str, ...]
    published: Mapping[str, float]  # the coefficients that hold for every type
    by_type: Mapping[str, ForType]
    shorthands: Mapping[str, tuple[str, ...]]  # one name that sets several coefficients
    fixed: tuple[str, ...]  # coefficients that mark a break in the curve, and are not for fitting
    ship_types: tuple[str, ...]
    valid: Ranges
    source: str
    judged: str  # how Lightship's version corrects the sources; empty if it does not
    caution: str  # shown beside every result
    evidence: Evidence = ""  # empty where it does not apply, as for an own formula
    definition: str = ""  # of an own formula, as JSON; empty for a published one

    @property
    def term(self) -> Term:
        return Term(self.id, self.title)

    @property
    def target_term(self) -> Term:
        return Term(self.target, self.gives.label)

    @property
    def unit(self) -> str:
        return self.gives.unit

    @property
    def has_ranges_by_type(self) -> bool:
        return any(entry.valid for entry in self.by_type.values())

    def applies_to(self, ship_type: str) -> bool:
        return not self.ship_types or ship_type in self.ship_types

    def needs(self, ship_type: str) -> tuple[str, ...]:
        """The inputs that have a default, but must be given for this type."""
        return self._for_type(ship_type).needs

    def lacks(self, known: Collection[str]) -> list[str]:
        """The inputs that are not among these, and that no default or fallback can give from them."""
        return [name for name in self.inputs if not _follows_from(name, {*known, *self.defaults})]

    def coefficients(self, ship_type: str | None = None) -> dict[str, float]:
        """The published values. One that depends on the type is left out if the type has none."""
        known = {**self.published, **self._for_type(ship_type).coefficients}
        return {name: known[name] for name in self.coefficient_names if name in known}

    def ranges(self, ship_type: str | None = None) -> Ranges:
        return {**self.valid, **self._for_type(ship_type).valid}

    def arguments(self, values: Values) -> dict[str, Num]:
        """Each input, of floats or arrays, unchecked: as given, else its fallback or default, else NaN."""
        return {name: known_value(name, values, self.defaults) for name in self.inputs}

    def evaluate(self, values: Values, ship_type: str | None = None) -> float:
        """The checked result. `values` holds the inputs, and may override coefficients."""
        return self.calculate(values, ship_type).value

    def calculate(self, values: Values, ship_type: str | None = None) -> Evaluation:
        """The checked result, with the values that it used and its validity."""
        ship_type = ship_type or values.get("ship_type")
        given = self._checked(values)
        overrides, for_type = self._overrides(values), self._for_type(ship_type)
        coefficients = self.coefficients(ship_type) | overrides
        inputs = {name: float(value) for name, value in self.arguments(given).items()}
        problems = [self._no_input(name) for name, value in inputs.items() if math.isnan(value)]
        if not for_type.coefficients.keys() <= overrides.keys():
            problems += [self._no_input(name) for name in for_type.needs if name not in given]
        problems += [
            self._no_coefficient(n, ship_type) for n in self.coefficient_names if n not in coefficients
        ]
        if problems:
            raise InputError(dict.fromkeys(problems))
        with np.errstate(all="ignore"):
            value = float(self.function(**{n: np.float64(x) for n, x in (inputs | coefficients).items()}))
        if not 0 <= value < math.inf:
            raise InputError(
                Message(
                    "impossible_result",
                    "The formula {formula:quoted} gives an impossible result for these values: {value:.4g}. "
                    "Check the values and their units, or use another formula.",
                    formula=self.term,
                    value=value,
                )
            )
        filled_in = {name: _filled_in(name, x) for name, x in inputs.items() if name not in given}
        return Evaluation(value, inputs, coefficients, filled_in, self.validity(given, ship_type))

    def warnings(self, result: Evaluation) -> list[Message]:
        """What to show beside a result."""
        found = []
        if result.validity.state == "outside":
            found.append(
                Message(
                    "outside_validity",
                    "The formula is not valid for this ship. {reason}",
                    reason=result.validity.reason,
                )
            )
        if self.judged:
            found.append(Message("corrected_formula", "{correction}", correction=self.judged))
        if self.caution:
            found.append(Message("formula_caution", "{caution}", caution=self.caution))
        return [*found, *result.filled_in.values()]

    def validity(self, values: Values, ship_type: str | None = None) -> Validity:
        ship_type = ship_type or values.get("ship_type")
        if ship_type and not self.applies_to(ship_type):
            reason = Message("not_for_type", "It is not published for {ships}.", ships=plural_term(ship_type))
            if self.definition:
                reason = Message(
                    "not_for_type", "It is not defined for {ships}.", ships=plural_term(ship_type)
                )
            return Validity("outside", reason)
        ranges = self.ranges(ship_type)
        if not ranges:
            if not ship_type and self.has_ranges_by_type:
                return Validity("unknown", Message("range_by_type", "Its range depends on the ship type."))
            if self.definition:
                return Validity("unknown", Message("no_range", "No range of validity is given."))
            return Validity("unknown", Message("no_range", "No range of validity is published."))
        found = [
            validity_of(name, float(known_value(name, values, {})), *span) for name, span in ranges.items()
        ]
        state = next(s for s in ("outside", "unknown", "inside") if any(one.state == s for one in found))
        first, *others = [one for one in found if one.state == state]
        return (
            first._replace(reason=joined(first.reason, *(one.reason for one in others))) if others else first
        )

    def equation(self, coefficients: Mapping[str, float] | None = None, style: Style = "text") -> str:
        """The typeset equation, without $ signs.

        A coefficient without a value stays a symbol. One called "scale" multiplies the whole formula.
        """
        from regressions.formulas.equation import typeset  # not needed at start-up

        values = {**self.published, **self._overrides(coefficients or {}, "scale")}
        shown = {n: x if x == self.published.get(n) else float(f"{x:.5g}") for n, x in values.items()}
        terms: dict[str, str | float] = {name: QUANTITIES[name].symbol for name in self.inputs}
        terms |= {name: shown.get(name, name.capitalize()) for name in self.coefficient_names}
        return typeset(self.function, self.gives.symbol, terms, shown.get("scale", 1), style)

    def takes(self) -> list[str]:
        """The inputs, and the quantities that their fallbacks are calculated from."""
        names = list(self.inputs)
        for name in names:  # grows as fallbacks are followed
            names += [other for other in _fallback_inputs(name) if other not in names]
        return names

    def reads(self) -> list[str]:
        """Every quantity that can affect the result or its validity."""
        return list(dict.fromkeys([*self.takes(), *self.valid]))

    def _for_type(self, ship_type: str | None) -> ForType:
        return self.by_type.get(ship_type or "", ForType({}, ""))

    def _checked(self, values: Values) -> dict[str, float]:
        given, problems = {}, []
        for name in self.reads():
            value = values.get(name)
            if value is not None and value == value:  # NaN is unknown too
                try:
                    given[name] = QUANTITIES[name].checked(value)
                except InputError as error:
                    problems += error.problems
        if problems:
            raise InputError(problems)
        return given

    def _overrides(self, values: Values, *others: str) -> dict[str, float]:
        meanings = {**self.shorthands, **{name: (name,) for name in (*self.coefficient_names, *others)}}
        return {
            name: as_number(coefficient_term(word), values[word])
            for word, names in meanings.items()
            if values.get(word) is not None
            for name in names
        }

    def _no_input(self, name: str) -> Message:
        """It has no fix, as only the caller knows where an input is given."""
        quantity = QUANTITIES[name]
        if name not in FALLBACKS:
            return Message(
                "missing_input",
                "The formula {formula:quoted} needs {quantity:key} ({meaning}).",
                on_page="The formula {formula:quoted} needs this input: {meaning}.",
                formula=self.term,
                quantity=quantity.term,
                meaning=quantity.with_unit,
                field=name,
            )
        return Message(
            "missing_input",
            "The formula {formula:quoted} needs {quantity:key} ({meaning}), or else {instead:key and}.",
            on_page="The formula {formula:quoted} needs this input: {meaning}. "
            "It can also use {instead:lower and} instead.",
            formula=self.term,
            quantity=quantity.term,
            meaning=quantity.with_unit,
            instead=[QUANTITIES[other].term for other in _fallback_inputs(name)],
            field=name,
        )

    def _no_coefficient(self, name: str, ship_type: str | None) -> Message:
        word = next((word for word, names in self.shorthands.items() if name in names), name)
        coefficient = coefficient_term(word)
        fix = Message(
            "give_coefficient",
            "Give {coefficient:key}, or one of these as the ship_type: {ship_types:key}.",
            on_page="Give {coefficient}, or choose one of these ship types: {ship_types}.",
            coefficient=coefficient,
            ship_types=[SHIP_TYPES[one].term for one in self.by_type],
        )
        if ship_type:
            problem = Message(
                "no_coefficient_for_type",
                "The formula {formula:quoted} has no published coefficient {coefficient:key} for {ships}.",
                formula=self.term,
                coefficient=coefficient,
                ships=plural_term(ship_type),
            )
        else:
            problem = Message(
                "missing_coefficient",
                "The formula {formula:quoted} needs the coefficient {coefficient:key}, "
                "which depends on the ship type.",
                formula=self.term,
                coefficient=coefficient,
            )
        return problem.replace(fix=fix, field=word)


PUBLISHED: dict[str, Formula] = {}  # by id; `declaration.formula` fills it


def coefficient_term(name: str) -> Term:
    """Of a coefficient with its formula, such as "steel_watson.a", or without it, such as "a"."""
    formula_id, _, own = name.rpartition(".")
    label = "scale factor" if own == "scale" else own.replace("_", " ")
    title = PUBLISHED[formula_id].title if formula_id in PUBLISHED else formula_id
    return Term(name, f"{title}: {label}" if title else label)


def plural_term(ship_type: str) -> Term:
    return Term(ship_type, SHIP_TYPES[ship_type].plural)


def _fallback_inputs(name: str) -> tuple[str, ...]:
    """The quantities that the fallback of this one is calculated from."""
    fallback = FALLBACKS.get(name)
    if fallback is None:
        return ()
    return PUBLISHED[fallback].inputs if fallback in PUBLISHED else (fallback,)


def _follows_from(name: str, known: Collection[str]) -> bool:
    fallback = FALLBACKS.get(name)
    if name in known or fallback is None:
        return name in known
    return not PUBLISHED[fallback].lacks(known) if fallback in PUBLISHED else _follows_from(fallback, known)


def known_value(name: str, values: Values, defaults: Mapping[str, float]) -> Num:
    """A quantity as given, else by its fallback or default, else NaN."""
    given = np.asarray(math.nan if values.get(name) is None else values[name], dtype=float)[()]
    gaps = np.isnan(given)
    if not gaps.any():
        return given
    fallback = FALLBACKS.get(name)
    if fallback in PUBLISHED:
        helper = PUBLISHED[fallback]
        instead = helper.function(**helper.arguments(values))
    else:
        instead = known_value(fallback, values, defaults) if fallback else defaults.get(name, math.nan)
    return np.where(gaps, instead, given)[()]


def _filled_in(name: str, value: float) -> Message:
    quantity, fallback = QUANTITIES[name].term, FALLBACKS.get(name)
    amount = QUANTITIES[name].amount(round(value, 2))
    if fallback is None:
        return Message(
            "input_by_default",
            "{quantity} is not given. The default value is used: {amount}.",
            quantity=quantity,
            amount=amount,
        )
    if fallback not in PUBLISHED:
        return Message(
            "input_from_other",
            "{quantity} is not given. The {other:lower} is used instead: {amount}.",
            quantity=quantity,
            other=QUANTITIES[fallback].term,
            amount=amount,
        )
    if PUBLISHED[fallback].judged:
        return Message(
            "input_from_corrected_formula",
            "{quantity} is not given. The corrected formula {formula:quoted} gives {amount}.",
            quantity=quantity,
            formula=PUBLISHED[fallback].term,
            amount=amount,
        )
    return Message(
        "input_from_formula",
        "{quantity} is not given. The formula {formula:quoted} gives {amount}.",
        quantity=quantity,
        formula=PUBLISHED[fallback].term,
        amount=amount,
    )
