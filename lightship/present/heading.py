"""What both reports say of the design as a whole."""

from datetime import date

from lightship import __version__
from lightship.assessment import Assessment
from lightship.mass import Mass
from warehouse.ship_types import SHIP_TYPES

AXES_NOTE = "LCG runs forward from the aft perpendicular, and KG up from the baseline."


def title(assessment: Assessment) -> str:
    return assessment.design.name or "Unnamed design"


def subtitle(assessment: Assessment) -> str:
    today = date.today()
    return (
        f"{SHIP_TYPES[assessment.design.ship_type].label} · {today.day} {today:%B %Y} · "
        f"Lightship {__version__}"
    )


def lightship_before_margins(assessment: Assessment) -> tuple[Mass | None, str]:
    """The figures that the margins go on, and where they come from."""
    study, estimate, stated = assessment.study, assessment.estimate, dict(assessment.design.ship)
    if study and study.total:
        return study.total, "Itemised"
    figures: dict = {axis: stated.get(f"lightship_{axis}") for axis in ("lcg_m", "kg_m")}
    if weight_t := stated.get("lightship_t"):
        return Mass(weight_t=float(weight_t), **figures), "Stated"
    if weight_t := estimate.lightship_t.value:
        return Mass(weight_t=weight_t, lcg_m=estimate.lcg_m.value, kg_m=estimate.kg_m.value), "Estimated"
    return None, ""
