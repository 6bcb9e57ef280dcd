"""A first design for a ship: every item and assumption written out, to be edited."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING, Any

from lightship.deadweight.calculate import calculate_deadweight
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.design.following import followed, with_assumptions, without_assumptions
from lightship.design.formula_inputs import SHARED_INPUTS
from lightship.design.schema import PROPOSED, Design
from lightship.design.validation import design_from_dict
from lightship.templates.arrangements import usual_crew
from lightship.templates.breakdowns import default_items, item_inputs
from lightship.templates.deadweight import default_plan
from lightship.templates.floating import floating
from lightship.templates.items import Written
from lightship.templates.parent_items import items_from_parent
from lightship.templates.ships import (
    Assumption,
    usual_dimensions,
    usual_inputs,
    usual_margins,
    usual_particulars,
)
from regressions.formulas import get_formula
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate
    from warehouse.store import Store

NEEDED = ("lpp_m", "beam_m", "depth_m", "draught_m", "power_kw")
# What a new design takes from its parent: nothing of her identity, and none of her weights.
_INHERITED = (
    *("ship_type", *NEEDED, "upper_depth_m", "block_coefficient", "speed_kn", "engine_rpm", "crew"),
    *("bollard_pull_t", "features"),
)
_FOLLOWING = ("loa_m", "deadweight_t", "cargo_volume_m3", "teu", "gross_tonnage")
# What a design that only names its parent needs of her, for its items and its loads.
_FROM_PARENT = (
    *(*NEEDED, "upper_depth_m", "block_coefficient", "speed_kn", "engine_rpm", "crew", "bollard_pull_t"),
    *("deadweight_t", "cargo_volume_m3"),
)
# Watson's margin on the weight; on KG, one within the 0.10 to 0.25 m that is taught for a close parent.
_WITH_PARENT = (
    {"weight_pct": 2.0, "kg_m": 0.2},
    "Usual with a close parent ship. Increase them if she is distant",
)
_SCALED = "The parent ship's, scaled to the design"
_AS_PARENT = "The parent ship's, in proportion to the dimensions"


def start_design(ship: Ship, estimate: "Estimate | None" = None) -> Design:
    """The default breakdown, not yet calibrated. Missing particulars come from the estimate."""
    return design_from_dict(with_default_items(design_from_dict(ship).to_dict(), estimate))


def with_default_items(data: Mapping[str, Any], estimate: "Estimate | None") -> Written:
    """A design's data with new items. All that Lightship assumed before is assumed anew."""
    data = followed({key: value for key, value in data.items() if value != {} and key != "item_calibration"})
    own = data.get("made_for", {}).get("assumed", {})
    data = without_assumptions(data, *(key for key in own if data["assumed"][key] != _AS_PARENT))
    given = {name: value for name, value in data.items() if name in FIELDS}
    assumed = _proposed(given, estimate)
    if data.get("parent"):
        assumed |= usual_dimensions(given | _values(assumed))
    _check_complete(given | _values(assumed))
    if "crew" not in given:
        crew = usual_crew(given | _values(assumed))
        assumed["crew"] = Assumption(crew, "Typical of the bundled ships of this type and size")
    assumed |= usual_particulars(given | _values(assumed))
    if "margins" not in data:
        margins, reason = _WITH_PARENT if data.get("parent") else usual_margins(given | _values(assumed))
        data |= {"margins": dict(margins), "assumed": data.get("assumed", {}) | {"margins": reason}}
    weight_t = estimate and estimate.lightship_t.value
    if weight_t and (loads_t := _deadweight_t(data, given | _values(assumed), assumed)):
        with_margin_t = weight_t * (1 + data["margins"].get("weight_pct", 0) / 100)
        assumed |= floating(given | _values(assumed), assumed, with_margin_t, loads_t)
    full = given | _values(assumed)
    inputs = usual_inputs(full) | item_inputs(full)
    items = (estimate and items_from_parent(estimate)) or default_items(full | _values(inputs))
    taken = _taken(items) - data.get("inputs", {}).keys()
    assumed |= {name: one for name, one in inputs.items() if name in taken and one.value}
    data = with_assumptions(data, _values(assumed), {name: one.reason for name, one in assumed.items()})
    if "deadweight" not in data:
        data["deadweight"] = _plan(full, assumed).model_dump(mode="json", exclude_defaults=True)
    return data | {"items": items, "made_for": data["made_for"] | {"ship_type": full["ship_type"]}}


def design_like(store: "Store", key: str) -> Design:
    """A repeat of a reference ship, with her as its parent and without items."""
    ship_id = store.find_ship(key)
    ship: Written = {name: x for name, x in store.ship(ship_id).values.items() if x is not None}
    data = {name: ship[name] for name in _INHERITED if name in ship}
    following = {name: ship[name] for name in _FOLLOWING if name in ship}
    if "lpp_m" not in ship:  # these then give her size, so the estimate must read them
        data, following = data | following, {}
    data |= {"name": f"Like {ship['name']}", "parent": _key_of(store, ship_id, ship)}
    return design_from_dict(with_assumptions(data, following, dict.fromkeys(following, _AS_PARENT)))


def _key_of(store: "Store", ship_id: int, ship: Ship) -> str:
    """Her name if it finds only her; else her IMO number; else her id, which holds only in this database."""
    for key in (str(ship[name]) for name in ("name", "imo") if name in ship):
        with suppress(InputError):
            if store.find_ship(key) == ship_id:
                return key
    return f"#{ship_id}"


def _plan(ship: Written, assumed: Collection[str]) -> DeadweightPlan:
    """A deadweight limits the catch, unless both it and the volume of the holds were given."""
    if "deadweight_t" in ship and {"cargo_volume_m3", "deadweight_t"} & {*assumed}:
        ship = {name: value for name, value in ship.items() if name != "cargo_volume_m3"}
    return default_plan(ship)


def _deadweight_t(data: Mapping[str, Any], ship: Written, assumed: Collection[str]) -> float | None:
    """A fishing vessel has no contract deadweight, but the loads of her default plan."""
    if ship.get("deadweight_t") or "deadweight" in data:
        return data.get("deadweight", {}).get("contract_t") or ship.get("deadweight_t")
    plan = _plan(ship, assumed)
    return calculate_deadweight(plan, ship, 0).deadweight_t if plan.cargo else None


def _values(assumed: Mapping[str, Assumption]) -> Written:
    return {name: one.value for name, one in assumed.items()}


def _check_complete(ship: Ship) -> None:
    if names := [FIELDS[name].term for name in NEEDED if name not in ship]:
        fix = Message(
            "give_particulars",
            "Give the missing values, such as {name:key}=...",
            on_page="Give the missing values on the Estimate page.",
            name=names[0],
        )
        raise InputError(
            Message(
                "missing_particulars",
                "A default breakdown needs {names:key lower and}, which the reference fleet cannot propose.",
                names=names,
                fix=fix,
            )
        )


def _proposed(given: Ship, estimate: "Estimate | None") -> dict[str, Assumption]:
    proposed = {name: x for name, x in (estimate.proposed if estimate else {}).items() if name not in given}
    if SHIP_TYPES[str(given["ship_type"])].family == "fishing":  # its catch depends on its hold volume
        proposed.pop("deadweight_t", None)
    if proposed.get("upper_depth_m", inf) <= float(given.get("depth_m") or 0):
        del proposed["upper_depth_m"]  # the given deck is already as high
    hers = estimate.parent.inherited if estimate and estimate.parent else {}
    scaled = {name: float(x) for name in _FROM_PARENT if (x := hers.get(name)) and name not in given}
    return {
        name: Assumption(round(float(x), FIELDS[name].decimals), _SCALED if name in scaled else PROPOSED)
        for name, x in (proposed | scaled).items()
    }


def _taken(items: list[dict[str, Any]]) -> set[str]:
    """The shared inputs that these items' formulas take."""
    methods = [method for item in items for method in (item, *item.get("methods", ())) if "formula" in method]
    return {name for method in methods for name in get_formula(method["formula"]).takes()} & {*SHARED_INPUTS}
