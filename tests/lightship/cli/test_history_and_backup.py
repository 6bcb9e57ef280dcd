from pathlib import Path

from tests.lightship import fleet_commands
from tests.warehouse.store.helpers import IMO

run = fleet_commands.run


def test_history_and_undo(run):
    run("load", "fleet.csv")
    run("edit", "Alda", "crew=20")
    assert "later change set crew" in run("undo", "1", code=1).err
    assert "Undone: Change 2" in run("undo").out
    assert "2 removed" in run("undo", "1").out
    changes = run("history", "--json").json
    assert [(c["change_id"], c["kind"], c["undone_by"]) for c in changes[:2]] == [
        (1, "load", 4),
        (2, "edit", 3),
    ]
    assert changes[0]["created_at"].endswith("+00:00")
    assert "fleet.csv [undone by 4]" in run("history").out
    assert "#2 Brea, added" in run("history", "1").out
    assert run("history", "2", "--json").json["details"][0]["new"] == "20"
    assert "no change 9" in run("history", "9", code=1).err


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
    assert "no folder backups/" in run("backup", "backups/", code=1).err
    backup = run("backup").out.strip()
    Path("fleet.duckdb").write_bytes(b"damaged" * 1000)
    assert "lightship restore" in run("ships", code=1).err
    assert "Nothing was changed" in run("restore", "fleet.csv", code=1).err
    assert "kept as" in run("restore", backup).out
    assert len(run("ships", "--json").json) == 2
