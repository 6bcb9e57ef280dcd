"""What the command that serves the dashboard and the dashboard itself both need to know."""

LOOPBACK, EVERY_INTERFACE = "127.0.0.1", "0.0.0.0"
NO_LOGIN = (
    "The dashboard is open to the office network, and has no login. Anyone who can reach this computer can "
    "read, change and delete its ships and designs."
)
MOST_BACKUP_MB = 1000  # of an upload
