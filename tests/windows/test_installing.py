"""`run.py` under a code page, and after an installation that was stopped."""

import os
import runpy
import shutil
import subprocess
import venv
from pathlib import Path

import pytest

# As under cp1252, Python then cannot read the second byte of a UTF-8 "Á".
NO_UTF_8 = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


@pytest.fixture
def launcher(tmp_path):
    """The names of run.py, in a folder of its own with a bare .venv."""
    root = tmp_path / "Álvaro"
    (root / "requirements").mkdir(parents=True)
    for name in ("pyproject.toml", "requirements/run.txt", "found.py"):
        (root / name).touch()
    names = runpy.run_path(shutil.copy(Path(__file__).parents[2] / "run.py", root))
    venv.create(names["VENV"])
    return names


def test_python_starts_and_finds_the_project_in_a_folder_with_an_accent(launcher):
    packages = next(launcher["LIBRARIES"].glob("**/site-packages"))
    (packages / "_editable_impl_lightship.pth").write_text(str(launcher["ROOT"]), encoding="utf-8")
    launcher["make_path_file_relative"]()
    assert (packages / "_editable_impl_lightship.pth").read_bytes().isascii()
    assert subprocess.call([launcher["PYTHON"], "-c", "import found"], env=os.environ | NO_UTF_8) == 0


def test_an_environment_without_pip_or_without_python_is_not_sound(launcher):
    assert not launcher["is_sound"]()
    launcher["PYTHON"].unlink()
    assert not launcher["is_sound"]()


def test_an_installation_that_was_stopped_is_made_anew_and_a_finished_one_is_kept(launcher, monkeypatch):
    cleared, results = [], iter([1])
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0))
    monkeypatch.setattr(subprocess, "call", lambda *_, **__: next(results, 0))
    monkeypatch.setattr(venv, "create", lambda _, with_pip, clear: cleared.append(clear))
    with pytest.raises(SystemExit):
        launcher["install"]("run")
    assert cleared == []
    launcher["install"]("run")
    launcher["install"]("run")
    assert cleared == [True]
