"""How the hull floats at a displacement: from the user's hydrostatic table, or else from approximations."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor
from typing import ClassVar

from lightship.deadweight import form
from lightship.deadweight.voyage import Voyage, rounded
from lightship.design.hydrostatics_schema import HydrostaticRow
from regressions.formulas import CATALOGUE
from warehouse import ship_types as types
from warehouse.messages import Message

_BY_FORM = CATALOGUE["displacement"]
SEA_WATER_T_M3 = _BY_FORM.published["density"]

# All of these limits are Lightship's own. The lightest draught is that of the one ship that was compared.
FULL_FROM, FINEST = 0.75, 0.45  # block coefficients
LIGHTEST_FULL, LIGHTEST_FINE, DEEPEST = 0.25, 0.5, 1.15  # shares of the design draught
WIDE_STERN_TRIM_FROM = 0.75  # below it the stern leaves the water, and the LCB moves far forward
_LCB_LIMITS_PCT = (-3.0, 3.5)  # the straight lines run far aft for a short, fast hull
# A transom stern and flared sections give these a much larger waterplane than an average hull of their Cb.
_WIDE_STERNS = {
    *(types.CONTAINER, types.RORO, types.CAR_CARRIER, types.FERRY, types.CRUISE),
    *(types.AHTS, types.PSV, types.OFFSHORE, types.TUG, types.FISHING, types.TUNA_SEINER),
}
_GIVE_TABLE = Message("give_table", "A hydrostatic table has no such limit.")


@dataclass(frozen=True)
class Hydrostatics:
    """On an even keel, in sea water. `gap` says why a figure is None."""

    draught_m: float | None = None
    km_m: float | None = None
    lcb_m: float | None = None
    lcf_m: float | None = None
    mct_tm_cm: float | None = None
    gap: Message | None = None


@dataclass(frozen=True)
class Hull:
    """A hull of which no more than its displacement at the design draught is known."""

    SOURCE: ClassVar[str | None] = None  # of its hydrostatics, for programs

    displacement_t: float | None
    basis: Message  # of that displacement

    def at(self, displacement_t: float) -> Hydrostatics:
        return Hydrostatics(
            gap=Message(
                "no_hull",
                "The hull needs a length, a beam, a draught, and a block coefficient or a displacement; or a "
                "hydrostatic table.",
            )
        )


@dataclass(frozen=True)
class TableHull(Hull):
    SOURCE = "table"

    rows: Sequence[HydrostaticRow]

    def at(self, displacement_t: float) -> Hydrostatics:
        if (row := interpolated(self.rows, "displacement_t", displacement_t)) is None:
            gap = Message(
                "outside_table",
                "The hydrostatic table covers {low:,.0f} to {high:,.0f} t, and is never extrapolated.",
                low=self.rows[0].displacement_t,
                high=self.rows[-1].displacement_t,
            )
            return Hydrostatics(gap=gap)
        no_trim = Message("table_without_trim", "The hydrostatic table has no LCB and moment to trim.")
        del row["displacement_t"]
        return Hydrostatics(gap=None if "lcb_m" in row else no_trim, **row)


@dataclass(frozen=True)
class ApproximateHull(Hull):
    """Its coefficients and its LCB are those at the design draught."""

    SOURCE = "approximated"

    displacement_t: float
    lpp_m: float
    beam_m: float
    draught_m: float
    deck_m: float | None
    block: float
    waterplane: float
    lcb_m: float
    lcb_given: bool
    wide_stern: bool
    methods: tuple[form.Approximation, ...]

    def at(self, displacement_t: float) -> Hydrostatics:
        if not FINEST <= self.block <= 1:
            return Hydrostatics(
                gap=Message(
                    "unusual_hull",
                    "The approximations hold for block coefficients from {least:g} to 1, and this hull has "
                    "{block:.2f}.",
                    least=FINEST,
                    block=self.block,
                    fix=_GIVE_TABLE,
                )
            )
        fullness = displacement_t / self.displacement_t
        depth = fullness ** (self.block / self.waterplane)  # as a share of the design draught
        draught_m = depth * self.draught_m
        if self.deck_m and draught_m >= self.deck_m:
            return Hydrostatics(gap=Message("deck_under_water", "The deck would be under water."))
        lightest = LIGHTEST_FULL if self.block >= FULL_FROM else LIGHTEST_FINE
        if not lightest <= depth <= DEEPEST:
            gap = Message(
                "far_from_design_draught",
                "This is {pct:.0f} % of the design draught. For this hull, GM and trim are approximated only "
                "from {least:.0f} to {most:.0f} %.",
                pct=(floor if depth < lightest else ceil)(100 * depth),
                least=100 * lightest,
                most=100 * DEEPEST,
                fix=_GIVE_TABLE,
            )
            return Hydrostatics(draught_m, gap=gap)
        block, waterplane = (min(x * fullness / depth, 1.0) for x in (self.block, self.waterplane))
        kb_m = form.kb_morrish_m(draught_m, block, waterplane)
        bm_m = form.bm_normand_m(self.beam_m, draught_m, block, waterplane)
        if self.wide_stern and depth < WIDE_STERN_TRIM_FROM:
            gap = Message(
                "stern_out_of_water",
                "This is {pct:.0f} % of the design draught. With a wide stern, the trim is approximated only "
                "from {least:.0f} %.",
                pct=floor(100 * depth),
                least=100 * WIDE_STERN_TRIM_FROM,
                fix=_GIVE_TABLE,
            )
            return Hydrostatics(draught_m, kb_m + bm_m, gap=gap)
        rectangle_m = self.lpp_m**2 / (12 * draught_m * block)  # no waterplane gives more
        bml_m = min(form.bm_longitudinal_m(self.lpp_m, draught_m, block, waterplane), rectangle_m)
        moment = form.moment_to_trim_tm_cm(displacement_t, bml_m, self.lpp_m)
        return Hydrostatics(draught_m, kb_m + bm_m, self.lcb_m, self.lcb_m, moment)


def interpolated(rows: Sequence[HydrostaticRow], key: str, value: float) -> dict[str, float] | None:
    """The row at which a rising column has this value, on a straight line. None outside the table."""
    column = [getattr(row, key) for row in rows]
    if not column[0] <= (value := round(value, 6)) <= column[-1]:
        return None
    index = max(bisect_left(column, value), 1)
    part = (value - column[index - 1]) / (column[index] - column[index - 1])
    above = dict(rows[index])
    return {name: x + part * (above[name] - x) for name, x in rows[index - 1] if x is not None}


def by_block_coefficient_t(voyage: Voyage) -> float | None:
    if any(voyage.particular(name) is None for name in _BY_FORM.inputs):
        return None
    return float(_BY_FORM.function(**_BY_FORM.arguments(voyage.ship)))


def assumed_form(voyage: Voyage) -> list[str]:
    """The particulars of the hull form that are marked as assumed."""
    return [name for name in _BY_FORM.inputs if name in voyage.assumed]


def by_table_t(voyage: Voyage) -> float | None:
    """The displacement at the design draught, if the hydrostatic table reaches it."""
    rows, draught_m = voyage.plan.hydrostatics, voyage.particular("draught_m")
    row = interpolated(rows, "draught_m", draught_m) if rows and draught_m else None
    return row["displacement_t"] if row else None


def by_particulars(voyage: Voyage) -> tuple[float | None, Message]:
    """The displacement at the design draught, and how it was found."""
    by_form_t, stated_t = by_block_coefficient_t(voyage), voyage.particular("displacement_t")
    if by_form_t is None or (stated_t and assumed_form(voyage)):
        return stated_t, Message("stated_displacement", "The stated displacement")
    lpp, beam, draught, block = (rounded(voyage.need(name, "")) for name in _BY_FORM.inputs)
    return by_form_t, Message(
        "hull_displacement",
        "Sea water × Lpp × B × T × Cb = {density:g} × {lpp} × {beam} × {draught} × {block}",
        density=SEA_WATER_T_M3,
        lpp=lpp,
        beam=beam,
        draught=draught,
        block=block,
    )


def hull_of(voyage: Voyage) -> Hull:
    plan = voyage.plan
    displacement_t, basis = by_particulars(voyage)
    if plan.hydrostatics:
        if table_t := by_table_t(voyage):
            displacement_t = table_t
            basis = Message("table_displacement", "The hydrostatic table, at the design draught")
        return TableHull(displacement_t, basis, plan.hydrostatics)
    lpp_m, beam_m, draught_m = map(voyage.particular, ("lpp_m", "beam_m", "draught_m"))
    if not (displacement_t and lpp_m and beam_m and draught_m):
        return Hull(displacement_t, basis)
    block = round(displacement_t / (SEA_WATER_T_M3 * lpp_m * beam_m * draught_m), 12)
    waterplane, of_waterplane = _waterplane(voyage, block)
    lcb_m, of_lcb = _lcb_m(voyage, lpp_m, block)
    methods = (*of_waterplane, form.KB, form.BM, form.BML, form.MOMENT_TO_TRIM, *of_lcb, form.OTHER_DRAUGHTS)
    return ApproximateHull(
        displacement_t,
        basis,
        lpp_m=lpp_m,
        beam_m=beam_m,
        draught_m=draught_m,
        deck_m=voyage.particular("upper_depth_m"),
        block=block,
        waterplane=waterplane,
        lcb_m=lcb_m,
        lcb_given=not of_lcb,
        wide_stern=voyage.ship.get("ship_type") in _WIDE_STERNS,
        methods=methods,
    )


def _waterplane(voyage: Voyage, block: float) -> tuple[float, list[form.Approximation]]:
    if voyage.plan.waterplane_coefficient:
        return voyage.plan.waterplane_coefficient, []
    if voyage.ship.get("ship_type") in _WIDE_STERNS:
        return form.waterplane_kristensen(block), [form.WIDE_WATERPLANE]
    return form.waterplane_schneekluth(block), [form.WATERPLANE]


def _lcb_m(voyage: Voyage, lpp_m: float, block: float) -> tuple[float, list[form.Approximation]]:
    if voyage.plan.lcb_m is not None:
        return voyage.plan.lcb_m, []
    if speed_kn := voyage.particular("speed_kn") or voyage.plan.speed_kn:
        froude = float(CATALOGUE["froude_number"].function(lpp_m, speed_kn))
        pct, methods = form.lcb_parsons_pct(froude), [form.LCB_BY_SPEED]
    else:
        block = max(block, FINEST)  # below it, the midship coefficient falls to zero
        pct = form.lcb_prismatic_pct(block / form.midship_kerlen(block))
        methods = [form.MIDSHIP, form.LCB_BY_FULLNESS]
    aftmost, foremost = _LCB_LIMITS_PCT
    reach = 50 * max(1 - block, 0)  # if all that the hull lacks of a box were at one end
    return lpp_m * (0.5 + min(max(pct, aftmost, -reach), foremost, reach) / 100), methods
