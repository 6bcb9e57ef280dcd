from pathlib import Path

import pytest

from tests.lightship import fleet_commands
from tests.warehouse.store.helpers import IMO

run = fleet_commands.run


def test_history_and_undo(run):
    run("load", "fleet.csv")
    run("edit", "Alda", "crew=20")
    assert "later_change" in run("undo", "1", code=1).codes
    assert "Undone: Change 2" in run("undo").out
    assert "2 removed" in run("undo", "1").out
    changes = run("history", "--json").json
    assert [(c["change_id"], c["kind"], c["undone_by"]) for c in changes[:2]] == [
        (1, "load", 4),
        (2, "edit", 3),
    ]
    assert changes[0]["created_at"].endswith("+00:00")
    assert run("history").rows[-4][-5:] == ["fleet.csv", "2", "0", "0", "4"]
    assert run("history", "1").rows[-1][:2] == ["#2", "Brea"]
    assert run("history", "2", "--json").json["details"][0]["new"] == "20"
    assert run("history", "9", code=1).codes == ["no_change"]


@pytest.mark.slow
def test_an_export_with_items_loads_into_another_database(run):
    run("load", "fleet.csv")
    run("load", "-", stdin=f"name,imo,ship_type,item,item_weight_t\nAlda,{IMO},tanker,Hose crane,18\n")
    assert "--overwrite" in run("export", "fleet.csv", code=1).err
    assert run("export", "fleet.csv", "--overwrite").out.split() == ["fleet.csv", "fleet.items.csv"]
    assert run("load", "fleet.csv", "fleet.items.csv", "--json").json["unchanged"] == 2
    run("init", "--empty", "--db", "other.duckdb")
    run("load", "fleet.csv", "--db", "other.duckdb")
    assert run("ships", "--json", "--db", "other.duckdb").json == run("ships", "--json").json
    assert "Hose crane" in run("ship", "Alda", "--db", "other.duckdb").out


def test_a_backup_rescues_a_damaged_database(run):
    run("load", "fleet.csv")
    assert run("backup", "backups/", code=1).codes == ["no_folder"]
    backup = run("backup").out.strip()
    Path("fleet.duckdb").write_bytes(b"damaged" * 1000)
    assert "lightship restore" in run("ships", code=1).err
    assert run("restore", "fleet.csv", code=1).codes == ["damaged_backup"]
    assert "fleet.replaced-" in run("restore", backup).out
    assert len(run("ships", "--json").json) == 2


@pytest.mark.parametrize("command", [("backup",), ("export", "out.csv"), ("history",), ("history", "1")])
def test_reading_a_database_that_does_not_exist_creates_nothing(run, command, monkeypatch):
    before = set(Path().rglob("*"))
    assert run(*command, "--db", "typo/fleet.duckdb", code=1).codes == ["no_database"]
    assert run("--db", "typo.duckdb", *command, code=1).codes == ["no_database"]
    monkeypatch.setenv("LIGHTSHIP_DB", "typo.duckdb")
    assert run(*command, code=1).codes == ["no_database"]
    assert set(Path().rglob("*")) == before
