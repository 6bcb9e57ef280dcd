"""Steel weight scaled from that of a parent ship."""

from regressions.formulas.arithmetic import Num
from regressions.formulas.declaration import STEEL, formula
from regressions.formulas.sources import AHTS_250T, JUNCO, TUNA, quoted


@formula(STEEL, source=quoted(JUNCO, AHTS_250T))
def steel_cubic_number(lpp_m: Num, parent_steel_t: Num, parent_lpp_m: Num, *, a: float = 3) -> Num:
    """Steel from a parent, by the cube of length."""
    return parent_steel_t * (lpp_m / parent_lpp_m) ** a


def _change(dimension: Num, parent: Num) -> Num:
    return dimension / parent - 1


@formula(STEEL, source=quoted("Munro-Smith", AHTS_250T, TUNA))
def steel_munro_smith(
    lpp_m: Num, beam_m: Num, depth_m: Num,
    parent_steel_t: Num, parent_lpp_m: Num, parent_beam_m: Num, parent_depth_m: Num, *,
    a: float = 0.85, b: float = 0.55, c: float = 0.30,
) -> Num:  # fmt: skip
    """Steel from a parent, by Munro-Smith.

    The published range of the depth factor c is 0.30 to 0.45.
    """
    dL = _change(lpp_m, parent_lpp_m)
    dB = _change(beam_m, parent_beam_m)
    dD = _change(depth_m, parent_depth_m)
    return parent_steel_t * (1 + a * dL + b * dB + c * dD)


@formula(
    STEEL,
    parts=[steel_munro_smith],
    source=quoted("Munro-Smith", AHTS_250T),
    judged="Lightship uses a corrected version: the allowances for scantlings are added to the changes "
    "for length, beam and depth, and do not replace them.",
)
def steel_munro_smith_scantlings(
    lpp_m: Num, beam_m: Num, depth_m: Num,
    parent_steel_t: Num, parent_lpp_m: Num, parent_beam_m: Num, parent_depth_m: Num, *,
    a: float, b: float, c: float, more_a: float = 1 / 3, more_b: float = 1 / 4, more_c: float = 1 / 2,
) -> Num:  # fmt: skip
    """Steel from a parent, by Munro-Smith, corrected for scantlings."""
    return steel_munro_smith(
        lpp_m, beam_m, depth_m, parent_steel_t, parent_lpp_m, parent_beam_m, parent_depth_m,
        a=a * (1 + more_a), b=b * (1 + more_b), c=c * (1 + more_c),
    )  # fmt: skip


@formula(STEEL, source=quoted("", TUNA))
def steel_parent_ratio(
    lpp_m: Num, beam_m: Num, depth_m: Num, block_coefficient: Num,
    parent_steel_t: Num, parent_lpp_m: Num, parent_beam_m: Num, parent_depth_m: Num,
    parent_block_coefficient: Num, *,
    a: float = 1.45, b: float = 0.945, c: float = 0.66, fullness: float = 0.03,
) -> Num:  # fmt: skip
    """Steel from a parent, by ratios of the dimensions and fullness.

    Its source has no example to check it against.
    """
    W1 = steel_munro_smith(
        lpp_m, beam_m, depth_m, parent_steel_t, parent_lpp_m, parent_beam_m, parent_depth_m, a=a, b=b, c=c
    )
    return W1 * (1 + fullness * (block_coefficient - parent_block_coefficient))
