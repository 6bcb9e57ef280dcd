"""The sections of the Fleet page, and the parts that the Calibration page shares with it."""
