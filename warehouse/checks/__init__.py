"""Checks of ships: errors for the impossible, warnings for the doubtful."""

from warehouse.checks.run import Placer, apply_checks, check_ship, check_ships

__all__ = ["Placer", "apply_checks", "check_ship", "check_ships"]
