"""What a column of a weight table can hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from lightship.design.hints import suggest
from lightship.mass import AXES
from warehouse.errors import InputError
from warehouse.messages import Message, Term
from warehouse.reading.lcg import ORIGIN_TERMS, ORIGINS
from warehouse.reading.options import IGNORE
from warehouse.units import Unit

MOMENTS: dict[str, str] = {axis: axis.replace("_m", "_moment") for axis in AXES}
WEIGHTS = ("weight", "unit_weight", "total_weight", "weight_per_m")  # "weight" may be of one unit or of all
MARGINS = ("margin", "margin_pct", "weight_with_margin")
CODES = ("code", "swbs", "sfi")
EXTENT = ("from_m", "to_m")
ALONG = ("lcg_m", *EXTENT, "lcg_moment")  # these are measured from an origin
UNCERTAINTIES = ("uncertainty", "uncertainty_pct", "uncertainty_fraction")  # the first may be either
CENTRE_UNCERTAINTIES = ("lcg_uncertainty_m", "kg_uncertainty_m")
LENGTHS = (*AXES, *EXTENT, "length_m", *CENTRE_UNCERTAINTIES)
NUMERIC = ("quantity", *WEIGHTS, *MARGINS, *LENGTHS, *MOMENTS.values(), *UNCERTAINTIES)
STORED_UNITS = dict.fromkeys((*WEIGHTS, "margin", "weight_with_margin"), "t") | dict.fromkeys(LENGTHS, "m")
UNKNOWN = ""
FROM_AP = "aft_perpendicular"  # an origin that the file or the user has confirmed

ROLE_LABELS = {
    "name": "Name",
    "group": "Group",
    "code": "Code",
    "swbs": "SWBS code",
    "sfi": "SFI code",
    "quantity": "Quantity",
    "weight": "Weight",
    "unit_weight": "Weight of one",
    "total_weight": "Weight of the whole quantity",
    "weight_per_m": "Weight per unit of length",
    "weight_unit": "Unit of the row's weight",
    "length_unit": "Unit of the row's lengths",
    "margin": "Margin on the item",
    "margin_pct": "Margin on the item, in per cent",
    "weight_with_margin": "Weight with its margin",
    **{str(axis): label for axis, label in AXES.items()},
    **{origin: f"LCG, {ORIGIN_TERMS[origin].label}" for origin in ORIGINS},
    **{MOMENTS[axis]: f"{label} moment" for axis, label in AXES.items()},
    "from_m": "Aft end of the extent",
    "to_m": "Forward end of the extent",
    "length_m": "Length of the extent",
    "uncertainty": "Uncertainty, in per cent",
    "uncertainty_pct": "Uncertainty, in per cent",
    "uncertainty_fraction": "Uncertainty, as a fraction",
    "lcg_uncertainty_m": "Uncertainty of the LCG",
    "kg_uncertainty_m": "Uncertainty of the KG",
    "weighed": "Weighed",
    "note": "Note",
    IGNORE: "Ignored",
}
ROLES = tuple(role for role in ROLE_LABELS if role not in ("weight", "uncertainty"))  # that a user can give


@dataclass(eq=False)
class WeightColumn:
    position: int
    header: str  # or its position, such as "column C", where the header is empty or is not its alone
    text: str  # of its header
    role: str
    cells: list[str]  # those that are filled
    chosen: bool = False  # by the user
    unit: str = ""  # empty if nothing gives it
    factor: float = 1.0
    units_in: "WeightColumn | None" = None  # a column that gives the unit of each row
    origin: str = ""  # FROM_AP or one of ORIGINS; empty if nothing gives it
    cell_units: set[Unit] = field(default_factory=set)  # those that its cells have shown

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells)

    @property
    def explanation(self) -> Message:
        """How it was understood."""
        how = [Message("column_unit", ", in {unit}", unit=self.unit)] if self.unit else []
        if self.origin in ORIGINS:
            how.append(Message("column_origin", ", {origin}", origin=ORIGIN_TERMS[self.origin]))
        unit, origin = (*how, "", "")[:2]
        template = '"{header}": {role:lower}{unit}{origin}'
        return Message(
            "column", template, header=self.header, role=role_term(self.role), unit=unit, origin=origin
        )


def role_term(role: str) -> Term:
    return Term(role or IGNORE, ROLE_LABELS[role or IGNORE])


def check_roles(chosen: Mapping[str, str]) -> None:
    template = '"{role}" is not a meaning that a column can have.'
    if wrong := [role for role in chosen.values() if role not in ROLES]:
        raise InputError(Message("unknown_role", template, role=r, fix=suggest(r, ROLES)) for r in wrong)
