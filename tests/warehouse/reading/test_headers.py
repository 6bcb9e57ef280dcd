"""What headers and type names are taken to mean, and what they must not be taken for."""

import pytest

from tests.warehouse.found import found, refused
from tests.warehouse.reading.sheets import read, refusal, ships
from warehouse.fields import FIELDS
from warehouse.reading import ReadOptions
from warehouse.reading.choices import find_ship_type
from warehouse.reading.meanings import MEANINGS, meaning_term, understand
from warehouse.ship_types import SHIP_TYPES
from warehouse.words import listed

SEEN = {
    "lightship_t": "LWT|Light Weight|Light Displacement|Displacement (light)|Desplazamiento en rosca|PR|"
    "Light ship weight [t]|LIGHTSHIP_WEIGHT|LightshipWeight|Lightweight, t|P. rosca (t)|Lightship (LWT)|"
    "Lightship (kg)|L.D.T.|Peso del buque en rosca|Light ship (M/T)|Lightship (approx.)|"
    "L/W (MT)|L/S weight|Lt. Ship|Lightship/t|Lightship (inclined)",
    "loa_m": "L.O.A.|Length O/A|Eslora total|Length (LOA)|Overall length|Length over all (m)|loa_ft",
    "lpp_m": "L.B.P.|Length between PP|Length b.p.|L pp|Eslora entre perpendiculares Lpp (m)|Length (bp) [m]|"
    "Length (BP, m)|Lpp/m|Eslora / Lpp|Length btw. perpendiculars|Lpp in m",
    "beam_m": "B mld|Beam (molded)|Manga de trazado|Moulded breadth|Manga / Beam|Breadth B [m]|Width",
    "depth_m": "D mld|Depth to main deck|D (m)|Depth (moulded)|Puntal a cub. ppal.|Depth, main deck|Depth D",
    "upper_depth_m": "Puntal a la cubierta superior|Depth to upper deck (m)|Depth (upper deck)",
    "draught_m": "Draft|Draught (summer)|Draught (T)|T (m)|Calado de diseño|Draft, d|Scantling draft|"
    "d (Scant.) (M)|T (design)|Draft (SLWL)",
    "deadweight_t": "D.W.T|tdw|Peso muerto|Deadweight (DWT)|DWT (summer)|Dead weight (tonnes)|T.P.M.|"
    "DWT(Ts)|DWT (Design) (MT)|Peso muerto al calado de verano",
    "displacement_t": "∆|Displ. (t)|Displacement (full load)",
    "cargo_volume_m3": "Capacidad de cubas|Fish hold volume|Capacity (m3)|V (m³)|Cargo capacity (cbm)|"
    "Cargo tanks 98% (m3)",
    "bollard_pull_t": "Tiro a punto fijo|BP (t)|Bollard pull (kN)",
    "speed_kn": "Vel.|Velocidad|V (kn)|Speed (knots)|Service speed, kts",
    "power_kw": "BHP|Potencia (CV)|Main engine (kW)|P (kW)|Power (MCR)|M/E power|Installed power|"
    "M/E output (kW)|Total KW Main Eng|Potencia MMPP (CV)",
    "year_built": "Año|Built|Year of build|YearBuilt",
    "imo": "IMO No.|Nº IMO|IMO number",
    "lightship_kg_m": "Lightship KG|KG (m)|VCG above baseline|KG lightship (m)|KG rosca|VCG (ft ABL)",
    "lightship_lcg_m": "XG|LCG from AP|LCG (m fwd of AP)|XG desde Ppp (m)|LCG (from aft perpendicular)",
}


@pytest.mark.parametrize(
    ("field", "header"), [(f, h) for f, headers in SEEN.items() for h in headers.split("|")]
)
def test_headers_seen_on_real_sheets(field, header):
    meaning = understand(header)
    assert (meaning.field, meaning.origin) == (field, "")


def test_no_declared_header_is_claimed_by_another_field():
    for field in FIELDS.values():
        for header in (
            field.name,
            field.heading,
            field.spanish,
            *field.aliases,
            *field.second_best,
            *field.last_resort,
        ):
            assert understand(header).field == field.name, header


@pytest.mark.parametrize(
    "header",
    listed(
        "Lightweight draft, Draught (light), Ballast draught, Draught (ballast), Air draft, Calado en rosca, "
        "L/B, B/D, T/D, L x B x D, LWT/DWT, Lightship/displacement, KG/D, LCG/Lpp, Aux power (kW), Lwl, "
        "Engine type, Net tonnage, Length (waterline), KG (full load), Ex name, Hold length, Crane load (t), "
        "$/LDT, Scantling (t), LCG (% Lpp), Steel (%), Displacement (m3)"
    ),
)
def test_headers_that_only_look_like_a_field(header):
    assert ships(f"name;type;{header}\nSil;tug;5.5") == [{"name": "Sil", "ship_type": "tug"}]


@pytest.mark.parametrize(
    ("header", "cell", "lcg_m"),
    [
        ("LCG from midship (+fwd)", "-4", 46),
        ("LCG from midships (+ aft)", "4", 46),
        ("LCG (m aft of midship)", "4", 46),
        ("LCG fwd of amidships [m]", "4", 54),
        ("LCG from midship (fwd +, aft -)", "4", 54),
        ("LCG from midship (-fwd)", "4", 46),
        ("LCG - from midship, positive aft", "4", 46),
        ("XG desde la cuaderna maestra (+ a proa)", "-4", 46),
        ("LCG from midship", "4 aft", 46),
        ("LCG from midship", "-4", 46),
        ("LCG from midship (+fwd)", "0", 50),
        ("LCG from FP", "54", 46),
        ("LCG from midship (ft, +fwd)", "-10", 46.952),
    ],
)
def test_lcg_is_moved_to_the_aft_perpendicular(header, cell, lcg_m):
    assert ships(f"name;type;Lpp;{header}\nSil;tanker;100;{cell}")[0]["lightship_lcg_m"] == lcg_m


def test_an_lcg_of_unknown_sign_or_origin_is_not_guessed():
    unsigned = "name,type,Lpp,LCG from midship\nSil,tanker,100,4"
    assert found(refusal(unsigned), "column_option", header="LCG from midship", meaning="lcg_aft_of_midship")
    assert ships(unsigned, columns={"LCG from midship": "lcg_aft_of_midship"})[0]["lightship_lcg_m"] == 46
    assert found(read("name,type,Lpp,LCG\nSil,tanker,100,-4").errors, "perhaps_from_midship")
    assert found(read("name,type,LOA,LCG fwd of midship\nSil,tanker,100,-4").errors, "lcg_needs_lpp")


def test_a_small_d_is_what_the_other_columns_leave():
    assert ships("name,type,D,d\nSil,tug,5,4")[0] == {
        "name": "Sil",
        "ship_type": "tug",
        "depth_m": 5,
        "draught_m": 4,
    }
    assert ships("name,type,d,t\nSil,tug,5,4")[0]["depth_m"] == 5
    assert found(refusal("name,type,d\nSil,tug,4"), "column_option", header="d", meaning="draught_m")


def test_the_summer_draught_goes_before_the_design_draught():
    reading = read("name,type,Design draught,Summer draught\nSil,tanker,13.6,14.9")
    assert reading.ships["draught_m"].to_list() == [14.9]
    (note,) = (note for note in reading.columns if note.header == "Design draught")
    assert note.field is None
    assert found(note.how, "better_column", header="Summer draught")


def test_two_columns_for_one_field_must_agree():
    both_units = "name,type,Power (CV),Power (kW)\nSil,tug,1360,1000\nEo,tug,2000,"
    assert [ship["power_kw"] for ship in ships(both_units)] == pytest.approx([1000, 1471], abs=0.1)
    twice = "name,type,Beam,Beam\nSil,tug,10,12"
    options = found(refusal(twice), "column_option", meaning="ignore")
    assert [option.values["header"] for option in options] == ["column C", "column D"]
    assert ships(twice, columns={"column C": "ignore"})[0]["beam_m"] == 12


def test_an_unknown_unit_in_a_header_is_refused():
    fleet = "name,type,Beam (varas)\nSil,tug,36"
    assert found(refusal(fleet), "explain_remark", header="Beam (varas)")
    assert ships(fleet, units={"Beam (varas)": "ft"})[0]["beam_m"] == 10.9728
    assert found(refusal("name,type,Lpp,Beam\n,,m,varas\nSil,tug,30,36"), "unknown_remark", remark="varas")


def test_lines_under_a_header_may_name_parts_units_and_origins():
    ship = ships("name,type,Lpp,Lightship,,\n,,,t,KG,LCG\nSil,tanker,182,10850,11,82")[0]
    assert (ship["lightship_t"], ship["lightship_kg_m"], ship["lightship_lcg_m"]) == (10850, 11, 82)
    ship = ships("name,type,Lpp,LCG,KG\n,,m,m from midship (+fwd),m above BL\nSil,tanker,182,-4,11")[0]
    assert (ship["lightship_kg_m"], ship["lightship_lcg_m"]) == (11, 87)
    assert found(
        refusal("name,type,Lpp,Beam\n,,varas,varas\nSil,tug,36,12"), "unknown_remark", remark="varas"
    )


def test_a_design_draught_beside_a_summer_deadweight_is_doubted():
    assert found(read("name,type,Design draft,DWT\nSil,tanker,11,56800").warnings, "different_draughts")


def test_a_bare_length_in_a_cell_of_dimensions_is_settled_by_a_list_of_fields():
    fleet = "name,type,L x B x D (m)\nSil,tug,30 x 11 x 5"
    assert found(refusal(fleet), "column_option", header="L x B x D (m)", meaning="lpp_m,beam_m,depth_m")
    assert ships(fleet, columns={"L x B x D (m)": "loa_m,beam_m,depth_m"})[0]["loa_m"] == 30


def test_a_misspelt_header_is_pointed_out():
    assert found(
        read("name,type,Lightshp\nSil,tug,400").warnings,
        "column_option",
        header="Lightshp",
        meaning="lightship_t",
    )


def test_a_file_of_unknown_headers_is_read_with_a_mapping():
    fleet = "Schiff;Breite (ft);Tiefgang\nSil;36;4"
    assert found(refusal(fleet), "map_headers")
    mapping = {"schiff": "name", "Breite": "beam_m"}
    assert ships(fleet, columns=mapping, ship_type="Remolcador") == [
        {"name": "Sil", "ship_type": "tug", "beam_m": 10.9728}
    ]


def test_mistakes_in_options_are_named():
    fleet = "name,type,Beam\nSil,tug,11"
    assert found(refusal(fleet, columns={"Beam": "beem_m"}), "did_you_mean", word="beam_m")
    assert found(refusal(fleet, units={"Bem": "ft"}), "unused_unit_option", key="Bem")
    assert found(refusal(fleet, units={"Beam": "kW"}), "valid_units", units=["m", "cm", "mm", "ft", "inches"])
    assert found(refusal(fleet, ship_type="tankr"), "did_you_mean", word="tanker")
    assert found(refusal("name,Lpp,Beam\nSil,30,11"), "give_type")
    with refused("choose_decimal_mark"):
        ReadOptions(decimal=";")


def test_options_survive_json_and_go_over_saved_ones():
    saved = ReadOptions({"L": "lpp_m"}, {"B": "ft"}, "comma", "Buques")
    assert ReadOptions.from_dict(saved.to_dict()) == saved
    assert ReadOptions({"L": "loa_m"}, sheet="2").over(saved) == ReadOptions(
        {"L": "loa_m"}, {"B": "ft"}, ",", "2"
    )


@pytest.mark.parametrize(
    ("text", "ship_type"),
    [
        ("Suezmax crude oil tanker", "tanker"),
        ("Chemical/Oil Products Tanker", "chemical_tanker"),
        ("LNG Tanker", "gas_carrier"),
        ("Handymax bulker (57,000 dwt)", "bulk_carrier"),
        ("Containership", "container"),
        ("Ro-Ro/Passenger Ship", "ferry"),
        ("RO-RO", "roro"),
        ("Anchor Handling Tug Supply Vessel", "ahts"),
        ("Atunero congelador", "tuna_seiner"),
        ("REMOLCADORES", "tug"),
        ("Handymax", "bulk_carrier"),
        ("Handymax tanker", "tanker"),
        ("LNG-fuelled tanker", "tanker"),
        ("Passenger/Ro-Ro Ship (Vehicles)", "ferry"),
        ("Tanker barge", None),
        ("Fishery research vessel", None),
        ("Ore/oil carrier", None),
        ("Panamax", None),
    ],
)
def test_type_names(text, ship_type):
    assert find_ship_type(text) == ship_type


def test_no_declared_type_name_is_claimed_by_another_type():
    for kind in SHIP_TYPES.values():
        for text in (kind.name, kind.label, kind.plural, kind.spanish, *kind.aliases):
            assert find_ship_type(text) == kind.name, text


def test_an_unknown_type_is_a_row_error_with_the_nearest():
    reading = read("name,type,Lpp\nSil,Granelro,100\nEo,dredger,90\nMiño,tug,30")
    assert found(reading.errors[0], "did_you_mean", word="bulk_carrier")
    assert found(reading.errors[1], "use_other_type")
    assert reading.ships["name"].to_list() == ["Miño"]


def test_unknown_features_are_kept():
    fleet = "name;type;Features;Status\nSil;tug;Ice class, Voith;En servicio"
    assert ships(fleet) == [
        {"name": "Sil", "ship_type": "tug", "status": "built", "features": "ice_class;Voith"}
    ]


def test_a_meaning_has_a_label():
    assert meaning_term("lpp_m,beam_m,depth_m").label == "Lpp × B × D"
    assert meaning_term("beam_m") == FIELDS["beam_m"].term
    assert all(meaning_term(meaning).label != meaning for meaning in MEANINGS)
