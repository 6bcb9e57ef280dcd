"""Weights of accommodation, as the design reports quote them."""

SPACES_KG_M2: dict[str, float] = {
    "officer_cabins": 135,
    "crew_cabins": 160,
    "mess_and_lounge": 120,
    "corridors": 80,
    "private_toilets": 250,
    "shared_toilets": 200,
    "galley": 200,
    "pantry": 215,
    "dry_stores": 60,  # and lockers
    "cold_stores": 190,
    "laundry": 150,
    "gym": 200,
    "control_rooms": 200,
    "bridge": 140,
    "offices": 140,
    "bridge_wings": 90,
}

MATERIALS_KG_M2: dict[str, float] = {
    "underlay": 28,
    "sound_insulation": 16,
    "pvc_floor": 4,
    "carpet": 9,
    "ceilings": 17,
    "partitions": 26,
    "other": 10.5,
}

UNITS_T: dict[str, float] = {"toilet": 0.5, "suite": 0.797, "single_cabin": 0.36}
