"""The steps from a known ship to a design: from a parent, or from a typical ship of the fleet."""

from dataclasses import dataclass, field

from warehouse.messages import Text

STARTS = ("parent", "fleet", "typical")  # the kinds of a first step


@dataclass(frozen=True)
class Step:
    """The changes of one target's steps add up to its estimate."""

    target: str
    # From a parent: parent or fleet (the start), ratio, part, shares or difference.
    # From the fleet: typical (the start), size, proportions, feature, particular, others or nearest.
    kind: str
    label: Text
    change: float
    result: float  # after this step
    factor: float | None = None  # on the figure so far; of a part, on its own weight
    working: Text = ""  # such as "(76.00 / 70.00)^1.25"


@dataclass
class Working:
    """The steps so far, and where each target stands after them."""

    steps: list[Step] = field(default_factory=list)
    figures: dict[str, float] = field(default_factory=dict)

    def add(
        self, target: str, kind: str, label: Text, change: float, factor: float | None = None, how: Text = ""
    ) -> None:
        self.figures[target] = self.figures.get(target, 0.0) + change
        self.steps.append(Step(target, kind, label, change, self.figures[target], factor, how))

    def multiply(self, target: str, kind: str, label: Text, factor: float, how: Text = "") -> None:
        self.add(target, kind, label, self.figures[target] * (factor - 1), factor, how)
