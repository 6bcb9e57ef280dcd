"""Fitted models as plain JSON, and back.

A stored calibration must open in every later release. A class is stored under its key in `STORED_CLASSES`, so
it can be renamed or moved, but the key must stay. A field is stored under its own name, unless that starts
with an underscore, so it cannot be renamed. Give a new field a default, and a changed meaning a new key.
"""

import json
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
import pydantic_core

from regressions.built_up_centres import BuiltUpCentre
from regressions.calibrated_formula import CalibratedFormula, CorrectionFactors
from regressions.fitted_models import FittedModels, ModelChoice, TargetModels
from regressions.formula_sums import FormulaModel, FormulaTerm
from regressions.gaussian_process import Coordinates, GaussianProcess, KernelTerm
from regressions.imputation import Imputer, TypeShape
from regressions.monotone_process import MonotoneProcess, PlanCoordinates
from regressions.simple_models import ByType, CentreRatio, PowerLaw, SimilarShips
from warehouse.errors import StoreError
from warehouse.fixes import RECALIBRATE
from warehouse.messages import Message

STORED_CLASSES = {
    "Calibrated": FittedModels,
    "Choice": ModelChoice,
    "TargetModels": TargetModels,
    "Particulars": Imputer,
    "TypeShape": TypeShape,
    "Process": GaussianProcess,
    "Axes": Coordinates,
    "Term": KernelTerm,
    "MonotoneProcess": MonotoneProcess,
    "PlanCoordinates": PlanCoordinates,
    "ByType": ByType,
    "CentreRatio": CentreRatio,
    "BuiltUpCentre": BuiltUpCentre,
    "PowerLaw": PowerLaw,
    "SimilarShips": SimilarShips,
    "FormulaModel": FormulaModel,
    "Part": FormulaTerm,
    "CalibratedFormula": CalibratedFormula,
    "CorrectionFactors": CorrectionFactors,
}
_STORED_NAMES = {kind: name for name, kind in STORED_CLASSES.items()}
_NESTED = (dict, list)


def to_json(models: FittedModels) -> str:
    return json.dumps(models, default=_to_stored, allow_nan=False, separators=(",", ":"))


def from_json(text: str) -> FittedModels:
    try:
        return _from_stored(pydantic_core.from_json(text))  # several times quicker than json, on floats
    except (KeyError, TypeError, ValueError) as error:
        raise StoreError(
            Message(
                "unreadable_calibration",
                "This calibration is damaged, or was made by a newer release.",
                fix=RECALIBRATE,
            )
        ) from error


def _to_stored(value: Any) -> Any:
    if is_dataclass(value):
        kept = {f.name: getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")}
        return {"kind": _STORED_NAMES[type(value)], **kept}
    return {"array": value.tolist()} if isinstance(value, np.ndarray) else value.item()


def _from_stored(stored: dict[str, Any] | list[Any]) -> Any:
    """Numbers and text are taken without a call each, because there are many thousands of them."""
    if isinstance(stored, list):
        return [_from_stored(one) if type(one) in _NESTED else one for one in stored]
    if "array" in stored:
        return np.array(stored["array"])
    values = {name: _from_stored(one) if type(one) in _NESTED else one for name, one in stored.items()}
    return STORED_CLASSES[values.pop("kind")](**values) if "kind" in values else values
