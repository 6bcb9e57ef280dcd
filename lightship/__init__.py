"""Lightship weight and centre of gravity, from formulas calibrated on built ships."""

from warehouse.errors import LightshipError

__version__ = "0.1.0"
__all__ = ["LightshipError", "__version__"]
