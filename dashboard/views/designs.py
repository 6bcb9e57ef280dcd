"""The Designs page: saved designs and their revisions, comparisons, and inclining results."""

from dashboard.components.layout import show_sections
from dashboard.design.inclining import inclining_result
from dashboard.design.saved import compare, saved_designs
from dashboard.design.toolbar import toolbar
from dashboard.design.working import worked

result = worked()
toolbar(result)
show_sections(
    "designs",
    {
        "Saved designs": saved_designs,
        "Side by side": lambda: compare(result),
        "Inclining result": lambda: inclining_result(result),
    },
)
