"""The Calibration page."""

from dashboard.calibration import page

page.show()
