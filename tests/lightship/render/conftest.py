import shutil

import pytest

from warehouse.store import Store


@pytest.fixture(scope="module")
def store(calibrated_template, tmp_path_factory):
    """Shared by a module's tests, none of which writes to it."""
    return Store(shutil.copy(calibrated_template, tmp_path_factory.mktemp("report") / "fleet.duckdb"))


@pytest.fixture
def empty_store(tmp_path):
    store = Store(tmp_path / "empty.duckdb")
    store.create(bundled=False)
    return store
