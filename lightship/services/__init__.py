"""Every use case. The command line, the dashboard and the Python API reach the database only through these.

Start from `opening.open_services`.
"""
