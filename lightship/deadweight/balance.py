"""The displacement by weights, compared with the displacement of the hull form."""

from dataclasses import dataclass

from lightship.deadweight.voyage import Voyage, rounded
from lightship.design.labels import table_key_term
from regressions.formulas import CATALOGUE
from warehouse.messages import Message

_BY_FORM = CATALOGUE["displacement"]


@dataclass(frozen=True)
class Balance:
    """A value is None if the particulars are not enough to calculate it."""

    by_weights_t: float  # lightship + the governing deadweight
    by_form_t: float | None = None
    form_basis: Message | None = None
    surplus_t: float | None = None  # weights minus hull form; if positive, the ship floats too deep
    surplus_pct: float | None = None
    closing_draught_m: float | None = None
    draught_change_m: float | None = None
    immersion_t_m: float | None = None  # tonnes for each metre of draught
    available_deadweight_t: float | None = None  # the hull's displacement minus the lightship
    contract_t: float | None = None
    contract_margin_t: float | None = None
    contract_met: bool | None = None


def by_block_coefficient_t(voyage: Voyage) -> float | None:
    if any(voyage.particular(name) is None for name in _BY_FORM.inputs):
        return None
    return float(_BY_FORM.function(**_BY_FORM.arguments(voyage.ship)))


def assumed_form(voyage: Voyage) -> list[str]:
    """The particulars of the hull form that are marked as assumed."""
    return [name for name in _BY_FORM.inputs if name in voyage.assumed]


def calculate_balance(voyage: Voyage, lightship_t: float, deadweight_t: float) -> Balance:
    by_weights_t, contract_t = lightship_t + deadweight_t, voyage.contract_t
    by_form_t, basis = _by_form(voyage)
    if by_form_t is None:
        return Balance(by_weights_t, contract_t=contract_t)
    surplus_t = by_weights_t - by_form_t
    draught_m = voyage.particular("draught_m")
    immersion_t_m = _immersion_t_m(voyage, by_form_t, draught_m) if draught_m else None
    change_m = surplus_t / immersion_t_m if immersion_t_m else None
    # The sum of the loads cannot check the contract: a remainder cargo always makes the two equal.
    available_t = by_form_t - lightship_t
    margin_t = available_t - contract_t if contract_t else None
    return Balance(
        by_weights_t=by_weights_t,
        by_form_t=by_form_t,
        form_basis=basis,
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


def _by_form(voyage: Voyage) -> tuple[float | None, Message]:
    by_form_t, stated_t = by_block_coefficient_t(voyage), voyage.particular("displacement_t")
    if by_form_t is None or (stated_t and assumed_form(voyage)):
        return stated_t, Message("stated_displacement", "The stated displacement")
    lpp, beam, draught, block = (rounded(voyage.need(name, "")) for name in _BY_FORM.inputs)
    return by_form_t, Message(
        "hull_displacement",
        "Sea water × Lpp × B × T × Cb = {density:g} × {lpp} × {beam} × {draught} × {block}",
        density=_BY_FORM.published["density"],
        lpp=lpp,
        beam=beam,
        draught=draught,
        block=block,
    )


def _immersion_t_m(voyage: Voyage, by_form_t: float, draught_m: float) -> float:
    """Without a waterplane coefficient, Cb is kept constant, which gives a slightly low value."""
    waterplane = voyage.plan.waterplane_coefficient
    if waterplane is None:
        return by_form_t / draught_m
    place = table_key_term("waterplane_coefficient")
    lpp_m, beam_m = (voyage.need(name, place) for name in ("lpp_m", "beam_m"))
    return _BY_FORM.published["density"] * waterplane * lpp_m * beam_m
