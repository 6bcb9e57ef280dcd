"""What a calibration found: scores, coefficients, and unusual ships.

It is stored as JSON under the names of these fields. Keep them, and give a new field a default.
"""

import json
from dataclasses import asdict, dataclass, field
from typing import Literal, Self

from regressions import model_ids
from warehouse.messages import Count, Message, Text

# Scores are kept for each type, and for these sets of ships.
ALL, MAIN_TYPES, LARGE_FULL, DECKED = "all", "main_types", "large_tankers_and_bulk_carriers", "decked"
SCOPES = {
    ALL: "All ships",
    MAIN_TYPES: "All but cruise ships, ferries, ro-ros and car carriers",
    LARGE_FULL: "Tankers and bulk carriers over 150 m",
    DECKED: "Cruise ships, ferries, ro-ros and car carriers",
}
FEWEST_TO_QUOTE = 3  # ships
# What may be left out whole. Alone, each is the scope of all such tests together.
SOURCE, ERA = "source", "era"
ERA_STARTS = (1990, 2000, 2010)


def left_out_scope(kind: str, name: str) -> str:
    """Such as "source:RINA", "era:1990-1999" or "era:2010-"."""
    return f"{kind}:{name}"


def split_left_out_scope(scope: str) -> tuple[str, str | None]:
    kind, colon, name = scope.partition(":")
    return kind, name if colon else None


@dataclass(frozen=True)
class Score:
    """Cross-validated. An error is (predicted − actual) / actual, so a positive bias is an overestimate."""

    target: str
    scope: str  # a ship type, or a key of SCOPES
    model: str
    ships: int
    error_pct: float  # mean absolute
    bias_pct: float
    rms_pct: float
    worst_pct: float
    coverage_pct: float | None  # of the 90 % intervals, where the model gives them
    half_width_pct: float | None  # median
    default_error_pct: float | None  # the default's, on the same ships

    @property
    def quotable(self) -> bool:
        """An error that rests on one or two ships is mostly chance, so it is not shown."""
        return self.ships >= FEWEST_TO_QUOTE


@dataclass(frozen=True)
class Coefficient:
    name: str
    value: float
    published: float | None = None
    standard_error: float | None = None
    low: float | None = None  # 90 % confidence
    high: float | None = None
    # held: left at its published or given value. undetermined: free, but the ships do not determine it.
    state: Literal["fitted", "held", "undetermined"] = "fitted"


@dataclass(frozen=True)
class NamedShip:
    ship_id: int
    name: str
    target: str
    ship_type: str
    figure: float  # an outlier's error in per cent, or an influential ship's Cook's distance


@dataclass(frozen=True)
class CoefficientReport:
    target: str
    ship_type: str
    model: str
    coefficients: list[Coefficient]
    influential: list[NamedShip]


@dataclass(frozen=True)
class TypeReport:
    target: str
    ship_type: str
    ships: int
    default: str | None  # the model that is used when all particulars are given
    depth: str  # `explanation` as a sentence, which is all that older calibrations have
    depth_code: str = ""
    depth_values: dict[str, int] = field(default_factory=dict)

    @property
    def explanation(self) -> Text:
        """How far the formulas were calibrated, and why."""
        return explain_depth(self.depth_code, **self.depth_values) or self.depth


def explain_depth(code: str, ships: int = 0, needed: int = 0) -> Message | None:
    """The codes and the names of the values are stored. `needed` is the ships that the next stage needs."""
    count = Count(ships, "ship")
    match code:
        case "no_formula":
            return Message("no_formula", "No formula is published for this type.")
        case "formulas_refitted":
            return Message(
                "formulas_refitted",
                "The formulas are validated, scaled and refitted on {ships} (sisters count as one). "
                "The refit keeps the coefficients near their published values.",
                ships=count,
            )
        case "formulas_scaled":
            return Message(
                "formulas_scaled",
                "The formulas are validated and scaled on {ships} (sisters count as one). A refit needs "
                "{needed} ships inside the formula's range, and must give plausible weights.",
                ships=count,
                needed=needed,
            )
        case "formulas_not_fitted":
            return Message(
                "formulas_not_fitted",
                "The formulas are only validated: none was chosen for fitting, "
                "or the ships do not have their inputs.",
            )
        case "formulas_validated":
            return Message(
                "formulas_validated",
                "The formulas are only validated, on {ships} (sisters count as one). "
                "A scale factor needs {needed} ships.",
                ships=count,
                needed=needed,
            )
        case "formulas_not_validated":
            return Message(
                "formulas_not_validated",
                "The formulas are used as published. They are not validated, "
                "because no ship of this type has this quantity.",
            )
    return None


@dataclass(frozen=True)
class ValidationReport:
    folds: int
    types: list[TypeReport]
    scores: list[Score]
    fits: list[CoefficientReport]
    outliers: list[NamedShip]
    left_out: list[Score] = field(default_factory=list)  # with a whole source or era left out
    fold_errors_pct: list[float] = field(default_factory=list)  # of the default weight, in each fold

    def to_json(self) -> str:
        return json.dumps(asdict(self), allow_nan=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> Self:
        plain = json.loads(text)
        fits = [
            CoefficientReport(
                **{key: fit[key] for key in ("target", "ship_type", "model")},
                coefficients=[Coefficient(**one) for one in fit["coefficients"]],
                influential=[NamedShip(**one) for one in fit["influential"]],
            )
            for fit in plain["fits"]
        ]
        types, scores = (
            [TypeReport(**one) for one in plain["types"]],
            [Score(**one) for one in plain["scores"]],
        )
        outliers = [NamedShip(**one) for one in plain["outliers"]]
        left_out = [Score(**one) for one in plain.get("left_out", [])]
        return cls(plain["folds"], types, scores, fits, outliers, left_out, plain.get("fold_errors_pct", []))

    def ranking(self, target: str, scope: str) -> list[Score]:
        """The default and every candidate, best first."""
        own = [s for s in self.scores if (s.target, s.scope) == (target, scope)]
        return sorted(
            (s for s in own if s.model not in model_ids.WITH_LESS.values()), key=lambda s: s.error_pct
        )

    def quotable_first(self, target: str, scope: str) -> list[Score]:
        """The ranking to show. Models that were tested on too few ships follow it, in no order of merit."""
        ranking = self.ranking(target, scope)
        unranked = sorted((s for s in ranking if not s.quotable), key=lambda s: s.model)
        return [*(s for s in ranking if s.quotable), *unranked]

    def score(self, target: str, scope: str, model: str = model_ids.DEFAULT) -> Score | None:
        return next((s for s in self.scores if (s.target, s.scope, s.model) == (target, scope, model)), None)

    def fit(self, target: str, ship_type: str, model: str) -> CoefficientReport | None:
        return next(
            (f for f in self.fits if (f.target, f.ship_type, f.model) == (target, ship_type, model)), None
        )

    def of_type(self, target: str, ship_type: str) -> TypeReport | None:
        return next((t for t in self.types if (t.target, t.ship_type) == (target, ship_type)), None)
