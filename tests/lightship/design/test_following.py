import pytest
from pytest import approx

from lightship.design.following import with_assumptions
from lightship.design.schema import PROPOSED
from lightship.design.sources import design_toml
from lightship.design.validation import design_from_dict, parse_design
from lightship.editing.draft import confirmed, refreshed, with_proposals
from warehouse.errors import InputError

HULL = {"ship_type": "general_cargo", "lpp_m": 100, "beam_m": 18, "depth_m": 9}
GUESSES = {"loa_m": 106, "draught_m": 6, "deadweight_t": 6000, "engine_room_length_m": 15, "crew": 12}
DATA = with_assumptions(HULL, GUESSES, dict.fromkeys(GUESSES, PROPOSED))


def test_assumed_values_follow_a_length_that_is_changed_in_the_file():
    text = design_toml(design_from_dict(DATA))
    design = parse_design(text.replace("\nlpp_m = 100", "\nlpp_m = 120"))
    assert [design.ship[key] for key in ("loa_m", "draught_m", "deadweight_t", "crew")] == [
        127.2,
        6,
        7200,
        12,
    ]
    assert design.inputs == {"engine_room_length_m": 18}
    assert design.known_ship == HULL | {"lpp_m": 120} and not design.warnings
    assert parse_design(design_toml(design)) == design and text.startswith("format = 2")


def test_a_value_that_the_user_typed_or_confirmed_stays_and_is_read_by_the_estimate():
    design = design_from_dict(confirmed(DATA, "deadweight_t") | {"loa_m": 109, "lpp_m": 104})
    assert design.known_ship == HULL | {"lpp_m": 104, "loa_m": 109, "deadweight_t": 6000}
    assert set(design.assumed) == {"draught_m", "engine_room_length_m", "crew"}


def test_the_users_own_guess_is_not_taken_for_the_programs():
    design = design_from_dict(DATA | {"assumed": DATA["assumed"] | {"beam_m": "My guess"}})
    assert design.known_ship == HULL


def test_dimensions_that_were_proposed_from_a_capacity_follow_its_cube_root():
    proposed = {"lpp_m": 100, "beam_m": 18, "depth_m": 9, "draught_m": 6, "power_kw": 3000}
    data = with_proposals({"ship_type": "tanker", "deadweight_t": 6000}, proposed)
    larger = refreshed(data | {"deadweight_t": 48_000})
    assert [larger[key] for key in proposed] == approx([200, 36, 18, 12, 12_000])
    assert design_from_dict(larger).known_ship == {"ship_type": "tanker", "deadweight_t": 48_000}


def test_they_follow_a_length_that_was_empty_or_wrong_for_a_moment():
    empty = refreshed({key: value for key, value in DATA.items() if key != "lpp_m"})
    assert refreshed(refreshed(empty | {"lpp_m": "long"}) | {"lpp_m": 110})["loa_m"] == approx(116.6)


def test_a_proposal_in_a_file_of_format_1_gives_way_only_if_it_is_impossible():
    old = HULL | {"loa_m": 106, "draught_m": 6, "assumed": dict.fromkeys(("loa_m", "draught_m"), PROPOSED)}
    assert design_from_dict(old | {"lpp_m": 104}).known_ship["loa_m"] == 106
    design = design_from_dict(old | {"lpp_m": 120, "depth_m": 4})
    assert "loa_m" not in design.ship and design.ship["draught_m"] == approx(0.7 * 4)
    assert [one.code for one in design.warnings].count("assumption_gave_way") == 2


def test_an_error_names_only_what_the_user_typed():
    with pytest.raises(InputError) as error:
        design_from_dict(DATA | {"lpp_m": 1000})
    assert {problem.field for problem in error.value.problems} == {"lpp_m"}
