import pytest
from pytest import approx

from lightship.deadweight.table_reader import read_hydrostatics
from tests.lightship.deadweight.ships import SOFIA, SOFIA_CSV
from warehouse.errors import InputError

HEAD = "Draught (m),Displacement (t),KM (m),LCB (m),MCT (t·m/cm)\n"
ROWS = "4.3,7197,6.819,66.77,138.5\n6.1,10453,6.531,66.24,160.5\n"
KEYS = ("draught_m", "displacement_t", "km_m", "lcb_m", "mct_tm_cm")


def read(text):
    return read_hydrostatics(text.encode(), SOFIA).rows


def test_a_title_and_other_columns_are_passed_over_with_a_remark():
    rows, (remark,) = read_hydrostatics(SOFIA_CSV, SOFIA)
    assert rows[0] == dict(zip(KEYS, (2.1, 3385, 10.142, 66.73, 125.3), strict=True), lcf_m=67)
    assert remark.values["names"] == ("KB (m)", "Waterplane (m²)", "BM (m)")


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ROWS,
        ",".join(KEYS) + "\n" + ROWS,
        HEAD + "6.1,10453,6.531,66.24,160.5\n4.3,7197,6.819,66.77,138.5\n",
        "Calado;Desplazamiento;KMt;XB;MTC\nm;t;m;m;t·m/cm\n4,3;7.197;6,819;66,77;138,5\n6,1;10.453;6,531;66,24;160,5",
        "T [cm]\tVolume (m3)\tKB\tBM\tKML\tLCB fwd of midship\tMCT (tm/m)\n"
        "430\t7021.5\t2.210\t4.609\t250\t1.52\t13850\n610\t10198\t3.145\t3.386\t200\t0.99\t16050\n",
        "Draft (ft),Displ (long tons),KM ft,LCB (m) aft of midship,MTC\n"
        "14.108,7083.3,22.372,-1.52,138.5\n20.013,10287.9,21.427,-0.99,160.5\n",
    ],
)
def test_the_same_table_as_offices_write_it(text):
    first, second = ([row[key] for key in KEYS] for row in read(text))
    assert first == approx([4.3, 7197, 6.819, 66.77, 138.5], rel=1e-4)
    assert second == approx([6.1, 10453, 6.531, 66.24, 160.5], rel=1e-4)


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        (ROWS, "no_hydrostatic_table", "pasted text"),
        (HEAD, "no_rows", "pasted text"),
        (HEAD + ROWS.partition("\n")[0], "table_too_short", "pasted text"),
        (HEAD + ROWS * 1100, "table_too_long", "pasted text"),
        (HEAD.replace("KM (m)", "KM long") + ROWS, "table_column_missing", "row 1"),
        (HEAD.replace("MCT", "TPC") + ROWS, "table_column_missing", "row 1"),
        (HEAD.replace("LCB (m)", "KMt") + ROWS, "table_column_missing", "row 1"),
        (HEAD.replace("(t)", "(m³)") + ROWS, "table_unit", "Displacement"),
        (HEAD.replace("LCB (m)", "LCB from midship") + ROWS, "origin_unclear", "LCB"),
        (HEAD + ROWS + "6.1,10500,6.5,66.2,161\n", "table_not_rising", "row 4"),
        (HEAD + ROWS.replace("6.531", ""), "empty_cell", 'row 3, "KM'),
        (HEAD + ROWS.replace("6.531", "six"), "not_a_number", 'row 3, "KM'),
        (HEAD + ROWS.replace("10453", "-10453"), "too_small", "row 3"),
        (HEAD + ROWS.replace("4.3", "14.1").replace("6.1", "20.0"), "table_misfit", "row 2"),
        (HEAD + ROWS.replace("66.24", "0.99"), "table_misfit", "row 3"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_table_is_refused_with_its_place(text, code, place):
    with pytest.raises(InputError) as error:
        read(text)
    problem = error.value.problems[0]
    assert problem.code == code and place in str(problem.place)
