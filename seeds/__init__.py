"""Data shipped with Lightship: the reference fleet and the worked designs."""

from pathlib import Path

FOLDER = Path(__file__).parent
FLEET_CSV = FOLDER / "reference_ships.csv"
DESIGNS_FOLDER = FOLDER / "designs"
