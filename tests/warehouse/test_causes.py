from warehouse.causes import first_few, one_for_each_cause
from warehouse.messages import Message, Place
from warehouse.reading.grid import Position


def at(row, code="renamed", *, source="a.csv", is_column=False, **values):
    return Message(code, "It is odd.", place=Place(source, (Position(row, is_column),)), row=row, **values)


def test_a_frequent_cause_hides_no_rare_one():
    shown = first_few([*(at(row) for row in range(2, 500)), at(500, "retyped"), at(501, "retyped")], 10)
    assert [one.code for one in shown] == [*["renamed"] * 8, "more", "retyped", "retyped"]
    assert str(shown[8]) == "... and 490 more of this kind, in rows 10 to 499."


def test_every_cause_is_shown_even_if_there_are_more_causes_than_places():
    messages = [at(row, f"cause {row % 5}") for row in range(20)]
    assert len({one.code for one in first_few(messages, 2)} - {"more"}) == 5


def test_a_message_inside_another_is_the_cause():
    inner = [*[Message("heavy", "Heavy.")] * 9, Message("deep", "Deep.")]
    shown = first_few([Message("framed", "{problem}", problem=one) for one in inner], 2)
    assert str(shown[-1]) == "Deep."


def test_many_rows_with_one_cause_get_one_message():
    messages = [
        *(at(row) for row in (2, 3, 4, 5, 9)),
        at(6, "retyped"),
        at(7, "retyped"),
        at(2, source="b.csv"),
    ]
    first, *others = one_for_each_cause(messages)
    assert str(first) == "a.csv, row 2: It is odd. The same holds for 4 more rows (rows 3 to 5, 9)."
    assert (first.rows, others) == ((2, 3, 4, 5, 9), messages[5:])


def test_ships_in_columns_are_named_by_letter_and_other_values_are_not_called_the_same():
    (one,) = one_for_each_cause([at(number, is_column=True, weight=number) for number in range(2, 6)])
    assert str(one).endswith("There is a similar warning for 3 more columns (columns C to E).")
