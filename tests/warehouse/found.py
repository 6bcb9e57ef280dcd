"""Finding a message by its code and values."""

from contextlib import contextmanager

import pytest

from warehouse.errors import InputError
from warehouse.messages import Amount, Count, Message, Surface, Term, render
from warehouse.reading.grid import Position
from warehouse.store.matching import ShipLabel

_BARE = {Term: "key", Amount: "value", Count: "number", Position: "number", ShipLabel: "name"}


def found(messages, code, /, **values):
    """The messages with this code and these values, including fixes and messages inside others.

    A term is compared by its key, an amount, count or position by its number, and a ship by its name.
    """
    return [
        message
        for message in _flattened(messages)
        if message.code == code and all(_bare(message.values[name]) == one for name, one in values.items())
    ]


def _flattened(value):
    if isinstance(value, Message):
        yield value
        yield from _flattened([value.fix, *value.values.values()])
    elif isinstance(value, list | tuple):
        for one in value:
            yield from _flattened(one)


def _bare(value):
    if isinstance(value, tuple):
        return [_bare(one) for one in value]
    return getattr(value, _BARE[type(value)]) if type(value) in _BARE else value


def assert_fit_for_a_page(messages):
    for message in messages:
        text = render(message, Surface.DASHBOARD)
        assert " --" not in text.replace("'; --", "") and "`lightship" not in text, text


@contextmanager
def refused(code, kind=InputError, /, **values):
    """The block must raise an error that has this message. Gives a list, which then holds its messages."""
    problems = []
    with pytest.raises(kind) as error:
        yield problems
    problems += error.value.problems
    assert found(problems, code, **values), problems
    assert_fit_for_a_page(problems)
