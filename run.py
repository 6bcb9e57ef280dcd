"""Install Lightship into .venv from the locked requirements, then run it.

python run.py            opens the dashboard
python run.py test       runs the tests; further arguments go to pytest
python run.py ARGS...    runs `lightship ARGS...`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PACKAGES = ("dashboard", "lightship", "regressions", "seeds", "warehouse")


def install(lock_name: str) -> None:
    """Install one lock file and the project, unless that was done for these very files."""
    lock = ROOT / "requirements" / f"{lock_name}.txt"
    stamp = VENV / f"{lock_name}.installed"
    wanted = hashlib.sha256(lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT))
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print("Installing into .venv. This takes a minute or two, once.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"]
    for arguments in (["-r", str(lock)], ["--no-deps", "--editable", str(ROOT)]):
        if subprocess.call(pip + arguments, stdout=sys.stderr):
            sys.exit("The installation failed; pip says why above. Mend that, and run this again.")
    # Commands start quicker from bytecode. pip would compile on one core, with the libraries' own tests.
    folders = [VENV / ("Lib" if os.name == "nt" else "lib"), *(ROOT / package for package in PACKAGES)]
    compile_all = [str(PYTHON), "-m", "compileall", "-qq", "-j", "0", "-x", r"site-packages.*[/\\]tests[/\\]"]
    subprocess.call([*compile_all, *map(str, folders)], stdout=sys.stderr)
    stamp.write_text(wanted.hexdigest())


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script runs before any version check by pip
        sys.exit("Lightship needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install("dev")
        return subprocess.call([str(PYTHON), "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT)
    install("run")
    command = [str(PYTHON), "-m", "lightship", *(arguments or ["dashboard"])]
    if os.name == "posix":
        os.execv(PYTHON, command)  # so that stopping this process stops the dashboard
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
