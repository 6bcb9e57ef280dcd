"""Designs for the reports' tests. The barge's figures are round, so that they can be calculated by hand."""

from lightship.assessment import assess
from lightship.design.validation import design_from_dict

AWKWARD_NAMES = ["=SUM(A1)", "<b>", '#panic("x")', "$x$", "*a*", "'; --", "{=1+1}", "mailto:a", "<r>a</r>"]

HULL = {"ship_type": "tanker", "lpp_m": 100, "beam_m": 20, "depth_m": 10, "draught_m": 5}


def item(name, group, weight_t, lcg_m=50, kg_m=5, **more):
    centres = {"lcg_m": lcg_m, "kg_m": kg_m}
    known = {axis: centre for axis, centre in centres.items() if centre is not None}
    return {"name": name, "group": group, "weight_t": weight_t, **known, **more}


# 2,000 t, with moments of 91,000 and 10,400 t·m. The hull displaces 1.025 × 100 × 20 × 5 × 0.8 = 8,200 t.
BARGE = HULL | {
    "name": "Barge",
    "block_coefficient": 0.8,
    "deadweight_t": 5900,
    "assumed": {"draught_m": "From the owner's sketch"},
    "margins": {"weight_pct": 10, "kg_m": 0.5, "lcg_m": 1},
    "items": [
        item("Hull", "steel", 1600),
        item("Engines", "machinery", 100, 10, 3, quantity=2),
        item("Pumps", "machinery", 100, 20, 6),
        item("Cranes", "outfit", 100, 70, 12, tcg_m=4),
    ],
    "deadweight": {
        "fuel": [{"name": "Fuel", "weight_t": 400, "lcg_m": 20, "kg_m": 2}],
        "stores": [{"name": "Stores", "weight_t": 100, "lcg_m": 10, "kg_m": 10}],
        "cargo": [{"name": "Oil", "remainder": True, "lcg_m": 55, "kg_m": 6}],
        "conditions": [
            {"name": "Departure", "consumables_pct": 100, "cargo_pct": 100},
            {"name": "Arrival", "consumables_pct": 10, "cargo_pct": 100},
        ],
    },
}

AWKWARD = HULL | {
    "name": '=1+1 #panic("title")',
    "note": "$note$",
    "items": [item(name, "outfit", 10, note=name, assumed=name) for name in AWKWARD_NAMES],
    "deadweight": {
        "stores": [{"name": "=stores {x}", "weight_t": 5}],
        "conditions": [{"name": "=condition {y}", "consumables_pct": 100, "cargo_pct": 100}],
    },
}


def assessed(store, data):
    return assess(store, design_from_dict(data))
