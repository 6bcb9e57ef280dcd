"""Any valid fleet reads back equal in any dialect, and any bytes give ships or a clear refusal."""

import csv
import io
import json
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.warehouse.reading.sheets import CASES, ods, read, ships, xls, xlsx
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.frames import ship_frame
from warehouse.ship_types import SHIP_TYPES


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=HealthCheck,
    )


AWKWARD = [
    "=SUM(A1)",
    "'; --",
    "007",
    "N/A",
    "Total",
    "12.500",
    'a "b", c',
    "Depth",
    "-",
    "<b>",
    "x;y|z",
    "1-Jul",
]
TEXT = st.sampled_from(AWKWARD) | st.text("abÑéí XY-0.,;'\"=", min_size=1, max_size=12).filter(
    lambda text: text == " ".join(text.split())
)


@st.composite
def fleets(draw):
    fleet = []
    for year in range(2000, 2000 + draw(st.integers(1, 4))):
        lpp = draw(st.integers(2000, 35000)) / 100 + 0.005
        beam = round(lpp / draw(st.integers(4, 7)), 3)
        box = lpp * beam * beam / 2
        ship = {
            "name": draw(TEXT),
            "ship_type": draw(st.sampled_from(list(SHIP_TYPES))),
            "year_built": year,
            "lpp_m": round(lpp, 3),
            "beam_m": beam,
        }
        optional = {
            "depth_m": round(beam / 2, 2),
            "lightship_t": round(box / 10, draw(st.sampled_from([0, 1, 3]))),
            "deadweight_t": round(box / 2),
            "crew": draw(st.integers(1, 2000)),
        }
        fleet.append(ship | {name: value for name, value in optional.items() if draw(st.booleans())})
    return fleet


@st.composite
def tables(draw, fleet):
    """The fleet as rows, under any of its headers, in any order, upright or on its side."""
    names = ["name", *draw(st.permutations(sorted({name for ship in fleet for name in ship} - {"name"})))]
    headers = [draw(st.sampled_from([name, FIELDS[name].heading, FIELDS[name].spanish])) for name in names]
    rows = [headers, *([ship.get(name) for name in names] for ship in fleet)]
    if draw(st.booleans()):
        rows = [list(row) for row in zip(*rows, strict=True)]
    return draw(st.sampled_from([[], [["Fleet list"], []]])) + rows


def guarded(text):
    return f"'{text}" if text[0] in "=+-@'" else text


def delimited(rows, separator=",", decimal=".", thousands="", **dialect):
    def cell(value):
        if isinstance(value, str):
            return guarded(value)
        return "" if value is None else f"{value:,}".translate({ord(","): thousands, ord("."): decimal})

    file = io.StringIO()
    csv.writer(file, delimiter=separator, **dialect).writerows([map(cell, row) for row in rows])
    return file.getvalue()


@seeded(40)
@given(st.data(), fleets())
@pytest.mark.slow
def test_any_fleet_reads_back_from_any_text_dialect(data, fleet):
    decimal, thousands = data.draw(
        st.sampled_from([".", ".,", ". ", ",", ",.", ",\xa0"]).map(lambda m: (m[0], m[1:]))
    )
    text = delimited(
        data.draw(tables(fleet)),
        data.draw(st.sampled_from(",;\t|")),
        decimal,
        thousands,
        lineterminator=data.draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=data.draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    assert ships(text.encode(data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])))) == fleet


@seeded(10)
@given(st.data(), fleets(), st.sampled_from([lambda sheets: xlsx(sheets, as_text=True), xls, ods]))
@pytest.mark.slow
def test_any_fleet_reads_back_from_any_workbook(data, fleet, write):
    assert ships(write({"Fleet": data.draw(tables(fleet))})) == fleet


@seeded(10)
@given(fleets(), TEXT)
@pytest.mark.slow
def test_any_export_reads_back_unchanged(fleet, remark):
    fleet = [ship | dict.fromkeys(("builder", "features", "note"), remark) for ship in fleet]
    frame = ship_frame(fleet).with_columns(excluded_reason="note")
    parquet = io.BytesIO()
    frame.write_parquet(parquet)
    for content in (
        parquet.getvalue(),
        json.dumps(frame.to_dicts()),
        delimited([frame.columns, *frame.rows()]),
    ):
        assert read(content).ships.drop("row").equals(frame)


def read_or_refuse(content):
    with suppress(InputError):
        reading = read(content)
        assert reading.ships.height or reading.errors


@seeded(150)
@given(
    st.sampled_from([b"", b"\xff\xfe", b"PAR1", b"[{", b"sep=", b"name,type,lpp_m\n"]),
    st.binary(max_size=200),
)
def test_arbitrary_bytes_never_give_a_traceback(start, rest):
    read_or_refuse(start + rest)


def _samples():
    parquet = io.BytesIO()
    ship_frame([{"name": "Sil", "ship_type": "tug", "lpp_m": 30}])[:, :8].write_parquet(parquet)
    sheets = {"A": [["name", "type", "lpp_m"], ["Sil", "tug", 30]]}
    return [
        *(path.read_bytes() for path in sorted(CASES.iterdir())),
        parquet.getvalue(),
        xls(sheets),
        xlsx(sheets),
    ]


@seeded(50)
@given(st.sampled_from(_samples()), st.lists(st.tuples(st.floats(0, 1), st.binary(max_size=3)), max_size=6))
def test_damaged_files_never_give_a_traceback(content, damage):
    for share, patch in damage:
        at = int(share * len(content))
        content = content[:at] + patch + content[at + max(len(patch), 1) :]
    read_or_refuse(content)


CELLS = st.sampled_from(
    [
        *("", "", "", "", "Name", "Type", "Lpp", "B", "D", "d", "DWT", "Δ", "LCG from midship", "LBP x B"),
        *("IMO", "Año", "Item", "Weight", "Unit", "m", "[ft]", "tons", "Sil", "tug", "Total", "in feet"),
        *("30", "11,5", "1.500", "-4", "0", "1e999", "30x11", "12.Jul", "n/a", "2 x 3"),
    ]
)


@seeded(60)
@given(st.lists(CELLS, max_size=5), st.lists(st.lists(CELLS, max_size=7), max_size=6), st.booleans())
def test_any_jumble_of_likely_cells_never_gives_a_traceback(header, rows, named):
    read_or_refuse("\n".join(";".join(row) for row in [["Name", "Type"] * named + header, *rows]))
