"""What the child processes of test_processes.py do: python -m tests.warehouse.store.child JOB DATABASE ..."""

import os
import resource
import shutil
import signal
import sys
import tempfile

import duckdb

from tests.warehouse.store.helpers import ALDA, load, reading, save_calibration
from warehouse.errors import StoreError
from warehouse.store import DraftFolder, Store

BATCH = 400
PREDICTIONS = 30_000


def ready():
    print("ready", flush=True)


def batch():
    return reading(*(ALDA | {"name": f"Ship {n}"} for n in range(BATCH)))


def keep_loading(store):
    ships = batch()
    store.load([ships], dry_run=True)
    ready()
    for number in range(sys.maxsize):
        ships.ships = ships.ships.with_columns(name=ships.ships["row"].cast(str) + f" of {number}")
        store.load([ships])
        print("stored", flush=True)


def keep_calibrating(store):
    ready()
    while True:
        save_calibration(store, rows=PREDICTIONS)
        print("stored", flush=True)


def write(store, label):
    ready()
    sys.stdin.readline()
    store.create(bundled=False)
    for number in range(2):
        load(store, ALDA | {"name": f"{label} {number}"})
    save_calibration(store, label)


def hold(store, read_only):
    with duckdb.connect(str(store.path), read_only=read_only == "True"):
        ready()
        sys.stdin.readline()


def fill_the_disk(store):
    """No file may grow beyond a few kilobytes, so writes fail as they do on a full disk."""
    ships, elsewhere = batch(), Store(store.path.with_name("new.duckdb"))
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (16_384, 16_384))
    ready()
    for job in (lambda: store.load([ships]), store.backup, elsewhere.create):
        try:
            job()
        except StoreError as error:
            print(error.problems[0].code)


def without_rights(store):
    """Root may write anywhere, so it becomes nobody once everything has been imported."""
    ships = batch()
    store.load([ships], dry_run=True)
    os.remove(f"{store.path}.lock")
    store.path.parent.chmod(0o555)
    if os.geteuid() == 0:
        os.seteuid(65534)
    ready()
    print(store.ships().height)
    for job in (lambda: store.load([ships]), store.backup, Store(store.path.with_name("new.duckdb")).create):
        try:
            job()
        except StoreError as error:
            print(error.problems[0].code)


def old_without_rights(store):
    """The database is of an earlier format. All is first done once elsewhere, for its imports."""
    with tempfile.TemporaryDirectory() as folder:
        Store(shutil.copy(store.path, folder)).designs()
    store.path.parent.chmod(0o555)
    store.path.chmod(0o444)
    if os.geteuid() == 0:
        os.seteuid(65534)
    ready()
    print(store.design("coaster").results)
    drafts = DraftFolder(store.path)
    for job in (
        lambda: store.save_design("New", "", based_on=None),
        lambda: drafts.write(drafts.new_id(), {}),
    ):
        try:
            job()
        except StoreError as error:
            print(error.problems[0].code)


if __name__ == "__main__":
    globals()[sys.argv[1]](Store(sys.argv[2]), *sys.argv[3:])
