"""Units and origins, in headers, notes and columns of their own."""

import pytest

from lightship.weight_table.reader import read_weight_table
from tests.lightship.weight_table.ship import HEADER, ITEMS, RIGHT, SHIP, advised, codes, problems, sums
from tests.lightship.weight_table.test_reader import read, workbook
from tests.warehouse.workbooks.writers import Shown, cells_of, xlsx
from warehouse.reading import ReadOptions
from warehouse.reading.questions import open_questions

BARE = "Item,Weight,LCG,VCG\n"
AFT_OF_FP = "Hull steel,1450,51.8,5.1\nMachinery,310,81.0,3.9\nOutfit,420,58.0,8.8\n"
FORWARD = "Hull steel,1450,-1.8,5.1\nMachinery,310,-31,3.9\nOutfit,420,-8,8.8\n"
AFT = FORWARD.replace("-", "")
KILOS = "Hull steel,1450000,48.2,5.1\nMachinery,310000,19,3.9\nOutfit,420000,42,8.8\n"
MILLIMETRES = "Hull steel,1450,48200,5100\nMachinery,310,19000,3900\nOutfit,420,42000,8800\n"
IMPERIAL = "Hull steel,1427.10,158.14,16.73\nMachinery,305.10,62.34,12.80\nOutfit,413.37,137.80,28.87\n"


@pytest.mark.parametrize(
    "text",
    [
        "Weight estimate. LCG is measured aft of the forward perpendicular\n" + HEADER + AFT_OF_FP,
        HEADER + AFT_OF_FP + "\nNote: LCG from FP",
        HEADER
        + AFT_OF_FP.replace("51.8", "-51.8").replace("81", "-81").replace("58", "-58")
        + "Origin:,F.P.",
        HEADER + FORWARD + '"LCG from midship, aft negative; TCG positive to starboard"',
        "Longitudinal positions are relative to amidships (positive aft)\n" + HEADER + AFT,
        "XG desde la cuaderna maestra (positivo hacia proa)\nElemento,Peso,XG,KG\n" + FORWARD,
        "LCG ab Hauptspant (positiv nach vorn)\nBezeichnung,Gewicht,LCG,VCG\n" + FORWARD,
        "Item,Weight,LCG aft of FP (m),VCG\n" + AFT_OF_FP,
        "Item,Weight,LCG from midship (+fwd),VCG\n" + FORWARD,
        "Item,Weight,LCG,VCG\n,t,m aft of midship,m above BL\n" + AFT,
        "Item,Weight,LCG from midship,VCG\nHull,1450,1.8 A,5.1\nEngine,310,31 aft,3.9\nOutfit,420,8A,8.8",
        "Item,Weight,Moment about FP (LCG),LCG from FP,VCG\nHull,1450,75110,51.8,5.1\n"
        "Engine,310,25110,81,3.9\n"
        "Outfit,420,24360,58,8.8",
        "LCG is measured from the aft perpendicular\n" + HEADER + ITEMS,
        "Measured from the forward perpendicular\n" + HEADER + AFT_OF_FP,
        "All weights in kg\n" + BARE + KILOS,
        BARE + KILOS + "Pesos en kg",
        '"Weights in tonnes, dimensions in mm"\n' + BARE + MILLIMETRES,
        "Weights in long tons and distances in feet\n" + BARE + IMPERIAL,
        "Plate thickness in mm\n" + HEADER + ITEMS,
        "Item,Weight (LT),LCG (ft),VCG (ft)\n" + IMPERIAL,
        ",,Centre of gravity (mm),\nItem,Weight,X,Z\n" + MILLIMETRES,
        "Item,Weight,Longitudinal,,Vertical,\n,,Arm,Moment,Arm,Moment\nHull,1450,48.2,69890,5.1,7395\n"
        "Engine,310,19,5890,3.9,1209\nOutfit,420,42,17640,8.8,3696",
        "Item,Weight,UoM,LCG,VCG\nHull,1450,t,48.2,5.1\nEngine,310000,kg,19,3.9\nOutfit,420,t,42,8.8",
        "Item,Units,Weight,LCG,VCG\n"
        + KILOS.replace("l,", "l,kg,").replace("y,", "y,kg,").replace("t,", "t,kg,"),
        "Item,Weight (t),Weight (LT),LCG,VCG\nHull,1450,1427,48.2,5.1\nEngine,310,305,19,3.9\n"
        "Rest,420,413,42,8.8",
    ],
)
def test_a_unit_or_an_origin_is_followed_wherever_it_is_said(text):
    table = read(text, SHIP)
    assert (sums(table), table.flags) == (RIGHT, [])


def test_a_note_on_another_sheet_counts():
    rows = [line.split(",") for line in (HEADER + AFT_OF_FP).splitlines()]
    content = workbook({"Read me": [["LCG is measured from the FP"]], "List": rows})
    assert sums(read_weight_table(content, ship=SHIP)) == RIGHT


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("LCG is measured from midship\n" + HEADER + FORWARD, "lcg_origin_in_note"),
        ("LCG from FP\nItem,Weight,LCG from AP,VCG\n" + AFT_OF_FP, "lcg_origin_in_note"),
        ("Item,Weight,LCG from midship,VCG\n" + FORWARD, "lcg_direction"),
        (HEADER + FORWARD, "unlikely_origin"),
        (BARE + KILOS, "unlikely_unit"),
        (BARE + MILLIMETRES, "unlikely_unit"),
        ("Yard drawings are in mm\n" + BARE + MILLIMETRES, "unit_in_note"),
        ("Item,Weight (t),LCG (mm),VCG\n" + MILLIMETRES, "unit_of_others"),
        ("Item,Weight (tons),LCG (ft),VCG (ft)\n" + IMPERIAL, "ambiguous_tons"),
        ("Item,Weight,LCG (ft),VCG (ft)\n" + IMPERIAL, "unit_of_others"),
    ],
)
def test_the_advice_on_a_unit_or_an_origin_leads_to_the_right_sums(text, code):
    found = problems(text)
    assert set(codes(found)) == {code}
    assert sums(read(text, SHIP, **advised(found))) == RIGHT


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (HEADER + AFT, "unlikely_origin"),
        ("Item,Weight,LCG (frame),VCG\n" + ITEMS, "other_lcg_origin"),
        ("Item,Weight,LCG from bow,VCG\n" + AFT_OF_FP, "other_lcg_origin"),
        ("LCG is measured from the transom\n" + HEADER + ITEMS, "lcg_origin_in_note"),
        ("Item,Weight,LCG,VCG above main deck\n" + ITEMS, "other_kg_origin"),
        ("LCG positive aft\n" + HEADER + AFT_OF_FP, "lcg_origin_in_note"),
        ("VCG is measured from the main deck\n" + HEADER + ITEMS, "other_kg_origin"),
        ("Weight list [kg]\n" + BARE + ITEMS, "unit_in_note"),
        ("Item,Weight (kips),LCG,VCG\n" + ITEMS, "unknown_unit"),
    ],
)
def test_what_cannot_be_converted_is_never_read_silently(text, code):
    assert codes(problems(text)) == [code]


def test_another_origin_needs_the_length():
    assert codes(problems("LCG from FP\n" + HEADER + AFT_OF_FP, ship={})) == ["origin_needs_lpp"]


def test_every_question_is_asked_at_once_and_the_answers_settle_the_table():
    text = (
        "Item,Dry weight,Wet weight,LCG from midship,VCG\nHull,1450,1450,-1.8,5100\nEngine,310,330,-31,3900\n"
        "Outfit,420,425,-8,8800\nPaint,by the yard,,,\nSpares,owner's supply,,,"
    )
    questions = open_questions(problems(text))
    assert {(question.kind, question.key) for question in questions} == {
        *(("column", header) for header in ("Dry weight", "Wet weight", "LCG from midship")),
        *(("unit", "VCG"), ("row", "Paint"), ("row", "Spares")),
    }
    options = ReadOptions()
    for question in questions:
        options = question.answer("ignore" if "Wet" in question.key else question.choices[0]).over(options)
    assert sums(read_weight_table(text.encode(), options, ship=SHIP)) == RIGHT


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Weights in kg\n" + HEADER + ITEMS, "note_overruled"),
        ("Item,Weight,LCG,VCG,Remarks\n" + ITEMS.replace("\n", ",LCG aft of FP\n"), "origin_in_remark"),
        ("Item,Weight,LCG (% Lpp),VCG\n" + ITEMS, "share_not_read"),
        ("Item,Weight (tons),LCG,VCG\n" + ITEMS, "tons_as_tonnes"),
    ],
)
def test_a_lesser_doubt_is_one_warning(text, code):
    assert codes(read(text, SHIP).remarks) == [code]


def test_the_unit_in_a_cells_format_counts():
    rows = [
        ["Item", "Weight", "LCG", "LCG moment", "Tolerance"],
        ["Pump", Shown(1500, "kg"), 20, 30_000, Shown(0.05, "%")],
    ]
    table = read_weight_table(xlsx(cells_of(rows)))
    assert (table.items[0]["weight_t"], table.items[0]["uncertainty_pct"], table.flags) == (1.5, 5, [])
