"""What the dashboard keeps between two runs of a page."""
