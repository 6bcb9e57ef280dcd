"""What a table leaves open: one message for each cause, with advice from which its question is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from lightship.weight_table.roles import WeightColumn, role_term
from warehouse.messages import Count, Message
from warehouse.reading.advice import row_option

_MOST_NAMED, _MOST_ASKED = 8, 30


@dataclass
class Doubts:
    """They are collected, and not raised, so that the user can settle them all in one pass."""

    errors: list[Message] = field(default_factory=list)
    remarks: list[Message] = field(default_factory=list)


def column_options(*choices: tuple[WeightColumn, str]) -> list[Message]:
    return [
        Message(
            "column_option",
            '--column "{header}={meaning:key}"',
            on_page='"{meaning}" for "{header}"',
            header=column.header,
            meaning=role_term(role),
        )
        for column, role in choices
    ]


def choose_role(column: WeightColumn, *roles: str, code: str = "choose_meaning") -> Message:
    options = column_options(*((column, role) for role in roles))
    on_page = "Choose its meaning in the reading options."
    return Message(code, "Give {options:or}.", on_page=on_page, options=options)


def row_advice(condition: str, keys: Sequence[str], choice: str) -> Message:
    """Such as: If it is an item, give --row "7=keep"."""
    options = [row_option(key, choice) for key in keys[:_MOST_ASKED]]
    return Message(
        "choose_rows",
        "If {condition}, give {shown:spaces}{others}.",
        on_page="If {condition}, say so in the reading options.",
        condition=condition,
        shown=options[:_MOST_NAMED],
        others=" and so on" * (len(keys) > _MOST_NAMED),
        options=options,
    )


def by_cause(messages: Iterable[Message], most_apart: int = 1) -> list[Message]:
    """Where more than `most_apart` rows have the same message, the first stands for them all."""
    causes: dict[object, list[Message]] = {}
    for message in dict.fromkeys(messages):
        cause = (message.code, message.template, message.place.header, message.values.get("axis"))
        causes.setdefault(message if message.row is None or message.rows else cause, []).append(message)
    return [
        one for alike in causes.values() for one in (alike if len(alike) <= most_apart else [_all(alike)])
    ]


def _all(alike: Sequence[Message]) -> Message:
    first, *others = alike
    also = Message(
        "also_in_rows",
        "The same applies to {count}: {named}{more}",
        count=Count(len(others), "more row"),
        named=[_row_of(message, first) for message in others[:_MOST_NAMED]],
        more=", ..." if len(others) > _MOST_NAMED else ".",
        fix=first.fix,
    )
    if first.fix and first.fix.code == "choose_rows":  # the advice must settle every row
        options = [option.values for one in alike if one.fix for option in one.fix.values["options"]]
        keys = [option["key"] for option in options]
        also.fix = row_advice(first.fix.values["condition"], keys, options[0]["choice"])
    return first.replace(fix=also, rows=tuple(one.row or 0 for one in alike))


def _row_of(message: Message, first: Message) -> Message:
    parts = message.place.parts
    sheet = [
        part for part in parts[:1] if part not in first.place.parts and getattr(part, "code", "") == "sheet"
    ]
    text = f'"{cell}"' if (cell := message.values.get("cell")) else message.values.get("name", "")
    return Message("other_row", "{words:spaces}", words=[*sheet, f"row {message.row}", text])
