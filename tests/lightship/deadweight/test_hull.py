"""The approximations against their check values, and against the hydrostatics of a built ship."""

from pathlib import Path

import pytest
from pytest import approx

from lightship.deadweight import form
from lightship.deadweight.hull import hull_of
from lightship.deadweight.table_reader import read_hydrostatics
from lightship.deadweight.voyage import Voyage
from lightship.design.deadweight_schema import DeadweightPlan
from tests.lightship.deadweight.ships import AHTS, BOX, SOFIA, SOFIA_CSV

BULK100 = {"lpp_m": 241, "beam_m": 38, "draught_m": 15.15, "block_coefficient": 0.838}


def hull(ship, **plan):
    return hull_of(Voyage(DeadweightPlan(**plan), ship))


@pytest.mark.parametrize(
    ("function", "arguments", "expected"),
    [
        (form.midship_kerlen, (0.838,), 0.99549),
        (form.waterplane_schneekluth, (0.838,), 0.892),
        (form.waterplane_kristensen, (0.838,), 0.9271),
        (form.kb_morrish_m, (15.15, 0.838, 0.892), 7.8807),
        (form.bm_normand_m, (38, 15.15, 0.838, 0.892), 7.6219),
        (form.bm_longitudinal_m, (241, 15.15, 0.838, 0.892), 289.23),
        (form.moment_to_trim_tm_cm, (119_174, 289.23, 241), 1430.3),
        (form.lcb_parsons_pct, (0.1587,), 2.5583),
        (form.lcb_prismatic_pct, (0.84179,), 2.8308),
    ],
)
def test_check_value(function, arguments, expected):
    assert function(*arguments) == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("speed", "lcb_pct"), [({"speed_kn": 15}, 2.5583), ({}, 2.8308), ({"speed_kn": 40}, -3)]
)
def test_at_the_design_draught_the_hull_has_the_check_values(speed, lcb_pct):
    found = hull(BULK100 | speed).at(119_174)
    assert (found.draught_m, found.km_m, found.mct_tm_cm) == approx(
        (15.15, 7.8807 + 7.6219, 1430.3), rel=1e-3
    )
    assert found.lcb_m == approx(241 * (0.5 + lcb_pct / 100), abs=0.01)


def test_a_worked_ship_whose_waterplane_was_integrated_from_offsets():
    """From the ship-design lectures of St Petersburg Marine Technical University: KB 3.581, BM 2.864."""
    ship = {"lpp_m": 100, "beam_m": 15.3, "draught_m": 6.6, "block_coefficient": 0.74}
    worked = hull(ship, waterplane_coefficient=0.8485)
    assert worked.at(worked.displacement_t).km_m == approx(3.581 + 2.864, rel=0.015)


@pytest.mark.parametrize("draught_m", [2, 5, 5.5])
def test_a_box_floats_as_geometry_says(draught_m):
    found = hull(BOX | {"block_coefficient": 1}).at(1.025 * 100 * 20 * draught_m)
    assert found.draught_m == approx(draught_m)
    assert found.km_m == approx(draught_m / 2 + 20**2 / (12 * draught_m), rel=0.015)


def test_km_is_within_five_per_cent_of_sofias_at_her_summer_draught():
    km_m = 6.860 + (6.915 - 6.860) * (7.997 - 7.9) / 0.2
    assert hull(SOFIA).at(3230.55 + 10_890).km_m == approx(km_m, rel=0.05)


def test_the_manual_gives_the_errors_at_sofias_other_draughts():
    manual = (Path(__file__).parents[3] / "docs" / "stability.md").read_text(encoding="utf-8")
    for row in read_hydrostatics(SOFIA_CSV, SOFIA).rows:
        found = hull(SOFIA).at(row["displacement_t"])
        draught, km, moment = (
            100 * (getattr(found, k) / row[k] - 1) for k in ("draught_m", "km_m", "mct_tm_cm")
        )
        assert abs(draught) < 2 and abs(km) < 5 and abs(moment) < 15
        cells = [
            f"{row['draught_m']:g}",
            f"{row['km_m']:.2f}",
            f"{found.km_m:.2f}",
            f"{km:+.1f}",
            f"{draught:+.1f}",
        ]
        cells += [f"{found.lcb_m - row['lcb_m']:+.1f}", f"{moment:+.0f}"]
        assert f"| {' | '.join(cells)} |".replace("-", "−") in manual


@pytest.mark.parametrize(
    ("ship", "share", "known", "why"),
    [
        (BOX, 0.15, ["draught_m"], "far_from_design_draught"),
        (BOX, 1.3, ["draught_m"], "far_from_design_draught"),
        (BOX | {"block_coefficient": 0.6}, 0.35, ["draught_m"], "far_from_design_draught"),
        (AHTS, 0.6, ["draught_m", "km_m"], "stern_out_of_water"),
        (BOX, 2, [], "deck_under_water"),
        (BOX | {"block_coefficient": 0.35}, 1, [], "unusual_hull"),
        ({"displacement_t": 8000}, 1, [], "no_hull"),
    ],
)
def test_no_figure_where_the_approximation_does_not_hold(ship, share, known, why):
    found = hull(ship).at(share * hull(ship).displacement_t)
    assert [key for key in ("draught_m", "km_m", "mct_tm_cm") if getattr(found, key)] == known
    assert found.gap.code == why
