"""What a table leaves open: each question in words, and the options that answer it."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from warehouse.errors import MOST_SHOWN
from warehouse.fields import choice_term
from warehouse.messages import Count, render
from warehouse.ship_types import SHIP_TYPES

if TYPE_CHECKING:
    from warehouse.reading import Question

# For each kind, the question and the option that answers it.
_WORDS = {
    "sheet": ("Which sheet is to be read?", '--sheet "{choice}"'),
    "name_column": ("Which column has the names?", '--column "{choice}=name"'),
    "column": ('What does the column "{key}" hold?', '--column "{key}={choice}"'),
    "unit": ('Which unit does "{key}" have?', '--unit "{key}={choice}"'),
    "decimal": ("Which is the decimal mark?", "--decimal {choice}"),
    "ship_type": ("Which type have the ships that give none?", "--type {choice}"),
    "type_word": ('Which ship type is "{key}"?', '--type-word "{key}={choice}"'),
    "row": ('Is the row "{key}" to be read?', '--row "{key}={choice}"'),
}
_ABOUT_A_TYPE = ("ship_type", "type_word")
_ROW_CHOICES = {"keep": "Read it", "ignore": "Leave it out"}


def answer_label(kind: str, choice: str) -> str:
    """The answer to a question about a row or a type word."""
    if kind == "row":
        return _ROW_CHOICES[choice]
    return "Leave its rows out" if choice == "ignore" else choice_term(choice).label


def question_lines(questions: Sequence["Question"]) -> Iterator[str]:
    """For the terminal. Those that stop the table come first."""
    if not questions:
        return
    yield f"\n{Count(len(questions), 'open question')}. All the answers can be given in one command."
    order = list(_WORDS)
    ordered = sorted(questions, key=lambda one: (not one.blocks, order.index(one.kind)))
    for _, group in groupby(ordered, lambda one: (one.blocks, one.kind)):
        alike = list(group)
        for one in alike[:MOST_SHOWN]:
            yield f"  {_WORDS[one.kind][0].format(key=one.key)}{'' if one.blocks else ' (optional)'}"
            yield f"      {render(_options(one), style='or')}"
        if len(alike) > MOST_SHOWN:
            yield f"  ... and {len(alike) - MOST_SHOWN:,} more of this kind."
    if any(one.kind in _ABOUT_A_TYPE for one in questions):
        yield f"TYPE is one of: {render(list(SHIP_TYPES))}."


def _options(question: "Question") -> list[str]:
    choices: Sequence[str] = question.choices
    if question.kind in _ABOUT_A_TYPE:
        choices = ["TYPE", *(choice for choice in choices if choice not in SHIP_TYPES)]
    key = question.key.replace('"', r"\"")  # a header may have the sign for inches
    return [_WORDS[question.kind][1].format(key=key, choice=choice) for choice in choices]
