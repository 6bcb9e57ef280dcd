"""What users stored with a release opens, whole, in every later one.

Each folder of data/ holds a database and a design file of one format, and what that release printed for them.
Those figures are no check of correctness, only of being unchanged. A later release may add keys.
"""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from regressions import parent_error
from tests.formats.comparing import assert_prints_the_same
from tests.lightship.fleet_commands import run  # noqa: F401

FORMATS = sorted((Path(__file__).parent / "data").iterdir())


def use_the_parents_error_of_format_2(monkeypatch):
    """It belongs to no stored calibration, and is measured again when the bundled fleet grows."""
    monkeypatch.setattr(parent_error, "WIDTHS", parent_error.Widths(0.151, 0.462, 0.037, 0.02, 0.098))
    monkeypatch.setattr(parent_error, "MEASURED", [(0.06, True, 21, 5.7, 0.3, 9.9, 42.9, 90.5, 11.1)])


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_released_format_opens_whole_and_can_be_worked_on(folder, run, monkeypatch):  # noqa: F811
    if folder.name == "2":
        use_the_parents_error_of_format_2(monkeypatch)
    Path("old.duckdb").write_bytes(gzip.decompress((folder / "lightship.duckdb.gz").read_bytes()))
    shutil.copy(folder / "design.toml", "design.toml")
    monkeypatch.setenv("LIGHTSHIP_DB", "old.duckdb")
    for record in json.loads(gzip.decompress((folder / "printed.json.gz").read_bytes())):
        assert_prints_the_same(run(*record["command"], "--json").json, record["prints"], record["command"])
    assert "Coaster" in run("study", "coaster", "--revision", "1").out
    run("undo")
    assert run("ships", "--excluded", "--json").json == []
    assert run("load", "fleet.csv", "--json").json["added"] == 2
