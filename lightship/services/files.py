"""Writing results to the user's files."""

from collections.abc import Callable, Mapping
from pathlib import Path

from warehouse.store import Store
from warehouse.store.failures import explained
from warehouse.store.files import check_target, write_together


def write_files(store: Store, makers: Mapping[Path, Callable[[], bytes]], *, overwrite: bool) -> None:
    """All contents are made before any file is put in place, so a refusal leaves the folder as it was."""
    for path in makers:
        with explained(path):
            check_target(path, store.path, overwrite=overwrite)
    write_together({path: make() for path, make in makers.items()})
