"""The results of a weight study."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from lightship.design.schema import Design, ItemCalibration, WeightGroup
from lightship.flags import Flag
from lightship.mass import Mass, sum_masses
from lightship.study.item_rows import ItemRow
from lightship.study.reference_items import Reference
from lightship.study.tree import TreeNode, build_tree
from warehouse.messages import Text, plain_data

if TYPE_CHECKING:
    from lightship.deadweight.calculate import DeadweightResult
    from lightship.study.uncertainty import Uncertainty


@dataclass(frozen=True, kw_only=True)
class GroupRow(Mass):
    group: WeightGroup
    share_pct: float  # of the total before margins


@dataclass(frozen=True)
class EstimateComparison:
    """An itemised figure, before margins, beside the calibrated estimate and its 90 % interval."""

    key: str  # weight_t, kg_m or lcg_m
    label: str
    unit: str
    itemised: float | None
    estimate: float
    low: float | None
    high: float | None
    difference_pct: float | None
    inside: bool | None  # None without an interval, or without an itemised figure


@dataclass(frozen=True)
class Study:
    design: Design
    items: list[ItemRow]  # in the design's order
    groups: list[GroupRow]  # those that have items
    total: Mass | None  # None without items
    with_margin: Mass | None
    comparisons: list[EstimateComparison]
    estimate_warnings: list[Text]
    deadweight: "DeadweightResult | None"
    deadweight_basis: Text  # which lightship the deadweight calculation uses
    flags: list[Flag]
    uncertainty: "Uncertainty | None" = None  # None if the items weigh nothing
    references: dict[str, Reference] = field(default_factory=dict)  # the ships that its items use, by key

    @property
    def item_calibration(self) -> ItemCalibration | None:
        """The design's, if it applies to any item."""
        return self.design.item_calibration if any(item.uncalibrated for item in self.items) else None

    @property
    def uncalibrated(self) -> Mass:
        """The total before the item calibration."""
        return sum_masses(item.uncalibrated or item for item in self.items)

    def flags_of(self, index: int) -> list[Flag]:
        return self._flags_by_item.get(index, [])

    @cached_property
    def _flags_by_item(self) -> dict[int, list[Flag]]:
        found: dict[int, list[Flag]] = {}
        for flag in self.flags:
            for index in set(flag.items):
                found.setdefault(index, []).append(flag)
        return found

    @cached_property
    def tree(self) -> list[TreeNode]:
        """A node for each of `groups`, with the subtotals of the items' codes below it."""
        return build_tree(self.items, self.design.weight_tree, self.total.weight_t if self.total else 0.0)

    def itemised(self) -> dict[str, Any] | None:
        """The totals alone; None for a design without items."""
        if self.total is None or self.with_margin is None:
            return None
        weight = self.uncertainty.weight_t if self.uncertainty else None
        interval = {"low": weight.low if weight else None, "high": weight.high if weight else None}
        return _figures(self.total) | interval | {"with_margin": _figures(self.with_margin)}

    def _tree_dicts(self) -> list[dict[str, Any]]:
        members = [node.items for group in self.tree for node in group.walk()]
        half_widths_t = iter(self.uncertainty.half_widths_t(members) if self.uncertainty else ())
        return [group.to_dict(half_widths_t) for group in self.tree]

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.design.name,
            "particulars": self.design.ship,
            "assumed": dict(self.design.assumed),
            "items": [item.to_dict() for item in self.items],
            "groups": [group.to_dict() for group in self.groups],
            "tree": self._tree_dicts(),
            "margins": self.design.margins.model_dump(),
            "itemised": self.itemised(),
            "item_calibration": self.item_calibration
            and self.item_calibration.model_dump() | {"uncalibrated": _figures(self.uncalibrated)},
            "comparisons": plain_data(self.comparisons),
            "warnings": plain_data([*self.design.warnings, *self.estimate_warnings]),
            "deadweight": self.deadweight
            and self.deadweight.to_dict() | {"basis": str(self.deadweight_basis)},
            "flags": [flag.to_dict() for flag in self.flags],
        }


def _figures(row: Mass) -> dict[str, float | None]:
    """The transverse centre appears only where some item gives it."""
    figures = {"weight_t": row.weight_t, "kg_m": row.kg_m, "lcg_m": row.lcg_m}
    return figures if row.tcg_m is None else figures | {"tcg_m": row.tcg_m}
