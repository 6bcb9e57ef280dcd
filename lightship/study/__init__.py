"""The weight study of a design: its items, totals, margins and review."""
