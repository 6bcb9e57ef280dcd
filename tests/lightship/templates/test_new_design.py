from pathlib import Path

import pytest
from pytest import approx

from benchmarks import starters as benchmark
from lightship.design.schema import PROPOSED
from lightship.design.sources import design_toml
from lightship.design.validation import parse_design
from lightship.study.calculate import calculate_study
from lightship.templates.breakdowns import BREAKDOWNS
from lightship.templates.new_design import design_like, start_design
from tests.lightship.study.helpers import AHTS, BULK100, SUEZMAX, TUNA, assert_says, fake_estimate, messages
from warehouse.errors import InputError
from warehouse.ship_types import SHIP_TYPES

FAULTS = {
    "counted_twice",
    "missing_group",
    "centre_missing",
    "centre_outside",
    "far_from_formula",
    "group_share",
}


@pytest.mark.parametrize(
    "ship", [TUNA, BULK100 | {"features": "geared"}, SUEZMAX, AHTS], ids=lambda s: s["ship_type"]
)
def test_a_breakdown_is_complete_marked_and_counts_nothing_twice(ship, fleet):
    design = start_design(ship)
    study = calculate_study(design, store=fleet)
    assert len(study.items) > 20 and len(study.groups) == 4 and study.deadweight
    assert all(item.assumed for item in design.items)
    assert set(design.assumed) == {*design.inputs, "margins"} | set(design.ship) - set(ship)
    assert not FAULTS & {flag.rule for flag in study.flags}
    missing = [kind.key for message in messages(study, "missing_item") for kind in message.values["kinds"]]
    assert missing == ["refrigeration"] * (ship is TUNA)
    assert parse_design(design_toml(design)) == design


def test_an_example_ship_gets_the_values_of_its_design(fleet):
    weights = {row.name: row.weight_t for row in calculate_study(start_design(TUNA), store=fleet).items}
    assert [weights[name] for name in ("Remaining machinery", "Propeller", "Accommodation")] == approx(
        [366.76, 13.271, 145.5], rel=1e-3
    )


@pytest.mark.parametrize("ship_type", [name for name in SHIP_TYPES if name not in BREAKDOWNS])
def test_other_types_get_the_three_main_groups(ship_type):
    study = calculate_study(start_design(TUNA | {"ship_type": ship_type}))
    assert [row.group for row in study.items] == ["steel", "machinery", "outfit"]
    assert study.total.kg_m and study.total.lcg_m


def test_missing_particulars_are_proposed_and_marked_or_else_named():
    ship = SUEZMAX | {"power_kw": None}
    design = start_design(ship, fake_estimate(proposed={"power_kw": 17_000.4}))
    assert (design.ship["power_kw"], design.assumed["power_kw"]) == (17_000, PROPOSED)
    with pytest.raises(InputError) as error:
        start_design(ship)
    assert_says(error.value.problems[0], code="missing_particulars", names=["power_kw"])


def test_a_reference_ship_gives_its_dimensions_but_not_its_weight(fleet):
    ship = design_like(fleet, "Eagle San Antonio").ship
    assert (ship["lpp_m"], ship["deadweight_t"]) == (267, 157_849)
    assert not {"imo", "lightship_t", "displacement_t"} & set(ship)


def test_the_published_errors_are_current():
    """A sample of the table: the whole takes a quarter of a minute."""
    page = (Path(__file__).parents[3] / "docs" / "accuracy.md").read_text(encoding="utf-8")
    for ship_type in ("bulk_carrier", "ahts", "tuna_seiner", "roro"):
        assert benchmark.table_row(ship_type) in page
