from pytest import approx

from lightship.present.items import how_found
from lightship.present.sentences import item_calibration
from tests.lightship.study.helpers import fake_estimate, item, messages, study_of

SHIP = {"ship_type": "general_cargo", "lpp_m": 100, "beam_m": 18, "depth_m": 10, "draught_m": 6}
CALIBRATION = {"name": "Office", "weight_factor": 1.1, "kg_m": 0.5, "lcg_m": -2}
HALF = {"lcg_m": {"share": 0.5, "of": "lpp_m"}, "kg_m": {"share": 0.5, "of": "depth_m"}}
ITEMS = (
    item("Hull", "steel", 1000, **HALF),
    item("House", "steel", share=0.1, of="Hull", **HALF),
    item("Winch", "outfit", share=0.5, of="House", lcg_m=70, kg_m={"item": "House", "plus_m": 1}),
    item("Screw", "machinery", share=0.01, of="Hull", lcg_m={"share": 0.03, "of": "lpp_m"},
         kg_m={"share": 0.5, "of": "draught_m"}),
)  # fmt: skip


def test_only_calculated_values_are_calibrated_and_each_only_once():
    study = study_of(SHIP, *ITEMS, item_calibration=CALIBRATION)
    expected = [(1000, 50, 5), (110, 48, 5.5), (55, 70, 6.5), (11, 3, 3)]
    assert [row.figures[:3] for row in study.items] == [approx(one) for one in expected]


def test_no_shift_takes_an_item_out_of_the_ship():
    study = study_of(SHIP, *ITEMS, item_calibration=CALIBRATION | {"kg_m": -8, "lcg_m": 70})
    assert (study.items[1].lcg_m, study.items[1].kg_m) == (100, 2.5)


def test_the_published_value_stays_beside_the_calibrated_one():
    study = study_of(SHIP, *ITEMS, item_calibration=CALIBRATION)
    written = study.to_dict()
    assert written["items"][0]["uncalibrated"] is None
    assert [written["items"][1]["uncalibrated"][key] for key in ("weight_t", "lcg_m", "kg_m")] == [100, 50, 5]
    assert written["item_calibration"]["uncalibrated"]["weight_t"] == approx(1160)
    assert "100.0 t" in str(how_found(study, 1)) and item_calibration(study).values["name"] == "Office"


def test_a_large_calibration_and_a_drift_are_flagged():
    def flagged(factor, estimate_t):
        estimate = fake_estimate((estimate_t, None, None))
        study = study_of(
            SHIP, *ITEMS, estimate=estimate, item_calibration={"name": "A", "weight_factor": factor}
        )
        return [bool(messages(study, rule)) for rule in ("large_calibration", "items_drifted")]

    assert [flagged(1.1, 1176), flagged(3, 1480), flagged(1.1, 1220)] == [[0, 0], [1, 0], [0, 1]]
