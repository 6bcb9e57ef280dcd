import polars as pl

from lightship.fleet_coverage import coverage_by_type, missing_data
from warehouse.frames import ship_frame


def test_excluded_ships_and_design_studies_do_not_count_as_built():
    ships = ship_frame(
        [
            {"ship_type": "tanker", "status": "built", "lpp_m": 174.0, "lightship_t": 10_900.0},
            {"ship_type": "tanker", "status": "built", "lpp_m": 176.0, "lightship_t": 11_200.0},
            {"ship_type": "tug", "status": "design", "lpp_m": 28.0},
        ]
    ).with_columns(excluded_reason=pl.Series(["Converted", None, None]))
    by_type = {row["ship_type"]: row for row in coverage_by_type(ships).iter_rows(named=True)}

    assert [by_type["tanker"][name] for name in ("weighed", "excluded", "shortest_m")] == [1, 1, 176]
    assert {one.code: one.values["data"] for one in missing_data(by_type["tanker"]).values["texts"]} == {
        "none_known": ("KG", "LCG", "group weights"),
        "few_known": ("lightship weight",),
    }
    assert (by_type["tug"]["designs"], missing_data(by_type["tug"]).code) == (1, "no_built_ships")
