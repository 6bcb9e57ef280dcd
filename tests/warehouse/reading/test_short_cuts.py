"""The quick ways through a large file give what the slow ways give."""

import csv
import io
import random

import pytest

from warehouse.reading import RefusedFile, read_ships, table_reader
from warehouse.reading.formats.delimited_lines import grid_of_lines
from warehouse.reading.grid import grid_of


def test_text_split_at_once_has_the_cells_that_the_csv_module_finds():
    chance, compared = random.Random(1), 0
    pieces = [
        *"aé1;;;;  \t,",
        "\n",
        "\n",
        "\r\n",
        "\xa0",
        ';"a;b";',
        ';"a""b";',
        ';"";',
        ';"a\nb";',
        '"',
        "\r",
    ]
    for _ in range(400):
        text, separator = "".join(chance.choices(pieces, k=chance.randrange(14))), chance.choice(";;;\t")
        if quick := grid_of_lines(text.encode(), separator):
            lines = io.StringIO(text, newline="")
            rows = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
            slow = grid_of(enumerate(rows, 1))
            assert list(quick.rows()) == list(slow.rows()), repr(text)
            assert quick.widths.to_list() == slow.widths.to_list(), repr(text)
            compared += 1
    assert compared > 100


@pytest.fixture
def low_limit(monkeypatch):
    monkeypatch.setattr(table_reader, "MOST_FAULTY_CELLS", 200)
    monkeypatch.setattr(table_reader, "_SAMPLE_ROWS", 50)


def tugs(bad, good):
    figures = ["x1,x2,x3"] * bad + ["30,10,5"] * good
    rows = (f"Tug {number},tug,{cells}" for number, cells in enumerate(figures))
    return "\n".join(["name,type,lpp_m,beam_m,depth_m", *rows]).encode()


def test_a_list_of_bad_figures_is_refused_with_the_first_of_each_column(low_limit):
    with pytest.raises(RefusedFile) as refusal:
        read_ships(tugs(bad=500, good=0))
    first, *examples = refusal.value.problems
    assert first.code == "too_many_errors"
    assert [(one.field, one.row) for one in examples] == [
        (field, row) for field in ("lpp_m", "beam_m", "depth_m") for row in range(2, 7)
    ]


def test_bad_first_rows_do_not_refuse_the_good_ones_below(low_limit):
    assert read_ships(tugs(bad=50, good=450)).ships.height == 450
