"""A hydrostatic table against the ship's dimensions. This finds wrong units and a wrong origin.

The limits are those of a box with the same dimensions, with room for overhangs, and are Lightship's own.
"""

from collections.abc import Iterator, Sequence

from lightship.deadweight.hull import SEA_WATER_T_M3
from lightship.deadweight.voyage import Voyage, plan_error
from lightship.design.hydrostatics_schema import HydrostaticRow
from lightship.design.labels import row_place, table_key_term
from warehouse.fields import Ship
from warehouse.messages import Message

_MIDDLE = (0.3, 0.7)  # shares of the length
_UNITS = Message("table_units", "Check the units: metres, tonnes, and t·m for each centimetre of trim.")
_ORIGIN = Message("table_origin", "It is measured in metres, forward of the aft perpendicular.")


def check_hull(voyage: Voyage) -> None:
    """Raises InputError for the first value of the plan that cannot be this hull's."""
    for index, problem in misfits(voyage.plan.hydrostatics, voyage.ship):
        raise plan_error(table_key_term("hydrostatics"), problem.at(row_place(index)))
    lcb_m, lpp_m = voyage.plan.lcb_m, voyage.particular("lpp_m")
    if lcb_m is not None and lpp_m and not _MIDDLE[0] <= lcb_m / lpp_m <= _MIDDLE[1]:
        message = Message(
            "lcb_misfit",
            "{lcb_m:g} m is far from the middle of a hull that is {lpp_m:g} m long.",
            lcb_m=lcb_m,
            lpp_m=lpp_m,
            fix=_ORIGIN,
        )
        raise plan_error(table_key_term("lcb_m"), message)


def misfits(rows: Sequence[HydrostaticRow], ship: Ship) -> Iterator[tuple[int, Message]]:
    """Values that no hull of these dimensions can have, each with the index of its row."""
    lpp_m, beam_m, draught_m = (float(ship.get(name) or 0) for name in ("lpp_m", "beam_m", "draught_m"))
    if not (lpp_m and beam_m):
        return
    for index, row in enumerate(rows):
        # Near the keel, a hull may be little more than a skeg.
        afloat = row.draught_m > 0.5 * (draught_m or rows[-1].draught_m)
        for key, (low, high) in _limits(row, lpp_m, beam_m, afloat=afloat).items():
            if (value := getattr(row, key)) is not None and not low <= value <= high:
                message = Message(
                    "table_misfit",
                    "{key:key quoted} is {value:,.10g}. At a draught of {draught_m:g} m, a hull of {lpp_m:g} "
                    "× {beam_m:g} m has between {low:,.1f} and {high:,.1f}.",
                    key=table_key_term(key),
                    value=value,
                    draught_m=row.draught_m,
                    lpp_m=lpp_m,
                    beam_m=beam_m,
                    low=low,
                    high=high,
                    fix=_ORIGIN if key in ("lcb_m", "lcf_m") else _UNITS,
                )
                yield index, message
                break


def _limits(
    row: HydrostaticRow, lpp_m: float, beam_m: float, *, afloat: bool
) -> dict[str, tuple[float, float]]:
    box_t = SEA_WATER_T_M3 * lpp_m * beam_m * row.draught_m
    box_bm_m = beam_m**2 / (12 * row.draught_m) * box_t / row.displacement_t
    box_mct = SEA_WATER_T_M3 * beam_m * lpp_m**2 / 1200
    along = (_MIDDLE[0] * lpp_m, _MIDDLE[1] * lpp_m) if afloat else (0, lpp_m)
    return {
        "displacement_t": (0.27 * box_t * afloat, 1.15 * box_t),
        "km_m": (0.45 * row.draught_m * afloat, row.draught_m + 1.3 * box_bm_m),
        "lcb_m": along,
        "lcf_m": along,
        "mct_tm_cm": (0.12 * box_mct * afloat, 1.8 * box_mct),
    }
