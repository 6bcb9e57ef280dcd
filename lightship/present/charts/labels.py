"""Names beside points, placed so that none covers another."""

from collections.abc import Sequence
from typing import NamedTuple

_LETTER_PX, _LINE_PX, _GAP_PX, _POINT_PX = 6.0, 13, 9, 5


class Side(NamedTuple):
    """Where a name stands from its point, as a text mark's properties."""

    align: str
    dx: int
    dy: int


SIDES = (
    Side("left", _GAP_PX, 0),
    Side("right", -_GAP_PX, 0),
    Side("center", 0, -_LINE_PX),
    Side("center", 0, _LINE_PX),
    Side("left", _POINT_PX, -_LINE_PX),
    Side("right", -_POINT_PX, -_LINE_PX),
    Side("left", _POINT_PX, _LINE_PX),
    Side("right", -_POINT_PX, _LINE_PX),
)


class _Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "_Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def place(points: Sequence[tuple[str, float, float]], width_px: float) -> list[Side | None]:
    """For each (name, x, y) in pixels, the first free side; None where there is none. Earlier ones win."""
    taken = [_Box(x - _POINT_PX, y - _POINT_PX, x + _POINT_PX, y + _POINT_PX) for _, x, y in points]
    sides = []
    for point in points:
        boxes = {side: _box(*point, side) for side in SIDES}
        free = (
            side
            for side, box in boxes.items()
            if box.left >= 0 and box.right <= width_px and not any(map(box.meets, taken))
        )
        sides.append(side := next(free, None))
        if side:
            taken.append(boxes[side])
    return sides


def _box(name: str, x: float, y: float, side: Side) -> _Box:
    width = len(name) * _LETTER_PX
    left = x + side.dx - width * {"left": 0, "center": 0.5, "right": 1}[side.align]
    return _Box(left, y + side.dy - _LINE_PX / 2, left + width, y + side.dy + _LINE_PX / 2)
