"""A message to the user. It stays data (code, values, place and fix) until `render` words it.

    Message(
        "value_too_large",
        "{quantity} of {amount} is too large.",
        quantity=FIELDS["beam_m"].term,
        amount=Amount(450, "m"),
        fix=Message("check_unit", "Check its unit."),
    )

The template is always a literal. What a user wrote enters as a value, and is never changed.

After the colon of a slot comes a number format, or some of these words:
    lower     a label inside a sentence, without its capital letter
    key       in the terminal, the name that the user types, in place of the label
    quoted    in double quotes
    and, or   the word before the last element of a list; otherwise a list has only commas
    spaces, semicolons, lines   other separators for a list
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from enum import Enum
from functools import cache
from string import Formatter
from typing import Any


class Surface(Enum):
    """Where a text is read."""

    TERMINAL = "terminal"  # also JSON and Python: commands, options and the keys of a file can be named
    DASHBOARD = "dashboard"
    REPORT = "report"


class Phrase(ABC):
    """Data that `render` turns into words."""

    @abstractmethod
    def words(self, surface: Surface, style: str) -> str: ...

    def __str__(self) -> str:
        return self.words(Surface.TERMINAL, "")


Text = str | Phrase  # a plain string is shown as it is

_SEPARATORS = {"spaces": " ", "semicolons": "; ", "lines": "\n"}


def render(value: object, surface: Surface = Surface.TERMINAL, style: str = "") -> str:
    """A text, a number or a list of them, in words."""
    if isinstance(value, str):
        text = value
    elif isinstance(value, (list, tuple)):
        return _joined([render(one, surface, style) for one in value], style.split())
    elif isinstance(value, (int, float)):
        return format(value, style and "".join(word for word in style.split() if not _is_style_word(word)))
    else:
        text = value.words(surface, style) if hasattr(value, "words") else str(value)
    return f'"{text}"' if "quoted" in style else text


def _is_style_word(word: str) -> bool:
    return len(word) > 1 and word.isalpha()


def _joined(parts: list[str], style: list[str]) -> str:
    parts = [part for part in parts if part]
    separator = next((_SEPARATORS[word] for word in style if word in _SEPARATORS), ", ")
    last = next((f" {word} " for word in style if word in ("and", "or")), separator)
    return last.join(filter(None, (separator.join(parts[:-1]), *parts[-1:])))


def in_sentence(label: str) -> str:
    """A label without its capital letter, unless it starts with an abbreviation."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


@dataclass(frozen=True)
class Term(Phrase):
    """Something with a name that is typed and a label that is read: a field, a formula, a ship type."""

    key: str
    label: str

    def words(self, surface: Surface, style: str) -> str:
        if "key" in style and surface is Surface.TERMINAL:
            return self.key
        return in_sentence(self.label) if "lower" in style else self.label


@dataclass(frozen=True)
class Amount(Phrase):
    """A number with its unit."""

    value: float
    unit: str = ""
    decimals: int | None = None  # None: the digits that it has

    def words(self, surface: Surface, style: str) -> str:
        digits = ".10g" if self.decimals is None else f".{self.decimals}f"
        return f"{self.value:,{digits}} {self.unit}".rstrip()


@dataclass(frozen=True)
class Count(Phrase):
    """Such as "1 ship" and "12 ships"."""

    number: int
    singular: str
    plural: str = ""  # if it is not the singular with an s

    def words(self, surface: Surface, style: str) -> str:
        return f"{self.number:,} {self.singular if self.number == 1 else self.plural or self.singular + 's'}"


@dataclass(frozen=True)
class Place(Phrase):
    """Where a message points, such as: fleet.xlsx, sheet "Buques", row 14, "Calado"."""

    source: str = ""  # the file
    parts: tuple[Text, ...] = ()  # from the outside in: a sheet, a row, an item, a key
    header: str = ""  # of a table's column

    def __bool__(self) -> bool:
        return bool(self.source or self.parts or self.header)

    def words(self, surface: Surface, style: str) -> str:
        texts = [render(part, surface, "key") for part in self.parts]
        return ", ".join(filter(None, (self.source, *texts, self.header and f'"{self.header}"')))


def within(*places: Text) -> Place:
    """One place from several, the outermost first."""
    source, header, parts = "", "", list[Text]()
    for place in filter(None, places):
        if not isinstance(place, Place):
            parts.append(place)
            continue
        if source or parts:
            parts += filter(None, [place.source])
        else:
            source = place.source
        parts += place.parts
        header = place.header or header
    return Place(source, tuple(parts), header)


class Message(Phrase):
    """An error, a warning, a note, or a part of one.

    `code` names its kind, for programs and tests. `on_page` is its wording in the dashboard and in reports,
    where `template` names a command, an option or the syntax of a file. `row` and `field` say which row of a
    table and which field it concerns. Where one cause touches several rows, `rows` has them all, and `row` is
    the first. The other keywords fill the template's slots.
    """

    def __init__(
        self,
        code: str,
        template: str,
        /,
        *,
        on_page: str | None = None,
        place: Text = "",
        fix: "Message | None" = None,
        row: int | None = None,
        rows: tuple[int, ...] = (),
        field: str | None = None,
        **values: Any,
    ) -> None:
        self.code, self.template, self.on_page = code, template, on_page
        self.place = _as_place(place)
        self.fix, self.row, self.rows, self.field = fix, row, rows, field
        self.values = _with_tuples(values)

    def replace(self, **changes: Any) -> "Message":
        """A copy with another place, fix, row or field."""
        copy, take = object.__new__(Message), changes.pop  # quicker than __init__, for 100,000 rows
        copy.code, copy.template, copy.on_page = self.code, self.template, take("on_page", self.on_page)
        copy.place = _as_place(take("place", self.place))
        copy.fix, copy.row, copy.field = (
            take("fix", self.fix),
            take("row", self.row),
            take("field", self.field),
        )
        copy.rows = take("rows", self.rows)
        copy.values = self.values | _with_tuples(changes) if changes else self.values
        return copy

    @property
    def all_rows(self) -> tuple[int, ...]:
        """Every row that it concerns: none, one or several."""
        return self.rows or (() if self.row is None else (self.row,))

    def at(self, *places: Text) -> "Message":
        """A copy whose place lies inside these."""
        return self.replace(place=within(*places, self.place))

    def words(self, surface: Surface, style: str) -> str:
        place, sentences = self._shown_place(surface), self.sentences(surface)
        return f"{render(place, surface)}: {sentences}" if place else sentences

    def sentences(self, surface: Surface = Surface.TERMINAL) -> str:
        """What it says, with its fix and without its place."""
        on_page = surface is not Surface.TERMINAL and self.on_page is not None
        text = ""
        for literal, slot, style, _ in _parsed(self.on_page if on_page else self.template):
            text += literal + render(self.values[slot], surface, style or "") if slot else literal
        # The reader of a report has neither the commands nor the dashboard's buttons.
        if self.fix is None or (surface is Surface.REPORT and self.fix.on_page is not None):
            return text
        return f"{text} {self.fix.sentences(surface)}".strip()

    def to_dict(self) -> dict[str, Any]:
        where = {"place": str(self.place), "row": self.row, "field": self.field}
        several = {"rows": list(self.rows)} if self.rows else {}
        return {"message": self.sentences(), **where, **several, "code": self.code}

    def _shown_place(self, surface: Surface) -> Place:
        """A page does not say "Beam: Beam of 450 m is too large"."""
        if surface is Surface.TERMINAL:
            return self.place
        named = [one.label for one in self.values.values() if isinstance(one, Term)]
        parts = [part for part in self.place.parts if not (isinstance(part, Term) and part.label in named)]
        return Place(self.place.source, tuple(parts), self.place.header)

    def _identity(self) -> tuple[object, ...]:
        return self.code, self.template, self.place, self.fix, self.row, self.field, *self.values.items()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"<Message {self.code}: {self}>"


_NOWHERE = Place()


def _with_tuples(values: dict[str, Any]) -> dict[str, Any]:
    """Lists become tuples, so that a message can be hashed."""
    for name, value in values.items():
        if type(value) is list:
            values[name] = tuple(value)
    return values


def _as_place(place: Text) -> Place:
    return place if type(place) is Place else within(place) if place else _NOWHERE


@cache
def _parsed(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


def joined(*texts: Text | None) -> Message:
    """Several sentences as one text. Empty ones are left out."""
    return Message("joined", "{texts:spaces}", texts=[text for text in texts if text])


def plain_data(value: Any) -> Any:
    """A result as the types of JSON: records become dictionaries, and messages become text."""
    if isinstance(value, Phrase):
        return str(value)
    if is_dataclass(value):
        return {one.name: plain_data(getattr(value, one.name)) for one in fields(value)}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return plain_data(value._asdict())
    if isinstance(value, Mapping):
        return {key: plain_data(one) for key, one in value.items()}
    return [plain_data(one) for one in value] if isinstance(value, list | tuple) else value
