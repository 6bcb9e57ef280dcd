import pytest

from warehouse.store import Store


@pytest.fixture(scope="session")
def fleet(tmp_path_factory):
    """The bundled fleet, uncalibrated."""
    store = Store(tmp_path_factory.mktemp("study") / "fleet.duckdb")
    store.create()
    return store
