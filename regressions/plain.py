"""Fitted models as plain JSON, and back.

The names of these classes and of their fields are a stored format: a stored calibration must open in every
later release. Give a new field a default, and a changed meaning a new class.
"""

import json
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from regressions.calibrated import Calibrated, Choice, TargetModels
from regressions.models import ByType, CentreRatio, PowerLaw, SimilarShips
from regressions.particulars import Particulars, TypeShape
from regressions.process import Axes, Process, Term
from regressions.recipes import FormulaModel, Part
from warehouse.errors import StoreError

_KINDS = {
    kind.__name__: kind
    for kind in (
        *(Calibrated, Choice, TargetModels, Particulars, TypeShape, Process, Axes, Term),
        *(ByType, CentreRatio, PowerLaw, SimilarShips, FormulaModel, Part),
    )
}


def to_json(calibrated: Calibrated) -> str:
    return json.dumps(calibrated, default=_plain, allow_nan=False, separators=(",", ":"))


def from_json(text: str) -> Calibrated:
    try:
        return json.loads(text, object_hook=_revived)
    except (KeyError, TypeError, ValueError) as error:
        raise StoreError(
            "This calibration is damaged, or was made by a newer release. Run `lightship calibrate`."
        ) from error


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        kept = {f.name: getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")}
        return {"kind": type(value).__name__, **kept}
    return {"array": value.tolist()} if isinstance(value, np.ndarray) else value.item()


def _revived(plain: dict[str, Any]) -> Any:
    if "kind" in plain:
        return _KINDS[plain.pop("kind")](**plain)
    return np.array(plain["array"]) if "array" in plain else plain
