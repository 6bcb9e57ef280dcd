"""The results of a weight study."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.design.schema import Design, ItemCalibration, WeightGroup
from lightship.flags import Flag
from lightship.mass import Mass, sum_masses
from lightship.study.tree import TreeNode, build_tree
from warehouse.messages import Message, Text, joined, plain_data

if TYPE_CHECKING:
    from lightship.deadweight.calculate import DeadweightResult
    from lightship.study.uncertainty import Uncertainty


@dataclass(frozen=True)
class MethodRow:
    """One formula's value for an item."""

    formula: str
    title: str
    weight_t: float
    calibrated: bool
    left_out: bool  # not in the mean
    parent: Text  # the reference ship that it is scaled from
    validity: str  # inside, outside or unknown
    validity_reason: Message
    judged: str  # why Lightship uses a corrected formula
    source: str
    inputs: dict[str, float]
    coefficients: dict[str, float]  # with "scale" where it is calibrated
    notes: list[Text]  # what was used for a missing input, and the formula's caution


class ItemPiece(NamedTuple):
    """A piece of an item: a space of the accommodation, or an item of a reference ship."""

    name: str
    amount: float
    unit: str  # "m²", or nothing for a count
    weight_t: float  # of the whole amount


@dataclass(frozen=True, kw_only=True)
class ItemRow(Mass):
    name: str
    group: WeightGroup
    quantity: float
    unit_weight_t: float
    basis: Message  # how the weight was calculated
    code: str = ""  # its place in the weight tree
    from_m: float | None = None  # the extent and the uncertainty are the design's own, without defaults
    to_m: float | None = None
    uncertainty_pct: float | None = None
    source: Text = ""
    centre_basis: dict[str, Message] = field(default_factory=dict)  # by axis, for centres that follow a rule
    methods: tuple[MethodRow, ...] = ()
    parts: tuple[ItemPiece, ...] = ()  # of one unit
    assumed: str = ""  # why it is assumed
    note: str = ""
    uncalibrated: Mass | None = None  # the published figures, where the item calibration applies

    @property
    def published_unit_t(self) -> float:
        """The weight of one unit before the item calibration: what its methods or pieces give."""
        if self.uncalibrated is None or not self.quantity:
            return self.unit_weight_t
        return self.uncalibrated.weight_t / self.quantity

    @property
    def counted_methods(self) -> list[MethodRow]:
        return [method for method in self.methods if not method.left_out]

    @property
    def judged(self) -> Text:
        """Why Lightship uses a corrected version of its formulas; empty if it does not."""
        reasons = [method.judged for method in self.counted_methods if method.judged]
        return joined(*reasons) if reasons else ""

    @property
    def out_of_range(self) -> bool:
        return any(method.validity == "outside" for method in self.counted_methods)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"judged": str(self.judged), "out_of_range": self.out_of_range}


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

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.design.name,
            "particulars": self.design.ship,
            "assumed": dict(self.design.assumed),
            "items": [item.to_dict() for item in self.items],
            "groups": [group.to_dict() for group in self.groups],
            "tree": [node.to_dict() for node in self.tree],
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
