"""Opening the user's database, which is made and calibrated on first use."""

from collections.abc import Callable
from pathlib import Path

from warehouse.store import Store, default_path


def open_store(
    path: Path | str | None = None,
    *,
    empty: bool = False,
    calibrated: bool = True,
    say: Callable[[str], None] = lambda _: None,
) -> Store:
    """`calibrated=False` is for a caller that is about to calibrate anyway."""
    store = Store(Path(path) if path else default_path())
    if store.create(bundled=not empty) and calibrated and not empty:
        from lightship.calibration import first_calibration

        say(f"Created {store.path} with the bundled fleet. Calibrating it, once...")
        first_calibration(store)
    return store
