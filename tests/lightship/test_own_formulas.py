import gzip
import shlex
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier
from zipfile import ZipFile

import duckdb
import numpy as np
import polars as pl
import pytest
from pypdf import PdfReader

import lightship
from lightship.services.formulas import formulas_of
from regressions.formula_sums import formula_sums
from regressions.formulas.definition import Definition
from tests.lightship.fleet_commands import run  # noqa: F401
from warehouse.store import Store

OFFICE = "k * (L * B * D)^a"
TUG = {"name": "Tug", "ship_type": "tug", "lpp_m": 30, "beam_m": 10, "depth_m": 5}
HULL = {"name": "Hull", "group": "steel", "formula": "hull", "kg_m": {"formula": "hull_kg"}, "lcg_m": 15}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    """16 tugs that weigh 0.5·(L·B·D)^0.95 within about 2 %, calibrated with four own formulas."""
    folder, chance = tmp_path_factory.mktemp("own"), np.random.default_rng(1)
    length = np.linspace(20, 45, 16)
    beam, depth = length / chance.uniform(2.4, 3.2, 16), length / chance.uniform(5.5, 7, 16)
    weight = 0.5 * (length * beam * depth) ** 0.95 * np.exp(chance.normal(0, 0.02, 16))
    ships = {"name": [f"Tug {n}" for n in range(16)], "lpp_m": length, "beam_m": beam, "depth_m": depth}
    pl.DataFrame(ships | {"lightship_t": weight}).write_csv(folder / "tugs.csv", float_precision=2)
    database = lightship.Database(folder / "own.duckdb", empty=True)
    database.load(folder / "tugs.csv", ship_type="tug")
    database.define("office", OFFICE, gives="lightship_t", k=0.4, a=0.95)
    database.define("hull", "k * L * B * D", gives="steel_t", ship_types="tug", title="Our $hull_1", k="0,2")
    database.define("hull_kg", "0.7 * D", gives="steel_kg_m")
    law = database.fit("lightship_t", "lpp_m", "beam_m", "depth_m", keep="law")
    database.calibrate()
    return database.path, law


@pytest.fixture
def database(template, tmp_path):
    return lightship.Database(shutil.copy(template[0], tmp_path / "own.duckdb"))


def method(database, id, **options):
    return next((one for one in database.estimate(TUG, **options)["methods"] if one["id"] == id), None)


def refusal(call, *arguments, **named):
    with pytest.raises(lightship.LightshipError) as caught:
        call(*arguments, **named)
    return caught.value.problems[0]


def test_it_is_validated_refitted_and_shown_among_the_methods(database):
    found = method(database, "office")
    assert found["published"] == pytest.approx(0.4 * 1500**0.95)
    assert found["published_error_pct"] == pytest.approx(20, abs=1.5)
    assert found["calibrated"] == pytest.approx(0.5 * 1500**0.95, rel=0.03)
    assert found["calibrated_error_pct"] < 3


def test_a_kept_fit_is_scored_only_on_ships_that_it_has_not_seen(database, template):
    """`fit` cross-validates with scikit-learn, in the same folds."""
    (scored,) = database.model("tug", "law:published")
    expected = {ship["ship_id"]: ship["predicted"] for ship in template[1]["ships"]}
    assert {one["ship_id"]: one["predicted"] for one in scored["held_out"]} == pytest.approx(
        expected, rel=1e-5
    )
    kept = database.formulas("law")
    assert (kept["ship_types"], kept["ranges"]["lpp_m"]) == (["tug"], [20, 45])
    again = database.define("law", "k * L^a", gives="lightship_t", k=0.06, a=2.7)
    assert again["formula"]["own"]["fitted"]


def test_a_change_outdates_the_calibration_and_leaves_it_whole(database):
    before, weight = database.model("tug", "office:scaled"), database.estimate(TUG)["lightship_t"]
    assert not database.define("office", OFFICE, gives="lightship_t", title="New", k=0.4, a=0.95)[
        "out_of_date"
    ]
    assert database.define("office", "k * L * B", gives="lightship_t", k=1.8)["out_of_date"]
    found = method(database, "office")
    assert found["published"] == pytest.approx(540)
    assert (found["published_error_pct"], found["calibrated"]) == (None, None)
    assert "calibration_out_of_date" in database.estimate(TUG)["warning_codes"]
    assert database.model("tug", "office:scaled") == before
    database.remove_formula("office")
    assert database.calibrations()[0]["changed_formulas"] == ["office"]
    assert database.model("tug", "office:scaled") == before
    assert (database.estimate(TUG)["lightship_t"], method(database, "office")) == (weight, None)


def test_a_saved_design_follows_its_formula_and_outlives_it(database):
    database.save_design(TUG | {"items": [HULL]})
    itemised = database.study("Tug")["itemised"]
    assert (itemised["weight_t"], itemised["kg_m"]) == pytest.approx((300, 3.5))
    assert database.define("hull", "k * L * B * D", gives="steel_t", k=0.22)["designs"] == ["Tug"]
    study = database.study("Tug")
    assert study["itemised"]["weight_t"] == pytest.approx(330)
    assert "0.2·L·B·D" in study["saved_results"]["causes"][0]
    calibrated = database.study(TUG | {"items": [HULL | {"calibrated": True}]})
    assert calibrated["itemised"]["weight_t"] == pytest.approx(330)  # not the old formula's coefficients

    assert refusal(database.remove_formula, "hull_kg").code == "formula_in_use"
    database.remove_formula("hull", force=True)
    problem = refusal(database.study, "Tug")
    assert problem.code == "unknown_formula" and "Hull" in str(problem)
    database.define("hull", "0.2 * L * B * D", gives="steel_t")
    assert not database.study("Tug")["saved_results"]["differs"]


def test_a_later_published_formula_cannot_take_its_place_unseen(database):
    Store(database.path).save_formula("steel_watson", Definition("steel_watson", "L", "steel_t").to_json())
    assert refusal(database.estimate, TUG).code == "formula_id_published"
    database.remove_formula("steel_watson")
    assert method(database, "steel_watson")


def test_it_is_tried_on_the_ships(database):
    def define(expression, **options):
        return database.define("tried", expression, gives="lightship_t", **options)["warning_codes"]

    assert define("150 * sqrt(L - 24)") == ["impossible_on_ships"]
    assert define("150 * sqrt(L - 24)", least={"L": 25}) == []
    assert define("300 * L * B * D") == ["far_from_ships"]
    assert define("3 * area_m2") == ["not_calibrated_inputs"]
    assert refusal(define, "B - L").code == "impossible_on_ships"


def test_databases_do_not_share_their_formulas(database, tmp_path):
    other = lightship.Database(tmp_path / "other.duckdb", empty=True)
    other.define("office", "k * L", gives="lightship_t", k=7)
    together = Barrier(2)

    def seen(path):
        with formulas_of(path):
            together.wait(30)
            sums = {one.id: one.published.parts[0].coefficients for one in formula_sums("lightship_t", "tug")}
            together.wait(30)
            return sums["office"]["k"], "law" in sums

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(seen, [database.path, other.path])) == [(0.4, True), (7, False)]
    assert other.formula("office", L=10) == 70
    assert refusal(lightship.formula, "office", L=10).code == "unknown_formula"
    assert other.estimate(TUG | {"ship_type": "other"})["lightship_t"]["model"] != "office:published"


@pytest.mark.slow
def test_the_second_process_of_a_calibration_knows_them(database):
    from regressions.fitting.worker import worker
    from regressions.settings import Settings
    from regressions.ship_arrays import ShipArrays

    ships = ShipArrays.from_frame(database.ships())
    with formulas_of(database.path), worker() as second:
        found = second.validate_fold(ships, np.arange(16), np.arange(2), Settings())
    assert {"office:published", "law:published"} <= set(found.predictions["model"])


@pytest.mark.slow
def test_reports_show_it(database, tmp_path):
    database.report(TUG | {"items": [HULL]}, tmp_path / "tug.pdf", tmp_path / "tug.xlsx")
    assert b"Our $hull_1" in ZipFile(tmp_path / "tug.xlsx").read("xl/sharedStrings.xml")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "tug.pdf").pages)
    assert "Our $hull_1" in text and "Own formula hull_kg" in text


def test_the_command_stores_a_formula_and_says_how_to_bring_it_back(run):  # noqa: F811
    options = ["--gives", "steel_t", "--type", "petrolero", "--min", "L=80", "--source", "Yard's book"]
    assert (
        run("define", "office", "-10 + k * L^a", "k=0,5", "a=2", *options).out
        == "office: Ws = −10 + 0.5·L^2\n"
    )
    value = run("formulas", "office", "L=50", "--json").json
    assert (value["value"], value["validity"]["state"]) == (1240, "outside")
    stored = run("formulas", "--target", "own", "--json").json
    run("backup", "copy.duckdb")
    way_back = run("define", "office", "--remove").err.partition("run: lightship ")[2]
    assert run("formulas", "office", code=1).codes == ["unknown_formula"]
    assert run("formulas", "--target", "own", "--json", "--db", "copy.duckdb").json == stored
    run(*shlex.split(way_back))
    assert run("formulas", "--target", "own", "--json").json == stored
    assert "quotes" in run("define", "office", "k", "*", "L", "--gives", "steel_t", code=2).err
    assert "--tpye" in run("define", "office", "L", "--gives", "steel_t", "--tpye", "tug", code=2).err


@pytest.mark.parametrize("schema", ["1", "2"])
def test_an_older_database_takes_own_formulas(schema, tmp_path):
    path, frozen = tmp_path / "old.duckdb", Path(__file__).parents[1] / "formats" / "data" / schema
    path.write_bytes(gzip.decompress((frozen / "lightship.duckdb.gz").read_bytes()))
    database = lightship.Database(path)
    assert {tuple(one["changed_formulas"]) for one in database.calibrations()} == {()}
    assert database.define("office", OFFICE, gives="lightship_t", k=0.31, a=0.91)["out_of_date"]
    with duckdb.connect(path, read_only=True) as connection:
        query = "SELECT formula_id, expression, gives, coefficients ->> 'k', fitted FROM own_formulas"
        assert connection.sql(query).fetchall() == [("office", OFFICE, "lightship_t", "0.31", False)]
