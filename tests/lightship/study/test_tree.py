"""The weight tree: its levels, its subtotals, and how a short and a long list are shown."""

import pytest
from pytest import approx

from benchmarks.yard_list import SHIP, yard_items
from lightship.design.item_codes import code_paths
from lightship.design.schema import MOST_ITEMS
from lightship.design.sources import design_toml
from lightship.design.validation import design_from_dict, parse_design
from lightship.present.charts.study import group_shares
from lightship.present.items import items_table, study_notes
from lightship.present.tree import tree_table
from lightship.render.terminal import terminal_text
from lightship.study.calculate import calculate_study
from tests.lightship.study.test_item_keys import study_of
from warehouse.errors import InputError


@pytest.mark.parametrize(
    ("numbering", "others", "code", "path"),
    [
        ("swbs", "", "233", "200 230 233"),
        ("swbs", "", "110", "100 110"),
        ("swbs", "110", "23311", "200 230 233 23310 23311"),
        ("swbs", "", "233.04", "200 230 233 233.04"),
        ("sfi", "", "601.001", "6 60 601 601.001"),
        ("sfi", "", "601001", "6 60 601 601.001"),
        ("sfi", "", "60", "6 60"),
        ("dotted", "", "101.2", "101 101.2"),
        ("digits", "1 2", "12", "1 12"),
        (None, "110 521", "233", "200 230 233"),
        (None, "6 60", "601", "6 60 601"),
        (None, "201", "601.001", "6 60 601 601.001"),
        (None, "1.1", "12.10.3", "12 12.10 12.10.3"),
        (None, "1 2 3", "12", "12"),
        (None, "", "H-07-a", "H H-07 H-07-a"),
    ],
)
def test_the_levels_of_a_code(numbering, others, code, path):
    assert code_paths([code, *others.split()], numbering)[code] == tuple(path.split())


def part(code, weight_t, lcg_m=10, kg_m=5, group="steel"):
    return {"code": code, "weight_t": weight_t, "lcg_m": lcg_m, "kg_m": kg_m, "group": group}


PARTS = [
    part("111", 300, 40, 2),
    part("131", 200, 70, 9),
    part("116", 100, 60, 6),
    part("131", -50, 10, 9),
    part("", 50),
    part("180", 40, group="machinery"),
]


def test_subtotals_follow_the_tree_under_each_group():
    steel, machinery = study_of(*PARTS).tree
    nodes = {node.code: node for node in steel.walk()}
    assert list(nodes) == ["", "100", "110", "111", "116", "130", "131"]
    assert nodes["110"].figures[:3] == approx((400, 45, 3))
    assert nodes["130"].figures[:3] == approx((150, 90, 9))
    assert (nodes["100"].weight_t, steel.weight_t, steel.own_items) == (550, 600, (4,))
    assert [node.weight_t for node in machinery.walk()] == [40, 40, 40]
    assert nodes["110"].share_pct == approx(62.5)


def test_nodes_are_named_only_as_the_design_says():
    def names(**tree):
        study = study_of(*PARTS, weight_tree=tree)
        assert parse_design(design_toml(study.design)) == study.design
        (hull,) = study.to_dict()["tree"][0]["children"]
        return [hull["name"], *(child["name"] for child in hull["children"])]

    assert names() == ["", "", ""]
    assert names(numbering="swbs", names={"130": "Ours"}) == ["Hull structure", "Shell and supports", "Ours"]


def test_dotted_codes_are_in_the_order_of_their_numbers():
    (steel,) = study_of(*(part(code, 1) for code in ("1.10", "1.9", "1.1"))).tree
    assert [node.code for node in steel.children[0].children] == ["1.1", "1.9", "1.10"]


def test_a_code_must_belong_to_the_numbering():
    with pytest.raises(InputError) as error:
        study_of(part("H-1", 1), weight_tree={"numbering": "sfi"})
    assert error.value.problems[0].code == "code_not_in_numbering"


def test_a_short_list_shows_each_item_under_its_subtotals():
    lines = items_table(study_of(*PARTS, weight_tree={"numbering": "swbs"})).lines
    assert [(line.indent, line.cells[0], line.cells[1].value) for line in lines[1:6]] == [
        (0, "Part 4", 50),
        (0, "100 Hull structure", 550),
        (1, "110 Shell and supports", 400),
        (2, "111 Part 0", 300),
        (2, "116 Part 2", 100),
    ]


def test_the_lines_below_a_node_add_up_to_it():
    lines = tree_table(study_of(*PARTS), most=4).lines
    assert [(str(line.cells[0]), line.cells[2].value) for line in lines[:3]] == [
        *[("Steel", 600), ("100", 550), ("No code", 50)]
    ]


def test_a_long_list_is_shown_by_its_upper_levels_and_one_mistake_is_said_briefly():
    items = [item | {"kg_m": 900, "note": item["name"]} for item in yard_items(1000)]
    study = calculate_study(design_from_dict(SHIP | {"items": items}))
    text = terminal_text([items_table(study)])
    assert len(text.splitlines()) < 120 and "1,000 items" in text
    assert len(study.flags) < 20 and len(study_notes(study)) < 100
    assert all(study.flags_of(index) for index in range(1000))


def test_thousands_of_items_may_follow_a_group():
    plates = [{"name": f"Plate {n}", **part("", 2, n % 2 * 40)} for n in range(1000)]
    paint = {"share": 0.0001, "of": "steel", "lcg_m": {"item": "steel"}}
    assert study_of(*plates, *[paint] * 1000).total.figures[:2] == approx((2200, 20))


def test_a_group_that_removals_outweigh_is_flagged_and_drawn():
    study = study_of(part("", 1000), part("", 10, group="outfit"), part("", -60, group="outfit"))
    assert [flag.items for flag in study.flags if flag.rule == "group_not_positive"] == [(2,)]
    scale = group_shares(study).to_dict()["layer"][0]["encoding"]["x"]["scale"]
    assert scale["domain"][0] == approx(-100 * 50 / 950)


def test_beyond_the_limit_a_design_is_refused_before_it_is_read():
    with pytest.raises(InputError) as error:
        parse_design('ship_type = "tug"' + "\n[[items]]" * (MOST_ITEMS + 1), "big.toml")
    assert (error.value.problems[0].code, str(error.value).startswith("big.toml")) == ("too_many_items", True)


def test_a_mistake_in_every_item_stops_the_check_early():
    with pytest.raises(InputError) as error:
        study_of(*[part("1..1", 1)] * 1000)
    assert (len(error.value.problems), error.value.problems[-1].code) == (200, "not_all_checked")
