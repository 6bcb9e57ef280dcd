"""What a design file holds. Keys of the file are the names of these models' fields."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag, model_validator

from warehouse.fields import Ship
from warehouse.messages import Message

if TYPE_CHECKING:
    from lightship.design.deadweight_schema import DeadweightPlan
else:
    DeadweightPlan = Any  # validated on its own, so that a design without one does not pay for its import

FORMAT = 1
PROPOSED = "Proposed from the reference fleet"  # why such a particular is marked as assumed

WeightGroup = Literal["steel", "machinery", "outfit", "accommodation"]
GROUPS: tuple[WeightGroup, ...] = get_args(WeightGroup)
Dimension = Literal["lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "draught_m"]

LARGEST = 10_000_000  # far beyond any ship, and small enough that no product of such numbers overflows
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST, le=LARGEST)]
Amount = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=LARGEST)]
Percentage = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=-100, le=100)]
Switch = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(pattern=r"\S")]
Inputs = dict[str, Any]  # numbers, or words such as "zinc"; each formula checks its own
ShipKey = Annotated[Name, BeforeValidator(lambda key: str(key) if type(key) is int else key)]


class FileTable(BaseModel):
    model_config = ConfigDict(extra="forbid", arbitrary_types_allowed=True, frozen=True, defer_build=True)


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
            raise ValueError('a rule needs exactly one of "of", "formula" and "item", such as '
                             '{ share = 0.5, of = "lpp_m" }.')  # fmt: skip
        return self


Centre = Annotated[
    Annotated[Number, Tag("<number>")] | Annotated[CentreRule, Tag("<rule>")],
    Discriminator(lambda value: "<rule>" if isinstance(value, dict | CentreRule) else "<number>"),
]


class ItemMethod(FileTable):
    """One formula for an item's weight."""

    formula: Name
    inputs: Inputs = {}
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
    quantity: Amount = 1.0
    weight_t: Amount | None = None
    formula: Name | None = None
    methods: tuple[ItemMethod, ...] = ()
    mean: Literal["arithmetic", "geometric"] = "arithmetic"
    inputs: Inputs = {}
    parent: ShipKey | None = None
    calibrated: Switch = False
    reference_ship: ShipKey | None = None
    reference_items: Name | None = None
    share: Amount | None = None
    of: Name | None = None  # an item or a group
    spaces_m2: dict[str, Amount] = {}
    materials_m2: dict[str, Amount] = {}
    units: dict[str, Amount] = {}
    lcg_m: Centre | None = None
    kg_m: Centre | None = None
    tcg_m: Centre | None = None
    assumed: str = ""  # why this is a guess, until the user confirms it
    note: str = ""

    @property
    def sources(self) -> list[str]:
        """The keys that give this item a weight."""
        keys = ("weight_t", "formula", "reference_ship", "share")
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
    def _has_one_source(self) -> Self:
        if not self.sources:
            raise ValueError(
                "it has no weight. Give weight_t, formula, methods, reference_ship, share or spaces_m2."
            )
        if len(self.sources) > 1:
            raise ValueError(f"its weight is given twice, by {' and by '.join(self.sources)}. Keep one.")
        for first, second in (("reference_ship", "reference_items"), ("share", "of")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                raise ValueError(f'"{first}" and "{second}" go together. Give both or neither.')
        if not (self.formula or self.methods) and (self.inputs or self.parent or self.calibrated):
            raise ValueError('"inputs", "parent" and "calibrated" need a formula. Add one, or remove them.')
        if self.methods and self.inputs:
            raise ValueError('with several methods, give "inputs" in each one, or in the shared [inputs].')
        if self.methods and all(method.left_out for method in self.methods):
            raise ValueError("every method is left out. Keep at least one.")
        return self


class Margins(FileTable):
    weight_pct: Percentage = 0.0
    kg_m: Number | None = None
    kg_pct: Percentage | None = None
    lcg_m: Number = 0.0

    @model_validator(mode="after")
    def _one_kg_margin(self) -> Self:
        if self.kg_m is not None and self.kg_pct is not None:
            raise ValueError("the KG margin is given twice, as kg_m and as kg_pct. Keep one.")
        return self


class Design(FileTable):
    """A design file. Build or change one through `design_from_dict`, which checks it as a whole."""

    particulars: Ship
    assumed: dict[str, str] = {}  # particular, shared input or "margins" -> why it is a guess
    inputs: Inputs = {}  # shared by the formulas of all items
    margins: Margins = Field(default_factory=Margins)
    items: tuple[Item, ...] = ()
    deadweight: DeadweightPlan | None = None
    source: str = ""  # where it was read from, for messages
    warnings: tuple[Message, ...] = ()  # doubtful particulars, and numbers that may be misread

    @property
    def ship(self) -> Ship:
        """The given ship fields only."""
        return dict(self.particulars)

    @property
    def name(self) -> str:
        return str(self.particulars.get("name") or "")

    @property
    def ship_type(self) -> str:
        return str(self.particulars["ship_type"])

    def to_dict(self) -> dict[str, Any]:
        """The keys and values of its file, without those left at their defaults."""
        tables = {
            "assumed": dict(self.assumed),
            "inputs": dict(self.inputs),
            "margins": _written(self.margins),
            "items": [_written(item) for item in self.items],
        }
        written = {**self.particulars, **{key: table for key, table in tables.items() if table}}
        return written if self.deadweight is None else written | {"deadweight": _written(self.deadweight)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Design) and self.to_dict() == other.to_dict()


def _written(table: BaseModel) -> dict[str, Any]:
    return table.model_dump(mode="json", exclude_defaults=True, exclude_none=True, by_alias=True)


def item_place(source: str, index: int, name: object = None) -> str:
    """'design.toml, item 3 "Paint"', for the item at that zero-based index."""
    named = f' "{name}"' if isinstance(name, str) and name.strip() else ""
    return within(source, f"item {index + 1}{named}")


def within(*places: str) -> str:
    return ", ".join(place for place in places if place)
