"""A design's weight study as a document to hand in: a typeset PDF, and a workbook of live formulas."""

from lightship.report.pdf import pdf_report
from lightship.report.workbook import xlsx_report

__all__ = ["pdf_report", "xlsx_report"]
