"""What a file leaves open, as data. Each question is read from the advice of a message, so the two agree."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from warehouse.messages import Message
from warehouse.reading.options import IGNORE, KEEP, ReadOptions
from warehouse.ship_types import SHIP_TYPES

Kind = Literal["sheet", "name_column", "column", "unit", "decimal", "ship_type", "type_word", "row"]


@dataclass(frozen=True)
class Question:
    kind: Kind
    key: str  # the header, type word or row, as the options name it; empty if it concerns the whole file
    choices: tuple[str, ...]  # those that the message advises come first
    message: Message
    blocks: bool  # until it is answered, the file or some rows are refused; otherwise it is a warning

    def answer(self, choice: str) -> ReadOptions:
        """The options that give this answer. Put them `over` those that the file was read with."""
        options: dict[Kind, dict[str, Any]] = {
            "sheet": {"sheet": choice},
            "name_column": {"columns": {choice: "name"}},
            "column": {"columns": {self.key: choice}},
            "unit": {"units": {self.key: choice}},
            "decimal": {"decimal": choice},
            "ship_type": {"ship_type": choice},
            "type_word": {"type_words": {self.key: choice}},
            "row": {"rows": {self.key: choice}},
        }
        return ReadOptions(**options[self.kind])

    def to_dict(self) -> dict[str, Any]:
        asked = {"kind": self.kind, "key": self.key, "choices": list(self.choices), "blocks": self.blocks}
        return asked | {"message": str(self.message)}


_ALWAYS_POSSIBLE: dict[Kind, tuple[str, ...]] = {
    "column": (IGNORE,),
    "ship_type": tuple(SHIP_TYPES),
    "type_word": (*SHIP_TYPES, IGNORE),
    "row": (KEEP, IGNORE),
}


def open_questions(errors: Iterable[Message], warnings: Iterable[Message] = ()) -> list[Question]:
    """One for each column, word or row that these messages ask about. Those that block come first."""
    found: dict[tuple[Kind, str], Question] = {}
    for blocks, messages in ((True, errors), (False, warnings)):
        for message in (message for message in messages if message.fix):
            advised: dict[tuple[Kind, str], list[str]] = {}
            for kind, key, choices in _advice(message.fix):
                advised.setdefault((kind, key), []).extend(choices)
            for (kind, key), given in advised.items():
                if kind == "column" and given == [IGNORE] and any(one != kind for one, _ in advised):
                    continue  # only a way around the message's real question
                every = tuple(dict.fromkeys((*given, *_ALWAYS_POSSIBLE.get(kind, ()))))
                found.setdefault((kind, key), Question(kind, key, every, message, blocks))
    return list(found.values())


def _advice(part: object) -> Iterator[tuple[Kind, str, Iterable[str]]]:
    if isinstance(part, tuple):
        for one in part:
            yield from _advice(one)
    if not isinstance(part, Message):
        return
    match part.code, part.values:
        case "column_option", {"header": header, "meaning": meaning}:
            yield "column", header, [meaning.key]
        case "unit_option", {"header": header, "unit": unit}:
            yield "unit", header, [unit]
        case "type_word_option", {"word": word, "ship_type": ship_type}:
            yield "type_word", word, [ship_type.key]
        case "row_option", {"key": key, "choice": choice}:
            yield "row", key, [choice]
        case "choose_sheet", {"sheets": sheets}:
            yield "sheet", "", sheets
        case "choose_name_column", {"headers": headers}:
            yield "name_column", "", headers
        case "choose_decimal_mark", _:
            yield "decimal", "", ["point", "comma"]
        case "give_type", _:
            yield "ship_type", "", []
    yield from _advice((*part.values.values(), part.fix))
