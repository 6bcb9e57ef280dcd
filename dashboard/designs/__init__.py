"""The parts of the Designs page."""
