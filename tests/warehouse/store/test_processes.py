"""Crashes, crowds and bad disks, with real processes."""

import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from tests.warehouse.found import refused
from tests.warehouse.store.helpers import ALDA, load, names
from warehouse.errors import StoreError
from warehouse.store import Store, database

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX limits and permissions")
if sys.platform != "win32":
    from tests.warehouse.store.child import BATCH, PREDICTIONS

ROOT = Path(__file__).parents[3]


@contextmanager
def child(job, store, *arguments):
    command = [
        sys.executable,
        "-B",
        "-m",
        "tests.warehouse.store.child",
        job,
        store.path,
        *map(str, arguments),
    ]
    with subprocess.Popen(
        command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            yield process
        finally:
            process.kill()


def killed(job, store, share):
    """Kill a child `share` of the way through its third change. Returns how many it had reported."""
    with child(job, store) as process:
        process.stdout.readline()
        start = time.perf_counter()
        process.stdout.readline()
        time.sleep(share * (time.perf_counter() - start))
        process.kill()
        return 2 + process.stdout.read().count("stored")


@pytest.mark.parametrize("share", [0.6, 0.85])
def test_a_killed_load_is_all_there_or_not_at_all(store, share):
    reported = killed("keep_loading", store, share)
    loads = len(store.changes())
    assert loads in (reported, reported + 1)
    assert store.ships().height == loads * BATCH
    assert load(store, ALDA).added == 1


@pytest.mark.parametrize("share", [0.6, 0.85])
def test_a_killed_calibration_is_all_there_or_not_at_all(store, share):
    load(store, ALDA)
    reported = killed("keep_calibrating", store, share)
    last = store.calibrations()[-1]
    assert last.id in (reported, reported + 1)
    assert last.active
    assert store.calibration_predictions(last.id).height == PREDICTIONS
    assert store.calibration_ships(last.id).height == 1
    with refused("no_such_calibration"):
        store.calibration_predictions(last.id + 1)


@pytest.mark.slow
def test_four_writers_and_a_reader_lose_nothing_even_on_first_use(tmp_path):
    store = Store(tmp_path / "fleet.duckdb")
    with ExitStack() as stack:
        writers = [stack.enter_context(child("write", store, label)) for label in "ABCD"]
        for writer in writers:
            writer.stdin.close()
        store.create(bundled=False)
        while any(writer.poll() is None for writer in writers):
            with store.session():
                assert store.ships().height == len(store.changes())
            time.sleep(0.05)
        assert [writer.returncode for writer in writers] == [0] * 4
    assert sorted(names(store)) == [f"{label} {number}" for label in "ABCD" for number in range(2)]
    assert sorted(calibration.label for calibration in store.calibrations()) == list("ABCD")


def test_threads_share_a_store(store):
    def work(number):
        store.add_ship(ALDA | {"name": f"Ship {number}"})
        return store.find_ship(f"Ship {number}")

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(work, range(4))) == [1, 2, 3, 4]


def test_a_wait_that_never_ends_gets_a_message(store, monkeypatch):
    monkeypatch.setattr(database, "LONGEST_WAIT_S", 0.05)
    with store.session(), ThreadPoolExecutor(1) as pool, refused("database_busy", StoreError):
        pool.submit(store.ships).result()


@pytest.mark.parametrize("read_only", [False, True])
def test_a_database_held_by_another_program(store, read_only):
    backup = store.backup()
    with child("hold", store, read_only):
        with refused("held", StoreError):
            load(store, ALDA)
        if read_only:
            assert names(store) == []
        else:
            with refused("held", StoreError):
                store.restore(backup)
    assert load(store, ALDA).added == 1


def test_a_full_disk(store):
    load(store, ALDA)
    with child("fill_the_disk", store) as process:
        assert process.stdout.read().count("disk_full") == 3
    assert names(store) == ["Alda"]
    assert [file.name for file in store.path.parent.glob("*.duckdb")] == ["fleet.duckdb"]
    assert not list(store.path.parent.glob(".*"))


def test_a_read_only_folder_can_be_read_but_not_written():
    with tempfile.TemporaryDirectory() as folder:  # pytest's own folders are closed to other users
        store = Store(Path(folder, "fleet.duckdb"))
        store.create(bundled=False)
        load(store, ALDA)
        with child("without_rights", store) as process:
            assert process.stdout.readline() == "1\n"
            assert process.stdout.read().count("access_denied") == 3
