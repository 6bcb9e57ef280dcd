"""Faults of real registers and yard lists: a file of each kind, and then others of the same kind."""

import pytest

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import CASES, read, refusal, ships, xlsx
from warehouse.reading.choices import find_ship_type, nearest_ship_type


def case(name):
    return (CASES.parent / "register_cases" / f"{name}.csv").read_bytes()


def column(content, field, **options):
    return [ship.get(field) for ship in ships(content, **options)]


def left_out(content, **options):
    """The text of each row that a warning names, by its row."""
    named = found(read(content, **options).warnings, "named_row")
    return {one.values["position"].number: one.values["text"] for one in named}


# Columns of units. 84 ft is 25.6032 m, and 22 ft is 6.7056 m.


@pytest.mark.parametrize("options", [{}, {"units": {"LOA": "m", "Beam": "m", "Depth": "m"}}])
def test_each_row_has_its_own_unit(options):
    content = case("unit_of_column")
    assert column(content, "loa_m", **options) == [38.8, 25.6032, 27.5]
    assert column(content, "beam_m", **options) == [8.2, 6.7056, 7.1]
    assert column(content, "depth_m", **options) == [3.9, 3.048, 3.3]
    assert read(content).warnings == []


@pytest.mark.parametrize(
    "table",
    [
        "Eslora total;Ud.;Manga;Ud.|84;pies;22;pies|30;m;8;m",
        "Comprimento total;Unidade de medida;Boca;Unidade de medida|84;pés;22;pés|30;metros;8;metros",
        "Unit;LOA;Unit;Beam|ft;84;ft;22|m;30;m;8",
        "LOA;Beam;BEAM_UOM;LOA_UOM|84;6,7056;m;ft|30;8;m;m",
        "LOA;Beam;LengthUnit|84;22;FT|30;8;M",
        "LOA;Length (unit);Beam;Beam (unit)|84;Feet;22;Feet|30;Meters;8;Meters",
        "LOA;Unit of length;Lpp (m);Beam (m)|84;ft;24;6,7056|30;m;28;8",
        "LOA;Unit of length;Beam（m）|84;ft;6,7056|30;m;8",
        "LOA;Unit of length;Beam m|84;ft;6,7056|30;m;8",
        "LOA;;Beam;|84;ft;22;ft|30;m;8;m",
        "LOA;Längeneinheit;Beam|84;ft;22|30;m;8",
        "Units;LOA;Beam|F;84;22|M;30;8",
        "LOA;Beam;GT;System|84;22;150;imperial|30;8;200;metric",
        "LOA;Unit;Beam;Unit;Freeboard;Unit|84;ft;22;ft;1;m|30;m;8;m;3;ft",
    ],
)
def test_a_column_of_units_however_it_is_headed(table):
    header, first, second = table.split("|")
    content = f"Name;Type;{header}\nSil;tug;{first}\nEo;tug;{second}"
    assert (column(content, "loa_m"), column(content, "beam_m")) == ([25.6032, 30], [6.7056, 8])


def test_a_fisheries_register():
    content = (
        "Vessel Name,Flag,Type of Vessel,Length,Type of Length,Unit of Length,Tonnage,Type of Tonnage,"
        "Power of Main Engine,Unit of Power,Fish Hold Capacity,Unit of Fish Hold Capacity,Built in Year\n"
        "Alba,MT,Tuna purse seiner,79.9,LOA,Meters,2200,GT,4000,PS,1800,Cubic Meters,2001\n"
        "Brisa,US,Troller,84,Overall,Feet,150,GRT,600,HP,80,Metric Tons,1979\n"
        "Cierzo,JP,Tuna longliner,49.9,Registered,m,400,GT,735,KW,300,MT,0\n"
        "Duna,JP,Pole and line,55,Between perpendiculars,m,499,GT,,,,,"
    )
    assert column(content, "loa_m") == [79.9, 25.6032, None, None]
    assert column(content, "lpp_m") == [None, None, None, 55]
    assert column(content, "gross_tonnage") == [2200, 150, 400, 499]
    assert column(content, "power_kw")[:3] == pytest.approx([2942, 447.4, 735], abs=0.05)
    assert column(content, "cargo_volume_m3") == [1800, None, None, None]
    warnings = read(content).warnings
    assert [warning.rows for warning in found(warnings, "cells_left_out")] == [(3, 4)]
    assert [warning.row for warning in found(warnings, "other_length")] == [4]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Hold capacity (t)", "80"), ("Hold capacity,Unit", "80,MT"), ("Fish hold,Masse", "80,tonnes")],
)
def test_a_hold_in_tonnes_is_no_volume(header, cells):
    content = f"Name,Type,LOA,{header}\nSil,trawler,30,{cells}"
    assert column(content, "cargo_volume_m3") == [None]
    assert len(read(content).warnings) == 1
    assert read(content).questions == []  # no option could make a volume of it


def test_a_code_that_looks_like_a_unit_is_none():
    content = "Name,Type,Power,Gear,DWT,Flag\nSil,seiner,1000,PS,200,LT"
    assert (column(content, "power_kw"), column(content, "deadweight_t")) == ([1000], [200])


def test_imperial_weights_are_asked_about():
    content = "Name,Type,LOA,DWT,Units\nSil,tug,84,100,imperial\nEo,tug,30,120,metric"
    assert found(refusal(content), "ambiguous_tons")
    assert column(content, "deadweight_t", units={"DWT": "LT"}) == pytest.approx([101.605, 120], abs=1e-3)


def test_an_unknown_unit_is_one_error():
    (error,) = read("Name,Type,LOA,Unit of length\nA,tug,84,fot\nB,tug,30,m\nC,tug,85,fot").errors
    assert (error.values["unit"], error.rows) == ("fot", (2, 4))


# Type names


def test_portuguese_type_names():
    assert column(case("unknown_type_words"), "ship_type") == ["tanker", "gas_carrier", "bulk_carrier"]


TYPE_NAMES = {
    "tanker": "Crude/Oil Products Tanker|Asphalt/Bitumen Tanker|Very Large Crude Carrier|MR2 Product Tanker|"
    "Tanker - Hazard A (Major)|Navio-Tanque|Petroleiro Suezmax|Buque tanque petrolero",
    "chemical_tanker": "Oil/Chemical Tanker|Prod/Chem Tanker|Navio químico|Petroquimiquero",
    "gas_carrier": "LNG Carrier (Membrane)|Semi-ref LPG|Very Large Gas Carrier|Transporte de gas licuado",
    "bulk_carrier": "Bulk Carrier, Self-discharging|Capesize BC|Graneleiros|Cement Carrier",
    "container": "Container Ship (Fully Cellular)|Porta-Contêiner|Porta contentores",
    "general_cargo": "General Cargo Ship (with Ro-Ro facility)|Navio de carga geral|Multi Purpose Carrier",
    "tug": "Rebocadores|Remolcador portuario",
    "fishing": "Trawlers nei|Pole and line|Pesca de arrastre|Embarcação de pesca|"
    "Fishing vessel not specified",
    None: "Passenger Ship|Cargo|Bulk/Oil Carrier|LPG/Chemical Tanker|Fish carrier|Dredger|Balsa",
}


@pytest.mark.parametrize("ship_type", TYPE_NAMES)
def test_type_names_of_registers_and_brokers(ship_type):
    names = TYPE_NAMES[ship_type].split("|")
    assert {name: find_ship_type(name) for name in names} == dict.fromkeys(names, ship_type)


def test_a_suggested_type_is_near_in_meaning():
    assert (nearest_ship_type("Molasses tanker"), nearest_ship_type("Yacht")) == ("tanker", None)


# A piece of a header in the middle of a list


def test_the_rows_below_a_stray_header_keep_the_first():
    content = case("data_row_as_header")
    assert column(content, "name") == ["Amber Gull", "Coral Gull", "Deep Heron", "Deep Egret"]
    assert column(content, "lpp_m") == [174, 175, 210, 210]
    assert [(warning.code, warning.row) for warning in read(content).warnings] == [("stray_header", 4)]


def test_a_stray_header_in_a_row_of_an_unknown_type():
    content = case("data_row_as_header").replace(b"Drillship", b"Monitor")
    reading = read(content)
    assert [(error.code, error.rows) for error in reading.errors] == [("unknown_type", (5, 6))]
    assert list(left_out(content)) == [4]
    assert column(content, "deadweight_t", type_words={"monitor": "other"})[2:] == [34000, 34000]


LIST = (
    "Name,LOA,Lpp,B,T,D,DWT\n"
    "Ship A,100.5,97,15,6,7.6,4400\nShip B,95,91.5,15.2,5.9,8,4300\nShip C,105,101,16.2,6.3,8.1,5500\n"
)
FIGURES, AVERAGE = ",101,97,15.5,6.1,7.9,4800\n", "Average,100.2,96.5,15.5,6.1,7.9,4733\n"
THREE, BULKERS = ["Ship A", "Ship B", "Ship C"], {"ship_type": "bulk_carrier"}


@pytest.mark.parametrize(
    "stray",
    ["Name,LOA,Lpp,B,,,", ",,,Breadth,,,DWT", "Date,,,,,,(tonnes)", "Buque,,Lpp,Manga,,,", ",m,m,m,m,m,t"],
)
def test_other_pieces_of_a_header(stray):
    content = f"{LIST}{stray}\nSil{FIGURES}"
    assert ships(content, **BULKERS)[3] == {
        **{"name": "Sil", "ship_type": "bulk_carrier", "loa_m": 101, "lpp_m": 97, "beam_m": 15.5},
        **{"draught_m": 6.1, "depth_m": 7.9, "deadweight_t": 4800},
    }
    assert list(left_out(content, **BULKERS)) == [5]


def test_a_later_header_with_other_meanings_or_units_holds():
    assert column(f"{LIST},ft,ft,ft,ft,ft,\nSil,330,318,50,20,26,4800", "beam_m", **BULKERS)[3] == 15.24
    priced = f"{LIST}Name,LOA,Lpp,B,T,D,Price\nSil{FIGURES}"
    assert column(priced, "deadweight_t", **BULKERS) == [4400, 4300, 5500, None]


# Working below the list


def test_calculations_below_the_list_are_no_ships():
    content = case("working_below_list")
    assert column(content, "name", **BULKERS) == THREE
    assert list(left_out(content, **BULKERS)) == [6, 8, 10, 11]


@pytest.mark.parametrize(
    "working",
    [
        f"From regression{FIGURES}",
        f"{AVERAGE}New design{FIGURES}",
        f"{AVERAGE}\nMi buque{FIGURES}",
        f"\nDimensionamiento\nPrimera{FIGURES}Segunda{FIGURES}",
        f"\nValores adotados{FIGURES}",
        "Cb,0.72\nL/B,6.3\nFn,0.21",
        "\n,L,B,T\nGuess 1,100,15,6\nGuess 2,101,15,6",
        "\nSeawater density,1.025\nGravity,9.81\nBlock,0.7,0.71,0.72,0.73",
    ],
)
def test_other_working_is_left_out_and_named(working):
    assert column(LIST + working, "name", **BULKERS) == THREE
    assert len(left_out(LIST + working, **BULKERS)) == len(list(filter(None, working.splitlines())))


def test_working_that_has_a_type():
    content = "Name,Type,Lpp,B\nA,tanker,100,16\nB,tanker,110,17\n\nRegression\nLinear,tanker,105,16.5"
    assert column(content, "name") == ["A", "B"]


@pytest.mark.parametrize(
    "between", ["\n", "Page 2\n", AVERAGE, f"{AVERAGE}\nBuilt in Korea\n", "\nEstimated weights\n"]
)
def test_more_ships_are_no_working(between):
    content = f"{LIST}{between}Sil{FIGURES}Project Hope{FIGURES}Eo{FIGURES}"
    assert column(content, "name", **BULKERS) == [*THREE, "Sil", "Project Hope", "Eo"]


def test_a_table_of_designs_keeps_its_proposals_and_says_what_it_leaves_out():
    reading = read(f"{LIST}\nProposed design{FIGURES}Notes:", designs=True, **BULKERS)
    assert reading.ships["name"].to_list() == [*THREE, "Proposed design"]
    assert [warning.row for warning in found(reading.warnings, "rows_left_out")] == [None]  # of no estimate


# Stray rows, and real ships that look like them


def test_a_date_is_no_name():
    assert column(case("slipped_row_is_a_ship"), "name") == ["Amber Gull", "Coral Gull"]
    assert left_out(case("slipped_row_is_a_ship")) == {3: "15.06.15"}


@pytest.mark.parametrize("row", ["2015-06-15,tug,30", "15/06/2015,tug,", "15-Jun-15,tug,", "46600,tug,"])
def test_other_slipped_rows(row):
    content = f"Name,Type,Lpp\nSil,tug,30\n{row}\nEo,tug,31"
    assert (column(content, "name"), list(left_out(content))) == (["Sil", "Eo"], [3])


def test_ships_may_be_named_by_their_hull_numbers():
    assert column("Name,Type,Lpp\n101,tug,30\n102,tug,\n103,tug,31", "name") == ["101", "102", "103"]


def test_ships_without_figures_or_called_total():
    names = column(case("named_row_left_out"), "name", ship_type="fishing")
    assert names == ["Grey Petrel", "Wind Flower", "Sand Piper", "Total"]


def test_other_ships_that_look_like_notes_or_sums():
    content = f"{LIST}Wind Flower,n/a,unknown,TBD,,,\nSil{FIGURES}Media,19.5,18,5.6,2,2.4,62"
    assert column(content, "name", **BULKERS)[3:] == ["Wind Flower", "Sil", "Media"]
    spanish = "Buque;Puerto;Eslora total;Manga\nUno;Vigo;30;8\nDos;Marín;;\nTres;Vigo;20;6\nTotal;;50;14"
    assert column(spanish, "name", ship_type="fishing") == ["Uno", "Dos", "Tres"]
    assert left_out(spanish, ship_type="fishing") == {5: "Total"}


# Useful columns


def test_portuguese_headers():
    first, second = ships(case("length_dropped_quietly"))
    assert (first["loa_m"], second["loa_m"]) == (274, 249)
    assert [first[name] for name in ("beam_m", "depth_m", "draught_m", "deadweight_t")] == [
        48,
        23,
        17,
        156000,
    ]


@pytest.mark.parametrize(
    ("headers", "cells", "advised"),
    [
        ("Longueur HT,Beam,Hull no,Passengers", "174,28,201,150", {"Longueur HT": "loa_m"}),
        ("Länge (m),Breite,Tiefgang", "274,48,17",
         {"Länge (m)": "loa_m", "Breite": "beam_m", "Tiefgang": "draught_m"}),
        ("Lpp,Beam,DWT,Leergewicht (t)", "174,32,47000,10500", {"Leergewicht (t)": "lightship_t"}),
        ("Beam,", "32,183", {"column D": "lpp_m"}),
        ("Length,Lpp", "183,174", {"Length": "loa_m"}),
        ("Lpp,Built,Delivery", "174,,2007", {}),
        ("Lpp,Beam,Price,L/B,Air draft,Main engine", "174,32,17,5.4,15,6S50", {}),
    ],
)  # fmt: skip
def test_a_column_that_may_be_useful_is_asked_about(headers, cells, advised):
    questions = read(f"Name,Type,{headers}\nSil,tanker,{cells}").questions
    assert {question.key: question.choices[0] for question in questions} == advised


def test_a_better_column_with_gaps_is_pointed_out():
    warnings = read("Name,Type,GT,GRT\nSil,tug,300,290\nEo,tug,,310").warnings
    assert found(warnings, "gaps_in_better_column", header="GT", ships=1)


# Minor columns


def test_dotted_dates():
    assert column(case("dotted_dates"), "year_built") == [1998, 2007]
    assert [warning.code for warning in read(case("dotted_dates")).warnings] == ["short_years"]


@pytest.mark.parametrize(
    ("first", "second", "years"),
    [
        ("15.05.98", "30.11.07", [1998, 2007]),
        ("05/15/98", "11/30/07", [1998, 2007]),
        ("May-98", "15-Nov-07", [1998, 2007]),
        ("98", "07", [1998, 2007]),
        ("19980515", "200711", [1998, 2007]),
        ("35930", "39416", [1998, 2007]),  # 15 May 1998 and 30 November 2007, as a spreadsheet counts days
        ("07.11.12", "08.10.11", [None, None]),
        ("1998/2005", "2007", [None, 2007]),
    ],
)
def test_other_dates(first, second, years):
    assert column(f"Name,Type,Built\nSil,tug,{first}\nEo,tug,{second}", "year_built") == years


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Speed", "12-14"),
        ("Speed", "140"),
        ("Crew", "8+2"),
        ("Status", "Detained"),
        ("IMO", "12"),
        ("GT", "1.250"),
        ("Power (caballos de vapor)", "900"),
        ("Built;Year built", "1990;1991"),
        ("Builder", "#REF!"),
    ],
)
def test_a_minor_column_costs_one_warning_and_no_ship(headers, cells):
    content = f"Name;Type;Lpp;{headers}\n" + "".join(f"Tug {n};tug;30;{cells}\n" for n in range(5))
    assert ships(content) == [{"name": f"Tug {n}", "ship_type": "tug", "lpp_m": 30} for n in range(5)]
    assert len(read(content).warnings) == 1


def test_a_ship_twice_with_another_crew():
    content = "Name,Type,Lpp,Crew\nSil,tug,30,6\nSil,tug,30,8"
    assert ships(content) == [{"name": "Sil", "ship_type": "tug", "lpp_m": 30}]
    assert found(read(content).warnings, "repeats_differ", quantity="crew")


# One ship as rows of name, unit and value


def test_a_sheet_of_names_and_values():
    assert ships(case("name_value_sheet")) == [
        {"name": "Marsh Harrier", "ship_type": "general_cargo", "lpp_m": 118, "beam_m": 16.4, "depth_m": 9.6}
        | {"deadweight_t": 7900, "lightship_t": 2740}
    ]


@pytest.mark.parametrize(
    "sheet",
    [
        "Parámetro;Valor;Unidad;Observaciones|Nombre;Sil;;|Tipo;Petrolero;;|Lpp;100;ft;del plano|Manga;8;m;",
        "Main particulars||No.;Description;Symbol;Unit;Value|1;Vessel name;;;Sil|2;Type;;;tanker|"
        "3;Length b.p.;Lpp;ft;100|4;Breadth;B;m;8",
        "Name;Einheit;Zahl|Ship name;-;Sil|Type;-;tanker|LBP;ft;100|Beam;m;8",
        "Name;Dimension;Sil|Type;-;tanker|LBP;ft;100|Beam;m;8",
        "Item;Unidade;Valor|Nome do navio;;Sil|Tipo;;Petroleiro|Comprimento PP;pés;100|Boca moldada;m;8",
        "Name;Value|Name;Sil|Type;tanker|Lpp (ft);100|Beam;8 m",
    ],
)
def test_other_sheets_of_names_and_values(sheet):
    rows = [line.split(";") for line in sheet.split("|")]
    expected = [{"name": "Sil", "ship_type": "tanker", "lpp_m": 30.48, "beam_m": 8}]
    assert ships(sheet.replace("|", "\n")) == ships(xlsx({"A": rows})) == expected


def test_a_caption_is_no_name():
    sheet = "Name,Dimension,Value\nType of ship,-,tanker\nLBP,m,118\nBeam,m,16.4"
    assert found(refusal(sheet), "add_names")
    assert ships(sheet, designs=True) == [{"ship_type": "tanker", "lpp_m": 118, "beam_m": 16.4}]


# Markdown


@pytest.mark.parametrize(
    "text",
    [
        "# Fleet, 2024\n\n| Name | Type | Lpp<br>(m) | DWT |\n|:--|---|--:|--:|\n"
        "| **Sil** | [tanker](types.md) | 239.0 | 114,900 |\n| _Eo_ | `tug` | 30.5 | |\n",
        "Name | Type | Lpp | DWT\r\n--- | --- | --- | ---\r\n"
        "Sil | tanker | 239.0 | 114,900\r\nEo | tug | 30.5 |",
        "+---+\n| Name | Type | Lpp | DWT |\n+===+\n"
        "| Sil | tanker | 239.0 | 114900 |\n| Eo | tug | 30.5 | |\n+---+",
        "┌───┐\n│ Name │ Type │ Lpp │ DWT │\n├───┤\n"
        "│ Sil │ tanker │ 239.0 │ 114900 │\n│ Eo │ tug │ 30.5 │ │\n└───┘",
    ],
)  # fmt: skip
def test_a_drawn_table(text):
    assert ships(text) == [
        {"name": "Sil", "ship_type": "tanker", "lpp_m": 239, "deadweight_t": 114900},
        {"name": "Eo", "ship_type": "tug", "lpp_m": 30.5},
    ]


def test_a_terminals_colours_are_no_part_of_a_name():
    assert column("Name,Type\n\x1b[32mSil\x1b[0m,tug", "name") == ["Sil"]


def test_markdown_keeps_its_line_numbers_and_escaped_bars():
    reading = read("| Name | Type | Lpp |\n|---|---|---|\n| A \\| B_1_2 | tug | 30 |\n| Eo | tug | wide |")
    assert (reading.ships["name"].to_list(), reading.errors[0].row) == (["A | B_1_2"], 4)
