"""The parts of the Estimate, Weights and Designs pages, which all work on one open design."""
