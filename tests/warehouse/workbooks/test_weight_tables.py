"""Number formats and failed formulas in weight tables."""

import pytest

from lightship.weight_table.reader import read_weight_table
from tests.warehouse.found import found, refused
from tests.warehouse.workbooks.writers import WRITERS, Failed, Shown, cells_of, ods

HEADER = ["Item", "Group", "Weight (t)", "LCG", "Uncertainty"]


@pytest.mark.parametrize("write", WRITERS)
def test_a_weight_table_is_read_in_the_units_that_it_shows(write):
    row = ["Winch", "outfit", Shown(1250, "kg"), Shown(100, "ft"), Shown(0.05, "%")]
    table = read_weight_table(write(cells_of([HEADER, row])))
    (item,) = table.items
    assert (item["weight_t"], item["lcg_m"], item["uncertainty_pct"]) == (1.25, 30.48, 5)
    assert found(table.remarks, "cell_unit_differs")


def test_a_failed_weight_is_an_error():
    with refused("spreadsheet_error"):
        read_weight_table(
            ods(cells_of([HEADER, ["Pump", "outfit", 2], ["Winch", "outfit", Failed("#REF!")]]))
        )
