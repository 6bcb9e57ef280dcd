from pathlib import Path
from types import SimpleNamespace

from lightship.design.validation import design_from_dict
from lightship.study.calculate import calculate_study
from warehouse.messages import Amount, Message, Term

DATA = Path(__file__).parent / "data"

TUNA = {"ship_type": "tuna_seiner", "lpp_m": 96.7, "beam_m": 18, "depth_m": 8.2, "upper_depth_m": 11}
TUNA |= {"draught_m": 7.5, "block_coefficient": 0.592, "power_kw": 7200}
BULK100 = {"ship_type": "bulk_carrier", "lpp_m": 241, "beam_m": 38, "depth_m": 21, "draught_m": 15.15}
BULK100 |= {"block_coefficient": 0.838, "power_kw": 20291.8}
SUEZMAX = {"ship_type": "tanker", "lpp_m": 273.5, "beam_m": 45.3, "depth_m": 24, "draught_m": 17.7}
SUEZMAX |= {"block_coefficient": 0.89, "power_kw": 25040, "deadweight_t": 148_000}
AHTS = {"ship_type": "ahts", "lpp_m": 77.56, "beam_m": 20.26, "depth_m": 9.27, "draught_m": 7.71}
AHTS |= {"block_coefficient": 0.69, "power_kw": 14640}


def item(name, group, weight_t=None, lcg_m=40, kg_m=8, **more):
    keys = {"name": name, "group": group, "weight_t": weight_t, "lcg_m": lcg_m, "kg_m": kg_m, **more}
    return {key: value for key, value in keys.items() if value is not None}


def study_of(ship, *items, store=None, estimate=None, **tables):
    design = design_from_dict({**ship, "items": list(items), **tables})
    return calculate_study(design, store=store, estimate=estimate)


def _facts(message):
    """Its code, place and row, the code of its fix, its spelling hint and all values, as plain data."""
    found = {
        "code": message.code,
        "fix": message.fix and message.fix.code,
        "place": str(message.place),
        "row": message.row,
    }
    found |= {
        name: _plain(value) for one in (message.fix, message) if one for name, value in one.values.items()
    }
    return found | {"hint": message.fix and _plain(message.fix.values.get("word"))}


def assert_says(message, **expected):
    found = _facts(message)
    assert {name: found.get(name) for name in expected} == expected, message


def _plain(value):
    if isinstance(value, tuple):
        return [_plain(one) for one in value]
    if isinstance(value, Message):
        return value.values.get("name", value.code)
    return value.key if isinstance(value, Term) else value.value if isinstance(value, Amount) else value


def messages(study, rule):
    return [flag.message for flag in study.flags if flag.rule == rule]


def fake_estimate(weight=(None, None, None), proposed=None):
    """An estimate with chosen figures: its weight as (value, low, high)."""
    unknown = SimpleNamespace(value=None, low=None, high=None)
    lightship_t = SimpleNamespace(**dict(zip(("value", "low", "high"), weight, strict=True)))
    predictions = {"lightship_t": lightship_t, "lightship_kg_m": unknown, "lightship_lcg_m": unknown}
    return SimpleNamespace(
        predictions=predictions,
        fleet=predictions,
        calibration=None,
        lightship_t=lightship_t,
        kg_m=unknown,
        lcg_m=unknown,
        particulars=proposed or {},
        proposed=proposed or {},
        warnings=[],
        parent=None,
    )
