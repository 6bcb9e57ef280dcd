"""Edits of a design, on the plain keys and values of its file.

An edit returns new data and does not change the old. It checks nothing, so that an unfinished design can be
kept; `design_from_dict` checks the whole.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lightship.design.following import followed, with_assumptions
from lightship.design.schema import PROPOSED
from warehouse.messages import Message

DesignData = dict[str, Any]
KeyPath = tuple[str | int, ...]


class Edit(NamedTuple):
    data: DesignData
    notice: Message | None = None  # tells the user what else was changed


def value_at(data: Any, path: KeyPath, default: Any = None) -> Any:
    for step in path:
        try:
            data = data[step]
        except (KeyError, IndexError, TypeError):
            return default
    return data


def with_value(data: Any, path: KeyPath, value: Any) -> Any:
    """None or empty text removes the key, or the element of a list."""
    step, *rest = path
    if rest:
        value = with_value(value_at(data, (step,), {}), tuple(rest), value)
    changed = data.copy()
    if value is not None and value != "":
        changed[step] = value
    elif value_at(changed, (step,)) is not None:
        del changed[step]
    return changed


def appended(data: DesignData, path: KeyPath, table: DesignData) -> DesignData:
    return with_value(data, path, [*value_at(data, path, []), table])


def unused_name(name: str, taken: list[str | None]) -> str:
    names = (name if n == 1 else f"{name} {n}" for n in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def confirmed(data: DesignData, *keys: str) -> DesignData:
    """Without the marks that say that these particulars, shared inputs or margins are assumed."""
    for key in data.get("assumed", {}).keys() & keys:
        data = with_value(data, ("assumed", key), None)
    return data


def with_proposals(data: DesignData, proposed: Mapping[str, float]) -> DesignData:
    """With the fleet's proposals for the particulars that it lacks. They do not move the estimate."""
    lacking = {name: value for name, value in proposed.items() if name not in data}
    return with_assumptions(data, lacking, dict.fromkeys(lacking, PROPOSED)) if lacking else data


def refreshed(data: DesignData) -> DesignData:
    """To be called after any edit: the values that Lightship assumed follow the edited particulars."""
    return followed(data)
