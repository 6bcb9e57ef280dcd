"""What formulas take: the numeric fields of a ship and the other inputs, each declared once."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from regressions.formulas.rates import MATERIALS_KG_M2, SPACES_KG_M2, UNITS_T
from warehouse.errors import InputError, spelling_hint
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Term, Text


class Quantity(NamedTuple):
    name: str
    label: str
    unit: str
    symbol: str
    bounds: tuple[float, float]  # outside these a value is impossible
    whole: bool = False
    words: Mapping[str, float] = {}  # names that may be given for a value

    @property
    def term(self) -> Term:
        return Term(self.name, self.label)

    @property
    def with_unit(self) -> Text:
        """Such as "Beam, in m"."""
        if not self.unit:
            return self.term
        return Message("in_unit", "{quantity}, in {unit}", quantity=self.term, unit=self.unit)

    def amount(self, value: float) -> Amount:
        return Amount(value, self.unit)

    def checked(self, given: object) -> float:
        """The number that was given, or that a word stands for. An impossible one is refused."""
        value = self.words.get(given.lower(), given) if isinstance(given, str) else given
        number = as_number(self.term, value, self.words)
        low, high = self.bounds
        if not low <= number <= high:
            problem = Message(
                "impossible_value",
                "{quantity} cannot be {amount}. Give a value from {low} to {high}.",
                quantity=self.term,
                amount=self.amount(number),
                low=Amount(low),
                high=self.amount(high),
            )
        elif self.whole and number != int(number):
            problem = Message(
                "not_whole",
                "{quantity} must be a whole number, not {amount}.",
                quantity=self.term,
                amount=self.amount(number),
            )
        else:
            return number
        raise InputError(problem.replace(place=self.term, field=self.name))


def word_term(word: str) -> Term:
    return Term(word, word.replace("_", " "))


def as_number(of: Term, given: object, words: Collection[str] = ()) -> float:
    """A finite number; text is not parsed here. A refusal names the `words` that may be given instead."""
    try:
        number = math.nan if isinstance(given, str) else float(given)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if math.isfinite(number):
        return number
    problem = Message("not_a_number", '"{given}" is not a number.', given=str(given), place=of, field=of.key)
    if words:
        choices = [word_term(word) for word in words]
        fix = Message("number_or_word", "Give a number, or one of these: {words:key}.", words=choices)
        hint = spelling_hint(str(given), words)
        problem = problem.replace(fix=hint.replace(fix=fix) if hint else fix)
    raise InputError(problem)


_FIELD_SYMBOLS = {"lpp_m": "L", "crew": "n", "steel_t": "steel"}  # where equations differ from the glossary
_YES_NO = {"yes": 1, "no": 0, "true": 1, "false": 0}


def _like(field: str, name: str, label: str, symbol: str) -> Quantity:
    declared = FIELDS[field]
    assert declared.bounds
    return Quantity(name, label, declared.unit, symbol, declared.bounds, declared.kind == "integer")


# fmt: off
QUANTITIES: dict[str, Quantity] = {quantity.name: quantity for quantity in (
    *(_like(name, name, field.label, _FIELD_SYMBOLS.get(name, field.symbol))
      for name, field in FIELDS.items() if field.numeric and field.bounds),
    _like("steel_t", "parent_steel_t", "Steel weight of the parent", "W0"),
    _like("lpp_m", "parent_lpp_m", "Length of the parent", "L0"),
    _like("beam_m", "parent_beam_m", "Beam of the parent", "B0"),
    _like("depth_m", "parent_depth_m", "Depth of the parent", "D0"),
    _like("block_coefficient", "parent_block_coefficient", "Block coefficient of the parent", "Cb0"),
    _like("lightship_kg_m", "parent_lightship_kg_m", "Lightship KG of the parent", "KG0"),
    _like("speed_kn", "trial_speed_kn", "Trial speed", "vt"),
    Quantity("superstructure_side_m2", "Length × height of superstructures", "m²", "S", (0, 30_000)),
    Quantity("deckhouse_side_m2", "Length × height of deckhouses", "m²", "H", (0, 30_000)),
    Quantity("superstructure_volume_m3", "Volume of superstructures and deckhouses", "m³", "Vs", (0, 1e6)),
    Quantity("house_volume_m3", "Volume of the accommodation block", "m³", "Vh", (0, 1e6)),
    Quantity("built_volume_m3", "Total built volume", "m³", "Vt", (1, 2e6)),
    Quantity("insulated_volume_m3", "Gross insulated volume", "m³", "Vi", (1, 100_000)),
    Quantity("midship_steel_t_m", "Steel weight per metre amidships", "t/m", "m", (0.01, 1000)),
    Quantity("length_beam_ratio", "Ratio of length to beam", "", "LB", (0.5, 50)),
    Quantity("length_depth_ratio", "Ratio of length to depth", "", "LD", (0.5, 100)),
    Quantity("buoyancy_centre_m", "Centre of buoyancy, forward of the aft perpendicular", "m", "LCB",
             (0, 400)),
    Quantity("double_bottom_height_m", "Height of the double bottom", "m", "hdb", (0, 10)),
    Quantity("engine_room_top_m", "Height of the engine-room overhead", "m", "De", (0.5, 60)),
    Quantity("watson_numeral_m2", "Watson's numeral", "m²", "E", (1, 200_000)),
    Quantity("wetted_surface_m2", "Wetted surface", "m²", "Sw", (1, 100_000)),
    Quantity("rudder_area_m2", "Rudder area", "m²", "Ar", (0.01, 500)),
    Quantity("froude_number", "Froude number", "", "Fn", (0, 10)),
    Quantity("equipment_number", "Equipment number", "", "EN", (1, 50_000)),
    Quantity("exposed_height_m", "Freeboard plus height of the houses", "m", "h", (0, 100)),
    Quantity("profile_area_m2", "Profile area above water", "m²", "A", (0, 40_000)),
    Quantity("engine_room_volume_m3", "Engine-room volume", "m³", "Ve", (1, 100_000)),
    Quantity("engine_room_length_m", "Engine-room length", "m", "Le", (1, 150)),
    Quantity("shaft_length_m", "Length of shafting outside the engine room", "m", "Ls", (0, 300)),
    Quantity("shaft_factor", "Shafting factor", "", "h", (1, 4),
             words={"single_screw": 1, "twin_screw": 1.5}),
    Quantity("propeller_diameter_m", "Propeller diameter", "m", "Dp", (0.1, 15)),
    Quantity("controllable_pitch", "Controllable pitch", "", "cpp", (0, 1), True, _YES_NO),
    Quantity("catalogue_weight_t", "Catalogue weight", "t", "W", (0, 5000)),
    Quantity("rating_kva", "Generator rating", "kVA", "kVA", (1, 50_000)),
    Quantity("capacity_t_day", "Capacity", "t/day", "c", (0, 10_000)),
    Quantity("anode_factor", "Anode factor", "", "a", (0, 2), words={"zinc": 1, "aluminium": 3.5 / 12}),
    Quantity("protection_years", "Years of protection", "", "years", (0, 50)),
    Quantity("ballast_volume_m3", "Ballast volume", "m³", "Vb", (0, 500_000)),
    Quantity("persons", "Persons on board", "", "n", (1, 15_000), True),
    Quantity("enclosed_boats", "Enclosed lifeboats", "", "enclosed", (0, 1), True, _YES_NO),
    Quantity("crane_load_t", "Crane load", "t", "Q", (0.01, 20_000)),
    Quantity("crane_outreach_m", "Crane outreach", "m", "R", (0.5, 200)),
    Quantity("pedestal_diameter_m", "Pedestal diameter", "m", "d", (0.1, 50)),
    Quantity("hatch_length_m", "Hatch length", "m", "l", (0.3, 150)),
    Quantity("hatch_breadth_m", "Hatch breadth", "m", "b", (0.3, 80)),
    Quantity("hatch_volume_m3", "Volume inside the hatch coamings", "m³", "volume", (0, 100_000)),
    Quantity("holds", "Holds", "", "holds", (1, 50), True),
    Quantity("tanks", "Cargo, slop and ballast tanks", "", "tanks", (1, 500), True),
    Quantity("accommodation_decks", "Accommodation decks", "", "Nd", (0, 30), True),
    Quantity("winch_houses", "Winch houses", "", "Nw", (0, 30), True),
    Quantity("rail_length_m", "Length of deck rails", "m", "Lr", (0, 5000)),
    Quantity("bulwark_length_m", "Length of bulwark", "m", "lb", (0, 1200)),
    Quantity("cargo_length_m", "Length of the cargo area", "m", "lc", (0, 500)),
    Quantity("support_height_m", "Height of the supports", "m", "h", (0, 10)),
    Quantity("containers_feu", "Forty-foot containers", "", "FEU", (0, 25_000)),
    Quantity("accommodation_area_m2", "Accommodation area", "m²", "area", (0, 300_000)),
    Quantity("area_m2", "Area", "m²", "area", (0, 300_000)),
    Quantity("space_kg_m2", "Rate of the space", "kg/m²", "space", (0, 2000), words=SPACES_KG_M2),
    Quantity("material_kg_m2", "Rate of the material", "kg/m²", "material", (0, 2000), words=MATERIALS_KG_M2),
    Quantity("count", "Number of units", "", "n", (0, 10_000), True),
    Quantity("unit_t", "Weight of one unit", "t", "unit", (0, 100), words=UNITS_T),
)}
# fmt: on

# What is used for an input that is not given: the id of a formula, or the name of another quantity.
FALLBACKS = {
    "upper_depth_m": "depth_m",
    "persons": "crew",
    "displacement_t": "displacement",
    "superstructure_volume_m3": "superstructure_volume",
    "watson_numeral_m2": "watson_numeral",
    "wetted_surface_m2": "wetted_surface",
    "rudder_area_m2": "rudder_area",
    "trial_speed_kn": "trial_speed",
    "equipment_number": "equipment_number",
    "insulated_volume_m3": "cargo_volume_m3",
    "length_beam_ratio": "length_beam_ratio",
    "length_depth_ratio": "length_depth_ratio",
    "buoyancy_centre_m": "lcb_froude",
    "double_bottom_height_m": "double_bottom_height",
    "engine_room_top_m": "depth_m",
}
