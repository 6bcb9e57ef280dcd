"""Fitted models as plain JSON, and back.

The names of these classes and of their fields are a stored format: a stored calibration must open in every
later release. Give a new field a default, and a changed meaning a new class.
"""

import json
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
import pydantic_core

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
        return _revived(pydantic_core.from_json(text))  # several times quicker than json, on floats
    except (KeyError, TypeError, ValueError) as error:
        raise StoreError(
            "This calibration is damaged, or was made by a newer release. Run `lightship calibrate`."
        ) from error


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        kept = {f.name: getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")}
        return {"kind": type(value).__name__, **kept}
    return {"array": value.tolist()} if isinstance(value, np.ndarray) else value.item()


def _revived(plain: Any) -> Any:
    if isinstance(plain, list):
        return [_revived(one) for one in plain]
    if not isinstance(plain, dict):
        return plain
    if "array" in plain:
        return np.array(plain["array"])
    values = {name: _revived(value) for name, value in plain.items()}
    return _KINDS[values.pop("kind")](**values) if "kind" in values else values
