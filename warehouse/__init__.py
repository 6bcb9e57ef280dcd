"""The fields of a ship, the reading of users' files, and the DuckDB store."""
