"""Finding the list among titles, notes, other tables and other sheets."""

from datetime import date

import pytest

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import ods, read, refusal, ships, xls, xlsx

HEADER = ["Name", "Type", "Lpp", "Beam", "Lightship"]
SIL, EO = ["Sil", "tanker", 239, 44, 19240], ["Eo", "bulk carrier", 182.88, 32.26, 10850]
BOTH = [
    {"name": "Sil", "ship_type": "tanker", "lpp_m": 239, "beam_m": 44, "lightship_t": 19240},
    {"name": "Eo", "ship_type": "bulk_carrier", "lpp_m": 182.88, "beam_m": 32.26, "lightship_t": 10850},
]
_ = None


def text(rows):
    return "\n".join("\t".join("" if cell is None else str(cell) for cell in row) for row in rows)


def rows_of(messages):
    return [message.row for message in messages]


LAYOUTS = {
    "titles and a margin": [
        [_, "Reference ships"],
        [_, "Rev.", 3],
        [],
        *([_, *r] for r in (HEADER, SIL, EO)),
    ],
    "a title block like a header": [
        ["Project", "X1", "Type", "Tanker"],
        ["Lpp", 200],
        ["Beam", 30],
        [],
        HEADER,
        SIL,
        EO,
    ],
    "notes below": [
        HEADER,
        SIL,
        EO,
        [],
        ["Notes:"],
        ["1) From the yard", "see file"],
        ["Checked", "JM", 2024],
    ],
    "notes beside": [[*HEADER, _, "Notes"], [*SIL, _, "Ask the yard"], EO, [_, _, _, _, _, _, "Rev. 3"]],
    "a table beside": [[*HEADER, _, "Engine", "kW", "rpm"], [*SIL, _, "6S60", 13560, 105], EO],
    "a table beside, on every row": [[*HEADER, _, "Type", "Lpp"], [*SIL, _, "tug", 30], [*EO, _, "psv", 70]],
    "figures beside the header": [[*HEADER, _, "Density", 1.025], SIL, EO],
    "a table of engines below": [
        HEADER,
        SIL,
        EO,
        [],
        ["Engine", "Maker", "kW", "rpm"],
        ["6S60", "MAN", 13560, 105],
    ],
    "a full table below": [
        HEADER,
        SIL,
        EO,
        [],
        ["Engine", "Maker", "kW", "rpm", "t"],
        ["6S60", "MAN", 13560, 105, 368],
    ],
    "means by type below": [HEADER, SIL, EO, [], ["Type", "Ships", "Lpp"], ["tanker", 1, 239]],
    "a table above": [["Engine", "kW", "rpm"], ["6S60", 13560, 105], [], HEADER, SIL, EO],
    "a repeated header": [HEADER, SIL, ["Page 2"], HEADER, EO],
    "two lists": [
        ["Tankers"],
        HEADER,
        SIL,
        [],
        ["Type", "Ship", "LWT", "B", "LBP"],
        ["bulker", "Eo", 10850, 32.26, 182.88],
    ],
    "headings for types": [
        ["TANKERS"],
        ["Name", *HEADER[2:]],
        ["Sil", *SIL[2:]],
        ["GRANELEROS"],
        ["Eo", *EO[2:]],
    ],
    "summaries": [HEADER, SIL, EO, ["Average", _, 210.9, 38.1, 15045], ["Std dev", _, 39.7, 8.3, "#DIV/0!"]],
    "an unlabelled total": [HEADER, SIL, EO, [_, _, _, _, 30090]],
    "a total in the number column": [["No", *HEADER], [1, *SIL], [2, *EO], ["Total", _, _, _, _, 30090]],
    "a spacer column": [[*row[:2], _, *row[2:]] for row in (HEADER, SIL, EO)],
    "names without a header": [[_, *HEADER[1:]], SIL, EO],
    "headings over the header": [[_, _, "Main dimensions (m)", _, "Weights (t)"], HEADER, SIL, EO],
    "a header in two rows": [
        ["Name", "Type", "Length", "Breadth", "Light"],
        [_, _, "b.p.", "mld", "ship"],
        SIL,
        EO,
    ],
    "a header in three rows": [
        ["Name", "Type", "Dimensions", _, "Lightship"],
        [_, _, "Lpp", "B", "Weight"],
        [_, _, "m", "m", "t"],
        SIL,
        EO,
    ],
    "two languages": [["Buque", "Tipo", "Eslora entre PP", "Manga", "Rosca"], HEADER, SIL, EO],
    "a note under the header": [HEADER, [_, _, "from the yard's drawings"], SIL, EO],
    "one ship a column": [["Comparison"], [], *zip(HEADER, SIL, EO, strict=True), [], ["From the yard"]],
    "one ship a column, with symbols": [
        ["Parameter", "Symbol", "Unit", "Sil", "Eo", "Mean"],
        ["Type", _, "-", "tanker", "bulker"],
        ["Main dimensions"],
        ["Length", "Lpp", "m", 239, 182.88, 210.94],
        ["Breadth", "B", "mm", 44000, 32260, 38130],
        ["Lightweight", "LWT", "t", 19240, 10850, 15045],
    ],
    "one ship a column, units last": [
        *zip(HEADER[:3], SIL, EO, ["Unit", _, "m"], strict=False),
        ["Beam", 4400, 3226, "cm"],
        ["Lightship", 19240, 10850, "t"],
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_list_is_found(layout):
    assert ships(text(LAYOUTS[layout])) == BOTH


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_the_right_sheet_of_several(write):
    sheets = {
        "Cover": [["Fleet data"], ["Name", "Office"]],
        "Engines": [["Name", "kW", "rpm"], ["6S60", 13560, 105]],
        "Buques": LAYOUTS["titles and a margin"],
    }
    reading = read(write(sheets))
    assert reading.ships["row"].to_list() == [5, 6]
    assert ships(write(sheets)) == BOTH


def test_two_sheets_of_ships_need_the_option_unless_one_is_hidden():
    sheets = {"Old": [HEADER, SIL], "New": [HEADER, EO]}
    assert found(refusal(xlsx(sheets)), "choose_sheet", sheets=["Old", "New"])
    assert ships(xlsx(sheets), sheet="new") == ships(xlsx(sheets, hidden=["Old"])) == BOTH[1:]
    assert found(refusal(xlsx(sheets), sheet="Newer"), "choose_sheet", sheets=["Old", "New"])


def test_merged_cells():
    rows = [
        ["Type", "Name", "Length (ft)", _, "Main engine", _, "Full load"],
        [_, _, "OA", "BP", "Type", "kW", "KG"],
        ["Tug", "Sil", 110, 100, "6L26", 2000, 4.1],
        [_, "Eo", 110, 100, "6L26", 2000, 4.1],
    ]
    listed = ships(xlsx({"A": rows}, merge=["A1:A2", "B1:B2", "C1:D1", "E1:F1", "A3:A4"]))
    assert listed[1] == {"name": "Eo", "ship_type": "tug", "loa_m": 33.528, "lpp_m": 30.48, "power_kw": 2000}


def test_dates_and_failed_formulas_in_a_workbook_are_errors():
    rows = [[*HEADER, "Built"], ["Sil", "tug", "#REF!", date(2024, 7, 12), "=A1*2"], [*EO, date(2010, 5, 1)]]
    reading = read(xlsx({"Buques": rows}))
    by_header = {error.place.header: error for error in reading.errors}
    assert str(by_header["Lpp"].place) == 'fleet, sheet "Buques", row 2, "Lpp"'
    assert found(by_header["Lpp"], "spreadsheet_error", cell="#REF!")
    assert found(by_header["Beam"], "date_for_number", number="12.7")
    assert by_header["Lightship"].code == "uncalculated_formula"
    assert reading.ships["year_built"].to_list() == [2010]


def test_whatever_is_left_out_is_said():
    warnings = read(text(LAYOUTS["a table of engines below"])).warnings
    assert [warning.rows for warning in found(warnings, "rows_left_out")] == [(5, 6)]
    assert found(warnings, "named_row", text="6S60", position=6)
    beside = read(text([[*HEADER, _, *HEADER], [*SIL, _, *EO]]))
    assert found(beside.warnings, "side_table")


def test_a_faulty_ship_after_a_gap_is_an_error_and_not_a_note():
    reading = read(text([HEADER, SIL, [], ["Eo", "dredger", 90, 18], [], ["Miño", "tankr"]]))
    assert [error.row for error in reading.errors] == [4, 6]


def test_ships_may_be_called_total_or_media():
    rows = [
        HEADER,
        ["Total", *SIL[1:]],
        EO,
        ["Max Planck", "tug", 30, 11, 400],
        ["Media", "tug", 32, 12, 500],
    ]
    assert [ship["name"] for ship in ships(text(rows))] == ["Total", "Eo", "Max Planck", "Media"]


def test_a_sister_is_no_statistic_of_her_sisters():
    names = ["Sil", "Miño", "Min Hai", "Media"]
    reading = read(text([HEADER, *([name, *SIL[1:]] for name in names)]))
    assert reading.ships["name"].to_list() == names
    assert rows_of(found(reading.warnings, "summary_or_ship", label="Media")) == [5]


def test_an_average_with_a_type_is_known_by_its_figures():
    rows = [HEADER, SIL, ["Miño", "tanker", 229, 42, 17760], ["Media", "tanker", 234, 43, 18500]]
    assert [ship["name"] for ship in ships(text(rows))] == ["Sil", "Miño"]
    untyped = [[row[0], *row[2:]] for row in rows]
    assert [ship["name"] for ship in ships(text(untyped), ship_type="tanker")] == ["Sil", "Miño"]


def test_a_line_whose_cells_have_moved():
    reading = read("name,type,lpp_m,beam_m\nSil,tug,30,11\nEo,tug,30,5,11\nMiño,tug,30\nUlla,tug,31,11")
    assert rows_of(found(reading.errors, "wrong_cell_count", cells=5, width=4)) == [3]
    assert rows_of(found(reading.warnings, "wrong_cell_count", cells=3)) == [4]


def test_repeated_rows_that_agree_are_one_ship():
    reading = read(text([HEADER, SIL, EO, SIL, ["EO", *EO[1:3]]]))
    assert reading.errors == []
    assert reading.ships["name"].to_list() == ["Sil", "Eo"]


def test_a_probable_duplicate_is_a_warning_and_namesakes_are_not():
    fleet = "name,type,IMO,Built\nSil,tug,9595292,2013\nM/V Sil,tug,,\nEo,tug,,1990\nEo,tug,,2015"
    assert [(w.code, w.row, w.values["other"].number) for w in read(fleet).warnings] == [
        ("probable_duplicate", 3, 2)
    ]


def test_designs_keep_every_row_in_order_and_need_only_a_type():
    listed = ships("name,type,DWT\nA,tanker,50000\nA,tanker,60000\n,tug,\nTotal,psv,3000", designs=True)
    assert [(ship.get("name"), ship.get("deadweight_t")) for ship in listed] == [
        ("A", 50000), ("A", 60000), (None, None), ("Total", 3000),
    ]  # fmt: skip
    assert ships("ship_type\ntug", designs=True) == [{"ship_type": "tug"}]
    assert ships("DWT\n50000", designs=True, ship_type="tanker")[0]["deadweight_t"] == 50000
