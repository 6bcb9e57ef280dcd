"""Edits of a design's deadweight plan that keep its loading conditions valid."""

from typing import Any, get_args

from lightship.design.deadweight_schema import DeadweightPlan, LoadEntry
from lightship.editing.draft import DesignData, Edit, KeyPath, appended, unused_name, value_at, with_value
from lightship.templates.positions import space_of, usual_position
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Count, Message

PLAN = "deadweight"
KINDS: dict[str, type[LoadEntry]] = {  # by their keys in the plan
    key: kind
    for key, field in DeadweightPlan.model_fields.items()
    for kind in get_args(field.annotation)
    if isinstance(kind, type) and issubclass(kind, LoadEntry)
}
FREE_SURFACE_KEYS = ("free_surface_tm", "tanks_across")
# Of every load, however it is weighed.
COMMON_KEYS = ("name", "lcg_m", "kg_m", "tcg_m", "assumed", "note", "alternative", *FREE_SURFACE_KEYS)


def is_single(kind: str) -> bool:
    """Whether a plan has at most one such load."""
    return DeadweightPlan.model_fields[kind].default is None


def load_names(data: DesignData) -> dict[KeyPath, str]:
    """Every load's name, by its place."""
    plan, paths = data.get(PLAN, {}), list[Any]()
    for kind in KINDS.keys() & plan.keys():
        paths += [(PLAN, kind)] if is_single(kind) else [(PLAN, kind, n) for n in range(len(plan[kind]))]
    paths.sort(key=lambda path: (list(KINDS).index(path[1]), path))
    return {path: value_at(data, (*path, "name")) or _usual_name(path[1]) for path in paths}


def _usual_name(kind: str) -> str:
    field = KINDS[kind].model_fields["name"]
    return "Unnamed" if field.is_required() else field.default


def with_new_load(data: DesignData, kind: str, name: str) -> tuple[DesignData, KeyPath]:
    load = {"name": unused_name(name, list(load_names(data).values())), "weight_t": 0.0}
    if is_single(kind):
        return with_value(data, (PLAN, kind), load), (PLAN, kind)
    return appended(data, (PLAN, kind), load), (PLAN, kind, len(value_at(data, (PLAN, kind), [])))


def load_renamed(data: DesignData, path: KeyPath, name: str | None) -> Edit:
    names = load_names(data)
    old = names.pop(path)
    free = unused_name((name or "").strip() or old, list(names.values()))
    notice = Message(
        "load_name_taken", 'Each load needs its own name, so this one is called "{free}".', free=free
    )
    changed = with_value(_in_conditions(data, old, free), (*path, "name"), free)
    return Edit(changed, notice if free != (name or "").strip() else None)


def without_load(data: DesignData, path: KeyPath) -> Edit:
    name = load_names(data)[path]
    return Edit(
        with_value(_in_conditions(data, name, None), path, None),
        Message("deleted", '"{name}" was deleted.', name=name),
    )


def load_weighed_by(data: DesignData, path: KeyPath, keys: DesignData) -> Edit:
    """The load weighed by these keys, in place of those that it had."""
    load = {key: value for key, value in value_at(data, path).items() if key in COMMON_KEYS} | keys
    notice = Message(
        "values_replaced",
        'The values that gave the weight of "{name}" were replaced.',
        name=load_names(data)[path],
    )
    return Edit(with_value(data, path, load), notice)


def unplaced_loads(data: DesignData) -> list[KeyPath]:
    return [path for path in load_names(data) if not {"lcg_m", "kg_m"} <= value_at(data, path).keys()]


def with_usual_positions(data: DesignData, ship: Ship) -> Edit:
    """Each missing LCG and KG is the usual one of the ship's type, and the load is marked as assumed."""
    if not usual_position(ship, "hold"):
        raise InputError(
            Message("no_dimensions", "The usual positions need the ship's length, beam and depth.")
        )
    paths = unplaced_loads(data)
    for path in paths:
        load = value_at(data, path)
        why = ". ".join(
            filter(None, [load.get("assumed", "").rstrip("."), "The position is usual for the type"])
        )
        data = with_value(data, path, usual_position(ship, space_of(str(path[1]))) | load | {"assumed": why})
    return Edit(
        data, Message("loads_placed", "{loads} got a usual position.", loads=Count(len(paths), "load"))
    )


def with_hydrostatics(data: DesignData, rows: list[dict[str, float]]) -> DesignData:
    """A design without a plan gets one with nothing but the table, which gives the lightship's figures."""
    return data | {PLAN: data.get(PLAN, {}) | {"hydrostatics": rows}}


def _in_conditions(data: DesignData, old: str, new: str | None) -> DesignData:
    for index, condition in enumerate(value_at(data, (PLAN, "conditions"), [])):
        if old in (shares := condition.get("loads_pct", {})):
            moved = {new if name == old else name: pct for name, pct in shares.items()}
            moved.pop(None, None)
            data = with_value(data, (PLAN, "conditions", index, "loads_pct"), moved)
    return data
