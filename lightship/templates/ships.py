"""Typical values for what is not known about a ship, from the example design that is most like it.

Every value comes from the source of an example design. None was fitted to the built ships.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from warehouse import ship_types as types
from warehouse.messages import Message


class Assumption(NamedTuple):
    value: float
    reason: str


class TemplateShip(NamedTuple):
    """The ship of one example design."""

    description: str
    lpp_m: float
    beam_m: float
    draught_m: float
    block_coefficient: float
    speed_kn: float
    crew: int
    engine_room_length_m: float
    engine_room_share: float  # its volume, over L·B·D
    propeller_diameter_m: float
    superstructure_side_m2: float
    deckhouse_side_m2: float
    house_height_m: float
    house_profile_m2: float  # above the freeboard deck
    accommodation_area_m2: float
    accommodation_decks: int
    engine_room_along: float  # positions are shares of the length
    mooring_along: float
    margins: dict[str, float]
    depth_m: float
    power_kw: float
    upper_depth_m: float | None = None

    def reason(self, scaled_by: str = "") -> str:
        """Why a value from this ship is marked as assumed."""
        reason = Message("typical", "Typical value, from the example design of {ship}", ship=self.description)
        if scaled_by:
            reason = Message("scaled", "{reason}, scaled by {measure}", reason=reason, measure=scaled_by)
        return str(reason)


# Where the source of one design gives no value, that of another is used.
_BULK_ENGINE_ROOM_FILL = 7060 / (20.25 * 30.17 * 17.14)
# fmt: off
BULK = TemplateShip(
    "a 40,000 dwt bulk carrier", lpp_m=170.4, beam_m=30.17, draught_m=11.56, block_coefficient=0.827,
    speed_kn=15, crew=20, engine_room_length_m=20.25, engine_room_share=7060 / (170.4 * 30.17 * 17.14),
    propeller_diameter_m=6.5, superstructure_side_m2=351.73 * 170.4 / 273.5, deckhouse_side_m2=0,
    house_height_m=17.6, house_profile_m2=229, accommodation_area_m2=1750, accommodation_decks=4,
    engine_room_along=20 / 170.4, mooring_along=100 / 170.4,
    margins={"weight_pct": 4, "kg_m": 0.5, "lcg_m": 1},
    depth_m=17.14, power_kw=11750,
)
TANKER = TemplateShip(
    "a Suezmax tanker", lpp_m=273.5, beam_m=45.3, draught_m=17.7, block_coefficient=0.89, speed_kn=15.8,
    crew=30, engine_room_length_m=30, engine_room_share=_BULK_ENGINE_ROOM_FILL * 30 / 273.5,
    propeller_diameter_m=8, superstructure_side_m2=351.73, deckhouse_side_m2=0,
    house_height_m=17.3, house_profile_m2=351.73, accommodation_area_m2=1075.9, accommodation_decks=4,
    engine_room_along=24.5 / 273.5, mooring_along=183 / 273.5,
    margins={"weight_pct": 10}, depth_m=24, power_kw=25_040,
)
TUNA = TemplateShip(
    "a tuna seiner", lpp_m=96.7, beam_m=18, draught_m=7.5, block_coefficient=0.592,
    speed_kn=19 / 1.06, crew=30, engine_room_length_m=19.8,
    engine_room_share=_BULK_ENGINE_ROOM_FILL * 19.8 / 96.7,
    propeller_diameter_m=4.8, superstructure_side_m2=270.76, deckhouse_side_m2=382.2,
    house_height_m=13.2, house_profile_m2=653, accommodation_area_m2=1845, accommodation_decks=4,
    engine_room_along=19 / 96.7, mooring_along=92 / 96.7,
    margins={"weight_pct": 10, "kg_pct": 5, "lcg_m": 1.5},
    depth_m=8.2, upper_depth_m=11, power_kw=7200,
)
AHTS = TemplateShip(
    "an AHTS", lpp_m=77.56, beam_m=20.26, draught_m=7.71, block_coefficient=0.69, speed_kn=15,
    crew=30, engine_room_length_m=3650 / (20.26 * 9.27), engine_room_share=3650 / (77.56 * 20.26 * 9.27),
    propeller_diameter_m=4.8, superstructure_side_m2=252.47, deckhouse_side_m2=0,
    house_height_m=14.5, house_profile_m2=311, accommodation_area_m2=2112, accommodation_decks=3,
    engine_room_along=58.5 / 77.56, mooring_along=76.5 / 77.56,
    margins={"weight_pct": 10}, depth_m=9.27, power_kw=14_640,
)
# fmt: on
_BY_FAMILY = {"work": AHTS, "fishing": TUNA}
_BY_TYPE = {types.TANKER: TANKER, types.CHEMICAL_TANKER: TANKER}
_SLOW_SPEED_FROM_M = 120  # an assumed length from which merchant ships have a slow-speed engine


def template_for(ship_type: str) -> TemplateShip:
    return _BY_TYPE.get(ship_type) or _BY_FAMILY.get(types.SHIP_TYPES[ship_type].family, BULK)


def usual_dimensions(ship: Mapping[str, Any]) -> dict[str, Assumption]:
    """What a default breakdown needs and a small fleet cannot propose, in the template's proportions."""
    template = template_for(ship["ship_type"])
    if not (lpp_m := ship.get("lpp_m") or 0.93 * ship.get("loa_m", 0)):  # an assumed ratio
        return {}
    beam_m = ship.get("beam_m") or template.beam_m * lpp_m / template.lpp_m
    if upper_m := ship.get("upper_depth_m"):
        depth_m = upper_m * template.depth_m / (template.upper_depth_m or template.depth_m)
    elif ship.get("draught_m"):
        depth_m = ship["draught_m"] * template.depth_m / template.draught_m
    else:
        depth_m = beam_m * template.depth_m / template.beam_m
    depth_m = ship.get("depth_m") or depth_m
    usual = {
        **{"lpp_m": lpp_m, "beam_m": beam_m, "depth_m": depth_m},
        "draught_m": depth_m * template.draught_m / template.depth_m,
        "power_kw": template.power_kw * lpp_m * beam_m / (template.lpp_m * template.beam_m),
    }
    reason = template.reason("size")
    return {name: Assumption(float(f"{x:.3g}"), reason) for name, x in usual.items() if not ship.get(name)}


def usual_particulars(ship: Mapping[str, Any]) -> dict[str, Assumption]:
    """Typical values for the secondary particulars that the ship does not have."""
    template, family = template_for(ship["ship_type"]), types.SHIP_TYPES[ship["ship_type"]].family
    reason = template.reason()
    slow = family in ("full", "cargo") and (ship.get("lpp_m") or 0) >= _SLOW_SPEED_FROM_M
    # The Suezmax's block coefficient is not used: it was calculated backwards, and fits neither displacement.
    hull = {"full": BULK, "fishing": TUNA}.get(family, AHTS)
    usual = {
        "block_coefficient": Assumption(hull.block_coefficient, hull.reason()),
        "speed_kn": Assumption(round(template.speed_kn, 1), reason),
        "engine_rpm": Assumption(95, "Typical of a slow-speed engine")
        if slow
        else Assumption(600, "Typical of a medium-speed engine"),
        "crew": Assumption(template.crew, reason),
    }
    return {name: assumption for name, assumption in usual.items() if not ship.get(name)}


def usual_margins(ship: Mapping[str, Any]) -> tuple[dict[str, float], str]:
    """The template's, and why. A smaller ship's KG margin falls with the root of depth, as Watson's."""
    template = template_for(ship["ship_type"])
    if "kg_m" not in template.margins or ship["depth_m"] >= template.depth_m:
        return template.margins, template.reason()
    kg_m = round(template.margins["kg_m"] * (ship["depth_m"] / template.depth_m) ** 0.5, 2)
    return template.margins | {"kg_m": kg_m}, template.reason("the root of the depth for KG")


def accommodation_scale(ship: Mapping[str, Any]) -> float:
    """The ratio of its accommodation to its template's: by crew, but limited by the deck area."""
    template = template_for(ship["ship_type"])
    by_deck = ship["lpp_m"] * ship["beam_m"] / min(template.lpp_m * template.beam_m, TUNA.lpp_m * TUNA.beam_m)
    return float(min(ship["crew"] / template.crew, by_deck))


def usual_inputs(ship: Mapping[str, Any]) -> dict[str, Assumption]:
    """Inputs of the item formulas, for a ship with its usual particulars. None without its dimensions."""
    if not all(ship.get(name) for name in ("lpp_m", "beam_m", "depth_m", "draught_m")):
        return {}
    template = template_for(ship["ship_type"])
    lpp_m, beam_m, depth_m, draught_m = (ship[name] for name in ("lpp_m", "beam_m", "depth_m", "draught_m"))
    along, freeboard_m = lpp_m / template.lpp_m, max(depth_m - draught_m, 0)
    figures = {
        "superstructure_side_m2": (template.superstructure_side_m2 * along, "length"),
        "deckhouse_side_m2": (template.deckhouse_side_m2 * along, "length"),
        "engine_room_length_m": (template.engine_room_length_m * along, "length"),
        "engine_room_volume_m3": (template.engine_room_share * lpp_m * beam_m * depth_m, "L·B·D"),
        "propeller_diameter_m": (template.propeller_diameter_m * draught_m / template.draught_m, "draught"),
        "exposed_height_m": (freeboard_m + template.house_height_m * min(along, 1), "freeboard and length"),
        "profile_area_m2": (lpp_m * freeboard_m + template.house_profile_m2 * along, "freeboard and length"),
        "accommodation_area_m2": (template.accommodation_area_m2 * accommodation_scale(ship), "crew"),
    }
    scaled = {
        name: Assumption(float(f"{value:.3g}"), template.reason(measure))
        for name, (value, measure) in figures.items()
    }
    return scaled | {"accommodation_decks": Assumption(template.accommodation_decks, template.reason())}
