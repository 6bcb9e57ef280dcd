"""A design beside reference ships: the most similar ones, and the centre ratios."""

from collections import Counter
from collections.abc import Sequence

from lightship import formatting
from lightship.assessment import Assessment
from lightship.estimate.centre_ratios import RATIO_LABELS, RatioComparison, ReferenceRatio
from lightship.estimate.similar_ships import SimilarShip
from lightship.present.adopted import adopted_number
from lightship.present.blocks import Cell, Line, Number, Table, estimated_number, number
from lightship.present.sentences import with_unit
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message, Text
from warehouse.ship_types import SHIP_TYPES

NO_SIMILAR_SHIPS = Message(
    "no_similar_ships", "No reference ship of this type or a related type can be compared with the design."
)

_COMPARED = ("lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "deadweight_t", "lightship_t")
_MOST_NAMED = 30
_ORIGINS = {"itemised": "from the items", "given": "as stated", "estimated": "as estimated"}
_SIMILAR_NOTE = (
    "The most similar ship is first. W is the lightship weight. It is scaled to the design in proportion to "
    "L × B × D, with both depths to the same deck."
)
_PROPOSED_NOTE = "≈ marks a value that is estimated, or proposed from the fleet."
_DESIGN_STUDY_NOTE = "A design study was not built: its figures are only estimates."
_RATIO_NOTE = "* The design was compared with this ratio. Depths to different decks are never compared."


def similar_ships_table(assessment: Assessment, *, sources: bool = False) -> Table | None:
    """The design above the most similar ships; None if there are none. `sources` adds year and source."""
    similar = assessment.similar
    if not similar:
        return None
    shown = [name for name in _COMPARED if any(one.ship[name] for one in similar)]
    # With sources, the type moves into the small print, to leave room on a printed page.
    type_heading, no_type = ([], []) if sources else (["Type"], [""])
    own = Line(["This design", *no_type, *(_own_figure(assessment, name) for name in shown), ""], "lead")
    headings = [with_unit(FIELDS[name].symbol, FIELDS[name].unit) for name in shown]
    notes = [_SIMILAR_NOTE, _PROPOSED_NOTE]
    if any(one.ship["status"] == "design" for one in similar):
        notes.append(_DESIGN_STUDY_NOTE)
    return Table(
        "The most similar reference ships",
        ["Ship", *type_heading, *headings, "W scaled (t)"],
        [own, *(_similar_line(one, shown, sources) for one in similar)],
        notes=notes,
    )


def centre_verdict(comparison: RatioComparison) -> Message:
    """Which ratio it is, where the design's comes from, and how it compares."""
    return Message(
        "centre_verdict",
        "{ratio}, {role} {origin}: {verdict}",
        role="adopted" if comparison.adopted else "only a cross-check,",
        ratio=RATIO_LABELS[comparison.name],
        origin=_ORIGINS[comparison.origin],
        verdict=comparison.verdict,
    )


def centre_ratios_table(comparisons: Sequence[RatioComparison]) -> Table | None:
    """A column for each of these ratios, and a line for each ship. None if no ship has any of them."""
    ships: dict[tuple[str, str, str, int], dict[str, ReferenceRatio]] = {}
    for one in comparisons:
        namesakes: Counter[tuple[str, str, str]] = Counter()
        for ship in one.references:
            key = ship.name, ship.ship_type, ship.status
            namesakes[key] += 1
            ships.setdefault((*key, namesakes[key]), {})[one.name] = ship
    if not ships:
        return None
    # First the ships that were compared with, then other built ships, then design studies.
    ranked = sorted(ships, key=lambda key: min((not s.compared, s.status) for s in ships[key].values()))
    own = (
        "This design, before margins"
        if all(one.adopted for one in comparisons)
        else "This design (cross-check)"
    )
    lines = [Line([own, "", *(number(one.ratio, 3) for one in comparisons)], "lead")]
    for found in ranked[:_MOST_NAMED]:
        name, ship_type, status, _ = found
        ratios = [_ratio(ships[found].get(one.name)) for one in comparisons]
        lines.append(Line([_ship_name(name, status), SHIP_TYPES[ship_type].label, *ratios]))
    headings = ["Ship", "Type", *(one.name for one in comparisons)]
    return Table("Centre ratios", headings, lines, notes=[_RATIO_NOTE])


def _ship_name(name: str, status: str) -> Text:
    return Message("design_study", "{name} (design study)", name=name) if status == "design" else name


def _figure(ship: Ship, name: str) -> Number:
    value = float(given) if (given := ship.get(name)) else None
    return Number(value, formatting.number(name, value))


def _own_figure(assessment: Assessment, name: str) -> Number:
    if name == LIGHTSHIP:
        weight = assessment.adopted.weight
        figure, approximate = adopted_number(name, weight), weight.estimated
    else:
        figure = _figure(assessment.particulars, name)
        approximate = name not in assessment.design.ship
    return figure.marked("≈") if figure.value and approximate else figure


def _similar_line(one: SimilarShip, shown: list[str], sources: bool) -> Line:
    ship = one.ship
    name, kind = _ship_name(str(ship["name"]), str(ship["status"])), SHIP_TYPES[str(ship["ship_type"])].label
    figures: list[Cell] = [*(_figure(ship, n) for n in shown), estimated_number(LIGHTSHIP, one.scaled_t)]
    if not sources:
        return Line([name, kind, *figures])
    detail = " · ".join(str(part) for part in (kind, ship["year_built"], ship["source"]) if part)
    return Line([name, *figures], detail=detail)


def _ratio(ship: ReferenceRatio | None) -> Number:
    figure = number(ship.ratio if ship else None, 3)
    return figure.marked("*") if ship and ship.compared else figure
