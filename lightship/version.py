"""The release's number. It stands alone, so that any module can import it."""

__version__ = "0.1.0"
