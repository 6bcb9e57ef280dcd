"""Fixes that name a reading option: its syntax in the terminal, and its control in the dashboard."""

from collections.abc import Sequence

from warehouse.fields import choice_term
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


def unit_option(header: str, unit: str) -> Message:
    return Message("unit_option", '--unit "{header}={unit}"', on_page="{unit}", header=header, unit=unit)


def type_word_option(word: str, ship_type: str) -> Message:
    return Message(
        "type_word_option",
        '--type-word "{word}={ship_type:key}"',
        on_page='The type for "{word}"',
        word=word,
        ship_type=choice_term(ship_type),
    )


def row_option(key: str, choice: str) -> Message:
    return Message("row_option", '--row "{key}={choice}"', on_page='"{key}"', key=key, choice=choice)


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
        options=[unit_option(header, unit) for unit in units],
    )


def give_units(headers: Sequence[str], unit: str, stored: str) -> Message:
    """Only the likely unit is spelt out, so that whoever copies the advice gets the right figures."""
    return Message(
        "give_units",
        "If the figures are in {unit}, give {options:spaces}. If they are in {stored}, give that instead.",
        on_page="Choose the unit in the reading options.",
        unit=unit,
        stored=stored,
        options=[unit_option(header, unit) for header in headers],
        others=[unit_option(header, stored) for header in headers],
    )


def choose_sheet(sheets: Sequence[str | None]) -> Message:
    return Message(
        "choose_sheet",
        "Choose {sheets:quoted or} with --sheet.",
        on_page="Choose {sheets:quoted or} in the reading options.",
        sheets=sheets,
    )
