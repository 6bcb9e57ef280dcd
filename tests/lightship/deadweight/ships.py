"""The ships of the example designs, and their plans."""

import tomllib
from pathlib import Path

from lightship.deadweight.calculate import calculate_deadweight
from lightship.design.deadweight_schema import DeadweightPlan

_KEYS = ("ship_type", "lpp_m", "beam_m", "depth_m", "draught_m", "block_coefficient", "power_kw")


def _ship(*values, **more):
    return dict(zip(_KEYS, values, strict=True), **more)


TUNA = _ship("tuna_seiner", 96.7, 18, 8.2, 7.5, 0.592, 7200, upper_depth_m=11, cargo_volume_m3=3700)
BULK40 = _ship("bulk_carrier", 170.4, 30.17, 17.14, 11.56, 0.827, 11750, deadweight_t=40_000)
AHTS = _ship("ahts", 77.56, 20.26, 9.27, 7.71, 0.69, 14640)
# It displaces 1.025 × 100 × 20 × 5 × 0.8 = 8,200 t.
BOX = _ship("general_cargo", 100, 20, 8, 5, 0.8, 2000, deadweight_t=6000, crew=10, speed_kn=10)


def example_plan(name):
    text = (Path(__file__).parent / "data" / f"{name}.toml").read_text(encoding="utf-8")
    return DeadweightPlan.model_validate(tomllib.loads(text)["deadweight"])


def calculated(toml, ship=BOX, lightship_t=2200, **more):
    return calculate_deadweight(DeadweightPlan.model_validate(tomllib.loads(toml)), ship, lightship_t, **more)


def weights_t(study):
    return {load.name: load.weight_t for load in study.loads}


SOFIA_CSV = Path(__file__).parent / "data" / "sofia.csv"
SOFIA = _ship("general_cargo", 130.5, 15.87, 11.15, 7.997, 0.832, None, deadweight_t=10_890, speed_kn=14.7)


def rules(study):
    return [flag.rule for flag in study.flags]
