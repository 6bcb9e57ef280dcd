"""Fixes that name a reading option: its syntax in the terminal, and its control in the dashboard."""

from collections.abc import Sequence

from warehouse.messages import Message
from warehouse.reading.meanings import meaning_term


def column_option(header: str, meaning: str) -> Message:
    return Message(
        "column_option",
        '--column "{header}={meaning:key}"',
        on_page='"{meaning}"',
        header=header,
        meaning=meaning_term(meaning),
    )


def choose_meaning(header: str, *meanings: str) -> Message:
    return Message(
        "choose_meaning",
        "Say which with {options:or}.",
        on_page="Choose {options:or} for this column in the reading options.",
        options=[column_option(header, meaning) for meaning in meanings],
    )


def choose_unit(header: str, *units: str) -> Message:
    return Message(
        "choose_unit",
        "Give its unit, for example with {options:or}.",
        on_page="Choose its unit in the reading options.",
        options=[
            Message("unit_option", '--unit "{header}={unit}"', header=header, unit=unit) for unit in units
        ],
    )


def choose_sheet(sheets: Sequence[str | None]) -> Message:
    return Message(
        "choose_sheet",
        "Choose {sheets:quoted or} with --sheet.",
        on_page="Choose {sheets:quoted or} in the reading options.",
        sheets=sheets,
    )
