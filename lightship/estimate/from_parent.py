"""Estimate a design from its parent ship."""

import math
from collections.abc import Sequence
from dataclasses import replace

from lightship.design.labels import group_term
from lightship.design.schema import Difference
from lightship.estimate import parent_warnings
from lightship.estimate.parent_results import ParentScaling
from lightship.estimate.parent_ship import CENTRES, REST, ParentShip, divide
from lightship.estimate.parent_steps import add_differences, nothing_left, scale
from lightship.estimate.results import KEYS, Estimate, Prediction
from regressions import parent_error, parent_model
from regressions.fitted_models import FittedModels
from regressions.formulas.declaration import LIGHTSHIP
from regressions.parent_error import PARENT
from regressions.parent_model import BEAM, DEPTH, FOLLOWS, HULL, LENGTH, MEASURED_BY, POWER, Ratio
from regressions.ship_arrays import ShipArrays
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.frames import ship_frame

# The particulars that a design takes from her, with the dimensions that each grows in proportion to.
_INHERITED: dict[str, tuple[str, ...]] = {
    **{name: (dimension,) for dimension in HULL for name in MEASURED_BY[dimension]},
    "draught_m": (DEPTH,),
    **dict.fromkeys(("deadweight_t", "gross_tonnage", "cargo_volume_m3", "teu"), (LENGTH, BEAM, DEPTH)),
    **dict.fromkeys(("power_kw", "speed_kn", "engine_rpm", "crew", "bollard_pull_t"), ()),
    **dict.fromkeys(("block_coefficient", "high_tensile_pct"), ()),
}
_UNKNOWN_RATIO = 1.1  # assumed for the interval, beyond the likely ratio, where a dimension is not compared
_NEAR = 0.1  # a design within this distance is no extrapolation of her


class FromParent:
    """One parent, for any number of designs."""

    def __init__(self, parent: ParentShip, models: FittedModels) -> None:
        self._parent, self._models, self._hers = parent, models, divide(parent)
        self._laws = parent_model.laws(models, parent.ship)
        if any(part.name != REST for part in self._hers.parts):  # each keeps its relative position
            self._laws |= {target: parent_model.in_proportion(one) for target, one in FOLLOWS.items()}

    def completed(self, ship: Ship) -> Ship:
        """The design, with her particulars for those that it does not give."""
        ratios = parent_model.ratios(self._parent.ship, ship)
        unknown = set(self._not_compared(ship, ratios))
        hers = {n: v for n, v in self._expected(ratios).items() if not unknown & set(_INHERITED.get(n, ()))}
        return hers | {name: value for name, value in ship.items() if value is not None}

    def scaled(self, ship: Ship, fleet: Estimate, differences: Sequence[Difference] = ()) -> Estimate:
        """`fleet` is the fleet's estimate of the completed design."""
        parent, hers = self._parent, self._hers
        ratios = parent_model.ratios(parent.ship, ship)
        start = {target: one.value for target, one in fleet.predictions.items()}
        working, parts = scale(parent.name, hers, ratios, self._laws, start)
        placed = add_differences(working, differences)
        unknown = self._not_compared(ship, ratios)
        distance = parent_model.distance([*ratios, *self._likely_ratios(ship, unknown)])
        same_type = parent.ship["ship_type"] == ship["ship_type"]
        same_builder = same_type and parent_error.same_builder(parent.ship, ship) is not False
        reliability = parent_error.reliability(parent.ship)
        measured = same_type and reliability != "estimated" and hers.figures[LIGHTSHIP]
        scaling = ParentScaling(
            name=parent.name,
            id=parent.id,
            ship=parent.ship,
            reliability=reliability,
            same_builder=same_builder,
            distance=distance,
            ratios=ratios,
            laws=self._laws,
            inherited={name: value for name, value in fleet.given.items() if ship.get(name) is None},
            steps=working.steps,
            parts=parts,
            differences=placed,
            has_breakdown=hers.whole,
            score=parent_error.measured_score(distance, same_builder) if measured else None,
        )
        _refuse_empty_groups(scaling)
        found = {
            target: self._prediction(target, working.figures.get(target), one, scaling, same_type)
            for target, one in fleet.predictions.items()
        }
        # The fleet's warnings on a figure go with it. Those on the calibration matter only if it is used.
        stale = {note for one in fleet.predictions.values() for note in one.notes}
        unused = ("proposed_inputs", "not_calibrated") if all(hers.figures.values()) else ()
        warnings = [
            *parent_warnings.about_her(parent, ship),
            *hers.warnings,
            *(parent_warnings.not_compared(parent, dimension, ship) for dimension in unknown),
            *parent_warnings.left_out(parent, ship, self._expected(ratios)),
            *parent_warnings.about_differences(differences, fleet.particulars),
            *(note for one in found.values() for note in one.notes),
            *(one for one in fleet.warnings if one not in stale and one.code not in unused),
        ]
        weight, kg, lcg = (found[target] for target in KEYS)
        return replace(
            fleet,
            lightship_t=weight,
            kg_m=kg,
            lcg_m=lcg,
            warnings=warnings,
            parent=scaling,
            of_fleet=fleet.fleet,
        )

    def _prediction(
        self, target: str, value: float | None, fleet: Prediction, scaling: ParentScaling, same_type: bool
    ) -> Prediction:
        if value is None or not self._hers.figures[target]:
            notes = (parent_warnings.lacking(self._parent, target, fleet), *fleet.notes)
            moved = value / fleet.value if value and fleet.value else 1.0
            low, high = (end and end * moved for end in (fleet.low, fleet.high))
            return replace(fleet, value=value, low=low, high=high, notes=notes)
        width = parent_error.centre_half_width if target in CENTRES else parent_error.weight_half_width
        steps = scaling.steps_of(target)
        added = [step.change for step in steps if step.kind == "difference"]
        half_width = math.hypot(
            width(scaling.distance, scaling.same_builder, scaling.reliability if same_type else "estimated")
            * (1 if target in CENTRES else max(1 - sum(added) / value, 1)),
            parent_error.DIFFERENCE_DOUBT * math.hypot(*added) / value,
        )
        factor = math.exp(min(half_width, math.log(10)))
        ships = int(same_type and self._parent.ship["status"] != "design")
        validity = "outside" if scaling.distance > _NEAR else "inside" if same_type else "unknown"
        own = Prediction(value, value / factor, value * factor, PARENT, ships, PARENT, validity, ())
        by_whole_law = any(one.hers.law is None and one.factor != 1 for one in scaling.parts)
        published = target == LIGHTSHIP and by_whole_law and self._laws[target] is parent_model.PUBLISHED_LAW
        said = (
            parent_warnings.uncalibrated_law(str(self._parent.ship["ship_type"])) if published else None,
            parent_warnings.distant(scaling) if target == LIGHTSHIP and validity == "outside" else None,
            parent_warnings.fleet_is_better(target, own, fleet),
        )
        return replace(own, notes=tuple(filter(None, said)))

    def _expected(self, ratios: list[Ratio]) -> Ship:
        """Her particulars, scaled with the hull."""
        ship = self._parent.ship
        found: Ship = {"features": ship["features"]} if ship.get("features") else {}
        for name, dimensions in _INHERITED.items():
            if value := ship.get(name):
                factor = math.prod(parent_model.in_proportion(one).factor(ratios) for one in dimensions)
                decimals = FIELDS[name].decimals or None
                found[name] = value if factor == 1 else round(float(value) * factor, decimals) or value
        return found

    def _not_compared(self, ship: Ship, ratios: list[Ratio]) -> list[str]:
        """The dimensions that the design gives in a way that she does not."""
        compared = {ratio.dimension for ratio in ratios}
        return [one for one in (*HULL, POWER) if one not in compared and any(map(ship.get, MEASURED_BY[one]))]

    def _likely_ratios(self, ship: Ship, dimensions: list[str]) -> list[Ratio]:
        """For the interval only: from the fleet's proposal for her, or else from her other length or deck."""
        if not dimensions:
            return []
        hers, found = self._parent.ship, []
        proposed = self._models.inputs(ShipArrays.from_frame(ship_frame([hers]))).at("all").values
        for dimension in dimensions:
            name, own = next((n, float(v)) for n in MEASURED_BY[dimension] if (v := ship.get(n)))
            others = (float(hers.get(other) or 0) for other in MEASURED_BY[dimension])
            likely = next(value for value in (float(proposed[name][0]), *others, own) if value > 0)
            apart = math.hypot(math.log(own / likely), math.log(_UNKNOWN_RATIO))
            found.append(Ratio(dimension, name, 1.0, math.exp(apart), 1.0))
        return found


def _refuse_empty_groups(scaling: ParentScaling) -> None:
    """Only where her breakdown says how much each group has."""
    for one in scaling.differences if scaling.has_breakdown else ():
        group = "outfit" if one.group == "accommodation" else one.group
        if one.weight_t < 0 and (left := scaling.line(group)) and left.weight_t <= 1e-6:
            raise InputError(nothing_left(one.name, group_term(group)))
