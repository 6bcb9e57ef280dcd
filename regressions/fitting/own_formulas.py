"""Own formulas whose coefficients were fitted on the reference ships, such as a power law that was kept.

Those coefficients have seen the ships of every fold. So each fold fits them on its training ships alone.
"""

from contextlib import AbstractContextManager
from dataclasses import replace

import numpy as np

from regressions.definition_checks import meant_for
from regressions.formulas.catalogue import defined_formula, own_definitions, own_formulas_from
from regressions.formulas.definition import Definition
from regressions.ship_arrays import Array, ShipArrays
from warehouse.errors import InputError

SPARE_SHIPS = 3  # beyond one for each coefficient, with sisters counted once


def formulas_of_fold(ships: ShipArrays, sisters: Array, test_rows: Array) -> AbstractContextManager[None]:
    """Inside, no own formula has learnt from the test ships. One that the others cannot fit is left out."""
    training = np.ones(len(ships), bool)
    training[test_rows] = False
    found = [
        fitted_again(one, ships.take(training), sisters[training]) if one.fitted else one
        for one in map(Definition.from_json, own_definitions())
    ]
    return own_formulas_from(lambda: [one.to_json() for one in found if one])


def fitted_again(definition: Definition, ships: ShipArrays, sisters: Array) -> Definition | None:
    """By least squares on logarithms, on the ships of its types and range that have all its fields."""
    from scipy.optimize import least_squares  # slow to import, and seldom needed

    formula = defined_formula(definition.to_json())
    names, inputs = formula.coefficient_names, formula.arguments(ships.values)
    actual = ships.values.get(formula.target, np.full(len(ships), np.nan))
    usable = (actual > 0) & (formula.function(**inputs, **formula.published) > 0)
    usable &= meant_for(formula, ships)
    if not names or len(np.unique(sisters[usable])) < len(names) + SPARE_SHIPS:
        return None
    inputs = {name: np.broadcast_to(column, len(ships))[usable] for name, column in inputs.items()}
    given = np.array([formula.published[name] for name in names])
    sizes = np.where(given == 0, 1, np.abs(given))

    def residuals(shares: Array) -> Array:
        with np.errstate(all="ignore"):
            values = formula.function(**inputs, **dict(zip(names, shares * sizes, strict=True)))
            return np.nan_to_num(np.log(values / actual[usable]), nan=100, neginf=-100)

    found = least_squares(residuals, given / sizes, x_scale="jac", ftol=1e-12, xtol=1e-12)
    again = replace(definition, coefficients=dict(zip(names, (found.x * sizes).tolist(), strict=True)))
    try:
        defined_formula(again.to_json())
    except InputError:  # an exponent ran beyond its limit
        return None
    return again if found.success else None
