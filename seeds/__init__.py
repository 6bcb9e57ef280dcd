"""Data shipped with Lightship: the reference fleet, its calibration, and the worked designs."""

from pathlib import Path

FOLDER = Path(__file__).parent
FLEET_CSV = FOLDER / "reference_ships.csv"
CALIBRATION = FOLDER / "calibration.json.gz"
DESIGNS_FOLDER = FOLDER / "designs"
