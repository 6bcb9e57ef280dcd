"""The catalogue: the published formulas, and the own formulas of the database that is in use.

A front end enters `own_formulas_from` for one command, call or page. That holds for its thread only, so the
formulas of one database are never seen by work on another. Outside it there are only the published ones.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache, wraps
from importlib import import_module
from typing import ParamSpec, TypeVar

from regressions.formulas.evaluation import PUBLISHED, Formula
from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message

# Each module declares the formulas of one section. They are listed in this order.
SECTIONS = {
    "whole_ship": "Whole ship",
    "steel": "Steel",
    "parent": "Steel scaled from a parent ship",
    "centres": "Centres of groups",
    "machinery": "Machinery",
    "outfit": "Outfit and hull items",
    "accommodation": "Accommodation",
    "hull": "Helpers",
}
for _module in SECTIONS:
    import_module(f"regressions.formulas.{_module}")

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_own: ContextVar[Callable[[], Mapping[str, Formula]]] = ContextVar("own_formulas", default=dict)


class _Catalogue(Mapping[str, Formula]):
    """By id, the published formulas first."""

    def __getitem__(self, id: str) -> Formula:
        return PUBLISHED.get(id) or _own.get()()[id]

    def __iter__(self) -> Iterator[str]:
        return iter([*PUBLISHED, *_own.get()()])

    def __len__(self) -> int:
        return len(PUBLISHED) + len(_own.get()())


CATALOGUE: Mapping[str, Formula] = _Catalogue()


@contextmanager
def own_formulas_from(definitions: Callable[[], Iterable[str]]) -> Iterator[None]:
    """Inside, the catalogue has these own formulas. They are read once, when they are first needed."""
    token = _own.set(cache(lambda: {one.id: one for one in map(defined_formula, definitions())}))
    try:
        yield
    finally:
        _own.reset(token)


def own_definitions() -> tuple[str, ...]:
    """Of the own formulas in the catalogue. Another thread or process needs them to see the same ones."""
    return tuple(formula.definition for formula in _own.get()().values())


def with_this_catalogue(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The function, which keeps these own formulas when it is called later or in another thread."""
    definitions = own_definitions()

    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        with own_formulas_from(lambda: definitions):
            return function(*arguments, **named)

    return call


@lru_cache(maxsize=1024)
def defined_formula(definition: str) -> Formula:
    """The own formula that a stored definition describes."""
    from regressions.formulas.definition import Definition  # not needed at start-up

    return Definition.from_json(definition).formula()


def cached_by_catalogue(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """As `functools.cache`, for a function whose result depends on the formulas in the catalogue."""

    @lru_cache(maxsize=16)
    def cache_for(definitions: tuple[str, ...]) -> Callable[..., Result]:
        return cache(function)

    @wraps(function)
    def cached(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        return cache_for(own_definitions())(*arguments, **named)

    return cached


def get_formula(id: str) -> Formula:
    if id not in CATALOGUE:
        fix = Message(
            "list_formulas",
            "`lightship formulas` lists them all. An own formula exists only in the database where it was "
            "defined; `lightship define` adds it to this one.",
            on_page="The Calibration page lists them all, and there you can define an own formula that this "
            "database does not have.",
        )
        hint = spelling_hint(id, CATALOGUE)
        fix = hint.replace(fix=fix) if hint else fix
        raise InputError(Message("unknown_formula", 'There is no formula "{word}".', word=id, fix=fix))
    return CATALOGUE[id]
