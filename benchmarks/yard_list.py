"""A simulated yard's list of items, in SWBS, for a tanker of 273.5 m. It says nothing of any real ship."""

import random
from typing import Any

SHIP = {"name": "Yard list", "ship_type": "tanker", "lpp_m": 273.5, "beam_m": 45.3, "depth_m": 24.0}
_GROUPS = {  # share of the items, weight in tonnes, first digits of the codes, and names
    "steel": (0.55, 18_500, "1", ("Plate", "Bracket", "Stiffener", "Web frame", "Girder", "Flat bar")),
    "machinery": (0.15, 1_900, "23", ("Pipe spool", "Pump", "Cooler", "Valve", "Exhaust duct")),
    "outfit": (0.25, 2_000, "45", ("Cable tray", "Ladder", "Fire main", "Bollard", "Door", "Handrail")),
    "accommodation": (0.05, 300, "6", ("Cabin panel", "Ceiling", "Berth", "Galley unit")),
}


def yard_items(count: int, seed: int = 1) -> list[dict[str, Any]]:
    """Each has its own name, and all the keys. One in a hundred is a removal."""
    draw, items = random.Random(seed), []
    for group, (share, group_t, digits, names) in _GROUPS.items():
        aft_m, fore_m = (5, 265) if group in ("steel", "outfit") else (8, 45)
        for _ in range(round(share * count)):
            lcg_m, half_m = round(draw.uniform(aft_m, fore_m), 2), draw.choice((0.4, 1.5, 4))
            weight_t = draw.lognormvariate(-0.5, 1) * group_t / (share * count)
            items.append(
                {
                    "name": f"{draw.choice(names)} B{draw.randint(1, 240)}-{len(items) + 1}",
                    "group": group,
                    "code": f"{draw.choice(digits)}{draw.randint(1, 8)}{draw.randint(1, 9)}",
                    "weight_t": round(weight_t * (-1 if draw.random() < 0.01 else 1), 4),
                    "lcg_m": lcg_m,
                    "kg_m": round(
                        draw.uniform(26, 40) if group == "accommodation" else draw.uniform(0, 25), 2
                    ),
                    "from_m": round(lcg_m - half_m, 2),
                    "to_m": round(lcg_m + half_m, 2),
                    "uncertainty_pct": draw.choice((2, 5, 10)),
                }
            )
    return items


def as_csv(items: list[dict[str, Any]]) -> str:
    header = "Item,Group,SWBS,Weight (t),LCG (m),KG (m),From (m),To (m),Uncertainty (%)"
    return "\n".join([header, *(",".join(map(str, item.values())) for item in items)]) + "\n"
