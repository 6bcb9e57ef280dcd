import gc
import shutil

import pytest
from filelock import FileLock

from lightship.services.opening import open_store
from warehouse.store import Store


def pytest_configure():
    gc.set_threshold(200_000)  # as the command line does


def pytest_collection_finish():
    gc.freeze()  # the libraries stay loaded, so no collection of garbage need look through them again


@pytest.fixture(autouse=True)
def _never_the_users_database(tmp_path, monkeypatch):
    monkeypatch.setenv("LIGHTSHIP_DB", str(tmp_path / "default.duckdb"))


@pytest.fixture(scope="session")
def calibrated_template(tmp_path_factory, worker_id):
    """The path of a database as a first use leaves it, with the shipped calibration. Only copy it."""
    base = tmp_path_factory.getbasetemp()
    path = (base if worker_id == "master" else base.parent) / "calibrated.duckdb"
    with FileLock(f"{path}.making"):
        open_store(path)
    return path


@pytest.fixture
def calibrated_store(calibrated_template, tmp_path, monkeypatch):
    """The test's own copy, which is also the default database."""
    path = shutil.copy(calibrated_template, tmp_path / "calibrated.duckdb")
    monkeypatch.setenv("LIGHTSHIP_DB", str(path))
    return Store(path)
