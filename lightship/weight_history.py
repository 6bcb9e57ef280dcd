"""Weight control over the revisions of a design: how much of the margin is left.

One revision is the baseline. Its weight with margin is the budget, which stays fixed. The remaining margin
of a revision is the budget minus its weight before margins. The KG is treated in the same way.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from warehouse.errors import InputError
from warehouse.messages import Message


class RevisionWeight(NamedTuple):
    """The adopted figures of one revision, before margins."""

    revision: int
    saved_at: datetime
    note: str
    adopted: Mapping[str, Any] | None  # as `Adopted.to_dict` gives them; None if it cannot be calculated
    as_saved: bool  # and not calculated today, as for a release that kept no results

    def figure(self, key: str, *, with_margin: bool = False) -> float | None:
        return (self.adopted and (self.adopted["with_margin"] if with_margin else self.adopted)[key]) or None

    def margin(self, key: str) -> float:
        return (self.figure(key, with_margin=True) or 0) - (self.figure(key) or 0)


@dataclass(frozen=True)
class WeightHistory:
    revisions: Sequence[RevisionWeight]  # oldest first
    baseline: RevisionWeight | None  # None if no revision has a margin on its weight

    @property
    def weighed(self) -> list[int]:
        """The revisions that can be the baseline."""
        return [one.revision for one in self.revisions if one.figure("weight_t")]

    def budget(self, key: str) -> float | None:
        """Of "weight_t" or "kg_m". A baseline without a margin on the KG sets no limit to it."""
        if self.baseline is None or (key == "kg_m" and self.baseline.margin(key) <= 0):
            return None
        return self.baseline.figure(key, with_margin=True)

    def remaining(self, one: RevisionWeight, key: str) -> float | None:
        """Negative if the budget is exceeded. None before the baseline."""
        budget, value = self.budget(key), one.figure(key)
        if self.baseline is None or budget is None or value is None or one.revision < self.baseline.revision:
            return None
        return budget - value

    def remaining_pct(self, one: RevisionWeight) -> float | None:
        """As a share of the baseline's margin."""
        left_t, margin_t = self.remaining(one, "weight_t"), self.baseline and self.baseline.margin("weight_t")
        return 100 * left_t / margin_t if left_t is not None and margin_t and margin_t > 0 else None

    def figures(self, one: RevisionWeight) -> dict[str, Any]:
        """For the JSON of one revision."""
        return {
            "weight_t": one.figure("weight_t"),
            "kg_m": one.figure("kg_m"),
            "as_saved": one.as_saved,
            "baseline": self.baseline and self.baseline.revision,
            "budget_t": self.budget("weight_t"),
            "remaining_margin_t": self.remaining(one, "weight_t"),
            "remaining_margin_pct": self.remaining_pct(one),
            "kg_limit_m": self.budget("kg_m"),
            "remaining_kg_margin_m": self.remaining(one, "kg_m"),
        }


def weight_history(revisions: Sequence[RevisionWeight], baseline: int | None = None) -> WeightHistory:
    """By default, the baseline is the first revision that has a margin on its weight."""
    if baseline is None:
        return WeightHistory(revisions, next((one for one in revisions if one.margin("weight_t") > 0), None))
    weighed = {one.revision: one for one in revisions if one.figure("weight_t")}
    if baseline not in weighed:
        raise InputError(
            Message(
                "no_such_baseline",
                "Revision {baseline} cannot be the baseline. Choose one that has a weight, up to revision "
                "{latest}.",
                baseline=baseline,
                latest=revisions[-1].revision,
            )
        )
    return WeightHistory(revisions, weighed[baseline])
