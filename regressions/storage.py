"""Fitted models as plain JSON, and back.

The names of these classes and of their fields are a stored format: a stored calibration must open in every
later release. Give a new field a default, and a changed meaning a new class.
"""

import json
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
import pydantic_core

from regressions.fitted_models import FittedModels, ModelChoice, TargetModels
from regressions.formula_sums import FormulaModel, FormulaTerm
from regressions.gaussian_process import Axes, GaussianProcess, KernelTerm
from regressions.imputation import Imputer, TypeShape
from regressions.simple_models import ByType, CentreRatio, PowerLaw, SimilarShips
from warehouse.errors import StoreError
from warehouse.fixes import RECALIBRATE
from warehouse.messages import Message

_KINDS = {
    "Calibrated": FittedModels,
    "Choice": ModelChoice,
    "TargetModels": TargetModels,
    "Particulars": Imputer,
    "TypeShape": TypeShape,
    "Process": GaussianProcess,
    "Axes": Axes,
    "Term": KernelTerm,
    "ByType": ByType,
    "CentreRatio": CentreRatio,
    "PowerLaw": PowerLaw,
    "SimilarShips": SimilarShips,
    "FormulaModel": FormulaModel,
    "Part": FormulaTerm,
}
_STORED_NAMES = {kind: name for name, kind in _KINDS.items()}


def to_json(calibrated: FittedModels) -> str:
    return json.dumps(calibrated, default=_plain, allow_nan=False, separators=(",", ":"))


def from_json(text: str) -> FittedModels:
    try:
        return _revived(pydantic_core.from_json(text))  # several times quicker than json, on floats
    except (KeyError, TypeError, ValueError) as error:
        raise StoreError(
            Message(
                "unreadable_calibration",
                "This calibration is damaged, or was made by a newer release.",
                fix=RECALIBRATE,
            )
        ) from error


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        kept = {f.name: getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")}
        return {"kind": _STORED_NAMES[type(value)], **kept}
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
