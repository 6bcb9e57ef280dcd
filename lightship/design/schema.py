"""What a design file holds. Keys of the file are the names of these models' fields."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, BeforeValidator, Field, model_validator

from lightship.design.base_types import (
    AS_NUMBER,
    AS_RULE,
    NUMBER_OR_RULE,
    Dimension,
    FileTable,
    InvalidTableError,
    Name,
    Switch,
    above,
    between,
)
from lightship.design.extents import centre_problem, extent_problem
from lightship.design.item_codes import Numbering, checked_code
from lightship.design.labels import table_key_term
from warehouse.fields import Ship
from warehouse.messages import Message

if TYPE_CHECKING:
    from lightship.design.deadweight_schema import DeadweightPlan
else:
    DeadweightPlan = Any  # validated separately, so that a design without a plan starts faster

FORMAT = 2
MOST_ITEMS = 50_000
PROPOSED = "Proposed from the reference fleet"  # the reason in [assumed] for a proposed particular

WeightGroup = Literal["steel", "machinery", "outfit", "accommodation"]
GROUPS: tuple[WeightGroup, ...] = get_args(WeightGroup)

LARGEST = 10_000_000  # far beyond any ship, and small enough that no product of such numbers overflows
Number = Annotated[float, between(-LARGEST, LARGEST)]
NotNegative = Annotated[float, between(0, LARGEST)]
Positive = Annotated[float, above(0, 1e9)]
MarginPct = Annotated[float, above(-100, 100)]
Inputs = dict[str, Any]  # numbers, or words such as "zinc"; each formula checks its own
Code = Annotated[str, BeforeValidator(checked_code)]
ShipKey = Annotated[Name, BeforeValidator(lambda key: str(key) if type(key) is int else key)]


class CentreRule(FileTable):
    """A centre that follows something else: share × (a dimension, a formula or an item's centre) + plus_m."""

    share: Number = 1.0
    of: Dimension | None = None
    formula: Name | None = None
    item: Name | None = None  # or a group
    plus_m: Number = 0.0

    @model_validator(mode="after")
    def _follows_one_thing(self) -> Self:
        if sum(key is not None for key in (self.of, self.formula, self.item)) != 1:
            raise InvalidTableError(
                Message(
                    "rule_needs_one_base",
                    'A rule needs exactly one of "of", "formula" and "item", such as {{ share = 0.5, of = '
                    '"lpp_m" }}.',
                    on_page="A rule must follow one dimension, one formula or one item.",
                )
            )
        return self


ItemCentre = Annotated[Annotated[Number, AS_NUMBER] | Annotated[CentreRule, AS_RULE], NUMBER_OR_RULE]


class ItemMethod(FileTable):
    """One formula for an item's weight."""

    formula: Name
    inputs: Inputs = Field(default={})
    parent: ShipKey | None = None
    calibrated: Switch | None = None  # None: as the item says
    left_out: Switch = False  # shown beside the others, but not in the mean

    @model_validator(mode="before")
    @classmethod
    def _from_bare_id(cls, value: object) -> object:
        return {"formula": value} if isinstance(value, str) else value


class Item(FileTable):
    """One line of the weight table. Its weight comes from exactly one source."""

    name: Name
    group: WeightGroup
    code: Code = ""  # its place in the weight tree
    quantity: NotNegative = 1.0
    weight_t: Number | None = None  # negative for a removal
    formula: Name | None = None
    methods: tuple[ItemMethod, ...] = ()
    mean: Literal["arithmetic", "geometric"] = "arithmetic"
    inputs: Inputs = Field(default_factory=dict)
    parent: ShipKey | None = None
    calibrated: Switch = False
    reference_ship: ShipKey | None = None
    reference_items: Name | None = None
    from_parent: Name | None = None  # a weight group or an item of the design's parent ship
    share: NotNegative | None = None
    of: Name | None = None  # an item or a group
    spaces_m2: dict[str, NotNegative] = Field(default_factory=dict)
    materials_m2: dict[str, NotNegative] = Field(default_factory=dict)
    units: dict[str, NotNegative] = Field(default_factory=dict)
    lcg_m: ItemCentre | None = None
    kg_m: ItemCentre | None = None
    tcg_m: ItemCentre | None = None
    from_m: Number | None = None  # its extent, forward of the aft perpendicular
    to_m: Number | None = None
    uncertainty_pct: Annotated[float, between(0, 100)] | None = None  # the 90 % half-width of its weight
    lcg_uncertainty_m: NotNegative | None = None  # and those of its centres
    kg_uncertainty_m: NotNegative | None = None
    weighed: Switch = False  # its weight_t was measured
    assumed: str = ""  # why this is assumed, until the user confirms it
    note: str = ""

    @property
    def sources(self) -> list[str]:
        """The keys that give this item a weight."""
        keys = ("weight_t", "formula", "reference_ship", "from_parent", "share")
        given = [key for key in keys if getattr(self, key) is not None]
        if self.methods:
            given.append("methods")
        if self.spaces_m2 or self.materials_m2 or self.units:
            given.append("spaces_m2")
        return given

    @property
    def source(self) -> str:
        return self.sources[0]

    @property
    def all_methods(self) -> tuple[ItemMethod, ...]:
        """Its one formula, or its several."""
        return (ItemMethod(formula=self.formula, inputs=self.inputs),) if self.formula else self.methods

    def wants_calibrated(self, method: ItemMethod) -> bool:
        return self.calibrated if method.calibrated is None else method.calibrated

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if problem := self._source_problem() or self._extent_problem():
            raise InvalidTableError(problem)
        return self

    def _extent_problem(self) -> Message | None:
        problem = extent_problem(self.from_m, self.to_m)
        if problem or self.from_m is None or self.to_m is None or not isinstance(self.lcg_m, float):
            return problem  # a centre that follows a rule is checked when it is calculated
        return centre_problem(self.lcg_m, self.from_m, self.to_m)

    def _source_problem(self) -> Message | None:
        if not (sources := self.sources):
            fix = Message(
                "give_weight",
                "Give weight_t, formula, methods, reference_ship, share or spaces_m2.",
                on_page="Type one, or choose where it comes from under Item details.",
            )
            return Message("no_weight", "It has no weight.", fix=fix)
        if len(sources) > 1:
            return Message(
                "weight_given_twice",
                "Its weight is given more than once, by {keys:key quoted and}. Keep one.",
                keys=[table_key_term(key) for key in sources],
            )
        for pair in (("reference_ship", "reference_items"), ("share", "of")):
            if (getattr(self, pair[0]) is None) != (getattr(self, pair[1]) is None):
                return Message(
                    "keys_go_together",
                    "{keys:key quoted and} go together. Give both or neither.",
                    keys=[table_key_term(key) for key in pair],
                )
        if not (self.formula or self.methods) and (self.inputs or self.parent or self.calibrated):
            return Message(
                "needs_formula",
                '"inputs", "parent" and "calibrated" need a formula. Add one, or remove them.',
                on_page="Inputs, a parent ship and a calibration need a formula. Choose one under Item "
                "details.",
            )
        if self.weighed and self.weight_t is None:
            return Message(
                "weighed_needs_weight",
                'It is marked as weighed, but its weight is calculated. Give weight_t, or remove "weighed".',
                on_page="It is marked as weighed, but its weight is calculated. Type the weight, or remove "
                "the mark.",
            )
        if self.methods and self.inputs:
            return Message(
                "inputs_beside_methods",
                'With several methods, give "inputs" in each method, or in the shared [inputs].',
                on_page="With several methods, give the inputs in each method, or as shared inputs.",
            )
        if self.methods and all(method.left_out for method in self.methods):
            return Message("all_left_out", "Every method is left out. Keep at least one.")
        return None


class Margins(FileTable):
    weight_pct: MarginPct = 0.0
    kg_m: Number | None = None
    kg_pct: MarginPct | None = None
    lcg_m: Number = 0.0

    @model_validator(mode="after")
    def _one_kg_margin(self) -> Self:
        if self.kg_m is not None and self.kg_pct is not None:
            raise InvalidTableError(
                Message(
                    "margin_given_twice",
                    "The KG margin is given twice, as kg_m and as kg_pct. Keep one.",
                    on_page="The KG margin is given twice, in metres and in per cent. Keep one.",
                )
            )
        return self


class Difference(FileTable):
    """Something that the design has and its parent ship does not. A negative weight is a removal."""

    name: Name
    group: WeightGroup
    weight_t: Number
    lcg_m: Number | None = None
    kg_m: Number | None = None
    note: str = ""


class ItemCalibration(FileTable):
    """What brings the calculated items of a default breakdown to the estimate. Given values never change."""

    name: Name
    weight_factor: Annotated[float, between(0.05, 20)] = 1.0
    kg_m: Number = 0.0  # added to their centres
    lcg_m: Number = 0.0


class WeightTree(FileTable):
    """How the items' codes are read, and what their subtotals are called."""

    numbering: Numbering | None = None  # None: the office's own, as the codes show it
    names: dict[Code, Name] = Field(default={})


class MadeFor(FileTable):
    """What the assumed values and the default items were made for. Lightship keeps it up to date."""

    ship_type: Name
    given: dict[str, Positive] = Field(default={})  # the user's particulars at that time
    assumed: dict[str, Positive] = Field(default={})  # the values that are still Lightship's


class TitleBlock(FileTable):
    """The boxes on the first page of a report."""

    client: str = ""
    project: str = ""
    revision: str = ""
    date: str = ""
    prepared_by: str = ""
    checked_by: str = ""
    approved_by: str = ""


class Design(FileTable):
    """A design file. Build or change one through `design_from_dict`, which checks it as a whole."""

    particulars: Ship
    parent: ShipKey | None = None  # the reference ship from which the estimate is scaled
    differences: tuple[Difference, ...] = ()
    title_block: TitleBlock | None = None
    item_calibration: ItemCalibration | None = None
    made_for: MadeFor | None = None
    assumed: dict[str, str] = Field(default={})  # particular, shared input or "margins" -> why it is assumed
    inputs: Inputs = Field(default={})  # shared by the formulas of all items
    margins: Margins = Field(default_factory=Margins)
    weight_tree: WeightTree = Field(default_factory=WeightTree)
    items: tuple[Item, ...] = ()
    deadweight: DeadweightPlan | None = None
    source: str = ""  # where it was read from, for messages
    warnings: tuple[Message, ...] = ()  # doubtful particulars, and numbers that may be misread

    @property
    def ship(self) -> Ship:
        """The given ship fields only."""
        return dict(self.particulars)

    @property
    def known_ship(self) -> Ship:
        """The particulars that the estimate reads: all but those that Lightship itself assumed."""
        own = self.made_for.assumed if self.made_for else {}
        return {name: value for name, value in self.particulars.items() if name not in own}

    @property
    def name(self) -> str:
        return str(self.particulars.get("name") or "")

    @property
    def ship_type(self) -> str:
        return str(self.particulars["ship_type"])

    def to_dict(self) -> dict[str, Any]:
        """The keys and values of its file, without those left at their defaults."""
        tables = {
            "parent": self.parent,
            "title_block": self.title_block and _written(self.title_block),
            "differences": [_written(difference) for difference in self.differences],
            "item_calibration": self.item_calibration and _written(self.item_calibration),
            "assumed": dict(self.assumed),
            "inputs": dict(self.inputs),
            "margins": _written(self.margins),
            "weight_tree": _written(self.weight_tree),
            "made_for": self.made_for and _written(self.made_for),
            "items": [_written(item) for item in self.items],
        }
        written = {**self.particulars, **{key: table for key, table in tables.items() if table}}
        return written if self.deadweight is None else written | {"deadweight": _written(self.deadweight)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Design) and self.to_dict() == other.to_dict()


def _written(table: BaseModel) -> dict[str, Any]:
    return table.model_dump(mode="json", exclude_defaults=True, exclude_none=True, by_alias=True)
