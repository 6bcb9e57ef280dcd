"""Displacement by weights against displacement by form."""

from dataclasses import dataclass

from lightship.deadweight.voyage import Voyage, figure
from regressions.formulas import CATALOGUE

_BY_FORM = CATALOGUE["displacement"]


@dataclass(frozen=True)
class Balance:
    """All but the first are None where the particulars do not tell."""

    by_weights_t: float  # lightship + the governing deadweight
    by_form_t: float | None = None
    form_basis: str = ""
    surplus_t: float | None = None  # of weight: positive floats deeper than the design draught
    surplus_pct: float | None = None
    closing_draught_m: float | None = None
    draught_change_m: float | None = None
    available_deadweight_t: float | None = None  # by form, less lightship
    contract_t: float | None = None
    contract_margin_t: float | None = None
    contract_met: bool | None = None


def by_block_coefficient_t(voyage: Voyage) -> float | None:
    if any(voyage.particular(name) is None for name in _BY_FORM.inputs):
        return None
    return float(_BY_FORM.function(**_BY_FORM.arguments(voyage.ship)))


def proposed_form(voyage: Voyage) -> list[str]:
    """The particulars of the hull's form that were not given."""
    return [name for name in _BY_FORM.inputs if name in voyage.filled_in]


def calculate_balance(voyage: Voyage, lightship_t: float, deadweight_t: float) -> Balance:
    by_weights_t, contract_t = lightship_t + deadweight_t, voyage.contract_t
    by_form_t, basis = _by_form(voyage)
    if by_form_t is None:
        return Balance(by_weights_t, contract_t=contract_t)
    surplus_t = by_weights_t - by_form_t
    draught_m = voyage.particular("draught_m")
    change_m = surplus_t / _tonnes_per_metre(voyage, by_form_t, draught_m) if draught_m else None
    # Against what the hull can lift, not the plan's own total, which a remainder makes equal to the contract.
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
        available_deadweight_t=available_t,
        contract_t=contract_t,
        contract_margin_t=margin_t,
        contract_met=None if margin_t is None else round(margin_t, 6) >= 0,
    )


def _by_form(voyage: Voyage) -> tuple[float | None, str]:
    by_form_t, stated_t = by_block_coefficient_t(voyage), voyage.particular("displacement_t")
    if by_form_t is None or (stated_t and proposed_form(voyage)):
        return stated_t, "The stated displacement"
    factors = [_BY_FORM.published["density"], *(voyage.need(name, "") for name in _BY_FORM.inputs)]
    return by_form_t, f"Sea water × Lpp × B × T × Cb = {' × '.join(map(figure, factors))}"


def _tonnes_per_metre(voyage: Voyage, by_form_t: float, draught_m: float) -> float:
    """Of immersion. Without a waterplane coefficient, Cb is held, which overstates the change a little."""
    waterplane = voyage.plan.waterplane_coefficient
    if waterplane is None:
        return by_form_t / draught_m
    lpp_m, beam_m = (voyage.need(name, "waterplane_coefficient") for name in ("lpp_m", "beam_m"))
    return _BY_FORM.published["density"] * waterplane * lpp_m * beam_m
