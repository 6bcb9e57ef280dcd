"""Errors that a user can act on. Anything else that is raised is a bug."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One error or warning: where it is, what is wrong, and the fix."""

    message: str
    place: str = ""  # such as 'fleet.xlsx, sheet "Buques", row 14, "Calado"'
    row: int | None = None
    field: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class LightshipError(Exception):
    """Refused input or an unusable database. The message names the place and the fix."""


class InputError(LightshipError):
    """Input that was refused, with every problem that was found."""

    MOST_SHOWN = 200

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        lines = [str(problem) for problem in self.problems[: self.MOST_SHOWN]]
        if len(self.problems) > self.MOST_SHOWN:
            lines.append(f"... and {len(self.problems) - self.MOST_SHOWN:,} more.")
        super().__init__("\n".join(lines))


class StoreError(LightshipError):
    """The database could not be opened, read or written."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """' Did you mean "x"?' for the nearest known word, or nothing when none is near."""
    near = get_close_matches(word.lower(), list(known), n=1, cutoff=0.6)
    return f' Did you mean "{near[0]}"?' if near else ""
