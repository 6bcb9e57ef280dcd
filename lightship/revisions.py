"""The results that a saved revision keeps, and how today's differ from them.

The results are plain JSON in the database. A later release may add keys, and must read these.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.adopted import MASS_KEYS, adopt
from lightship.design.schema import Design
from lightship.estimate.results import KEYS, Estimate
from lightship.mass import AXES
from lightship.version import __version__
from regressions.formulas import CATALOGUE
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message, Term

if TYPE_CHECKING:
    from lightship.study.results import Study

Results = dict[str, Any]

_NOT_USED = ("name", "imo", "source", "note")  # of a parent ship


class SavedFigure(NamedTuple):
    """One result, as saved and today."""

    kind: str  # adopted, with_margin, itemised, estimate, low or high
    target: str
    saved: float | None
    today: float | None

    @property
    def decimals(self) -> int:
        return FIELDS[self.target].decimals or 1

    @property
    def differs(self) -> bool:
        """By enough to show in print."""
        if self.saved is None or self.today is None:
            return self.saved != self.today
        return abs(self.saved - self.today) >= 0.5 * 10**-self.decimals


@dataclass(frozen=True)
class RevisionCheck:
    name: str
    revision: int
    saved: Results | None  # None: the release that saved it kept no results
    today: Results
    differs: bool
    causes: list[Message]  # the likely ones, if it differs


def results_of(
    design: Design,
    estimate: Estimate,
    study: "Study | None",
    fleet_digest: str,
    parent_items: Sequence[Mapping[str, Any]] = (),
) -> Results:
    parent = estimate.parent
    return {
        "version": __version__,
        "calibration": estimate.calibration and estimate.calibration.id,
        "fleet_digest": fleet_digest,
        "estimate": {KEYS[target]: one.to_dict() for target, one in estimate.predictions.items()},
        "itemised": study and study.itemised(),
        "adopted": adopt(estimate, design, study).to_dict(),
        "parent": parent and {"id": parent.id, "ship": _known(parent.ship), "items": list(parent_items)},
        "own_formulas": _own_formulas(design),
        "error": None,
    }


def _own_formulas(design: Design) -> dict[str, str]:
    """The equation of each that its items use."""
    ids = [method.formula for item in design.items for method in item.all_methods]
    ids += [getattr(getattr(item, axis), "formula", "") for item in design.items for axis in AXES]
    used = [CATALOGUE[id] for id in dict.fromkeys(ids) if id]
    return {formula.id: formula.equation() for formula in used if formula.definition}


def no_results(error: InputError, calibration_id: int | None, fleet_digest: str) -> Results:
    """Of a design that cannot be calculated, for example because its parent ship is deleted."""
    state = {"version": __version__, "calibration": calibration_id, "fleet_digest": fleet_digest}
    return state | dict.fromkeys(("estimate", "itemised", "adopted", "parent")) | {"error": str(error)}


def _known(ship: Ship) -> Ship:
    return {name: ship[name] for name in FIELDS if ship.get(name) is not None}


def figures(saved: Results, today: Results) -> list[SavedFigure]:
    """Those that either has."""
    found = []
    for target, key in MASS_KEYS.items():
        paths = {
            "adopted": ("adopted", key),
            "with_margin": ("adopted", "with_margin", key),
            "itemised": ("itemised", key),
            "estimate": ("estimate", KEYS[target], "value"),
            **{end: ("estimate", KEYS[target], end) for end in ("low", "high")},
        }
        found += [
            SavedFigure(kind, target, _at(saved, path), _at(today, path)) for kind, path in paths.items()
        ]
    return [one for one in found if (one.saved, one.today) != (None, None)]


def _at(results: Any, path: Sequence[str]) -> float | None:
    for key in path:
        results = (results or {}).get(key)
    return results


def check_revision(name: str, revision: int, saved: Results | None, today: Results) -> RevisionCheck:
    if saved is None or not any(one.differs for one in figures(saved, today)):
        return RevisionCheck(name, revision, saved, today, False, [])
    causes = list(_causes(saved, today)) or [_other_cause(saved, today)]
    return RevisionCheck(name, revision, saved, today, True, causes)


def _causes(saved: Results, today: Results) -> Iterator[Message]:
    if today["error"]:
        yield Message("fails_today", "It cannot be calculated today. {error}", error=today["error"])
        return
    if saved["error"]:
        template = "It could not be calculated when it was saved. {error}"
        yield Message("failed_when_saved", template, error=saved["error"])
        return
    if saved["calibration"] != today["calibration"]:
        yield _other_calibration(saved["calibration"], today["calibration"])
    for id, equation in saved.get("own_formulas", {}).items():
        if equation != today["own_formulas"].get(id):
            template = 'The own formula "{id}" was changed. It was {equation}.'
            yield Message("formula_changed", template, id=id, equation=equation)
    if saved["parent"] and today["parent"]:
        yield from _parent_changes(saved["parent"], today["parent"])
    if saved["version"] != today["version"]:
        yield Message(
            "other_release",
            "It was saved with Lightship {saved}, and this is Lightship {today}.",
            saved=saved["version"],
            today=today["version"],
        )


def _other_calibration(saved: int | None, today: int | None) -> Message:
    if saved is None:
        return Message("first_calibration", "It was saved before the database had a calibration.")
    return Message(
        "other_calibration",
        "It was saved with calibration {saved}, and today's results use calibration {today}.",
        saved=saved,
        today=today,
        fix=Message(
            "use_saved_calibration",
            "To calculate it with the earlier one, add --calibration {saved} to `estimate` or `study`.",
            on_page="You can choose the earlier one on the Estimate page.",
            saved=saved,
        ),
    )


def _parent_changes(saved: Results, today: Results) -> Iterator[Message]:
    then, now = saved["ship"], today["ship"]
    if saved["id"] != today["id"]:
        yield Message(
            "other_parent",
            "The parent was ship #{saved}. Today the same name finds ship #{today}.",
            saved=saved["id"],
            today=today["id"],
        )
        return
    changed = [FIELDS[n].term for n in FIELDS if n not in _NOT_USED and then.get(n) != now.get(n)]
    if saved["items"] != today["items"]:
        changed.append(Term("items", "Itemised weights"))
    if changed:
        yield Message(
            "parent_changed",
            "The parent ship {parent} was changed: {changed:lower and}.",
            parent=now["name"],
            changed=changed,
        )


def _other_cause(saved: Results, today: Results) -> Message:
    if saved["fleet_digest"] != today["fleet_digest"]:
        return Message("fleet_changed", "The reference ships were changed, and the design may use one.")
    return Message("program_changed", "The data is the same, so Lightship itself was probably updated.")
