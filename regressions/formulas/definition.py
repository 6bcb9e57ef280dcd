"""An office's own formula, as it is stored in the database and inside a calibration.

It is stored as JSON under the names of its fields. Keep them, and give a new field a default. What is refused
when a formula is defined is in `definition_checks.py`, so that a stricter check cannot lock out a stored one.
"""

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Self

from regressions.formulas.declaration import describe_target
from regressions.formulas.evaluation import PUBLISHED, Formula
from regressions.formulas.expression import names_in
from regressions.formulas.parser import parse
from regressions.formulas.quantities import FALLBACKS

_FITTED = (
    "Its coefficients were fitted on the reference ships. So that its error is out of sample, a calibration "
    "fits them again without the ships that it tests."
)


@dataclass(frozen=True)
class Definition:
    id: str
    expression: str
    gives: str
    coefficients: dict[str, float] = field(default_factory=dict)
    ship_types: list[str] = field(default_factory=list)  # all types if none is named
    valid: dict[str, list[float | None]] = field(default_factory=dict)  # least and most; None is an open end
    title: str = ""
    source: str = ""
    fitted: bool = False  # its coefficients come from the reference ships

    def to_json(self) -> str:
        return json.dumps(asdict(self), allow_nan=False)

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(**json.loads(text))

    def without_wording(self) -> Self:
        """Two formulas give the same results if they are equal in this."""
        return replace(self, expression="".join(self.expression.split()), title="", source="")

    def formula(self) -> Formula:
        gives = describe_target(self.gives)
        gives = gives._replace(symbol=gives.symbol or self.gives)
        expression = parse(self.expression, self.coefficients, (self.gives, gives.symbol))
        names = names_in(expression.tree)
        inputs = tuple(name for name in names if name not in self.coefficients)
        helpers = [PUBLISHED[id] for name in inputs if (id := FALLBACKS.get(name, "")) in PUBLISHED]
        return Formula(
            id=self.id,
            title=self.title or f"Own formula {self.id}",
            notes=_FITTED if self.fitted else "",
            target=self.gives,
            gives=gives,
            function=expression,
            inputs=inputs,
            # Such as the superstructures in Watson's numeral, which a calibration already includes.
            defaults={name: x for one in helpers for name, x in one.defaults.items() if name not in inputs},
            coefficient_names=tuple(name for name in names if name in self.coefficients),
            published=self.coefficients,
            by_type={},
            shorthands={},
            fixed=(),
            ship_types=tuple(self.ship_types),
            valid={name: (least, most) for name, (least, most) in self.valid.items()},
            source=self.source or "The office's own formula",
            judged="",
            caution="",
            definition=self.to_json(),
        )
