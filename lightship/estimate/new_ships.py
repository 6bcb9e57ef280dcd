"""The bundled ships that reached a database after a calibration was made."""

from lightship.calibration import Calibration


def ships_added_by_releases(calibration: Calibration) -> int:
    later = calibration.store.changes()[1:]  # the first one filled the database
    return sum(
        change.added
        for change in later
        if change.kind == "bundled" and not change.undone_by
        if change.created_at >= calibration.record.created_at
    )
