"""Designs side by side: their adopted figures, estimates, weight studies, particulars and items."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from lightship.adopted import Adopted
from lightship.assessment import Assessment
from lightship.design.schema import Margins
from lightship.estimate.results import KEYS
from lightship.formatting import IDENTIFIERS
from lightship.item_changes import ItemChanges, item_changes
from lightship.mass import Mass
from warehouse.fields import FIELDS
from warehouse.messages import plain_data

Figures = dict[str, float | None]
_MASS_KEYS = ("weight_t", "lcg_m", "kg_m")


@dataclass(frozen=True)
class DesignFigures:
    """The numbers that are compared. Those of a weight study are empty for a design without one."""

    adopted: Figures  # weight_t, lcg_m, kg_m, before margins
    adopted_with_margin: Figures
    estimate: Figures  # lightship_t, kg_m, lcg_m
    groups_t: Figures  # by weight group
    itemised: Figures  # weight_t, lcg_m, kg_m, before margins
    with_margin: Figures  # the same keys
    deadweight_t: float | None  # the sum of the loads in the governing condition
    particulars: Figures  # by field
    items: dict[str, Figures]  # by name, with the keys of `itemised`


@dataclass(frozen=True)
class ComparedDesign:
    label: str
    name: str
    ship_type: str
    intervals: dict[str, tuple[float | None, float | None]]  # with the keys of the estimate
    margins: Margins | None  # None without a weight study
    figures: DesignFigures
    adopted: Adopted

    def to_dict(self) -> dict[str, Any]:
        return {
            "label": self.label,
            "name": self.name,
            "ship_type": self.ship_type,
            **plain_data(self.figures),
            "adopted_basis": self.adopted.basis,
            "intervals": {key: {"low": low, "high": high} for key, (low, high) in self.intervals.items()},
            "margins": self.margins and self.margins.model_dump(),
        }


@dataclass(frozen=True)
class DesignComparison:
    designs: list[ComparedDesign]
    differences: DesignFigures | None  # the second design minus the first; None unless there are two
    changes: ItemChanges | None = None  # from the first to the second; None unless there are two with items

    def to_dict(self) -> dict[str, Any]:
        return {
            "designs": [one.to_dict() for one in self.designs],
            "differences": plain_data(self.differences),
            "changes": self.changes and self.changes.to_dict(),
        }


def compare_designs(designs: Mapping[str, Assessment]) -> DesignComparison:
    """The keys are the labels that the designs are shown under."""
    compared = [_compared(label, assessment) for label, assessment in designs.items()]
    if len(compared) != 2:
        return DesignComparison(compared, None)
    first, second = (one.study.items if one.study else [] for one in designs.values())
    changes = item_changes(first, second) if first and second else None
    return DesignComparison(compared, _differences(*(one.figures for one in compared)), changes)


def difference(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else second - first


def _compared(label: str, assessment: Assessment) -> ComparedDesign:
    design, study, adopted = assessment.design, assessment.study, assessment.adopted
    predictions = {KEYS[target]: one for target, one in assessment.estimate.predictions.items()}
    given: dict[str, Any] = design.ship
    figures = DesignFigures(
        adopted=_figures(adopted.before_margins),
        adopted_with_margin=_figures(adopted.with_margins),
        estimate={key: one.value for key, one in predictions.items()},
        groups_t={group.group: group.weight_t for group in study.groups} if study else {},
        itemised=_figures(study.total if study else None),
        with_margin=_figures(study.with_margin if study else None),
        deadweight_t=study.deadweight.deadweight_t if study and study.deadweight else None,
        particulars={name: given[name] for name, field in FIELDS.items() if field.numeric and name in given},
        items=_items(assessment),
    )
    intervals = {key: (one.low, one.high) for key, one in predictions.items()}
    margins = design.margins if study else None
    return ComparedDesign(label, design.name, design.ship_type, intervals, margins, figures, adopted)


def _figures(mass: Mass | None) -> Figures:
    return {key: getattr(mass, key) for key in _MASS_KEYS} if mass else {}


def _items(assessment: Assessment) -> dict[str, Figures]:
    """A name that is repeated gets a number, such as "Pump [2]"."""
    found, seen = {}, Counter[str]()
    for item in assessment.study.items if assessment.study else ():
        seen[item.name] += 1
        found[item.name if seen[item.name] == 1 else f"{item.name} [{seen[item.name]}]"] = _figures(item)
    return found


def _differences(first: DesignFigures, second: DesignFigures) -> DesignFigures:
    """Of what both designs have."""

    def of(old: Figures, new: Figures) -> Figures:
        return {key: difference(old[key], new[key]) for key in old if key in new and key not in IDENTIFIERS}

    return DesignFigures(
        adopted=of(first.adopted, second.adopted),
        adopted_with_margin=of(first.adopted_with_margin, second.adopted_with_margin),
        estimate=of(first.estimate, second.estimate),
        groups_t=of(first.groups_t, second.groups_t),
        itemised=of(first.itemised, second.itemised),
        with_margin=of(first.with_margin, second.with_margin),
        deadweight_t=difference(first.deadweight_t, second.deadweight_t),
        particulars=of(first.particulars, second.particulars),
        items={
            name: of(one, second.items[name]) for name, one in first.items.items() if name in second.items
        },
    )
