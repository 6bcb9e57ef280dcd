import shutil

import pytest

from warehouse.store import Store


@pytest.fixture(scope="session")
def empty_database(tmp_path_factory):
    store = Store(tmp_path_factory.mktemp("empty") / "fleet.duckdb")
    store.create(bundled=False)
    return store.path


@pytest.fixture
def store(empty_database, tmp_path):
    """An empty database."""
    return Store(shutil.copyfile(empty_database, tmp_path / "fleet.duckdb"))
