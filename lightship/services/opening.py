"""Opening a database, and the services that work on it."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lightship.calibration import first_calibration
from lightship.services.backups import BackupService
from lightship.services.calibrations import CalibrationService
from lightship.services.designs import DesignService
from lightship.services.estimates import EstimateService
from lightship.services.fleet import FleetService
from lightship.services.loading import LoadService
from lightship.services.saved_designs import SavedDesignService
from warehouse.messages import Message
from warehouse.store import Store, default_path

if TYPE_CHECKING:
    from lightship.services.inclining import IncliningService
    from lightship.services.own_formulas import OwnFormulaService
    from lightship.services.reports import ReportService


class Services:
    """The use cases of one database. It holds no connection, so threads and processes can share the file."""

    def __init__(self, path: Path | str | None = None) -> None:
        """Nothing is opened or created yet, so a damaged database can still be restored."""
        self._store = store = _store_at(path)
        self.path = store.path
        self.fleet, self.loading, self.backups = FleetService(store), LoadService(store), BackupService(store)
        self.calibrations, self.estimates = CalibrationService(store), EstimateService(store)
        self.designs, self.saved = DesignService(store), SavedDesignService(store)

    @cached_property
    def formulas(self) -> "OwnFormulaService":
        from lightship.services.own_formulas import OwnFormulaService

        return OwnFormulaService(self._store)

    @cached_property
    def inclining(self) -> "IncliningService":
        from lightship.services.inclining import IncliningService

        return IncliningService(self._store)

    @cached_property
    def reports(self) -> "ReportService":
        from lightship.services.reports import ReportService  # the chart library is slow to import

        return ReportService(self._store)

    def exists(self) -> bool:
        return self._store.exists()

    def session(self) -> AbstractContextManager[None]:
        """Calls inside share one connection and see the same data. Other users wait, so keep it short."""
        return self._store.session()


def open_services(
    path: Path | str | None = None,
    *,
    empty: bool = False,
    calibrated: bool = True,
    say: Callable[[Message], None] = lambda _: None,
) -> Services:
    """A new database gets the bundled fleet and a calibration, unless the arguments say otherwise."""
    return Services(open_store(path, empty=empty, calibrated=calibrated, say=say).path)


def open_existing(
    path: Path | str | None = None, *, say: Callable[[Message], None] = lambda _: None
) -> Services:
    """For reading or copying a database. A named one that does not exist is refused, not created.

    A backup of a new database, made because of a mistyped path, would look like a backup of the real one.
    """
    if not (path or os.environ.get("LIGHTSHIP_DB")):
        return open_services(say=say)
    services = Services(path)
    with services.session():  # refuses a database that does not exist
        return services


def open_store(
    path: Path | str | None = None,
    *,
    empty: bool = False,
    calibrated: bool = True,
    say: Callable[[Message], None] = lambda _: None,
) -> Store:
    store = _store_at(path)
    if store.create(bundled=not empty) and calibrated and not empty:
        _calibrate_new(store, say)
    return store


def _calibrate_new(store: Store, say: Callable[[Message], None]) -> None:
    from lightship.services.shipped_calibration import install  # only the first start needs it

    if install(store):
        say(Message("database_created", "Created {path} with the bundled fleet.", path=str(store.path)))
        return
    template = "Created {path} with the bundled fleet. Calibrating it now; this is done only once."
    say(Message("database_created", template, path=str(store.path)))
    first_calibration(store)


def _store_at(path: Path | str | None) -> Store:
    return Store(Path(path) if path else default_path())
