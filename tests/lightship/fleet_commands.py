"""Runs commands in-process on an empty database, as the installed program would."""

import io
import json
import re
import sys
from dataclasses import dataclass

import pytest

from lightship import LightshipError
from lightship.cli import main
from tests.warehouse.store.helpers import ALDA, BREA, IMO, csv_text
from warehouse.store import Store


@dataclass
class Outcome:
    code: int
    out: str
    err: str
    problems: list  # the messages of the error that ended it

    @property
    def rows(self):
        """The printed lines, split into the cells of a table."""
        return [re.split(r"  +", line) for line in self.out.splitlines()]

    @property
    def codes(self):
        return [problem.code for problem in self.problems]

    @property
    def json(self):
        return json.loads(self.out)


def problems_behind(error):
    while error and not isinstance(error, LightshipError):
        error = error.__context__
    return error.problems if error else []


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """In a folder that holds fleet.csv, with the tankers Alda and Brea."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LIGHTSHIP_DB", str(tmp_path / "fleet.duckdb"))
    Store(tmp_path / "fleet.duckdb").create(bundled=False)
    (tmp_path / "fleet.csv").write_text(csv_text(ALDA | {"imo": IMO, "features": "ice_class"}, BREA))

    def command(*arguments, stdin="", code=0):
        monkeypatch.setattr(sys, "argv", ["lightship", *arguments])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            main()
        outcome = Outcome(stop.value.code, *capsys.readouterr(), problems_behind(stop.value))
        assert outcome.code == code, outcome.err
        return outcome

    return command
