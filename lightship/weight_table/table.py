"""A weight table that has been read, as the items of a design."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from lightship.design.schema import Design
from lightship.design.validation import design_from_dict
from lightship.flags import Flag
from lightship.weight_table.grouping import likely_group
from lightship.weight_table.lines import WeightLine
from warehouse.messages import Message
from warehouse.reading.questions import Question, open_questions


@dataclass(frozen=True)
class WeightTable:
    items: list[dict[str, Any]]  # as in a design file
    margin_pct: float | None  # of the items' weight, where the table has a row or a column for a margin
    columns: list[Message]  # how each was understood
    remarks: list[Message]  # rows that are not items, columns that are left out, and groups that were guessed
    flags: list[Flag]  # printed moments and sums that do not follow from the rows
    weight_tree: dict[str, Any] = field(default_factory=dict)  # as in a design file
    undivided: bool = False  # it gives the whole lightship, but not by groups: as one figure, or as strips

    @property
    def questions(self) -> list[Question]:
        """What the remarks leave to the user. Those of a refused table are read from its problems."""
        return open_questions((), self.remarks)

    def added_to(self, design: Design, *, replace: bool = False) -> Design:
        """The design with these items after its own, or in their place. Its own weight margin is kept."""
        data = design.to_dict()
        margin = {"weight_pct": self.margin_pct} if self.margin_pct else {}
        data["margins"] = margin | data.get("margins", {})
        data["items"] = [*([] if replace else data.get("items", [])), *self.items]
        own = data.get("weight_tree", {})
        first, last = (own, self.weight_tree) if replace else (self.weight_tree, own)
        data["weight_tree"] = first | last | {"names": first.get("names", {}) | last.get("names", {})}
        return design_from_dict(data, design.source)


def item_of(line: WeightLine, mistakes: Sequence[str], *, undivided: bool) -> dict[str, Any]:
    quantity = line.quantity or 1.0
    group = None if undivided else likely_group(line)
    guess = "Its group was guessed from its name" if group else "The table does not give its group"
    extent = line.extent if line.is_nameless else None
    return {
        "name": f"Strip {extent[0]:g} to {extent[1]:g} m" if extent else line.name,
        "group": line.group or group or ("steel" if undivided else "outfit"),  # most of a ship is steel
        **({"code": line.code} if line.code else {}),
        "quantity": quantity,
        "weight_t": float(f"{line.mass.weight_t / quantity:.10g}"),
        **{axis: round(centre, 4) for axis, centre in line.centres.items()},
        **{key: value if value is True else round(value, 4) for key, value in line.more_keys.items()},
        "assumed": "" if line.group else guess,
        "note": " ".join([line.note, *mistakes]).strip(),
    }
