"""All that a file leaves open is asked at once, and the printed advice gives the right ships."""

import re

import pytest

from tests.warehouse.found import found, refused
from tests.warehouse.reading.sheets import read, refusal, ships
from warehouse.reading import ReadOptions, RefusedFile, read_ships
from warehouse.reading.options import is_place

OPTIONS = {"column": "columns", "unit": "units", "type-word": "type_words", "row": "rows"}


def outcome(content, options=None):
    try:
        return read_ships(content.encode(), options)
    except RefusedFile as error:
        return error


def printed_advice(messages):
    """The options in the words of the messages. Of those offered with "or", a user takes the first."""
    options = {name: {} for name in OPTIONS.values()}
    for message in messages:
        first_sentence = re.search(r'--(?:column|unit|type-word|row) ".*?"(?: --\S+ ".*?")*', str(message))
        for option, key, value in re.findall(r'--(\S+) "([^"]*)=([^"]*)"', first_sentence[0]):
            options[OPTIONS[option]][key] = value
    return options


MANY_DOUBTS = (
    "All weights in kg\nName,Type,Length,Beam (ft),d,LWT,Speed (x)\n"
    "Sil,Dredger,100,30,12,400000,12\nEo,DREDGER,100,30,12,400000,12\n"
    "Miño,Molasses tanker,100,30,12,400000,9\nTotal,,,,,1200000,"
)


def test_a_refusal_has_every_question():
    questions = outcome(MANY_DOUBTS).questions
    assert {(one.kind, one.key) for one in questions if one.blocks} == {
        *(("column", key) for key in ("Length", "d")),
        *(("unit", key) for key in ("Length", "d", "LWT")),
        ("type_word", "Dredger"),
        ("type_word", "Molasses tanker"),
    }
    assert {(one.kind, one.key) for one in questions if not one.blocks} == {
        ("column", "Speed (x)"),
        ("row", "Total"),
    }


def test_one_round_of_answers_settles_the_file():
    options = ReadOptions()
    for question in outcome(MANY_DOUBTS).questions:
        choice = "ignore" if question.kind == "row" else question.choices[0]
        options = question.answer(choice).over(options)
    reading = outcome(MANY_DOUBTS, ReadOptions.from_dict(options.to_dict()))
    assert (reading.errors, reading.questions) == ([], [])
    assert reading.ships.select("ship_type", "lpp_m", "depth_m", "lightship_t", "speed_kn").rows() == [
        ("other", 30.48, 3.6576, 400, 12),
        ("other", 30.48, 3.6576, 400, 12),
        ("tanker", 30.48, 3.6576, 400, 9),
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("All dimensions in feet\nName,Type,Lpp,Beam\nSil,tug,100,25", {"lpp_m": 30.48, "beam_m": 7.62}),
        ("Dimensões em pés\nNome,Tipo,Lpp,Boca\nSil,tug,100,25", {"lpp_m": 30.48, "beam_m": 7.62}),
        ("Name,Type,Lpp (ft),Beam,Depth\nSil,tug,100,25,10", {"beam_m": 7.62, "depth_m": 3.048}),
        ("Weights in long tons\nName,Type,LWT (tons)\nSil,tug,1000", {"lightship_t": 1016.047}),
        ("Name,Type,Power\nSil,tug,1000\nPower is in CV", {"power_kw": 735.499}),
        ("Name,Type,Lpp,Beam,LWT\nSil,tug,30,10,400000", {"lightship_t": 400}),
        ("Name,Type,Lpp,LCG\nSil,tug,30,16\nLCG is measured aft of FP", {"lightship_lcg_m": 14}),
        ("LCG is aft of midship\nName,Type,Lpp,LCG\nSil,tug,30,1", {"lightship_lcg_m": 14}),
        ("Name,Type,LOA,Beam,Freeboard,Unit\nSil,tug,84,22,3,ft", {"loa_m": 25.6032, "beam_m": 6.7056}),
        ("Name,Type,LOA,Unit of LOA,Beam\nSil,tug,84,ft,22\nEo,tug,30,m,8", {"beam_m": 6.7056}),
        ("Ref,Clase,Lpp,Beam\nSil,Petrolero,100,16\nEo,Granelero,100,17", {"ship_type": "tanker"}),
        ("Name,Type,Longueur HT,Beam\nSil,ferry,174,28", {"loa_m": 174}),
        ("Name,Type,Lpp\nSil,Granelro,100", {"ship_type": "bulk_carrier"}),
        ("Name,Type,Lpp\n,tug,31\nSil,tug,30", {"name": "Sil"}),
        ("Name,Type,Lpp\n15.06.15,tug,30\nSil,tug,30", {"name": "15.06.15"}),
    ],
)  # fmt: skip
def test_the_printed_advice_leads_to_the_right_ship(content, expected):
    first = outcome(content)
    errors = first.problems if isinstance(first, RefusedFile) else first.errors
    messages = errors or [question.message for question in first.questions]
    ship = ships(content, **printed_advice(message for message in messages if " --" in str(message)))[0]
    assert {name: ship.get(name) for name in expected} == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("headers", ["LOA,Freeboard,Unit", "LOA (m),Original unit,Freeboard"])
def test_each_answer_about_a_column_of_units_settles_it(headers):
    cells = {"LOA": "84", "Fre": "3", "Uni": "ft", "Ori": "ft"}
    content = f"Name,Type,{headers}\nSil,tug," + ",".join(cells[one[:3]] for one in headers.split(","))
    (question,) = outcome(content).questions
    lengths = [outcome(content, question.answer(choice)).ships["loa_m"][0] for choice in question.choices]
    assert lengths == [25.6032, 84]


def test_one_cause_is_one_message():
    rows = "".join(f"Tug {n},{'Draga' if n % 2 else 'tug'},30,10,{400000 + n}\n" for n in range(1000))
    errors = {error.code: error for error in read(f"Name,Type,Lpp,Beam,LWT\n{rows}").errors}
    assert {code: len(error.rows) for code, error in errors.items()} == {
        "unknown_type": 500,
        "cannot_float": 1000,
    }
    assert errors["cannot_float"].to_dict()["rows"] == list(range(2, 1002))
    assert all(len(str(error)) < 700 for error in errors.values())


def test_separate_mistakes_each_show_their_cell():
    rows = "".join(f"Tug {n},tug,{f'{n}x' if n < 3 else 30}\n" for n in range(10))
    assert [error.values["cell"] for error in read(f"Name,Type,Lpp\n{rows}").errors] == ["0x", "1x", "2x"]


FLEET = "Name,Type,Lpp\nRía,Barge,40\nSil,,30\nEo,Supply,60\nUlla,tug,31"


def test_type_words_are_mapped_or_their_rows_left_out():
    reading = read(FLEET, type_words={"barge": "ignore", "SUPPLY": "AHTS"}, ship_type="fishing")
    assert reading.ships.select("name", "ship_type").rows() == [
        ("Sil", "fishing"),
        ("Eo", "ahts"),
        ("Ulla", "tug"),
    ]
    assert reading.fallback_rows == [3]
    assert found(reading.warnings, "named_row", text="Ría")
    assert found(refusal(FLEET, type_words={"Barge": "tankr"}), "did_you_mean", word="tanker")


def test_the_fallback_replaces_neither_an_unknown_word_nor_a_heading():
    assert [error.code for error in read(FLEET, ship_type="tug").errors] == ["unknown_type"]
    headed = "Name,Lpp,Beam\nUlla,31,10\nTankers\nSil,239,44\nBulk carriers\nEo,182,32"
    assert [ship["ship_type"] for ship in ships(headed, ship_type="tug")] == ["tug", "tanker", "bulk_carrier"]


@pytest.mark.parametrize(
    "rows", [{"2-3": "ignore"}, {"row 2": "ignore", "sil": "ignore"}, {"2-5": "ignore", "4-5": "keep"}]
)
def test_rows_are_left_out_by_name_or_place(rows):
    assert [ship["name"] for ship in ships(FLEET, rows=rows)] == ["Eo", "Ulla"]


def test_a_ship_in_a_column_is_left_out_by_its_letter():
    sheet = "Name,Sil,Eo\nType,tug,tug\nLpp,30,31\nBeam,10,11"
    assert [ship["name"] for ship in ships(sheet, rows={"column B": "ignore"})] == ["Eo"]
    assert [is_place(key) for key in ("7", "7-12", "column C", "Sil", "15.06.15")] == [True] * 3 + [False] * 2


def test_mistakes_in_row_options_are_named():
    assert found(read(FLEET, rows={"Ula": "ignore"}).warnings, "unused_row_option", key="Ula")
    with refused("unknown_row_choice"):
        ReadOptions(rows={"7": "perhaps"})


def test_an_old_mapping_is_completed_by_new_answers():
    saved = ReadOptions.from_dict({"columns": {"L": "lpp_m"}, "ship_type": "tug"})
    both = ReadOptions(type_words={"Draga": "other"}).over(
        ReadOptions(type_words={"Balsa": "ferry"}).over(saved)
    )
    assert both.to_dict() == saved.to_dict() | {"type_words": {"Balsa": "ferry", "Draga": "other"}}


def test_figures_at_the_design_draught_are_marked():
    content = "Name,Type,Design draught,GRT\nSil,tanker,11,30000\nEo,tanker,,"
    assert read(content).design_rows == {"draught_m": [2]}
    assert "gross_tonnage" in read(content).second_best
    assert read(content, columns={"Design draught": "draught_m"}).design_rows == {}
