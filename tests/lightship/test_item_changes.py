"""Two lists of items, compared."""

import io
import random
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pytest import approx

from lightship.item_changes import item_changes, summed
from lightship.present.item_changes import change_tables, changes_workbook
from lightship.render.terminal import terminal_text
from lightship.study.item_rows import ItemRow


def row(name, weight_t=10, lcg_m=50, kg_m=5, group="outfit", code=""):
    figures = {"weight_t": weight_t, "lcg_m": lcg_m, "kg_m": kg_m, "unit_weight_t": weight_t}
    return ItemRow(name=name, group=group, code=code, quantity=1, basis=None, **figures)


HULL, ENGINES = row("Hull", 1600, group="steel"), row("Engines", 200, 10, 3, "machinery")
PUMPS, CRANES = row("Pumps", 100, 20, 6, "machinery"), row("Cranes", 100, 70, 12)
BARGE = [HULL, ENGINES, PUMPS, CRANES]  # 2,000 t, with KG 5.2 m and LCG 45.5 m


def test_the_effects_are_those_worked_by_hand():
    second = [replace(HULL, weight_t=1700), ENGINES, replace(CRANES, kg_m=14), row("Winch", 50, 90, 11)]
    found = item_changes(BARGE, second)
    # Moments about the first centres, in t·m, over the new 2,050 t.
    assert {one.item.name: (one.kinds, one.effect) for one in found.items} == {
        "Hull": (("changed",), approx((100, -20 / 2050, 450 / 2050))),
        "Pumps": (("removed",), approx((-100, -80 / 2050, 2550 / 2050))),
        "Winch": (("added",), approx((50, 290 / 2050, 2225 / 2050))),
        "Cranes": (("moved",), approx((0, 200 / 2050, 0))),
    }
    assert [one.item.name for one in found.items[2:]] == ["Winch", "Cranes"]
    assert found.total == approx((50, 11_050 / 2050 - 5.2, 98_500 / 2050 - 45.5))
    assert (found.by_group["outfit"], found.unchanged) == (approx((50, 490 / 2050, 2225 / 2050)), 1)


def test_an_item_that_is_changed_and_moved_counts_under_both():
    found = item_changes(BARGE, [*BARGE[:3], replace(CRANES, weight_t=150, kg_m=14)])
    assert found.by_kind == {
        "changed": approx((50, 50 * 6.8 / 2050, 50 * 24.5 / 2050)),
        "moved": approx((0, 150 * 2 / 2050, 0)),
    }


@pytest.mark.parametrize(
    ("first", "second", "kinds"),
    [
        # Of equal names, the one that is gone is told by its place.
        ([row("Pump", lcg_m=x) for x in (1, 2, 3)], [row("Pump", lcg_m=x) for x in (3, 2)], [("removed",)]),
        (
            [row("Pump", lcg_m=1), row("Pump", lcg_m=2)],
            [row("Pump", 12, 2), row("Pump", 10, 1)],
            [("changed",)],
        ),
        ([row("Pump", code="521")], [row("Fire pump", 12, code="521")], [("changed", "renamed")]),
        ([row("Pump", code="521")], [row("Pump", code="531", group="steel")], [("recoded", "regrouped")]),
        ([row("Pump")], [row("Fire pump")], [("renamed",)]),
        # Renumbered: each keeps its name and figures, though another now has its code.
        (
            [row("A", 1, code="1"), row("B", 2, code="2")],
            [row("A", 1, code="2"), row("B", 2, code="3")],
            [("recoded",)] * 2,
        ),
        # A shared code is no evidence that the cooler is the pump.
        (
            [row("Pump", code="52"), row("Valve", 1, code="52")],
            [row("Cooler", 20, code="52"), row("Valve", 1, code="52")],
            [("added",), ("removed",)],
        ),
    ],
)
def test_items_are_recognised(first, second, kinds):
    assert [one.kinds for one in item_changes([HULL, *first], [*second, HULL]).items] == kinds


def test_every_division_adds_up_to_the_whole_change_of_a_long_list():
    draw = random.Random(3)

    def drawn():
        figures = draw.uniform(-1, 9), draw.uniform(0, 200), draw.uniform(0, 20)
        return row(
            f"Part {draw.randrange(300)}", *figures, draw.choice(["steel", "outfit"]), draw.choice("123")
        )

    first = [drawn() for _ in range(1000)]
    second = [one if draw.random() < 0.5 else drawn() for one in first[100:]]
    draw.shuffle(second)
    found = item_changes(first, second)
    for effects in (found.by_group.values(), found.by_kind.values(), [one.effect for one in found.items]):
        assert summed(effects) == approx(found.total, abs=1e-9)
    *listed, _ = change_tables(found, 25)[1].lines
    assert len(listed) == 26
    assert [sum(line.cells[i].value for line in listed) for i in (2, 3, 4)] == approx(list(found.total))


def test_a_missing_centre_leaves_only_its_own_effects_unknown():
    found = item_changes(BARGE, [*BARGE, row("=Mast", 50, kg_m=None), row("Spare", 0, None, None)])
    assert [one.effect for one in found.items] == [(50, None, approx(225 / 2050)), (0, None, 0)]
    assert "some items do not have that centre" in terminal_text(change_tables(found, 25))
    cell = load_workbook(io.BytesIO(changes_workbook(found))).active["E2"]
    assert (cell.value, cell.data_type) == ("=Mast", "s")
