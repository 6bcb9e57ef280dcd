"""The weights of a saved design's revisions, from the baseline that the user has chosen for it."""

from dashboard.state.database import services
from dashboard.state.open_design import open_design
from lightship.weight_history import WeightHistory, weight_history


def baseline_key(name: str) -> str:
    """Among the view choices."""
    return f"baseline-of-{name}"


def chosen_history(name: str, up_to: int | None = None) -> WeightHistory:
    """A chosen baseline that is not among these revisions gives way to the usual one."""
    usual, chosen = services().saved.history(name, None, up_to), open_design().choices.get(baseline_key(name))
    return weight_history(usual.revisions, chosen) if chosen in usual.weighed else usual
