"""The comparison with reference ships: the most similar ones, and the centre ratios."""

from collections import Counter
from collections.abc import Iterator

from lightship import formatting
from lightship.assessment import Assessment
from lightship.estimate.references import RATIO_LABELS, RatioComparison, ReferenceRatio, SimilarShip
from lightship.present.blocks import Block, Heading, Line, Number, Paragraph, Table, number
from warehouse.fields import FIELDS, Ship
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES

_FIELDS = ("lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "deadweight_t", "lightship_t")
_MOST_NAMED = 20
_KINDS = {"built": "", "design": ", design study"}


def similar_ships(assessment: Assessment) -> Iterator[Block]:
    similar, estimate = assessment.similar, assessment.estimate
    yield Heading("Reference ships")
    if not similar:
        yield Paragraph("No reference ship of this or a related type can be compared with the design.")
        return
    shown = [name for name in _FIELDS if any(one.ship[name] for one in similar)]
    own = estimate.particulars | {"lightship_t": estimate.lightship_t.value}
    lines = [Line(["This design, as estimated", *_figures(own, shown), ""], "lead")]
    lines += [_similar_line(one, shown) for one in similar]
    headings = [f"{FIELDS[name].symbol} ({FIELDS[name].unit})" for name in shown]
    note = (
        "W is the lightship weight. Scaled is that weight in proportion to the design's L × B × D, with both "
        "depths to the same deck. A design study is itself an estimate, and no evidence."
    )
    yield Table("The most similar reference ships", ["Ship", *headings, "Scaled (t)"], lines, notes=[note])


def centre_ratios(assessment: Assessment) -> Iterator[Block]:
    known = [one for one in assessment.centres if one.ratio is not None]
    if not known:
        return
    yield Heading("Centres of gravity", 2)
    for one in known:
        yield Paragraph(f"{RATIO_LABELS[one.name]}, {one.origin}. {one.verdict}")
    if lines := _ratio_lines(known):
        own = Line(["This design", *(number(one.ratio, 3) for one in known)], "lead")
        note = "* The verdict rests on this ratio. Depths to different decks are never compared."
        headings = ["Ship", *(one.name for one in known)]
        yield Table("Centre ratios", headings, [own, *lines], notes=[note])


def _figures(ship: Ship, names: list[str]) -> list[Number]:
    values = {name: float(value) if (value := ship.get(name)) else None for name in names}
    return [Number(value, formatting.number(name, value)) for name, value in values.items()]


def _similar_line(one: SimilarShip, shown: list[str]) -> Line:
    ship = one.ship
    kind = SHIP_TYPES[str(ship["ship_type"])].label + _KINDS[str(ship["status"])]
    detail = " · ".join(str(part) for part in (kind, ship["year_built"], ship["source"]) if part)
    scaled = Number(one.scaled_t, formatting.tonnes(one.scaled_t))
    return Line([str(ship["name"]), *_figures(ship, shown), scaled], detail=detail)


def _ratio_lines(comparisons: list[RatioComparison]) -> list[Line]:
    """A line for each of the first few ships: those compared with, other built ones, then design studies."""
    ships: dict[tuple[str, int], dict[str, ReferenceRatio]] = {}
    for one in comparisons:
        namesakes: Counter[str] = Counter()
        for ship in one.references:
            label = f"{ship.name} ({in_sentence(SHIP_TYPES[ship.ship_type].label)}{_KINDS[ship.status]})"
            namesakes[label] += 1
            ships.setdefault((label, namesakes[label]), {})[one.name] = ship
    ranked = sorted(ships, key=lambda key: min((not s.compared, s.status) for s in ships[key].values()))
    return [
        Line([key[0], *(_ratio(ships[key].get(one.name)) for one in comparisons)])
        for key in ranked[:_MOST_NAMED]
    ]


def _ratio(ship: ReferenceRatio | None) -> Number:
    return Number(ship.ratio, f"{'* ' * ship.compared}{ship.ratio:.3f}") if ship else number(None)
