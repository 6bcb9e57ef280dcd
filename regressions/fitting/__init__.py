"""Fitting and validation. The only place that may import statsmodels, scikit-learn and scipy."""
