"""Fixes that several messages share, each worded for the terminal and for the dashboard."""

from warehouse.messages import Message

RECALIBRATE = Message(
    "recalibrate", "Run `lightship calibrate`.", on_page="Press Recalibrate on the Calibration page."
)
LOAD_SHIPS = Message(
    "load_ships",
    "Load reference ships with `lightship load FILE`.",
    on_page="Load reference ships on the Fleet page.",
)
