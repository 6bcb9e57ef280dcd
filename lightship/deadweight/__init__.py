"""Deadweight, loading conditions, and the balance of weights against the hull's displacement."""
