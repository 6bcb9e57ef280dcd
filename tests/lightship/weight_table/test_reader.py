import csv
import io

import pytest
import xlsxwriter
from pytest import approx

from lightship.design.validation import design_from_dict
from lightship.study.calculate import calculate_study
from lightship.weight_table.reader import read_weight_table
from tests.lightship.study.helpers import BULK100, DATA, TUNA, assert_says, messages
from warehouse.errors import InputError
from warehouse.reading import ReadOptions

HEADER = "Item,Weight (t),LCG,VCG\n"
ENGINE_ROOM = "Main engine,550,24,14\nBoiler,50,12,20\n"


def read(text, ship=None, **options):
    return read_weight_table(text.encode(), ReadOptions(**options), name="t.csv", ship=ship)


def studied(table, ship=None):
    return calculate_study(table.added_to(design_from_dict(ship or {"ship_type": "other"})))


def weights(table):
    return {item["name"]: item["weight_t"] * item["quantity"] for item in table.items}


def workbook(sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "count", "figures"),
    [
        ("tuna", 33, (3099.1, 42.63, 7.95)),
        ("bulk40", 4, (9677.0, 69.83, 11.30)),
        ("ahts", 18, (4471.2, 44.85, 7.03)),
    ],
)
def test_a_real_table_gives_its_totals_and_no_subtotal_is_an_item(name, count, figures):
    table = read_weight_table(DATA / f"{name}.csv")
    assert len(table.items) == count
    assert studied(table).total.figures[:3] == approx(figures, rel=1e-3)
    assert bool(table.flags) == (name == "bulk40")


def test_catches_the_tuna_seiners_paint():
    table = read_weight_table(DATA / "tuna.csv")
    study = studied(table, TUNA)
    (paint,) = [m for m in messages(study, "far_from_formula") if m.values["formulas"][0].key == "paint"]
    assert_says(paint, names=["Peso de la Pintura"], expected_t=approx(14.7))
    assert [group.weight_t for group in study.groups] == approx([1837.5, 606.23, 510, 145.48])
    assert study.with_margin.weight_t == approx(3409, rel=1e-3)


def test_catches_the_40000_dwt_ships_machinery_moment():
    table = read_weight_table(DATA / "bulk40.csv")
    moment, total = table.flags
    assert moment.rule == "printed_moment"
    assert_says(
        moment.message, name="Maquinaria", printed_tm=approx(162.7, abs=0.05), product_tm=approx(21_202)
    )
    assert str(moment.message.place.parts[-1]) == "row 3"
    assert_says(total.message, printed_m=approx(67.65, abs=0.005), summed_m=approx(69.83, abs=0.005))
    assert "21,202.0" in table.items[1]["note"]


def test_catches_the_100000_dwt_ships_spares():
    study = studied(read_weight_table(DATA / "bulk100_machinery.csv"), BULK100)
    (message,) = messages(study, "far_from_formula")
    assert_says(message, names=["Respeto"], expected_t=approx(299.1, abs=0.05))


def test_catches_the_suezmaxs_machinery_subtotal():
    table = read_weight_table(DATA / "suezmax.csv")
    assert_says(table.flags[0].message, name="Maquinaria", printed_t=2386.45, summed_t=approx(1616.85))
    assert studied(table).groups[1].weight_t == approx(1616.85)


def test_a_workbook_reads_as_its_csv():
    with (DATA / "suezmax.csv").open(encoding="utf-8") as file:
        rows = [
            [float(cell.replace(",", ".")) if cell[:1].isdigit() else cell for cell in row]
            for row in csv.reader(file, delimiter=";")
        ]
    table = read_weight_table(workbook({"Notes": [["Revision B"]], "Pesos": rows}), name="t.xlsx")
    assert table.items == read_weight_table(DATA / "suezmax.csv").items


def test_sheets_named_for_groups_are_read_together_and_others_need_a_choice():
    head = ["Item", "Weight"]
    summary = [head, ["Steel", 900], ["Machinery", 700], ["Total", 1600]]
    table = read_weight_table(
        workbook({"Summary": summary, "Machinery": [head, ["A", 550], ["B", 50], ["Total", 600]]})
    )
    assert weights(table) == {"A": 550, "B": 50, "Steel": 900}
    assert_says(table.flags[0].message, printed_t=700)
    with pytest.raises(InputError) as error:
        read_weight_table(workbook({"Rev A": summary, "Rev B": summary}))
    assert_says(error.value.problems[0], sheets=["Rev A", "Rev B"], fix="choose_sheet")


@pytest.mark.parametrize(
    ("rows", "wrong"),
    [
        (ENGINE_ROOM + "Subtotal,600,23,14.5", False),
        (ENGINE_ROOM + "Machinery,600,,", False),
        (ENGINE_ROOM + "Block 7,600,23,14.5", False),
        (ENGINE_ROOM + ",600,,", False),
        ("Machinery,600,,\n" + ENGINE_ROOM, False),
        ("Lightship,600,23,14.5\nBlock 7,600,23,14.5\n" + ENGINE_ROOM, False),
        (ENGINE_ROOM + "Total machinery,900,,", True),
        (ENGINE_ROOM + "Subtotal,600,30,14.5", True),
        ("Total machinery,900,,\n" + ENGINE_ROOM, True),
        ("Lightship,900,,\n" + ENGINE_ROOM, True),
    ],
)
def test_a_sum_is_checked_wherever_it_stands_and_never_counted(rows, wrong):
    table = read(HEADER + rows)
    assert weights(table) == {"Main engine": 550, "Boiler": 50}
    assert [flag.rule for flag in table.flags] == ["printed_subtotal"] * wrong


@pytest.mark.parametrize(
    "rows",
    [
        "Winch,2,10,9\nDavit,3,20,9\nMast,5,60,20",
        "Winch,2,,\nDavit,3,,\nMast,5,,",
        "Total steel,5000,60,8\nMain engine,550,24,14\nMargin plate,5,60,1",
        "Steel,5000,60,8\nBulwark,70,60,9\nCoamings,150,60,9\nTotal,5220,,",
    ],
)
def test_an_item_is_not_mistaken_for_a_sum(rows):
    table = read(HEADER + rows)
    assert (len(table.items), table.flags) == (3, [])


@pytest.mark.parametrize(
    "text",
    [
        "name,group,quantity,weight_t,lcg_m,kg_m\nPump,machinery,2,1.5,20,4",
        "No.,Description,Group,Qty,Unit weight [kg],LCG [mm],VCG [mm]\n1,Pump,Machinery,2,1500,20000,4000",
        "Elemento;Grupo;Ud;Peso;Peso total;XG;ZG\nPump;Maquinaria;2;1,5;3;20;4",
        "Item,Group,Qty,Weight,LCG,Moment,KG,Moment\nPump,machinery,2,1.5,20,60,4,12",
        "Item,Group,Qty,Weight,LCG,Moment,KG,Moment\nPump,machinery,2,3,20,60,4,12",
        "Item,Group,Qty,Total weight kg,LCG,KG\nPump,machinery,2,3000,20,4",
        "Item,Group,Qty,Total weight,LCG,KG\n,,,(kg),(m),(m)\nPump,machinery,2,3000,20,4",
        "Item,Group,Qty,Total weight,Long. moment,Vert. moment\nPump,machinery,2,3,60,12",
    ],
)
def test_headers_units_and_quantities(text):
    table = read(text)
    (row,) = studied(table).items
    assert (row.name, row.group, row.quantity, row.figures) == ("Pump", "machinery", 2, (3, 20, 4, None))
    assert not table.flags and not row.assumed


def test_neighbours_that_add_up_by_chance_stay_items():
    rows = "".join(f"Part {n},{t},,\n" for n, t in enumerate([40, 1.1, 2.2, 3.3, 6.6, 1.1, 2.2, 3.3, 70]))
    assert len(read(HEADER + rows).items) == 9


def test_a_row_with_only_its_group_for_a_name():
    table = read("Group,Item,Weight\nSteel,,900\nMachinery,A,550\nMachinery,B,50\nMachinery,,600")
    assert weights(table) == {"Steel": 900, "A": 550, "B": 50}


def test_a_guessed_group_is_marked():
    items = read(HEADER + "Puertas de acero,3,,\nHélice,14,,").items
    assert [(item["group"], bool(item["assumed"])) for item in items] == [
        ("outfit", True),
        ("machinery", True),
    ]


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("Item,Qty,Weight\nPump,2,3", {"fix": "choose_weight_meaning", "header": "Weight"}),
        ("Item;Weight\nHull;12.500", {"fix": "choose_decimal_mark", "cell": "12.500"}),
        (
            "Item,Weight\nHull,heavy",
            {"code": "not_a_number", "place": 't.csv, row 2, "Weight"', "cell": "heavy"},
        ),
        ("Item,Weight\nHull,(4)", {"code": "not_a_number"}),
        ("Item,Weight,LCG from midship\nHull,4,-2", {"code": "lcg_direction"}),
        ("Item,Dry weight,Wet weight\nPump,2,3", {"fix": "choose_meanings"}),
        ("Item,Weight\n,900\nPump,50", {"code": "row_without_name", "place": "t.csv, row 2"}),
        ("Ship,Length\nAlda,100", {"code": "no_weight_table"}),
    ],
)
def test_what_is_unclear_is_refused_with_the_fix(text, facts):
    with pytest.raises(InputError) as error:
        read(text)
    assert_says(error.value.problems[0], **facts)


def test_options_settle_it():
    table = read("Item;Qty;Weight\nPump;2;1.500", decimal="comma", columns={"Weight": "unit_weight"})
    assert weights(table) == {"Pump": 3000}


GROUPS = HEADER + "Steel,1700.5,52,5.5\nMachinery,250,14,4.5\nOutfit,600,45,11\n"


@pytest.mark.parametrize(
    "name", ["=SUM(A1)", "'; --", "Paint (total)", "Lightweight panels", "Pernos de rosca", "Welding margin"]
)
def test_a_name_alone_does_not_make_a_sum_or_a_margin(name):
    table = read(f'{HEADER}{ENGINE_ROOM}"{name}",7,30,9\nTotal,607,,')
    assert (weights(table), table.flags) == ({"Main engine": 550, "Boiler": 50, name: 7}, [])


@pytest.mark.parametrize(
    ("rows", "wrong"),
    [
        (ENGINE_ROOM + "Total block 7,600,,", False),
        (ENGINE_ROOM + "Total block 7,660,,", True),
        (ENGINE_ROOM + "Subtotal block 7,60,,", True),
        ("Block 7,,,\n" + ENGINE_ROOM + "Total block 7,60,,", True),
    ],
)
def test_a_sum_with_a_name_of_its_own(rows, wrong):
    table = read(HEADER + rows)
    assert (list(weights(table)), len(table.flags)) == (["Main engine", "Boiler"], wrong)


@pytest.mark.parametrize("row", ["LSW,2650.5,,", "Ship as built,2550.5,43.6,6.7"])
def test_a_wrong_total_under_another_name_is_not_added(row):
    table = read(GROUPS + row)
    assert (len(table.items), [flag.rule for flag in table.flags]) == (3, ["printed_subtotal"])


def test_the_deadweight_below_the_lightship_is_left_out():
    table = read(
        GROUPS + "Lightship,2550.5,,\nMargin,255.05,,\nStores,9,,\nCargo,6000,,\nDisplacement,8815,,"
    )
    assert (len(table.items), table.margin_pct, table.flags) == (3, 10, [])
    assert [remark.rows for remark in table.remarks if remark.code == "below_lightship"] == [(7, 8, 9)]


@pytest.mark.parametrize(
    ("row", "pct", "wrong"),
    [("Margin (%),5,,", 5, False), ("Contingency 5%,127.5,,", 5, False), ("Margin 5%,255,,", 10, True)],
)
def test_margin_rows(row, pct, wrong):
    table = read(GROUPS + row)
    assert (table.margin_pct, len(table.flags)) == (approx(pct, abs=0.01), wrong)


@pytest.mark.parametrize(
    ("text", "weight_t"), [("Item,No.,Unit weight\nPump,3,2", 6), ("No.,Item,Unit weight\n3,Pump,2", 2)]
)
def test_a_number_after_the_name_counts_the_units(text, weight_t):
    assert weights(read(text)) == {"Pump": weight_t}


def test_a_title_may_stand_in_the_weights_column():
    assert weights(read("Item,Weight\nPump,3\n,Deck gear\nItem,Weight\nWinch,4")) == {"Pump": 3, "Winch": 4}


def test_says_when_a_moment_is_that_of_another_centre():
    flags = read("Item,Weight,LCG,KG,LCG moment,KG moment\nPump,10,50,4,40,500").flags
    assert [flag.message.fix.code for flag in flags] == ["columns_swapped"] * 2


@pytest.mark.parametrize(
    ("rows", "group", "guessed"),
    [
        ("Hull,,,\nEngine room structure,760,,", "steel", False),
        ("Engine room structure,760,,", "steel", True),
        ("Hull outfit,760,,", "outfit", False),
        ("Machinery,,,\n" + ENGINE_ROOM + "Total,600,,\nSystems,,,\nPaint,95,,", "outfit", True),
        ("Machinery,,,\nAft,,,\n" + ENGINE_ROOM + "Total,600,,\nFore,,,\nPump,9,,", "machinery", False),
    ],
)
def test_the_group_of_the_last_row(rows, group, guessed):
    last = read(HEADER + rows).items[-1]
    assert (last["group"], bool(last["assumed"])) == (group, guessed)
