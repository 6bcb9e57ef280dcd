"""The one weight, KG and LCG that a design adopts, and the one verdict on its deadweight."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from lightship.design.schema import Design, Margins
from lightship.estimate.results import Estimate
from lightship.estimate.risk import Figures
from lightship.mass import Mass
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP

if TYPE_CHECKING:
    from lightship.study.results import Study

Basis = Literal["items", "stated", "parent", "fleet"]
MASS_KEYS = {LIGHTSHIP: "weight_t", KG: "kg_m", LCG: "lcg_m"}  # of a Mass, by ship field
_NO_MARGINS = Margins()


@dataclass(frozen=True, slots=True)
class AdoptedFigure:
    """The interval is before margins: the estimate's, or that of the items. A stated value has none."""

    value: float | None  # before margins
    with_margin: float | None
    basis: Basis
    estimated: bool = False  # it is the estimate, or the sum of items that only divide the estimate
    low: float | None = None
    high: float | None = None
    lacking: tuple[str, ...] = ()  # the items without this centre


@dataclass(frozen=True, slots=True)
class Adopted:
    figures: dict[str, AdoptedFigure]  # by ship field
    margins: Margins
    tcg_m: float | None = None

    @property
    def weight(self) -> AdoptedFigure:
        return self.figures[LIGHTSHIP]

    @property
    def basis(self) -> Basis:
        """That of the weight. Without items, a centre may be stated while the weight is estimated."""
        return self.weight.basis

    @property
    def before_margins(self) -> Mass | None:
        """None if nothing gives a weight."""
        if self.weight.value is None:
            return None
        return Mass(self.weight.value, self.figures[LCG].value, self.figures[KG].value, self.tcg_m)

    @property
    def with_margins(self) -> Mass | None:
        if (weight_t := self.weight.with_margin) is None:
            return None
        return Mass(weight_t, self.figures[LCG].with_margin, self.figures[KG].with_margin, self.tcg_m)

    def to_dict(self) -> dict[str, Any]:
        figures = {MASS_KEYS[target]: one for target, one in self.figures.items()}
        return {
            **{key: one.value for key, one in figures.items()},
            "with_margin": {key: one.with_margin for key, one in figures.items()},
            "basis": self.basis,
            "bases": {key: one.basis for key, one in figures.items()},
            "intervals": {key: {"low": one.low, "high": one.high} for key, one in figures.items()},
        }


@dataclass(frozen=True)
class DeadweightVerdict:
    """The hull's displacement minus the adopted weight with margins, against the contract deadweight."""

    lightship_t: float | None  # with margins
    basis: Basis
    displacement_t: float | None
    available_t: float | None
    contract_t: float | None
    spare_t: float | None  # negative if the contract is missed
    met: bool | None  # None if it cannot be checked
    loads_t: float | None  # in the governing condition; None without a deadweight plan
    assumed: tuple[str, ...]  # the particulars behind the verdict that are only assumed
    chance_of_missing_pct: float | None  # only for a weight with an interval, in a hull that is not assumed


def adopt(estimate: Estimate, design: Design | None = None, study: "Study | None" = None) -> Adopted:
    """The items if there are any; else each figure as stated; else as estimated.

    A design with items needs its study. If an item lacks a centre, that centre is not adopted: an estimated
    one would not belong to these weights. A row of a table has no design, and so no margins.
    """
    if design and design.items and study is None:
        raise ValueError("A design with items is adopted from its study.")
    margins, total = design.margins if design else _NO_MARGINS, study.total if study else None
    stated: dict[str, Any] = design.ship if design else estimate.given
    figures = {}
    for target, one in estimate.predictions.items():
        key = MASS_KEYS[target]
        if study and total:
            figures[target] = _from_items(target, study)
        elif value := stated.get(target):
            figures[target] = AdoptedFigure(value, _with_margin(key, value, margins), "stated")
        else:
            basis: Basis = "parent" if one.evidence == "parent" else "fleet"
            after = _with_margin(key, one.value, margins)
            figures[target] = AdoptedFigure(one.value, after, basis, True, one.low, one.high)
    return Adopted(figures, margins, total.tcg_m if total else None)


def items_follow_estimate(study: "Study") -> bool:
    """Some are calibrated to it or scaled from the parent ship, so it is no independent check of them."""
    return bool(study.item_calibration) or any(item.from_parent for item in study.design.items)


def figures_at_risk(estimate: Estimate, study: "Study | None") -> Figures:
    """The intervals from which margins are calculated: those of the items, or else those of the estimate."""
    return study.uncertainty if study and study.uncertainty else estimate


def row_dict(estimate: Estimate) -> dict[str, Any]:
    """The JSON of one row of a table of designs."""
    score = estimate.accuracy()
    accuracy = score and {"model": score.model, "ships": score.ships, "error_pct": score.error_pct}
    return estimate.to_dict() | {"adopted": adopt(estimate).to_dict(), "accuracy": accuracy}


def judge_deadweight(
    adopted: Adopted, estimate: Estimate, design: Design, study: "Study | None" = None
) -> DeadweightVerdict:
    """With a deadweight plan, these are the figures of its balance.

    Without one, a hull dimension that is taken from the parent ship serves too, as an assumed value.
    """
    hull, result = CATALOGUE["displacement"], study.deadweight if study else None
    hers = estimate.parent.inherited if estimate.parent and not result else {}
    borrowed = {name: hers[name] for name in hull.inputs if name in hers and name not in design.ship}
    ship: dict[str, Any] = design.ship | borrowed
    doubtful = {*design.assumed, *borrowed}
    displacement_t: float | None
    guessed = [name for name in hull.inputs if name in doubtful]
    if all(name in ship for name in hull.inputs) and not (guessed and ship.get("displacement_t")):
        displacement_t = float(hull.function(**hull.arguments(ship)))
    else:
        displacement_t, guessed = ship.get("displacement_t"), ["displacement_t"]
    contract_t = ship.get("deadweight_t")
    if result:
        displacement_t, contract_t = result.balance.by_form_t, result.balance.contract_t
    if not (design.deadweight and design.deadweight.contract_t):
        guessed.append("deadweight_t")
    assumed = tuple(name for name in guessed if name in doubtful)

    weight_t = adopted.weight.with_margin
    available_t = displacement_t - weight_t if displacement_t and weight_t is not None else None
    spare_t = available_t - contract_t if available_t is not None and contract_t else None
    chance = None
    if displacement_t and contract_t and adopted.basis != "stated" and not assumed:
        chance = figures_at_risk(estimate, study).lightship_t.chance_above(displacement_t - contract_t)
    return DeadweightVerdict(
        lightship_t=weight_t,
        basis=adopted.basis,
        displacement_t=displacement_t,
        available_t=available_t,
        contract_t=contract_t,
        spare_t=spare_t,
        met=None if spare_t is None else round(spare_t, 6) >= 0,
        loads_t=result.deadweight_t if result else None,
        assumed=assumed,
        chance_of_missing_pct=None if chance is None else 100 * chance,
    )


def _from_items(target: str, study: "Study") -> AdoptedFigure:
    key, uncertainty = MASS_KEYS[target], study.uncertainty
    value, after = getattr(study.total, key), getattr(study.with_margin, key)
    if uncertainty and value is not None:
        one = uncertainty.predictions[target]
        return AdoptedFigure(value, after, "items", key in uncertainty.same_as_estimate, one.low, one.high)
    lacking = tuple(item.name for item in study.items if item.weight_t and getattr(item, key) is None)
    return AdoptedFigure(value, after, "items", lacking=lacking)


def _with_margin(key: str, value: float | None, margins: Margins) -> float | None:
    if value is None or not margins.model_fields_set:
        return value
    from lightship.study.totals import with_margins  # a design without margins starts faster

    return getattr(with_margins(Mass(value, value, value), margins), key)
