"""The Fleet page."""

from dashboard.fleet import page

page.show()
