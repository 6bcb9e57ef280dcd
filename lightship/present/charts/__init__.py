"""Altair charts of a design, shared by the dashboard and the PDF report.

Each has a transparent background and no title, and draws a short message where there is nothing to plot.
"""

from lightship.present.charts.estimate import method_values, response
from lightship.present.charts.references import among_ships, centre_ratios
from lightship.present.charts.side_view import side_view
from lightship.present.charts.study import group_shares

__all__ = ["among_ships", "centre_ratios", "group_shares", "method_values", "response", "side_view"]
