"""What a formula may be written with, besides + − * / ** and other formulas.

Each takes floats and arrays alike, passes NaN on, and can be typeset.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy import clip, exp, interp, log10, maximum, sqrt

__all__ = ["KW_PER_HP", "Num", "clip", "exp", "interp", "log10", "maximum", "sqrt", "when_below"]

Num: TypeAlias = "float | np.ndarray[Any, Any]"

KW_PER_HP = 0.7355  # metric horsepower


def when_below(value: Num, limit: Num, then: Num, otherwise: Num) -> Num:
    below = np.heaviside(limit - value, 0.0)
    return below * then + (1 - below) * otherwise
