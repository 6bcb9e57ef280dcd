"""Workbooks on a system without the module `resource`, which sets no limit on a process's memory."""

import io

import pytest
import xlsxwriter

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import read, refusal
from tests.warehouse.workbooks.writers import cells_of, ods, xls, xlsx
from warehouse.reading import limits

FLEET = cells_of([["name", "type", "lpp_m"], ["Sil", "tug", 30]])
# The wider limit only keeps the machine alive if the code under test fails.
WITHOUT_RESOURCE = """
import sys
try:
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000_000, 2_000_000_000))
except (ImportError, ValueError):
    pass
sys.modules["resource"] = None
"""


@pytest.fixture(autouse=True)
def windows(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_RESOURCE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(limits, "MOST_WORKBOOK_MEMORY_BYTES", 80 * limits.MB)


@pytest.mark.parametrize(("write", "last_row"), [(xlsx, 1_048_576), (ods, 1_048_576), (xls, 65_536)])
def test_a_sheet_with_a_stray_cell_loads_in_little_memory(write, last_row):
    reading = read(write(FLEET | {(last_row - 1, 78): "x"}))
    assert reading.ships["name"].to_list() == ["Sil"]
    assert found(reading.warnings, "cell_with_text", cell=f"CA{last_row}", text="x")


def test_a_workbook_that_needs_too_much_memory_is_refused():
    """Each cell takes its own copy of the one long text: 600 MB from a small file."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for row in range(1_000):
            sheet.write_row(row, 0, ["x" * 30_000] * 20)
    assert found(refusal(file.getvalue()), "workbook_too_large", memory=80)


def test_cells_scattered_over_a_whole_sheet_are_refused(capfd):
    assert found(refusal(xlsx({(250 * i, 4 * i): i for i in range(4_000)})), "workbook_too_large")
    assert capfd.readouterr().err == ""
