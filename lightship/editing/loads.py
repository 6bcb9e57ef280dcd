"""Edits of a design's deadweight plan that keep its loading conditions valid."""

from typing import Any, get_args

from lightship.design.deadweight_schema import DeadweightPlan, LoadEntry
from lightship.editing.draft import DesignData, Edit, KeyPath, appended, unused_name, value_at, with_value
from warehouse.messages import Message

PLAN = "deadweight"
KINDS: dict[str, type[LoadEntry]] = {  # by their keys in the plan
    key: kind
    for key, field in DeadweightPlan.model_fields.items()
    for kind in get_args(field.annotation)
    if isinstance(kind, type) and issubclass(kind, LoadEntry)
}
COMMON_KEYS = ("name", "lcg_m", "kg_m", "tcg_m", "assumed", "note", "alternative")  # of every load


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


def _in_conditions(data: DesignData, old: str, new: str | None) -> DesignData:
    for index, condition in enumerate(value_at(data, (PLAN, "conditions"), [])):
        if old in (shares := condition.get("loads_pct", {})):
            moved = {new if name == old else name: pct for name, pct in shares.items()}
            moved.pop(None, None)
            data = with_value(data, (PLAN, "conditions", index, "loads_pct"), moved)
    return data
