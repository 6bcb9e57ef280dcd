"""A power law of any field on any others, for the user's own questions."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import polars as pl
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score
from sklearn.model_selection import cross_val_predict

from regressions.definition_checks import gives_away_weight
from regressions.fitting.folds import in_fixed_order, rows_of_folds, sister_groups
from regressions.fitting.inference import fit_statistics, most_influential
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.libraries import library_solution
from regressions.fitting.own_formulas import SPARE_SHIPS
from regressions.fitting.power_law import linearised_power_law
from regressions.formula_sums import GROUP_WEIGHTS
from regressions.formulas.declaration import LIGHTSHIP
from regressions.formulas.definition import Definition
from regressions.scores import Coefficient
from regressions.settings import unknown_words
from regressions.ship_arrays import ShipArrays
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Message

FITTABLE = tuple(
    name for name, field in FIELDS.items() if field.numeric and name not in ("imo", "year_built")
)
_OUTLIER_SDS = 2.5
_EXPONENTS = "abcdefghijlmopqrstuwxyz"  # not k, which is the factor, nor the symbols n and v


@dataclass(frozen=True)
class PowerLawFit:
    target: str
    coefficients: list[Coefficient]  # k, then each predictor's exponent under its field name
    r_squared: float  # of the logarithm, on the ships of the fit
    error_pct: float  # mean absolute, cross-validated
    bias_pct: float
    lacking: int  # chosen ships that lack one of the fields
    # ship_id, name, ship_type, actual, predicted, error_pct, outlier, influence, influential
    ships: pl.DataFrame  # the predictions are cross-validated
    ranges: dict[str, list[float | None]]  # of each predictor, among those ships

    def definition(self, id: str) -> Definition:
        """As an own formula, for the types and the range of its ships."""
        k, *exponents = self.coefficients
        named = dict(zip(_EXPONENTS, exponents, strict=False))
        return Definition(
            id=id,
            expression=" * ".join(["k", *(f"{one.name}^{name}" for name, one in named.items())]),
            gives=self.target,
            coefficients={name: float(f"{one.value:.7g}") for name, one in {"k": k, **named}.items()},
            ship_types=sorted(set(self.ships["ship_type"])),
            valid=self.ranges,
            source=f"A power law fitted on {self.ships.height:,} reference ships",
            fitted=True,
        )

    def equation(self) -> str:
        k, *exponents = self.coefficients
        return " · ".join([f"{self.target} = {k.value:.4g}", *(f"{e.name}^{e.value:.4f}" for e in exponents)])

    def to_dict(self) -> dict[str, Any]:
        coefficients = [asdict(one) for one in self.coefficients]
        return vars(self) | {"coefficients": coefficients, "ships": self.ships.to_dicts()}


def fit_power_law(frame: pl.DataFrame, target: str, predictors: Sequence[str]) -> PowerLawFit:
    if problems := list(_problems(target, predictors)):
        raise InputError(problems)
    used = in_fixed_order(frame.filter(pl.all_horizontal(pl.col(target, *predictors) > 0)))
    sisters = sister_groups(ShipArrays.from_frame(used))
    count, needed = len(np.unique(sisters)), len(predictors) + 1 + SPARE_SHIPS
    if count < needed:
        raise InputError(
            Message(
                "too_few_ships",
                "This fit needs {needed} ships that have all these fields, and the chosen ships include "
                "only {ships} (sisters count as one). Use fewer fields, or choose more ships.",
                needed=needed,
                ships=count,
            )
        )
    logs = np.log(used.select(target, *predictors).cast(pl.Float64).to_numpy())
    y, x = logs[:, 0], np.column_stack([np.ones(len(logs)), logs[:, 1:]])
    problem = LeastSquares(x, y, np.ones(len(y)))
    found = fit_statistics(
        linearised_power_law(problem, ["k", *predictors], library_solution(problem), sisters)
    )

    splits = [(np.setdiff1d(np.arange(len(y)), test), test) for test in rows_of_folds(sisters)]
    cross_validated = cross_val_predict(LinearRegression(fit_intercept=False), x, y, cv=splits)
    errors_pct = 100 * np.expm1(cross_validated - y)
    ships = used.select(
        "ship_id",
        "name",
        "ship_type",
        actual=pl.col(target).cast(pl.Float64),
        predicted=np.exp(cross_validated),
        error_pct=errors_pct,
        outlier=np.abs(cross_validated - y) > _OUTLIER_SDS * np.std(cross_validated - y),
        influence=found.influence,
        influential=np.isin(np.arange(len(y)), most_influential(found.influence)),
    )
    return PowerLawFit(
        target=target,
        coefficients=list(found.coefficients.values()),
        r_squared=float(r2_score(y, x @ problem.solve())),
        error_pct=float(np.abs(errors_pct).mean()),
        bias_pct=float(errors_pct.mean()),
        lacking=frame.height - used.height,
        ships=ships,
        ranges={name: used[name].cast(pl.Float64).sort()[[0, -1]].to_list() for name in predictors},
    )


def _problems(target: str, predictors: Sequence[str]) -> Iterator[Message]:
    for word, fix in unknown_words([target, *predictors], FITTABLE):
        yield Message(
            "unknown_field", '"{word}" is not a field that a power law can use.', word=word, fix=fix
        )
    if not predictors or len({target, *predictors}) <= len(predictors):
        yield Message("invalid_predictors", "Name at least one predictor, and do not name a field twice.")
    if target in (LIGHTSHIP, *GROUP_WEIGHTS) and gives_away_weight(predictors):
        yield Message(
            "circular_fit",
            "Lightship is displacement minus deadweight. So a weight cannot be fitted on displacement, "
            "or on deadweight together with the block coefficient: they already contain the answer. "
            "Leave out that field.",
        )
