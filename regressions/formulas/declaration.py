"""How a published formula is declared, and what formulas can give."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from regressions.formulas.arithmetic import Num
from regressions.formulas.evaluation import PUBLISHED, Evidence, Formula, Ranges, Target
from regressions.formulas.evaluation import ForType as ForType
from regressions.formulas.evaluation import Style as Style
from regressions.formulas.evaluation import coefficient_term as coefficient_term
from regressions.formulas.evaluation import plural_term as plural_term
from regressions.formulas.quantities import QUANTITIES

Declared = TypeVar("Declared", bound=Callable[..., Num])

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
OUTFIT_KG = _target("outfit_kg_m", "Outfit KG", "m", "KG", "outfit")
OUTFIT_ITEM = _target("outfit_item_t", "Outfit item", "t", "w", "outfit")
ACCOMMODATION_ITEM = _target("accommodation_item_t", "Accommodation item", "t", "w", "accommodation")
# The target of a helper is the name of the quantity that it gives.


def describe_target(name: str) -> Target:
    if name in FORMULA_TARGETS:
        return FORMULA_TARGETS[name]
    quantity = QUANTITIES[name]
    return Target(quantity.label, quantity.unit, quantity.symbol)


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
    evidence: Evidence = "quotation",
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
            published |= PUBLISHED[part.__name__].published
            types |= PUBLISHED[part.__name__].by_type
        title, _, notes = (function.__doc__ or function.__name__).partition("\n")
        PUBLISHED[function.__name__] = Formula(
            id=function.__name__,
            title=title.removesuffix("."),
            notes=" ".join(notes.split()),
            target=target,
            gives=describe_target(target),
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
            evidence=evidence,
        )
        return function

    return declare
