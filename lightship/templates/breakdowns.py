"""The full default breakdown of each type that has an example design, with the values of that design."""

from collections.abc import Callable

from lightship.templates.arrangements import house_height_m
from lightship.templates.by_arrangement import items_by_arrangement
from lightship.templates.items import (
    HOUSE,
    STEEL,
    Particulars,
    Written,
    at,
    beside,
    has,
    in_engine_room,
    in_house,
    item,
    propulsion,
    whole_plant,
)
from lightship.templates.ships import AHTS, BULK, TANKER, Assumption, accommodation_scale, template_for
from lightship.templates.structure import between_decks, steel_items
from regressions.formulas import get_formula
from warehouse import ship_types as types
from warehouse.messages import Message

_SHORTEST_M = 40  # the formulas of the single items do not suit a shorter ship
_PUBLISHED = "Published formula, with a typical position"
_JOCAY, _ALBATUN_DOS = "9710983", "9281308"

# Floor areas in m². Each space of the AHTS is listed under the name that has its weight per m².
_SUEZMAX_SPACES = {
    **{"officer_cabins": 180, "crew_cabins": 356, "private_toilets": 83.7, "shared_toilets": 23.3},
    **{"mess_and_lounge": 81.6, "galley": 42.2, "pantry": 5.5, "dry_stores": 39.5, "cold_stores": 10.5},
    **{
        "laundry": 76,
        "gym": 30.5,
        "offices": 68.4,
        "control_rooms": 97.1,
        "bridge": 93.5,
        "bridge_wings": 58.8,
    },
}
_TUNA_SPACES = {
    **{"officer_cabins": 208, "crew_cabins": 240, "private_toilets": 48, "mess_and_lounge": 320},
    **{"corridors": 90, "galley": 25, "dry_stores": 90, "cold_stores": 50, "laundry": 10},
}
_AHTS_SPACES = {
    **{"officer_cabins": 88, "crew_cabins": 294, "private_toilets": 86, "shared_toilets": 387},
    **{"mess_and_lounge": 621, "galley": 75, "dry_stores": 99, "cold_stores": 9.5, "laundry": 453},
}
_BULK_FIT_OUT = {
    "spaces_m2": {"mess_and_lounge": 166, "galley": 50, "dry_stores": 39, "laundry": 80},
    "materials_m2": {
        **dict.fromkeys(("underlay", "sound_insulation", "pvc_floor", "ceilings"), 2295),
        **{"carpet": 1055, "other": 1450},
    },
    "units": {"toilet": 29, "suite": 5, "single_cabin": 17},
}


def _by_formula(name: str, group: str, formula: str, place: Written, **more: object) -> Written:
    return item(name, group, place, _PUBLISHED, formula=formula, **more)


def _typical(ship: Particulars, scaled_by: str = "") -> str:
    return template_for(ship["ship_type"]).reason(scaled_by)


def _diesel_plant(ship: Particulars) -> list[Written]:
    shaft = at(0.025) | {"kg_m": {"share": 0.3, "of": "draught_m"}}
    pitch = {"controllable_pitch": ship["ship_type"] == types.TUNA_SEINER}
    return [
        *propulsion(ship),
        _other_engine_room(ship),
        _by_formula("Propeller", "machinery", "propeller", shaft, inputs=pitch),
    ]


def _other_engine_room(ship: Particulars) -> Written:
    reason = "Includes gratings, loose tanks and the workshop. Do not add them again"
    return item("Engine-room outfit", "machinery", in_engine_room(ship), reason, formula="engine_room_other")


def _hull_outfit(ship: Particulars, *, enclosed_boats: bool) -> list[Written]:
    template = template_for(ship["ship_type"])
    hull, house = beside(STEEL), beside(HOUSE)
    under_water = hull | {"kg_m": {"share": 0.5, "of": "draught_m"}}
    rough = "A rough formula, based on four points of a chart. Give the weight if you know it"
    top = {"kg_m": {"of": "upper_depth_m", "plus_m": round(house_height_m(ship), 1)}}
    return [
        _by_formula("Paint", "outfit", "paint", hull),
        _by_formula("Cathodic protection", "outfit", "cathodic_hull", under_water),
        item("Anchoring and mooring", "outfit", at(template.mooring_along), rough, formula="mooring"),
        _by_formula("Hull piping and pumps", "outfit", "hull_piping", hull),
        _by_formula("Electrical installation", "outfit", "electrical", hull),
        _by_formula("Navigation equipment", "outfit", "navigation", house | top),
        _by_formula(
            "Life-saving equipment", "outfit", "lifesaving", house, inputs={"enclosed_boats": enclosed_boats}
        ),
        _by_formula("Fire fighting", "outfit", "fire_fighting", in_engine_room(ship)),
        _by_formula("Funnel", "outfit", "funnel", house | {"lcg_m": in_engine_room(ship)["lcg_m"]}),
        _by_formula("Air conditioning", "outfit", "air_conditioning", house),
        _by_formula("Steel doors", "outfit", "steel_doors", house),
        _by_formula("Windows", "outfit", "windows", house),
        _by_formula("Outside stairs", "outfit", "outside_stairs", house),
        _by_formula("Guard rails", "outfit", "guard_rails", house),
    ]


def _steering_gear() -> Written:
    return _by_formula("Steering gear", "outfit", "steering_gear", {"lcg_m": 0, "kg_m": {"of": "draught_m"}})


def _accommodation(ship: Particulars, tables: Written) -> Written:
    scale = accommodation_scale(ship)
    scaled = {key: {word: round(scale * x) for word, x in table.items()} for key, table in tables.items()}
    return item(HOUSE, "accommodation", in_house(ship), _typical(ship, "crew and size"), **scaled)


def _holds(ship: Particulars) -> int:
    return int(max(round(5 * ship["lpp_m"] / BULK.lpp_m), 1))


def item_inputs(ship: Particulars) -> dict[str, Assumption]:
    """The shared inputs that these items may take, beyond the usual ones."""
    size = ship["lpp_m"] * ship["beam_m"] * ship["depth_m"] / (TANKER.lpp_m * TANKER.beam_m * TANKER.depth_m)
    hatch_m = 19 * 5 / _holds(ship) * ship["lpp_m"] / BULK.lpp_m
    return {
        "hatch_length_m": Assumption(round(hatch_m, 1), BULK.reason("length")),
        "hatch_breadth_m": Assumption(round(15.5 * ship["beam_m"] / BULK.beam_m, 1), BULK.reason("beam")),
        "ballast_volume_m3": Assumption(round(50_943 * size), TANKER.reason("L·B·D")),
        "superstructure_side_m2": between_decks(ship),
        "deckhouse_side_m2": Assumption(0, ""),  # the house is an item of its own
    }


def _share_of(name: str, formula: str, ship: Particulars, weight_t: float) -> Written:
    """A scaled weight as a share of a calculated item. So it follows the ship, and is not given."""
    return {"share": float(f"{weight_t / get_formula(formula).evaluate(ship):.3g}"), "of": name}


def _bulk_carrier(ship: Particulars) -> list[Written]:
    holds = _holds(ship)
    deck, scaled = at(90 / BULK.lpp_m, plus_m=2), _typical(ship, "length and beam")
    lift = Message("crane", "{reason}: a crane for 30 t at 30 m, with its pedestal", reason=_typical(ship))
    aloft = at(95 / BULK.lpp_m, plus_m=5)
    cranes = item("Deck cranes", "outfit", aloft, lift, weight_t=78.1, quantity=max(holds - 2, 1))
    return [
        *steel_items(ship),
        *_diesel_plant(ship),
        *_hull_outfit(ship, enclosed_boats=True),
        _steering_gear(),
        item("Hatch covers", "outfit", deck, scaled, formula="hatch_cover", quantity=holds),
        item(
            "Hold access hatches",
            "outfit",
            deck,
            scaled,
            formula="hold_access_hatches",
            inputs={"holds": holds},
        ),
        *([cranes] if has(ship, "geared") else []),
        _accommodation(ship, _BULK_FIT_OUT),
    ]


def _tanker(ship: Particulars) -> list[Written]:
    deck, same = at(150.35 / TANKER.lpp_m), _typical(ship)
    size = ship["lpp_m"] * ship["beam_m"] * ship["depth_m"] / (TANKER.lpp_m * TANKER.beam_m * 24)
    by_size, by_beam = _typical(ship, "L·B·D"), _typical(ship, "beam")
    deadweight = {} if ship.get("deadweight_t") else {"deadweight_t": round(148_000 * size)}
    return [
        *steel_items(ship),
        *_diesel_plant(ship),
        *_hull_outfit(ship, enclosed_boats=True),
        _steering_gear(),
        _by_formula("Cargo pumps", "outfit", "cargo_pumps", deck, inputs=deadweight),
        _by_formula("Deck foam system", "outfit", "deck_foam", deck),
        item("Tank hatches", "outfit", deck, same, formula="tank_hatches", inputs={"tanks": 44}),
        item("Ballast tank anodes", "outfit", beside(STEEL), by_size, formula="cathodic_ballast_tanks"),
        item("Hose cranes", "outfit", at(128.1 / TANKER.lpp_m, plus_m=2), by_beam,
             **_share_of(STEEL, "steel_watson", ship, 36.2 * ship["beam_m"] / TANKER.beam_m), quantity=2),
        _accommodation(ship, {"spaces_m2": _SUEZMAX_SPACES}),
    ]  # fmt: skip


def _tuna_seiner(ship: Particulars) -> list[Written]:
    def taken(name: str, group: str, key: str, piece: str, place: Written) -> Written:
        return item(
            name,
            group,
            place,
            "From a built tuna seiner, not scaled",
            reference_ship=key,
            reference_items=piece,
        )

    unknown = "No typical weight is known, so it is not in the total. Enter its weight"
    return [
        *steel_items(ship),
        *_diesel_plant(ship),
        taken(
            "Bow thrusters", "machinery", _JOCAY, "Bow thruster", at(90 / 96.7, 2.8 / 7.5, depth="draught_m")
        ),
        taken(
            "Stern thruster",
            "machinery",
            _JOCAY,
            "Stern thruster",
            at(8.4 / 96.7, 3.5 / 7.5, depth="draught_m"),
        ),
        item("Refrigeration plant", "machinery", in_engine_room(ship), unknown, weight_t=0),
        *_hull_outfit(ship, enclosed_boats=False),
        _steering_gear(),
        taken("Fishing gear", "outfit", _JOCAY, "Fishing gear", at(50 / 96.7, plus_m=5.2)),
        taken("Fish conveyors", "outfit", _ALBATUN_DOS, "Fish conveyors", at(54 / 96.7, depth="depth_m")),
        _accommodation(ship, {"spaces_m2": _TUNA_SPACES}),
    ]


def _ahts(ship: Particulars) -> list[Written]:
    plant = whole_plant(ship)
    ship = {**ship, **plant.get("inputs", {})}
    power = ship["power_kw"] / AHTS.power_kw
    pull = ship["bollard_pull_t"] / 250 if ship.get("bollard_pull_t") else power

    def scaled(
        name: str, group: str, weight_t: float, factor: float, measure: str, place: Written
    ) -> Written:
        weight = _share_of(plant["name"], plant["formula"], ship, weight_t * factor)
        return item(name, group, place, _typical(ship, measure), **weight)

    return [
        *steel_items(ship),
        plant,
        _other_engine_room(ship),
        scaled(
            "Stern thrusters",
            "machinery",
            154,
            power,
            "power",
            at(0, 3.5 / AHTS.draught_m, depth="draught_m"),
        ),
        scaled(
            "Bow thrusters",
            "machinery",
            51,
            power,
            "power",
            at(72.6 / AHTS.lpp_m, 4.6 / AHTS.draught_m, depth="draught_m"),
        ),
        *_hull_outfit(ship, enclosed_boats=False),
        scaled(
            "Towing gear",
            "outfit",
            150,
            pull,
            "bollard pull",
            at(44 / AHTS.lpp_m, plus_m=round(7.7 * ship["beam_m"] / AHTS.beam_m, 1)),
        ),
        scaled(
            "Deck cranes",
            "outfit",
            47.2,
            pull,
            "bollard pull",
            at(23 / AHTS.lpp_m, plus_m=round(6.7 * ship["beam_m"] / AHTS.beam_m, 1)),
        ),
        _accommodation(ship, {"spaces_m2": _AHTS_SPACES}),
    ]


BREAKDOWNS: dict[str, Callable[[Particulars], list[Written]]] = {
    types.BULK_CARRIER: _bulk_carrier,
    types.TANKER: _tanker,
    types.TUNA_SEINER: _tuna_seiner,
    types.AHTS: _ahts,
}


def default_items(ship: Particulars) -> list[Written]:
    detailed = ship["ship_type"] in BREAKDOWNS and ship["lpp_m"] >= _SHORTEST_M
    return BREAKDOWNS[ship["ship_type"]](ship) if detailed else items_by_arrangement(ship)
