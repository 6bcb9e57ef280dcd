"""Every use case."""
