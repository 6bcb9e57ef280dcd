"""The catalogue of published formulas, in files that mirror the weight tree."""

from importlib import import_module

from regressions.formulas.declaration import CATALOGUE, Evaluation, Formula, Validity
from warehouse.errors import InputError, did_you_mean

__all__ = ["CATALOGUE", "Evaluation", "Formula", "Validity", "get_formula"]

# Each module adds its formulas to the catalogue; this is their order in it.
for _module in ("whole_ship", "steel", "parent", "centres", "machinery", "outfit", "accommodation", "hull"):
    import_module(f"regressions.formulas.{_module}")


def get_formula(id: str) -> Formula:
    if id not in CATALOGUE:
        raise InputError(
            f'There is no formula "{id}".{did_you_mean(id, CATALOGUE)} `lightship formulas` lists them all.'
        )
    return CATALOGUE[id]
