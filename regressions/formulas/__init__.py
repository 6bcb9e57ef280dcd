"""The catalogue: the published formulas, in a file for each weight group, and an office's own."""

from regressions.formulas.catalogue import CATALOGUE, get_formula
from regressions.formulas.evaluation import Evaluation, Formula
from regressions.formulas.validity import Validity

__all__ = ["CATALOGUE", "Evaluation", "Formula", "Validity", "get_formula"]
