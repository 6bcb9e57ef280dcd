"""Lightship weight and centre of gravity, from formulas calibrated on built ships."""

from typing import TYPE_CHECKING, Any

from lightship.version import __version__
from warehouse.errors import LightshipError

if TYPE_CHECKING:
    from lightship.api import Database, formula, formulas

__all__ = ["Database", "LightshipError", "__version__", "formula", "formulas"]


def __getattr__(name: str) -> Any:
    """The interface is imported on first use, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'lightship' has no attribute {name!r}")
    from lightship import api

    return getattr(api, name)
