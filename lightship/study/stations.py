"""Where the weight curve is cut: at stations between the perpendiculars, or at frames."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lightship.study.error_terms import Floats
from lightship.typed_values import COEFFICIENT
from warehouse.errors import InputError
from warehouse.messages import Message

USUAL_STATIONS = 20
_MOST_STATIONS = 1000
_SPACING_M = (0.1, 10)
_FARTHEST_FRAME, _FARTHEST_ZERO_M = 5000, 500


@dataclass(frozen=True)
class Spacing:
    """By station, unless there are frames. Build it with `spacing`, which checks it."""

    stations: int = USUAL_STATIONS
    frames: tuple[tuple[int, float], ...] = ()  # each spacing in metres, from its frame on
    frame_zero_m: float = 0.0  # forward of the aft perpendicular

    @property
    def kind(self) -> str:
        return "frame" if self.frames else "station"

    def position_m(self, numbers: Floats, lpp_m: float) -> Floats:
        return _through(numbers, *self._marks(lpp_m))

    def number(self, positions_m: Floats, lpp_m: float) -> Floats:
        return _through(positions_m, *self._marks(lpp_m)[::-1])

    def _marks(self, lpp_m: float) -> tuple[Floats, Floats]:
        """Numbers and their positions, with one spacing before the first change and one after the last."""
        frames = self.frames or ((0, lpp_m / self.stations),)
        starts = [start for start, _ in frames]
        numbers = np.array([starts[0] - 1, *starts, starts[-1] + 1], float)
        steps_m = np.diff(numbers) * [frames[0][1], *(spacing_m for _, spacing_m in frames)]
        positions_m = np.concatenate([[0], np.cumsum(steps_m)])
        return numbers, positions_m - _through(np.zeros(1), numbers, positions_m) + self.frame_zero_m


USUAL = Spacing()


def spacing(
    stations: float | None = None,
    frame_spacing_m: float | Mapping[int, float] | None = None,
    frame_zero_m: float | None = None,
) -> Spacing:
    """A mapping gives each spacing from its frame on. The first also holds aft of its frame."""
    if frame_spacing_m is None:
        if frame_zero_m is not None:
            raise InputError(Message("frame_zero_alone", "The place of frame 0 needs a frame spacing too."))
        count = USUAL_STATIONS if stations is None else stations
        if not _is_within(count, 2, _MOST_STATIONS) or count % 1:
            template = "The number of stations is {given}. Give a whole number from 2 to {most:,}."
            raise InputError(Message("bad_stations", template, given=str(count), most=_MOST_STATIONS))
        return Spacing(int(count))
    if stations is not None:
        raise InputError(Message("stations_and_frames", "Give stations or a frame spacing, not both."))
    frames = frame_spacing_m if isinstance(frame_spacing_m, Mapping) else {0: frame_spacing_m}
    for frame, spacing_m in frames.items() or [(0, None)]:
        if not _is_within(frame, -_FARTHEST_FRAME, _FARTHEST_FRAME) or frame % 1:
            template = '"{given}" is not a frame. Give a whole number, such as 12.'
            raise InputError(Message("bad_frame", template, given=str(frame)))
        if not _is_within(spacing_m, *_SPACING_M):
            template = "The frame spacing is {given}. Give it in metres, from {least:g} to {most:g}."
            least, most = _SPACING_M
            raise InputError(Message("bad_spacing", template, given=str(spacing_m), least=least, most=most))
    if not _is_within(frame_zero_m or 0, -_FARTHEST_ZERO_M, _FARTHEST_ZERO_M):
        template = "Frame 0 is at {given}. Give it in metres forward of the aft perpendicular."
        raise InputError(Message("bad_frame_zero", template, given=str(frame_zero_m)))
    ordered = tuple(sorted((int(frame), float(spacing_m)) for frame, spacing_m in frames.items()))
    return Spacing(frames=ordered, frame_zero_m=float(frame_zero_m or 0))


def read_frame_spacing(words: Iterable[str]) -> dict[int, float] | None:
    """From words such as "0.6" and "12=0.8". A spacing without a frame holds from the stern."""
    read: list[tuple[float, float]] = []
    for word in filter(str.strip, words):
        frame, equals, metres = word.rpartition("=")
        start, spacing_m = COEFFICIENT.read(frame) if equals else -math.inf, COEFFICIENT.read(metres)
        if start is None or spacing_m is None or (equals and start % 1):
            template = (
                'Write "{word}" as a spacing in metres, such as 0.6, or with its first frame, as 12=0.8.'
            )
            raise InputError(Message("bad_spacing_word", template, word=word.strip()))
        read.append((start, spacing_m))
    read.sort()
    if any(one[0] == other[0] for one, other in pairwise(read)):
        template = "Two spacings start at the same frame. Write each change with its frame, as 12=0.8."
        raise InputError(Message("spacing_twice", template))
    aftmost = min([0, *(int(start) - 1 for start, _ in read if math.isfinite(start))])
    return {int(start) if math.isfinite(start) else aftmost: spacing_m for start, spacing_m in read} or None


def _is_within(value: object, least: float, most: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and least <= value <= most


def _through(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """Linear between the known points, and straight on beyond them."""
    part = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    return known_y[part] + (x - known_x[part]) * (np.diff(known_y) / np.diff(known_x))[part]
