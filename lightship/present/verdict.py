"""The one verdict on a design's deadweight, in words."""

from lightship.adopted import DeadweightVerdict
from lightship.present import sentences
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Text


def verdict_sentences(verdict: DeadweightVerdict) -> list[Message]:
    """The verdict first, then its figures and what qualifies it."""
    lightship_t, available_t, loads_t = verdict.lightship_t, verdict.available_t, verdict.loads_t
    if verdict.displacement_t is None or lightship_t is None or available_t is None:
        lacking = Message("no_weight_adopted", "No lightship weight is adopted.")
        if verdict.displacement_t is None:
            lacking = Message(
                "no_displacement",
                "That needs the length, beam, draught and block coefficient, or the displacement.",
            )
        return [Message("deadweight_unchecked", "The deadweight is not checked."), lacking]
    said = [
        _contract(verdict, available_t),
        Message(
            "deadweight_available",
            "The displacement of {displacement} minus the lightship with margins of {lightship} leaves "
            "{available}.",
            displacement=_tonnes(verdict.displacement_t, verdict),
            lightship=_tonnes(lightship_t, verdict),
            available=_tonnes(available_t, verdict),
        ),
    ]
    if verdict.met and verdict.chance_of_missing_pct is not None:
        said.append(
            Message(
                "risk_to_deadweight",
                "The probability that the built ship is still too heavy for the contract is {probability}.",
                probability=sentences.probability(verdict.chance_of_missing_pct),
            )
        )
    if loads_t is None:
        said.append(Message("no_plan", "There is no deadweight plan, so the loads are not checked."))
    elif verdict.contract_t and round(loads_t - verdict.contract_t, 1):
        said.append(_loads(verdict, loads_t, available_t))
    if verdict.assumed:
        said.append(
            Message(
                "verdict_assumed",
                "This is only a guide, because these values are assumed: {fields:lower}.",
                fields=[FIELDS[name].term for name in verdict.assumed],
            )
        )
    return said


def _contract(verdict: DeadweightVerdict, available_t: float) -> Message:
    """Without a contract, the verdict is on the loads."""
    start = "On assumed values, the" if verdict.assumed else "The"
    if verdict.contract_t is None or verdict.spare_t is None:
        if verdict.loads_t is None:
            template = "{start} hull carries a deadweight of {available}. No contract deadweight is given."
            return Message("no_contract", template, start=start, available=_tonnes(available_t, verdict))
        template = "{start} hull carries the loads of {loads}, with {margin} to spare."
        if not (carried := round(verdict.loads_t - available_t, 6) <= 0):
            template = "{start} loads of {loads} are {margin} more than the hull carries."
        return Message(
            "loads_carried" if carried else "loads_too_heavy",
            template,
            start=start,
            loads=_tonnes(verdict.loads_t, verdict),
            margin=_gap(available_t - verdict.loads_t, verdict),
        )
    contract, margin = Amount(round(verdict.contract_t, 1), "t"), _gap(verdict.spare_t, verdict)
    if verdict.met:
        template = "{start} contract deadweight of {contract} is met, with {margin} to spare."
        return Message("contract_met", template, start=start, contract=contract, margin=margin)
    template = "{start} contract deadweight of {contract} is missed by {margin}."
    return Message("contract_missed", template, start=start, contract=contract, margin=margin)


def _loads(verdict: DeadweightVerdict, loads_t: float, available_t: float) -> Message:
    return Message(
        "loads_against_available",
        "The loads of the heaviest condition weigh {loads}, which is {gap} {side} than the hull carries.",
        loads=_tonnes(loads_t, verdict),
        gap=_gap(loads_t - available_t, verdict),
        side="more" if loads_t > available_t else "less",
    )


def _gap(weight_t: float, verdict: DeadweightVerdict) -> Text:
    amount = _tonnes(abs(weight_t), verdict)
    return amount if amount.decimals else Message("about", "about {amount}", amount=amount)


def _tonnes(weight_t: float, verdict: DeadweightVerdict) -> Amount:
    """No finer than the adopted weight is shown, unless that would leave nothing."""
    if verdict.basis == "fleet" and verdict.lightship_t:
        digits = min(4 - len(f"{verdict.lightship_t:.0f}"), 1)
        if rounded := round(weight_t, digits):
            return Amount(rounded, "t", max(digits, 0))
    return Amount(weight_t, "t", 1)
