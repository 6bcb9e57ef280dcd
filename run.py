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
PIP = (str(PYTHON), "-m", "pip", "--disable-pip-version-check")
LIBRARIES = VENV / ("Lib" if os.name == "nt" else "lib")
UNFINISHED = VENV / "unfinished"  # there while an installation runs, and after one that was stopped
PACKAGES = ("dashboard", "lightship", "regressions", "seeds", "warehouse")


def install(lock_name: str) -> None:
    """Install one lock file and the project, unless that was done for these very files."""
    lock = ROOT / "requirements" / f"{lock_name}.txt"
    stamp = VENV / f"{lock_name}.installed"
    sources = (lock, ROOT / "pyproject.toml", ROOT / "run.py")
    wanted = hashlib.sha256(b"".join(map(Path.read_bytes, sources)) + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and not UNFINISHED.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv. This takes a minute or two, once.", file=sys.stderr)
    if not is_sound():
        venv.create(VENV, with_pip=True, clear=True)
    UNFINISHED.touch()
    for arguments in (["-r", str(lock)], ["--no-deps", "--editable", str(ROOT)]):
        if subprocess.call([*PIP, "install", "--quiet", "--no-compile", *arguments], stdout=sys.stderr):
            sys.exit("The installation failed; pip says why above. Mend that, and run this again.")
    make_path_file_relative()
    # Commands start quicker from bytecode. pip would compile on one core, with the libraries' own tests.
    folders = [LIBRARIES, *(ROOT / package for package in PACKAGES)]
    compile_all = [str(PYTHON), "-m", "compileall", "-qq", "-j", "0", "-x", r"site-packages.*[/\\]tests[/\\]"]
    subprocess.call([*compile_all, *map(str, folders)], stdout=sys.stderr)
    stamp.write_text(wanted)
    UNFINISHED.unlink()


def is_sound() -> bool:
    """Whether .venv can be added to. pip would take the half of a package for the whole."""
    try:
        return (
            not UNFINISHED.exists()
            and not subprocess.run([*PIP, "--version"], capture_output=True).returncode
        )
    except OSError:
        return False


def make_path_file_relative() -> None:
    """pip writes this folder's path in UTF-8, but Python 3.11 reads it in the system's code page.

    In a folder such as Álvaro, Python would then not start. The relative path has only dots and slashes.
    """
    for file in LIBRARIES.glob("**/site-packages/*lightship*.pth"):
        file.write_text(os.path.relpath(ROOT, file.parent) + "\n", encoding="ascii")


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
