from pathlib import Path

import pytest
from pytest import approx

from lightship.design.sources import example_designs, read_design
from lightship.study.calculate import calculate_study
from tests.lightship.study.helpers import item, study_of
from warehouse.store import Store

# The groups as each design's source prints them (weight, LCG, KG), and their correct sum.
PRINTED = {
    "tuna": (
        [(1837.5, 46, 8), (606.23, 20.24, 4.42), (510, 52.16, 10.27), (145.4, 60, 14)],
        (3099.1, 42.63, 7.95),
    ),
    "bulk40": (
        [(6780.67, 82.33, 8.87), (1060.1, 20, 8.14), (1166.03, 57.43, 22.52), (670.21, 43.73, 21.41)],
        (9677.0, 69.83, 11.30),
    ),
    "bulk100": (
        [(15750.87, 120.5, 10.5), (3321.43, 11.25, 10.14), (835.72, 72.59, 11.63), (472.71, 34.55, 26.82)],
        (20380.7, 98.74, 10.87),
    ),
    # It prints no groups but steel and machinery; its items are summed in weight_table/test_reader.py.
    "ahts": ([], (4471.2, 44.85, 7.03)),
    "suezmax": (
        [(25975.5, 132.1, 11.723), (2386.45, 23.28, 10.35), (1094.8, 111.3, 18.4), (189.02, 28, 33)],
        (29645.8, 121.91, 11.99),
    ),
}


@pytest.fixture(scope="module")
def studies(fleet):
    return {name: calculate_study(read_design(name), store=fleet) for name in example_designs()}


@pytest.mark.parametrize("name", [name for name, (groups, _) in PRINTED.items() if groups])
def test_the_printed_groups_sum_to_the_checked_totals(name):
    groups, total = PRINTED[name]
    items = [item(f"Group {number}", "outfit", *figures) for number, figures in enumerate(groups)]
    assert study_of({"ship_type": "other"}, *items).total.figures[:3] == approx(total, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "item_name", "expected_t"),
    [
        ("tuna", "Hull steel", (2008.1 * 1725.8 * 1789.7) ** (1 / 3)),
        ("tuna", "Paint", 14.7),
        ("bulk40", "Hull steel", (6756.9 + 6803.3) / 2),
        ("bulk40", "Accommodation", 243),
        ("bulk100", "Spares", 299.1),
        ("bulk100", "Hull piping and pumps", 668.2),
        ("ahts", "Generating and propulsion plant", 1277.8),
        ("suezmax", "Hull steel", (24_336 + 22_534 + 26_234) / 3),
        ("suezmax", "Electrical installation", 144.81),
    ],
)
def test_the_items_do_not_repeat_their_sources_mistakes(studies, name, item_name, expected_t):
    (row,) = [row for row in studies[name].items if row.name == item_name]
    assert row.weight_t == approx(expected_t, rel=1e-3)


def test_deadweights_and_the_ahts_accommodation(studies):
    assert studies["tuna"].deadweight.deadweight_t == approx(4351.25, rel=1e-3)
    assert studies["bulk40"].deadweight.governing.cargo_t == approx(37_290.9, rel=1e-4)
    assert studies["ahts"].groups[3].weight_t == approx(322.9, rel=1e-3)


def test_the_review_raises_no_false_alarm(studies):
    faults = {"far_from_formula", "counted_twice", "centre_outside", "centre_missing", "group_share"}
    faults |= {"centre_unusual", "not_lightship", "unusual_figure", "stated_differs"}
    assert set(studies) == set(PRINTED)
    assert not [flag for study in studies.values() for flag in study.flags if flag.rule in faults]


@pytest.mark.parametrize("name", ["tuna", "ahts"])
def test_a_database_without_the_bundled_ships_gives_the_same_study(studies, name, tmp_path):
    empty = Store(tmp_path / "empty.duckdb")
    empty.create(bundled=False)
    study = calculate_study(read_design(name), store=empty)
    assert study.total == studies[name].total
    ships = [row.basis.values.get("ship") for row in study.items]
    ships += [method.parent for row in study.items for method in row.methods]
    assert {ship.code for ship in ships if ship} == {"bundled_ship"}


def test_the_pages_are_current(studies):
    root = Path(__file__).parents[3]
    page = (root / "docs" / "example-designs.md").read_text(encoding="utf-8")
    sources = (root / "seeds" / "designs" / "README.md").read_text(encoding="utf-8")

    def cell(weight_t, lcg_m, kg_m, *_):
        return f"{weight_t:,.1f} / {lcg_m:.2f} / {kg_m:.2f}"

    for name, study in studies.items():
        assert f"| {cell(*study.total.figures)} | {cell(*study.with_margin.figures)} |" in page
        assert f"| {cell(*PRINTED[name][1])} | {cell(*study.total.figures)} |" in sources
        result = study.deadweight
        assert f"| `{name}` | {result.deadweight_t:,.0f} | {result.balance.surplus_pct:+.1f} % |" in page
