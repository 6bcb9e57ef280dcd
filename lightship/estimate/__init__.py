"""The estimate of a design, from a stored calibration."""
