from pathlib import Path

import pytest

from lightship.services.opening import open_services
from lightship.weight_table.reader import read_weight_table
from tests.lightship.fleet_commands import run  # noqa: F401
from warehouse.errors import InputError

# 1,000 t. KG = (600 * 5 + 200 * 3 + 150 * 8 + 50 * 12) / 1000 = 5.4 m, and LCG = 27.5 m in the same way.
TABLE = b"""Item,Group,Weight (t),LCG (m),KG (m)
Hull,steel,600,30,5
Main engine,machinery,200,15,3
Purse winch,outfit,150,30,8
Cabins,accommodation,50,40,12
"""
SHIP = {"name": "Alba", "ship_type": "tuna_seiner", "lpp_m": 60.0, "beam_m": 12.5, "depth_m": 6.0}
SUMS = ("lightship_t", "lightship_kg_m", "lightship_lcg_m", "steel_t", "machinery_t", "outfit_t")


@pytest.fixture
def fleet(tmp_path):
    return open_services(tmp_path / "own.duckdb", empty=True).fleet


def table(content=TABLE):
    return read_weight_table(content, name="weights.csv")


def stored(fleet):
    return [fleet.ship(1).values[name] for name in SUMS]


def test_the_sums_fill_what_is_missing_and_one_undo_removes_everything(fleet):
    fleet.add(SHIP, table())
    assert stored(fleet) == [1000, 5.4, 27.5, 600, 200, 200]
    assert fleet.items()["weight_t"].to_list() == [600, 200, 150, 50]
    assert len(fleet.changes()) == 1
    fleet.undo()
    assert fleet.ships().is_empty()
    assert fleet.items().is_empty()


def test_given_figures_are_kept_and_a_disagreement_is_told(fleet):
    result = fleet.add(SHIP | {"lightship_t": 1030.0, "lightship_kg_m": 5.42}, table())
    assert stored(fleet) == [1030, 5.42, 27.5, 600, 200, 200]
    assert [one.field for one in result.warnings if one.code == "table_disagrees"] == ["lightship_t"]


def test_a_sum_does_not_pass_silently_as_an_inclining_result(fleet):
    given = {"lightship_t": 1000.0, "lightship_basis": "inclined", "lightship_lcg_m": 27.5}
    warning = fleet.add(SHIP | given, table()).warnings[0]
    assert [term.key for term in warning.values["figures"]] == ["lightship_kg_m"]


@pytest.mark.slow
def test_the_commands_take_a_table(run):  # noqa: F811
    Path("weights.csv").write_bytes(TABLE.replace(b"Weight (t)", b"Zz"))
    options = ("--items", "weights.csv", "--column", "Zz=total_weight")
    run("add", "name=Alba", "ship_type=tuna_seiner", *options)
    assert run("ship", "Alba", "--json").json["lightship_kg_m"] == 5.4
    run("edit", "Alba", "steel_t=")
    run("edit", "Alba", *options)
    assert run("ship", "Alba", "--json").json["steel_t"] == 600
    run("edit", "Alba", code=2)


@pytest.mark.parametrize(
    ("content", "given", "code"),
    [
        (TABLE.replace(b"Hull,steel,600,30,5\n", b""), {}, "table_lacks_groups"),
        (TABLE, {"lightship_t": 1300.0}, "table_far_from_weight"),
        (TABLE, {"displacement_t": 2500.0, "deadweight_t": 1200.0}, "table_far_from_weight"),
    ],
)
def test_a_table_of_a_part_of_the_ship_fills_nothing(fleet, content, given, code):
    assert fleet.add(SHIP | given, table(content)).warnings[0].code == code
    assert stored(fleet)[1:] == [None] * 5
    assert fleet.items().height


def test_an_edit_replaces_the_items_and_one_without_a_table_keeps_them(fleet):
    fleet.add(SHIP, table())
    assert fleet.edit(1, {}, table()).change_id is None
    fleet.edit(1, {}, table(TABLE.replace(b"600", b"620")))
    fleet.edit(1, {"crew": 30})
    assert fleet.items()["weight_t"][0] == 620
    assert stored(fleet)[0] == 1000


def test_an_impossible_item_refuses_the_ship_too(fleet):
    with pytest.raises(InputError) as refused:
        fleet.add(SHIP, table(TABLE.replace(b"40,12", b"40,1200")))
    assert refused.value.problems[0].values["item"] == "Cabins"
    assert fleet.ships().is_empty()
