"""The catalogue of published formulas, in a file for each weight group."""

from regressions.formulas.catalogue import get_formula
from regressions.formulas.declaration import CATALOGUE, Evaluation, Formula
from regressions.formulas.validity import Validity

__all__ = ["CATALOGUE", "Evaluation", "Formula", "Validity", "get_formula"]
