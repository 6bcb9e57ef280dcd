"""Errors that a user can act on. Anything else that is raised is a bug."""

from collections.abc import Iterable
from difflib import get_close_matches

from warehouse.causes import first_few as first_few
from warehouse.messages import Message, Text, render

MOST_SHOWN = 200


class LightshipError(Exception):
    """Refused input or an unusable database. `problems` holds a message for each thing that is wrong."""

    def __init__(self, problems: Message | Iterable[Message]) -> None:
        self.problems = [problems] if isinstance(problems, Message) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return render(first_few(self.problems, MOST_SHOWN), style="lines")


class InputError(LightshipError):
    """Input that was refused."""

    def at(self, *places: Text) -> list[Message]:
        """Its messages, placed inside these places."""
        return [problem.at(*places) for problem in self.problems]


class StoreError(LightshipError):
    """The database could not be opened, read or written."""


def spelling_hint(word: str, known: Iterable[str]) -> Message | None:
    """A fix that names the nearest known word, if one is near."""
    near = get_close_matches(word.lower(), list(known), n=1, cutoff=0.6)
    return Message("did_you_mean", 'Did you mean "{word}"?', word=near[0]) if near else None
