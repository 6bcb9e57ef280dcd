"""The displacement by weights, compared with the displacement of the hull form."""

from dataclasses import dataclass

from lightship.deadweight.hull import SEA_WATER_T_M3, Hull, TableHull
from lightship.deadweight.voyage import Voyage
from lightship.design.labels import table_key_term
from warehouse.messages import Message


@dataclass(frozen=True)
class Balance:
    """A value is None if the particulars are not enough to calculate it."""

    by_weights_t: float  # lightship + the governing deadweight
    by_form_t: float | None = None
    form_basis: Message | None = None
    surplus_t: float | None = None  # weights minus hull form; if positive, the ship floats too deep
    surplus_pct: float | None = None
    # Without a table, one straight step from the design draught. Results show the condition's own draught.
    closing_draught_m: float | None = None
    draught_change_m: float | None = None
    immersion_t_m: float | None = None  # tonnes for each metre of draught
    available_deadweight_t: float | None = None  # the hull's displacement minus the lightship
    contract_t: float | None = None
    contract_margin_t: float | None = None
    contract_met: bool | None = None


def calculate_balance(voyage: Voyage, hull: Hull, lightship_t: float, deadweight_t: float) -> Balance:
    by_weights_t, contract_t = lightship_t + deadweight_t, voyage.contract_t
    if (by_form_t := hull.displacement_t) is None:
        return Balance(by_weights_t, contract_t=contract_t)
    surplus_t = by_weights_t - by_form_t
    draught_m = voyage.particular("draught_m")
    immersion_t_m = change_m = None
    if draught_m and isinstance(hull, TableHull):
        if (floats_m := hull.at(by_weights_t).draught_m) is not None:
            change_m = floats_m - draught_m
    elif draught_m:
        immersion_t_m = _immersion_t_m(voyage, by_form_t, draught_m)
        change_m = surplus_t / immersion_t_m
    # The sum of the loads cannot check the contract: a remainder cargo always makes the two equal.
    available_t = by_form_t - lightship_t
    margin_t = available_t - contract_t if contract_t else None
    return Balance(
        by_weights_t=by_weights_t,
        by_form_t=by_form_t,
        form_basis=hull.basis,
        surplus_t=surplus_t,
        surplus_pct=100 * surplus_t / by_form_t,
        closing_draught_m=None if draught_m is None or change_m is None else draught_m + change_m,
        draught_change_m=change_m,
        immersion_t_m=immersion_t_m,
        available_deadweight_t=available_t,
        contract_t=contract_t,
        contract_margin_t=margin_t,
        contract_met=None if margin_t is None else round(margin_t, 6) >= 0,
    )


def _immersion_t_m(voyage: Voyage, by_form_t: float, draught_m: float) -> float:
    """Without a waterplane coefficient, Cb is kept constant, which gives a slightly low value."""
    waterplane = voyage.plan.waterplane_coefficient
    if waterplane is None:
        return by_form_t / draught_m
    place = table_key_term("waterplane_coefficient")
    lpp_m, beam_m = (voyage.need(name, place) for name in ("lpp_m", "beam_m"))
    return SEA_WATER_T_M3 * waterplane * lpp_m * beam_m
