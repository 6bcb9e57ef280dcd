"""Runs every command on the database of format 1, and records the results that programs can read.

To record a release, check it out with this file, and run: python -m tests.formats.recording FILE.json.gz
"""

import gzip
import io
import json
import os
import shlex
import shutil
import sys
import tomllib
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import openpyxl
import typer

from lightship.cli import app, main

TESTS = Path(__file__).parent.parent
FILES = {
    "new.csv": "Name,Type,Lpp (m),Beam (m),Depth (m),Lightship (t)\nAlda,tanker,174,32.2,19,10900\n",
    "bad.csv": "Name,Type,Lpp (m),Beam (m)\nBrea,tanker,174,-32\nCela,tug,30,4\n",
    "office.csv": "Buque;Largo;Manga;Rosca\nDeva;100,5;17,5;2900\n",
    "plain.toml": 'ship_type = "general_cargo"\ndeadweight_t = 7000\n[margins]\nweight_pct = 4\n',
}
EXAMPLES = ("ahts", "bulk100", "bulk40", "suezmax", "tuna")

# Each list starts from a new copy of the database. A command that is refused is marked with "!".
SCENARIOS = {
    "fleet": [
        "init",
        "load new.csv --dry-run --json",
        "load new.csv --json",
        "! load bad.csv --json",
        "load bad.csv --skip-invalid --json",
        "load office.csv --column Largo=lpp_m --unit Manga=m --decimal comma --type general_cargo "
        "--encoding utf-8 --save-mapping spanish --json",
        "load office.csv --mapping spanish --json",
        "mappings --json",
        "mappings --delete office --json",
        "add name=Eume ship_type=remolcador 'lpp_m=100 ft' beam_m=11,5 power_kw=4,000 features=ice_class",
        "edit Eume depth_m=5.2 beam_m=",
        "exclude Eume --reason Converted",
        "ships --excluded --json",
        "include Eume",
        "delete Eume",
        "undo",
        "ship Eume --json",
        "! undo 2000",
        "ships --type general_cargo --status built --has lightship_t --min lpp_m=90 --max lpp_m=125 --json",
        "ships --search eume --feature ice_class --json",
        "ships --min deadweight_t=8,000 --json",
        "history --json",
        "history 5 --json",
        "export fleet.xlsx",
        "export fleet.xlsx --overwrite",
        "load fleet.xlsx --json",
        "backup copy.duckdb",
        "delete Alda",
        "restore copy.duckdb",
        "ships --json",
    ],
    "calibrations": [
        "calibration --json",
        "calibration 2 --type general_cargo --model steel_watson:scaled --json",
        "compare 1 2 --json",
        "activate 2",
        "calibrations --json",
        "fit lightship_t lpp_m beam_m --type general_cargo --min-confidence low --json",
        "calibrate --type general_cargo --alone --min lpp_m=60 --without ice_class --formula steel_watson "
        "--fix steel_watson.a=1.360 --free steel_watson.k --shrinkage 0.5 --label Third --json",
    ],
    "estimates": [
        *(f"estimate {name} --json" for name in (*EXAMPLES, "plain.toml")),
        "estimate design.toml --calibration 2 --confidence 80 --json",
        "estimate new.csv --json",
        "! estimate bad.csv --json",
    ],
    "designs": [
        *(f"study {name} --json" for name in EXAMPLES),
        "study coaster --revision 1 --json",
        *(
            f"new {kind} lpp_m=100 beam_m=18 depth_m=9 draught_m=6.5 power_kw=4000 deadweight_t=5000"
            for kind in ("tanker", "bulk_carrier", "tuna_seiner", "ahts", "tug")
        ),
        "new --like Sofia",
        "new --from coaster --revision 1 lpp_m=91.5",
        "items ahts.csv ship_type=ahts lpp_m=77.56 beam_m=20.26 depth_m=9.27 --json",
        "items suezmax.csv --design suezmax --replace",
        "save plain.toml --name second --note First",
        "designs --json",
        "designs coaster --json",
        "report design.toml -o study.xlsx -o study.pdf",
    ],
    "formulas": [
        "formulas --json",
        "formulas --type tanker --target steel_t --json",
        "formulas steel_watson --type tanker --json",
        "formulas steel_double_hull_tanker L=273.5 beam_m=45.300 depth_m=24 a=1.700 --json",
        "formulas cathodic_hull wetted_surface_m2=1234.567 anode_factor=zinc protection_years=2 --json",
    ],
}


def options():
    """Each command's options."""
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(word for one in command.params for word in one.opts if word.startswith("-"))
        for name, command in commands.items()
    }


def results(scenario, folder):
    """By command: its JSON, the design file that it printed, or the figures of the workbook that it wrote."""
    released = TESTS / "formats/data/1"
    (folder / "old.duckdb").write_bytes(gzip.decompress((released / "lightship.duckdb.gz").read_bytes()))
    shutil.copy(released / "design.toml", folder)
    for name in ("ahts.csv", "suezmax.csv"):
        shutil.copy(TESTS / "lightship/study/data" / name, folder)
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    with chdir(folder), patch.dict(os.environ, LIGHTSHIP_DB="old.duckdb"):
        return {line: _result(line) for line in SCENARIOS[scenario]}


def _result(line):
    arguments = shlex.split(line.removeprefix("! "))
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    with patch.object(sys, "argv", ["lightship", *arguments]), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            assert stop.code == int(line.startswith("!")), f"{line}: {err.getvalue()}"
    printed = out.buffer.getvalue().decode()
    if "--json" in arguments:
        return json.loads(printed or "null")
    if arguments[0] in ("new", "items"):
        return tomllib.loads(printed)
    return _live_figures("study.xlsx") if arguments[0] == "report" else None


def _live_figures(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        name: [float(cell) for row in book[name].values for cell in row if isinstance(cell, int | float)]
        for name in book.sheetnames
    }


if __name__ == "__main__":
    record = {"options": options()}
    for name in SCENARIOS:
        with TemporaryDirectory() as scratch:
            record[name] = results(name, Path(scratch))
    Path(sys.argv[1]).write_bytes(gzip.compress(json.dumps(record).encode(), mtime=0))
