"""The design file: what it may hold, and reading, checking and writing it."""
