"""The options that divide a weight curve by station or by frame."""

from typing import TYPE_CHECKING, Annotated

from lightship.cli import options as opt

if TYPE_CHECKING:
    from lightship.study.stations import Spacing

StationsOption = Annotated[
    int | None, opt.option("--stations", "N", "Divide the weight curve into N parts of Lpp. Default: 20.")
]
FrameSpacingOption = Annotated[
    opt.Words,
    opt.option(
        "--frame-spacing", "[FRAME=]M", "Divide it by frames of this spacing. Repeat it for a change: 12=0.8."
    ),
]
FrameZeroOption = Annotated[
    float | None,
    opt.option(
        "--frame-zero", "M", "Frame 0, forward of the aft perpendicular. Default: 0.", parser=opt.number
    ),
]


def chosen_spacing(stations: int | None, frame_spacing: opt.Words, frame_zero_m: float | None) -> "Spacing":
    from lightship.study.stations import read_frame_spacing, spacing

    with opt.wrong_usage():
        return spacing(stations, read_frame_spacing(frame_spacing or ()), frame_zero_m)
