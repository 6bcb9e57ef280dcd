"""Edits of a design, on the plain keys and values of its file.

An edit returns new data and does not change the old. It checks nothing, so that an unfinished design can be
kept; `design_from_dict` checks the whole.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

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
    """The fleet's proposals as the design's own particulars, each marked as assumed."""
    return {**data, **proposed, "assumed": data.get("assumed", {}) | dict.fromkeys(proposed, PROPOSED)}
