"""A first design for a ship: every item and assumption written out, to be edited."""

from typing import TYPE_CHECKING, Any

from lightship.design.formula_inputs import SHARED_INPUTS
from lightship.design.schema import PROPOSED, Design
from lightship.design.validation import design_from_dict
from lightship.templates.breakdowns import BREAKDOWNS
from lightship.templates.deadweight import default_plan
from lightship.templates.items import main_groups
from lightship.templates.ships import Assumption, template_for, usual_inputs, usual_particulars
from regressions.formulas import get_formula
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate
    from warehouse.store import Store

NEEDED = ("lpp_m", "beam_m", "depth_m", "draught_m", "power_kw")
# What a new design may take from a reference ship: nothing of its identity, and none of its weights.
_INHERITED = (
    *("ship_type", "loa_m", *NEEDED, "upper_depth_m", "deadweight_t", "block_coefficient", "speed_kn"),
    *("engine_rpm", "cargo_volume_m3", "teu", "crew", "bollard_pull_t", "features"),
)


def start_design(ship: Ship, estimate: "Estimate | None" = None) -> Design:
    """The default breakdown. Missing particulars come from the estimate, and are marked as assumed."""
    given = design_from_dict(ship).ship
    assumed = _proposed(given, estimate)
    full: dict[str, Any] = given | {name: one.value for name, one in assumed.items()}
    if lacking := [name for name in NEEDED if name not in full]:
        names = [FIELDS[name].term for name in lacking]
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
    assumed |= usual_particulars(full)
    full = {name: one.value for name, one in assumed.items()} | given
    items = BREAKDOWNS.get(full["ship_type"], main_groups)(full)
    taken = _taken(items)
    inputs = {name: one for name, one in usual_inputs(full).items() if name in taken and one.value}
    template = template_for(full["ship_type"])
    marks = {name: one.reason for name, one in (assumed | inputs).items()}
    return design_from_dict(
        full
        | {
            "assumed": marks | {"margins": template.reason()},
            "inputs": {name: one.value for name, one in inputs.items()},
            "margins": template.margins,
            "items": items,
            "deadweight": default_plan(full).model_dump(exclude_defaults=True),
        }
    )


def particulars_like(store: "Store", key: str) -> Ship:
    """The particulars of a reference ship, to start a design from."""
    ship = store.ship(store.find_ship(key)).values
    inherited = {name: ship[name] for name in _INHERITED if ship.get(name) is not None}
    return {"name": f"Like {ship['name']}", **inherited}


def _proposed(given: Ship, estimate: "Estimate | None") -> dict[str, Assumption]:
    names = [name for name in estimate.proposed if name not in given] if estimate else []
    if SHIP_TYPES[str(given["ship_type"])].family == "fishing":  # its catch depends on its hold volume
        names = [name for name in names if name != "deadweight_t"]
    return {
        name: Assumption(round(float(value), FIELDS[name].decimals), PROPOSED)
        for name in names
        if estimate and (value := estimate.particulars.get(name))
    }


def _taken(items: list[dict[str, Any]]) -> set[str]:
    """The shared inputs that these items' formulas take."""
    methods = [method for item in items for method in (item, *item.get("methods", ())) if "formula" in method]
    return {name for method in methods for name in get_formula(method["formula"]).takes()} & {*SHARED_INPUTS}
