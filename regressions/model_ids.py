"""The ids of the models, which are stored, and their labels."""

from collections.abc import Iterable

from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import coefficient_term as coefficient_term
from warehouse.messages import Term

DEFAULT = "default"
PROCESS = {
    "all": "gaussian_process",
    "early": "gaussian_process_early",
    "dimensions": "gaussian_process_dimensions",
}
POOLED_LINEAR, BLEND = "pooled_linear", "blend"
POWER_LAW, ROBUST_POWER_LAW, SIMILAR_SHIPS = "power_law", "robust_power_law", "similar_ships"
CUBIC_NUMBER = "cubic_number"
RATIOS = {"upper_depth_m": "ratio_to_upper_depth", "depth_m": "ratio_to_depth", "lpp_m": "ratio_to_length"}
BUILT_UP = "built_up"
PUBLISHED, SCALED, REFITTED = "published", "scaled", "refitted"
CALIBRATED = "calibrated"  # whichever of those three stages is offered
GIVEN = "given"  # what users read and may type in place of PUBLISHED, for an own formula
BORROWED = "borrowed"

# The default model is also validated with fewer particulars of each ship.
WITH_LESS = {"early": "default_early", "dimensions": "default_dimensions", "capacity": "default_capacity"}

_LABELS = {
    DEFAULT: "Lightship's default",
    WITH_LESS["early"]: "Default, from dimensions, draught, deadweight, power and speed",
    WITH_LESS["dimensions"]: "Default, from the main dimensions",
    WITH_LESS["capacity"]: "Default, from the capacity alone",
    PROCESS["all"]: "Gaussian process on all particulars",
    PROCESS["early"]: "Gaussian process on early particulars",
    PROCESS["dimensions"]: "Gaussian process on main dimensions",
    POOLED_LINEAR: "Linear model pooled over types",
    BLEND: "Blend of Gaussian process and pooled linear model",
    POWER_LAW: "Power law in L, B and D",
    ROBUST_POWER_LAW: "Robust power law in L, B and D",
    CUBIC_NUMBER: "In proportion to L·B·D",
    SIMILAR_SHIPS: "Scaling from similar ships",
    BUILT_UP: "Sum of hull, deckhouse, machinery and outfit",
    RATIOS["upper_depth_m"]: "Ratio to upper-deck depth",
    RATIOS["depth_m"]: "Ratio to main-deck depth",
    RATIOS["lpp_m"]: "Ratio to Lpp",
}


def staged(model: str, stage: str) -> str:
    return f"{model}:{stage}"


def split_stage(model: str) -> tuple[str, str]:
    """The name and the stage of "steel_watson:scaled". The stage is empty for a model that has none."""
    name, _, stage = model.partition(":")
    return name, stage


def model_term(model: str) -> Term:
    return Term(model, model_label(model))


def is_reserved(name: str) -> bool:
    """Whether it is the id of a model that is no formula."""
    return name in _LABELS


def is_own(model: str) -> bool:
    """Whether it has an own formula, also one that has been removed."""
    name = split_stage(model)[0]
    parts = [] if is_reserved(name) else name.split("+")
    return any(part not in CATALOGUE or CATALOGUE[part].definition for part in parts)


def first_stage(models: Iterable[str]) -> str:
    """The word for these formulas before a calibration. Nobody has published an own formula."""
    return GIVEN if any(map(is_own, models)) else PUBLISHED


def typed_term(model: str) -> Term:
    """With the id that a user reads and types."""
    name, stage = split_stage(model)
    return Term(staged(name, first_stage([name])) if stage == PUBLISHED else model, model_label(model))


def from_typed(model: str) -> str:
    name, stage = split_stage(model)
    return staged(name, PUBLISHED) if stage == GIVEN else model


def model_label(model: str) -> str:
    name, stage = split_stage(model)
    titles = (CATALOGUE[part].title if part in CATALOGUE else part for part in name.split("+"))
    label = _LABELS.get(name) or " + ".join(titles)
    if stage == PUBLISHED and is_own(name):
        stage = f"as {GIVEN}"
    return f"{label} ({stage})" if stage else label
