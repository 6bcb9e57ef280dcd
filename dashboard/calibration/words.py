"""Formulas, coefficients and calibrations by their names for people."""

import re

from lightship.calibration import Calibration
from lightship.formatting import local_time
from lightship.present.charts.palette import shortened
from regressions.formulas import CATALOGUE
from regressions.formulas.quantities import QUANTITIES

# An id of one word, such as "displacement", reads well as it is.
_NAMES = {name: one.label for name, one in QUANTITIES.items()} | {f.id: f.title for f in CATALOGUE.values()}
_ID = re.compile(r"\b([a-z0-9]+(?:_[a-z0-9]+)+)(?:\.([a-z]\w*))?")


def without_ids(text: object) -> str:
    """For the library's own sentences only: in a user's text, an id is just a word."""

    def name(found: re.Match[str]) -> str:
        if found[1] not in _NAMES:
            return found[0].replace("_", " ")
        return _NAMES[found[1]] + (f": {coefficient_name(found[2])}" if found[2] else "")

    return _ID.sub(name, str(text))


def coefficient_name(name: str) -> str:
    return "scale factor" if name == "scale" else name.replace("_", " ")


def calibration_name(calibration: Calibration) -> str:
    record = calibration.record
    return f"{record.id}. {shortened(record.label, 50) or local_time(record.created_at)}"
