"""Results go to standard output, and messages to standard error."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from warehouse.causes import first_few, one_for_each_cause
from warehouse.errors import MOST_SHOWN
from warehouse.messages import Message, Text

if TYPE_CHECKING:
    from lightship.present.blocks import Block
    from warehouse.reading import Question

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_MOST_WARNINGS = 50


def show(text: Text = "") -> None:
    """A result. Control characters in users' text never reach the terminal."""
    print(_CONTROL.sub("�", str(text)))


def say(text: Text) -> None:
    """Progress or a message."""
    print(_CONTROL.sub("�", str(text)), file=sys.stderr)


def say_all(label: str, messages: Sequence[Message], most: int = _MOST_WARNINGS) -> None:
    for message in first_few(messages, most):
        say(message if message.code == "more" else f"{label}: {message}")


def say_problems(errors: Sequence[Message], warnings: Sequence[Message], label: str = "Error") -> None:
    """Of a table: one warning for each cause, and then the errors."""
    say_all("Warning", one_for_each_cause(warnings))
    say_all(label, errors, MOST_SHOWN)


def say_questions(questions: Sequence["Question"]) -> None:
    """What a table leaves open, each with the options that answer it."""
    from lightship.present.questions import question_lines

    for line in question_lines(questions):
        say(line)


def warn(message: Message) -> None:
    say_all("Warning", [message])


def show_blocks(blocks: Iterable["Block"]) -> None:
    from lightship.render.terminal import terminal_text

    show(terminal_text(blocks))


def show_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def show_json_list(objects: Iterable[dict[str, Any]]) -> None:
    """One object at a time, so that a long list is not held in memory twice."""
    from pydantic_core import to_json  # several times quicker than json, on floats

    separator = "["
    for one in objects:
        sys.stdout.write(separator + to_json(one, ensure_ascii=True).decode())
        separator = ",\n"
    print("[]" if separator == "[" else "]")


def say_changed(change_id: int) -> None:
    say(f"Recorded as change {change_id}. `lightship undo {change_id}` reverses it.")
    say("Run `lightship calibrate` to bring the estimates up to date.")
