"""How a formula is declared, and what follows from the declaration."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from regressions.formulas.arithmetic import Num
from regressions.formulas.quantities import FALLBACKS, QUANTITIES, as_number
from warehouse.errors import InputError, Problem
from warehouse.messages import Message, Term
from warehouse.ship_types import SHIP_TYPES

Style = Literal["text", "latex", "typst"]
Ranges = Mapping[str, tuple[float | None, float | None]]  # by quantity; None is an open end
Values = Mapping[str, Any]  # by name. Names that the formula does not use are passed over; None is unknown
Declared = TypeVar("Declared", bound=Callable[..., Num])


class Target(NamedTuple):
    label: str
    unit: str
    symbol: str
    group: str = ""  # the weight group that it belongs to


FORMULA_TARGETS: dict[str, Target] = {}


def _target(name: str, *declared: str) -> str:
    FORMULA_TARGETS[name] = Target(*declared)
    return name


LIGHTSHIP = _target("lightship_t", "Lightship weight", "t", "W")
KG = _target("lightship_kg_m", "Lightship KG", "m", "KG")
LCG = _target("lightship_lcg_m", "Lightship LCG", "m", "LCG")
STEEL = _target("steel_t", "Steel weight", "t", "Ws", "steel")
STEEL_KG = _target("steel_kg_m", "Steel KG", "m", "KG", "steel")
STEEL_LCG = _target("steel_lcg_m", "Steel LCG", "m", "LCG", "steel")
MACHINERY = _target("machinery_t", "Machinery weight", "t", "Wm", "machinery")
MACHINERY_KG = _target("machinery_kg_m", "Machinery KG", "m", "KG", "machinery")
MACHINERY_ITEM = _target("machinery_item_t", "Machinery item", "t", "w", "machinery")
OUTFIT = _target("outfit_t", "Outfit weight, with accommodation", "t", "Wo", "outfit")
OUTFIT_ITEM = _target("outfit_item_t", "Outfit item", "t", "w", "outfit")
ACCOMMODATION_ITEM = _target("accommodation_item_t", "Accommodation item", "t", "w", "accommodation")
# The target of a helper is the name of the quantity that it gives.


class ForType(NamedTuple):
    """What the source gives for one ship type."""

    coefficients: Mapping[str, float]
    basis: str  # the figure as published, and what was borrowed from another type
    valid: Ranges = MappingProxyType({})


class Validity(NamedTuple):
    state: Literal["inside", "outside", "unknown"]
    reason: str


class Evaluation(NamedTuple):
    value: float
    inputs: dict[str, float]
    coefficients: dict[str, float]
    filled_in: dict[str, str]  # input -> a sentence that says what stood in for it
    validity: Validity


@dataclass(frozen=True, eq=False)
class Formula:
    id: str
    title: str
    notes: str
    target: str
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
    judged: str
    caution: str  # to be said beside every result

    @property
    def term(self) -> Term:
        return Term(self.id, self.title)

    @property
    def gives(self) -> Target:
        if self.target in FORMULA_TARGETS:
            return FORMULA_TARGETS[self.target]
        quantity = QUANTITIES[self.target]
        return Target(quantity.label, quantity.unit, quantity.symbol)

    @property
    def unit(self) -> str:
        return self.gives.unit

    def applies_to(self, ship_type: str) -> bool:
        return not self.ship_types or ship_type in self.ship_types

    def coefficients(self, ship_type: str | None = None) -> dict[str, float]:
        """The published values. One that goes by type is left out where the source has none for the type."""
        known = {**self.published, **self._for_type(ship_type).coefficients}
        return {name: known[name] for name in self.coefficient_names if name in known}

    def ranges(self, ship_type: str | None = None) -> Ranges:
        return {**self.valid, **self._for_type(ship_type).valid}

    def arguments(self, values: Values) -> dict[str, Num]:
        """Each input, of floats or arrays, unchecked: as given, else its fall-back or default, else NaN."""
        return {name: _known(name, values, self.defaults) for name in self.inputs}

    def evaluate(self, values: Values, ship_type: str | None = None) -> float:
        """The checked result. `values` holds the inputs, and may override coefficients."""
        return self.calculate(values, ship_type).value

    def calculate(self, values: Values, ship_type: str | None = None) -> Evaluation:
        """The checked result, with all that must be said beside it."""
        ship_type = ship_type or values.get("ship_type")
        given = self._checked(values)
        coefficients = self.coefficients(ship_type) | self._overrides(values)
        inputs = {name: float(value) for name, value in self.arguments(given).items()}
        problems = [self._no_input(name) for name, value in inputs.items() if math.isnan(value)]
        problems += [
            self._no_coefficient(n, ship_type) for n in self.coefficient_names if n not in coefficients
        ]
        if problems:
            raise InputError(dict.fromkeys(problems))
        with np.errstate(all="ignore"):
            value = float(self.function(**{n: np.float64(x) for n, x in (inputs | coefficients).items()}))
        if not 0 <= value < math.inf:
            raise InputError(
                f"{self.id} gives no possible result ({value:.4g}) for these values. "
                "Check them and their units, or use another formula."
            )
        filled_in = {name: _stand_in(name, x) for name, x in inputs.items() if name not in given}
        return Evaluation(value, inputs, coefficients, filled_in, self.validity(given, ship_type))

    def warnings(self, result: Evaluation) -> list[str]:
        outside = result.validity.state == "outside"
        said = (
            f"Outside its validity. {result.validity.reason}" if outside else "",
            f"Its form was judged. {self.judged}" if self.judged else "",
            self.caution,
            *result.filled_in.values(),
        )
        return [sentence for sentence in said if sentence]

    def validity(self, values: Values, ship_type: str | None = None) -> Validity:
        ship_type = ship_type or values.get("ship_type")
        if ship_type and not self.applies_to(ship_type):
            return Validity("outside", f"It is not published for {SHIP_TYPES[ship_type].plural}.")
        ranges = self.ranges(ship_type)
        if not ranges:
            by_type = not ship_type and any(entry.valid for entry in self.by_type.values())
            reason = "Its range depends on the ship type." if by_type else "No range is published."
            return Validity("unknown", reason)
        found = [_within(name, float(_known(name, values, {})), *span) for name, span in ranges.items()]
        state = next(s for s in ("outside", "unknown", "inside") if any(one.state == s for one in found))
        worst = [one for one in found if one.state == state]
        return Validity(worst[0].state, " ".join(one.reason for one in worst))

    def equation(self, coefficients: Mapping[str, float] | None = None, style: Style = "text") -> str:
        """The typeset equation, without $ signs. A coefficient called "scale" is a factor outside it."""
        from regressions.formulas.equation import typeset

        return typeset(self, {**self.published, **self._overrides(coefficients or {}, "scale")}, style)

    def takes(self) -> list[str]:
        """The inputs, and the quantities that their fall-backs are made from."""
        names = list(self.inputs)
        for name in names:  # grows as fall-backs are followed
            names += [other for other in _sources(name) if other not in names]
        return names

    def reads(self) -> list[str]:
        """Every quantity that can bear on the result or its validity."""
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
            name: as_number(word, values[word])
            for word, names in meanings.items()
            if values.get(word) is not None
            for name in names
        }

    def _no_input(self, name: str) -> Message:
        quantity = QUANTITIES[name]
        meaning = ", in ".join(filter(None, (quantity.label, quantity.unit)))
        instead = f", or else {', '.join(_sources(name))}" if name in FALLBACKS else ""
        return Problem(f"{self.id} needs {name} ({meaning}){instead}.", field=name)

    def _no_coefficient(self, name: str, ship_type: str | None) -> Message:
        word = next((word for word, names in self.shorthands.items() if name in names), name)
        lack = f"has no published {word} for {SHIP_TYPES[ship_type].plural}" if ship_type else f"needs {word}"
        return Problem(
            f"{self.id} {lack}. Give {word}, or a ship_type among: {', '.join(self.by_type)}.", field=word
        )


CATALOGUE: dict[str, Formula] = {}


def formula(
    target: str,
    *,
    source: str,
    ship_types: Iterable[str] = (),
    by_type: Mapping[str, ForType] | None = None,
    valid: Ranges | None = None,
    parts: Sequence[Callable[..., Num]] = (),
    shorthands: Mapping[str, tuple[str, ...]] | None = None,
    fixed: tuple[str, ...] = (),
    judged: str = "",
    caution: str = "",
) -> Callable[[Declared], Declared]:
    """Add a function to the catalogue under its name.

    Its positional parameters are inputs, and its keyword-only ones coefficients. One without a default has
    its published value in `by_type`, or in one of the formulas that are its `parts`. The first line of the
    docstring is the title, and the rest are notes.
    """

    def declare(function: Declared) -> Declared:
        code = function.__code__
        inputs = code.co_varnames[: code.co_argcount]
        names = code.co_varnames[code.co_argcount : code.co_argcount + code.co_kwonlyargcount]
        published, types = dict(function.__kwdefaults__ or {}), dict(by_type or {})
        for part in parts:
            published |= CATALOGUE[part.__name__].published
            types |= CATALOGUE[part.__name__].by_type
        title, _, notes = (function.__doc__ or function.__name__).partition("\n")
        CATALOGUE[function.__name__] = Formula(
            id=function.__name__,
            title=title.removesuffix("."),
            notes=" ".join(notes.split()),
            target=target,
            function=function,
            inputs=inputs,
            defaults=dict(zip(reversed(inputs), reversed(function.__defaults__ or ()), strict=False)),
            coefficient_names=names,
            published=published,
            by_type=types,
            shorthands=shorthands or {},
            fixed=fixed,
            ship_types=tuple(ship_types or types),
            valid=valid or {},
            source=source,
            judged=judged,
            caution=caution,
        )
        return function

    return declare


def span_text(name: str, low: float | None, high: float | None) -> str:
    amount = QUANTITIES[name].amount
    if low is None:
        return f"up to {amount(high or 0)}"
    return f"from {amount(low)}" if high is None else f"{low:,.7g} to {amount(high)}"


def _sources(name: str) -> tuple[str, ...]:
    """The quantities that the fall-back of this one is made from."""
    fallback = FALLBACKS.get(name)
    if fallback is None:
        return ()
    return CATALOGUE[fallback].inputs if fallback in CATALOGUE else (fallback,)


def _known(name: str, values: Values, defaults: Mapping[str, float]) -> Num:
    given = np.asarray(math.nan if values.get(name) is None else values[name], dtype=float)[()]
    gaps = np.isnan(given)
    if not gaps.any():
        return given
    fallback = FALLBACKS.get(name)
    if fallback in CATALOGUE:
        helper = CATALOGUE[fallback]
        instead = helper.function(**helper.arguments(values))
    else:
        instead = _known(fallback, values, defaults) if fallback else defaults.get(name, math.nan)
    return np.where(gaps, instead, given)[()]


def _stand_in(name: str, value: float) -> str:
    quantity, fallback = QUANTITIES[name], FALLBACKS.get(name)
    if fallback in CATALOGUE:
        how = f"from the {'judged ' if CATALOGUE[fallback].judged else ''}formula {fallback}"
    else:
        how = f"as the {QUANTITIES[fallback].label.lower()}" if fallback else "by default"
    return f"{quantity.label} was not given, and is taken {how}: {quantity.amount(round(value, 2))}."


def _within(name: str, value: float, low: float | None, high: float | None) -> Validity:
    quantity, span = QUANTITIES[name], span_text(name, low, high)
    if math.isnan(value):
        return Validity("unknown", f"{quantity.label} is not known; the range is {span}.")
    inside = (low is None or value >= low) and (high is None or value <= high)
    state: Literal["inside", "outside"] = "inside" if inside else "outside"
    return Validity(
        state, f"{quantity.label} {quantity.amount(round(value, 2))} is {state} the range, {span}."
    )
