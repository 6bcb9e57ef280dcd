import pickle

import pytest

from warehouse.errors import InputError, first_few
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Count, Message, Place, Surface, Term, plain_data, render, within

BEAM = Term("beam_m", "Beam")
FIX = Message("set_unit", 'Give --unit "{header}=ft".', on_page='Choose the unit of "{header}".', header="B")
TOO_WIDE = Message(
    "too_wide",
    "{quantity} of {amount} is too large.",
    quantity=BEAM,
    amount=Amount(1450.5, "m", 1),
    place=within(Place("fleet.csv"), BEAM),
    fix=FIX,
    row=3,
    field="beam_m",
)


@pytest.mark.parametrize(
    ("surface", "words"),
    [
        (Surface.TERMINAL, 'fleet.csv, beam_m: Beam of 1,450.5 m is too large. Give --unit "B=ft".'),
        (Surface.DASHBOARD, 'fleet.csv: Beam of 1,450.5 m is too large. Choose the unit of "B".'),
        (Surface.REPORT, "fleet.csv: Beam of 1,450.5 m is too large."),
    ],
)
def test_one_message_is_worded_for_each_surface(surface, words):
    assert render(TOO_WIDE, surface) == words


@pytest.mark.parametrize("name", ["Crane [margins]", "lpp_m", "{name} {0} {", "--decimal point", "a\\1"])
@pytest.mark.parametrize("surface", Surface)
def test_a_users_text_is_never_changed(name, surface):
    message = Message("example", '"{name}" is heavy.', name=name, place=name)
    assert render(message, surface) == f'{name}: "{name}" is heavy.'


@pytest.mark.parametrize(
    ("value", "style", "words"),
    [
        (BEAM, "lower", "beam"),
        (FIELDS["imo"].term, "lower", "IMO number"),
        (BEAM, "key quoted", '"beam_m"'),
        (["a", "b", "c"], "quoted or", '"a", "b" or "c"'),
        (["a"], "and", "a"),
        (["A.", "", "B."], "spaces", "A. B."),
        ([1234.5, 2], ",.1f and", "1,234.5 and 2.0"),
        (Count(1, "ship"), "", "1 ship"),
        (Count(1200, "ferry", "ferries"), "", "1,200 ferries"),
    ],
)
def test_styles(value, style, words):
    assert render(value, style=style) == words


def test_a_message_is_placed_inside_a_file_without_losing_its_data():
    placed = Message("example", "Bad.", place=Place(parts=("row 2",), header="B"), row=2).at(Place("a.csv"))
    assert (placed.place.source, placed.place.header, placed.row) == ("a.csv", "B", 2)
    assert placed.to_dict() == {
        "message": "Bad.",
        "place": 'a.csv, row 2, "B"',
        "row": 2,
        "field": None,
        "code": "example",
    }


def test_a_message_is_no_string_but_becomes_one_in_json():
    assert not isinstance(TOO_WIDE, str)
    assert plain_data({"notes": (FIX, 1.5)}) == {"notes": ['Give --unit "B=ft".', 1.5]}


def test_an_error_crosses_to_another_process_whole():
    assert pickle.loads(pickle.dumps(InputError([TOO_WIDE, FIX]))).problems == [TOO_WIDE, FIX]


def test_a_long_list_is_cut_and_counted():
    *kept, rest = first_few([FIX] * 7, 2)
    assert (kept, rest.values) == ([FIX, FIX], {"count": 5})
