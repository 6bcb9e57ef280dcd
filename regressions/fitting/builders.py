"""What each builder adds to the log weight: the mean error on its ships, drawn toward zero."""

import numpy as np

from regressions.ship_arrays import Array

_SCATTER = 0.03  # the standard deviation between builders
_MOST_UNUSUAL = 2.5  # standard deviations; one wrong weight must not mark a builder


def builder_effects(builders: Array, errors: Array, variances: Array, sisters: Array) -> tuple[Array, Array]:
    """The sorted builders, and their effects. `errors` are actual minus cross-validated log weights.

    Sisters count as one ship.
    """
    named = builders != ""
    names, builder = np.unique(builders[named], return_inverse=True)
    _, series, counts = np.unique(
        sisters[named] * len(names) + builder, return_inverse=True, return_counts=True
    )
    limit = _MOST_UNUSUAL * np.sqrt(variances[named])
    weights = 1 / (variances[named] * counts[series])
    total = np.bincount(builder, weights)
    pull = np.bincount(builder, weights * np.clip(errors[named], -limit, limit))
    return names, pull / (total + _SCATTER**-2)
