"""Fills the catalogue, and finds a formula in it."""

from importlib import import_module

from regressions.formulas.declaration import CATALOGUE, Formula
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

_LIST_FORMULAS = Message(
    "list_formulas", "`lightship formulas` lists them all.", on_page="The Calibration page lists them all."
)


def get_formula(id: str) -> Formula:
    if id not in CATALOGUE:
        fix = spelling_hint(id, CATALOGUE)
        fix = fix.replace(fix=_LIST_FORMULAS) if fix else _LIST_FORMULAS
        raise InputError(Message("unknown_formula", 'There is no formula "{word}".', word=id, fix=fix))
    return CATALOGUE[id]
