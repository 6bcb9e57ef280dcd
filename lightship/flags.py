"""A point of the review: something in a calculation that a checker would ask about."""

from typing import Any, NamedTuple

from warehouse.messages import Message


class Flag(NamedTuple):
    message: Message
    items: tuple[int, ...] = ()  # indices into Study.items, and Design.items

    @property
    def rule(self) -> str:
        """The message's code. These names are part of the JSON format, and do not change."""
        return self.message.code

    def to_dict(self) -> dict[str, Any]:
        return {"rule": self.rule, "message": str(self.message), "items": list(self.items)}
