"""Edits of a design that is open in a form."""
