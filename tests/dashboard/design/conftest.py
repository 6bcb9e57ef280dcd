import pytest

from lightship.services.opening import open_services
from tests.dashboard.design.pages import SEINER


@pytest.fixture
def seiner(calibrated_store):
    """The database, with an inclined tuna seiner whose group weights are known."""
    open_services().fleet.add(SEINER)
    return calibrated_store
