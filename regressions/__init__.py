"""Formulas, their fitting and validation, and the fitted models. No database, no screen."""
