"""KG and LCG as the sum of hull, deckhouse, machinery and outfit, with a fitted correction.

docs/method.md gives the source of each figure. Those marked "assumed" are Lightship's own assumptions.
A stored calibration holds only the correction, so another sum needs another class.
"""

from dataclasses import dataclass, replace

import numpy as np

from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG
from regressions.imputation import ModelInputs
from regressions.ship_arrays import Array, by_value
from regressions.simple_models import CentreRatio
from warehouse import ship_types as types

_HOUSE_T_M3 = 0.13  # fitted out, by Watson
# Assumed, from the example designs: the house grows with the ship until it holds a cargo ship's crew.
_MOST_HOUSE_M3, _MOST_HOUSE_HEIGHT_M, _HOUSE_HEIGHT_OF_BEAM = 5700.0, 17.5, 0.7
# Assumed, from the bundled fleet: the lightship in t/m³ of L·B·D, for a small and a large L·B·D.
_BOX_M3, _LIGHTSHIP_T_M3 = (5_000.0, 130_000.0), (0.3, 0.1)
# Assumed: the volume of a gross ton, and the steel in a superstructure beside that in as much hull.
_M3_PER_GROSS_TON, _SUPERSTRUCTURE_STEEL = 3.3, 0.55
_USUAL_BLOCK, _USUAL_DRAUGHT_OF_DEPTH = 0.7, 0.7  # assumed, where the fleet proposes none


@dataclass(frozen=True)
class Arrangement:
    """Where a type has its weights. The positions are assumed, as shares of Lpp from aft."""

    shares: tuple[tuple[float, float, float, float], ...]  # Lpp; then steel, outfit and machinery in per cent
    machinery_at: float | None = None  # None is right aft
    house_at: float | None = None  # None is above the machinery
    house_size: float = 1.0  # times the volume that `superstructure_volume` gives
    decked: bool = False  # a superstructure over the whole length takes the place of the house


_SMALL_CARGO = ((60, 59.5, 31.5, 10.5), (130, 59.5, 26, 16.5))
_TANKER = Arrangement((*_SMALL_CARGO, (235, 78, 8.5, 13.5), (320, 81.5, 11, 12.5)))
_CARGO = Arrangement((_SMALL_CARGO[0], (135, 64.5, 17.5, 15.5), (265, 67, 17, 16.5)))
# A tug's house also stands for her funnels, bulwarks and towing winch.
_TUG = Arrangement(((30, 49, 19, 40.5),), 0.45, 0.6, house_size=2.5)
# The house is that of the example AHTS. No shares are published: these lie between a tug's and a coaster's.
_SUPPLY = Arrangement(((70, 54, 25, 25.5),), 0.5, 0.8, house_size=3.6)
_FISHING = Arrangement(((60, 44, 38, 17.5),), 0.25, 0.62)
_RORO = Arrangement(((180, 73, 15.5, 15),), 0.25, 0.5, decked=True)
_PASSENGER = Arrangement(((280, 54, 32, 17.5),), 0.33, 0.5, decked=True)
ARRANGEMENTS = {
    **dict.fromkeys((types.TANKER, types.CHEMICAL_TANKER), _TANKER),
    types.BULK_CARRIER: Arrangement((*_SMALL_CARGO, (175, 73.5, 13.5, 14), (220, 81.5, 9.5, 11))),
    types.GENERAL_CARGO: Arrangement(_SMALL_CARGO),
    types.GAS_CARRIER: _CARGO,
    # A fine stern moves the engine room forward.
    types.CONTAINER: replace(_CARGO, machinery_at=0.2),
    types.REEFER: Arrangement(((130, 56.5, 24.5, 20.5),), 0.2),
    **dict.fromkeys((types.RORO, types.CAR_CARRIER), _RORO),
    types.FERRY: replace(_PASSENGER, shares=((180, 63.5, 23.75, 16.25),)),  # between the two
    types.CRUISE: _PASSENGER,
    **dict.fromkeys((types.AHTS, types.PSV, types.OFFSHORE), _SUPPLY),
    types.TUG: _TUG,
    **dict.fromkeys((types.FISHING, types.TUNA_SEINER), _FISHING),
    types.OTHER: Arrangement(_SMALL_CARGO, 0.4, 0.55),
}


def summed_centre(target: str, inputs: ModelInputs) -> tuple[Array, Array]:
    """The centre without correction, and the share by which the deckhouse moves it."""
    centre, without_house = np.full((2, len(inputs)), np.nan)
    values = inputs.at("all").values
    for ship_type, rows in by_value(inputs.ships.types):
        ship, arrangement = {name: column[rows] for name, column in values.items()}, ARRANGEMENTS[ship_type]
        lengths, *per_cent = np.array(arrangement.shares).T
        shares = np.array([np.interp(ship["lpp_m"], lengths, column) for column in per_cent])
        *groups, house = _heights(ship, arrangement) if target == KG else _positions(ship, arrangement)
        without_house[rows] = (shares * groups).sum(0) / shares.sum(0)
        centre[rows] = without_house[rows] + _house_share(ship, arrangement) * (house - without_house[rows])
    return centre, 1 - without_house / centre


def top_depth(values: dict[str, Array]) -> Array:
    return np.fmax(values["depth_m"], values["upper_depth_m"])


def _block(ship: dict[str, Array]) -> Array:
    return np.nan_to_num(ship["block_coefficient"], nan=_USUAL_BLOCK)


def _house_share(ship: dict[str, Array], arrangement: Arrangement) -> Array:
    """Of the lightship."""
    usual_m3 = CATALOGUE["superstructure_volume"].function(ship["lpp_m"], ship["beam_m"])
    house_m3 = arrangement.house_size * np.clip(usual_m3, 0, _MOST_HOUSE_M3) * (not arrangement.decked)
    box_m3 = ship["lpp_m"] * ship["beam_m"] * top_depth(ship)
    lightship_t = box_m3 * np.interp(np.log(box_m3), np.log(_BOX_M3), _LIGHTSHIP_T_M3)
    return np.minimum(_HOUSE_T_M3 * house_m3 / lightship_t, 1 / 3)


def _heights(ship: dict[str, Array], arrangement: Arrangement) -> tuple[Array, Array, Array, Array]:
    """Of the hull, the outfit, the machinery and the house."""
    lpp, beam, block = ship["lpp_m"], ship["beam_m"], _block(ship)
    depth = np.where(arrangement.decked, ship["depth_m"], top_depth(ship))
    draught = np.where(np.isnan(ship["draught_m"]), _USUAL_DRAUGHT_OF_DEPTH * depth, ship["draught_m"])
    # By Kupras, for hull and outfit. The term in L/D is held within the range of cargo ships.
    hull = 0.01 * depth * (46.6 + 0.135 * (0.81 - block) * np.minimum(lpp / depth, 20) ** 2)
    outfit = depth + np.interp(lpp, (125, 250), (1.25, 2.5))
    double_bottom = np.maximum((32 * beam + 190 * np.sqrt(draught)) / 1000, (45.7 + 0.417 * lpp) / 100)
    machinery = double_bottom + 0.35 * (depth - double_bottom)  # by Parsons
    house = depth + np.minimum(_HOUSE_HEIGHT_OF_BEAM * beam, _MOST_HOUSE_HEIGHT_M) / 2
    if arrangement.decked:
        # Sources measure these ships' depths to different decks, so the volume tells the height better.
        above = _M3_PER_GROSS_TON * ship["gross_tonnage"] / (lpp * beam) - block * depth
        upper_deck = ship["upper_depth_m"] - depth
        above = np.maximum(np.where(np.isnan(above), np.fmax(upper_deck, depth), above), 0)
        share = _SUPERSTRUCTURE_STEEL * above / (_SUPERSTRUCTURE_STEEL * above + block * depth)
        middle = depth + above / 2
        hull, outfit = hull + share * (middle - hull), np.maximum(outfit, middle)
    return hull, outfit, machinery, house


def _positions(ship: dict[str, Array], arrangement: Arrangement) -> tuple[Array, Array, Array, Array]:
    """Of the hull, the outfit, the machinery and the house, forward of the aft perpendicular."""
    lpp = ship["lpp_m"]
    buoyancy_pct = -13.5 + 19.4 * _block(ship)  # forward of amidships, with Cb for Cp
    hull = lpp * (0.5 + (buoyancy_pct - 0.15) / 100)  # by Parsons
    # Assumed: an engine room aft takes more of a short ship. This fits the example tanker and bulk carrier.
    machinery = 1.5 * np.sqrt(lpp) if arrangement.machinery_at is None else arrangement.machinery_at * lpp
    house = machinery if arrangement.house_at is None else arrangement.house_at * lpp
    # By Watson. His third part is in the house, and is counted there, except on a ship that has no house.
    in_house = 0.375 * arrangement.decked
    outfit = (0.25 * machinery + 0.375 * lpp / 2 + in_house * house) / (0.625 + in_house)
    return hull, outfit, machinery, house


@dataclass(frozen=True)
class BuiltUpCentre(CentreRatio):
    """The sum times a ratio, which has a level for each type and changes with size and with the deckhouse.

    `variances` holds, for the types that have evidence, the covariance of those three as a flat matrix.
    """

    target: str
    house_effect: float  # the deckhouse counts this many times more than in the plain sum

    @staticmethod
    def log_size(target: str, values: dict[str, Array]) -> Array:
        return np.log(top_depth(values) if target == KG else values["lpp_m"])

    def predict(self, inputs: ModelInputs) -> Array:
        centre, by_house = summed_centre(self.target, inputs)
        result = np.log(centre) + self.slope * self._offset(inputs) + self.house_effect * by_house
        for ship_type, rows in by_value(inputs.ships.types):
            result[rows] += self.levels.get(ship_type, 0.0)
        return result

    def log_sd(self, inputs: ModelInputs) -> Array:
        imputed = inputs.at("all")
        terms = np.column_stack(
            [np.ones(len(inputs)), self._offset(inputs), summed_centre(self.target, inputs)[1]]
        )
        variance = imputed.uncertainty(self.dimension) ** 2
        if self.target == KG:
            two_decks = ~np.isnan(imputed.values["upper_depth_m"])
            variance = np.where(two_decks, imputed.uncertainty("upper_depth_m") ** 2, variance)
        for ship_type, rows in by_value(inputs.ships.types):
            covariance = np.reshape(self.variances.get(ship_type, [np.nan] * 9), (3, 3))
            variance[rows] += ((terms[rows] @ covariance) * terms[rows]).sum(1)
        return np.sqrt(variance)

    def _offset(self, inputs: ModelInputs) -> Array:
        return self.log_size(self.target, inputs.at("all").values) - self.middle
