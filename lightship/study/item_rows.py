"""An item as it is calculated."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lightship.design.schema import WeightGroup
from lightship.mass import Mass
from warehouse.messages import Message, Text, joined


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
