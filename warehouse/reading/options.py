"""What a user can say about a file, to decide what the file itself leaves open."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message

IGNORE, KEEP = "ignore", "keep"
_DECIMAL_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
CHOOSE_DECIMAL_MARK = Message(
    "choose_decimal_mark",
    "Give --decimal point or --decimal comma.",
    on_page="Choose the decimal mark in the reading options.",
)


def span_of(key: str) -> tuple[int, int] | None:
    """The first and last row that a key of `ReadOptions.rows` names by place; None for a ship's name."""
    if found := re.fullmatch(r"(?i)\s*(?:rows? )?([0-9]{1,7})(?: ?- ?([0-9]{1,7}))?\s*", key):
        return int(found[1]), int(found[2] or found[1])
    if found := re.fullmatch(r"\s*COLUMNS? ([A-Z]{1,3})(?: ?- ?([A-Z]{1,3}))?\s*", key.upper()):
        first, last = (
            sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
            for letters in (found[1], found[2] or found[1])
        )
        return first, last
    return None


def is_place(key: str) -> bool:
    """Whether a key of `ReadOptions.rows` holds for one file only."""
    return span_of(key) is not None


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # header -> field name, or "ignore"
    units: Mapping[str, str] = field(default_factory=dict)  # header or field -> unit
    decimal: str | None = None  # "." or ","; "point" and "comma" are taken for them
    sheet: str | None = None
    ship_type: str | None = None  # of the rows that give none
    encoding: str | None = None
    type_words: Mapping[str, str] = field(default_factory=dict)  # word -> ship type, or "ignore" for its rows
    # A ship's name, or a place such as "7", "7-12" or "column C" -> "keep" or "ignore"
    rows: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for key, choice in self.rows.items():
            if choice not in (KEEP, IGNORE):
                raise InputError(
                    Message(
                        "unknown_row_choice",
                        '"{text}" cannot be said of a row. Give --row "{key}=keep" or --row "{key}=ignore".',
                        on_page='"{text}" cannot be said of a row. Choose to keep it or to leave it out.',
                        text=choice,
                        key=key,
                    )
                )
        if self.decimal is None:
            return
        if self.decimal.lower() not in _DECIMAL_MARKS:
            raise InputError(
                Message(
                    "unknown_decimal_mark",
                    '"{text}" is not a decimal mark.',
                    text=self.decimal,
                    fix=CHOOSE_DECIMAL_MARK,
                )
            )
        object.__setattr__(self, "decimal", _DECIMAL_MARKS[self.decimal.lower()])

    def to_dict(self) -> dict[str, Any]:
        """The options that are set, as plain JSON values."""
        values = {option.name: getattr(self, option.name) for option in fields(self)}
        return {k: dict(v) if isinstance(v, Mapping) else v for k, v in values.items() if v}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "ReadOptions":
        known = [option.name for option in fields(cls)]
        for key in values.keys() - known:
            raise InputError(
                Message(
                    "unknown_option",
                    '"{text}" is not a reading option.',
                    text=key,
                    fix=spelling_hint(key, known),
                )
            )
        return cls(**values)

    def over(self, saved: "ReadOptions") -> "ReadOptions":
        """These options, with the saved ones for anything that these do not set."""
        merged = saved.to_dict() | self.to_dict()
        for name in ("columns", "units", "type_words", "rows"):
            merged[name] = {**getattr(saved, name), **getattr(self, name)}
        return ReadOptions(**merged)
