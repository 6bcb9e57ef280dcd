"""Unsaved designs, as small JSON files in a folder beside the database.

They are written at every edit. A write to the database would take far longer, and make other users wait.
"""

import json
import os
import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.store.failures import explained
from warehouse.store.files import draft_of

MOST_DRAFTS = 50
_ID = re.compile(r"[0-9a-f]{16}")
_LISTED, _CONTINUED = ".json", ".continued"


class DraftRecord(NamedTuple):
    id: str
    edited_at: datetime
    content: dict[str, Any]


class DraftFolder:
    """Only the one who made an id writes under it, so no lock is needed."""

    def __init__(self, database: Path) -> None:
        self.path = database.with_name(f"{database.name}.drafts")

    @staticmethod
    def new_id() -> str:
        return os.urandom(8).hex()

    def write(self, draft_id: str, content: dict[str, Any]) -> None:
        """Completely or not at all. Beyond MOST_DRAFTS, the one that was edited longest ago is removed."""
        file = self._file(draft_id)
        with explained(self.path):
            self.path.mkdir(exist_ok=True)
            is_new = not file.exists()
            with draft_of(file) as part:
                # Not forced to the disk: on a busy computer that would delay every edit.
                part.write_text(json.dumps(content, default=str), encoding="ascii")
                part.replace(file)
        if is_new:
            for old in (*self._newest(_LISTED)[MOST_DRAFTS:], *self._newest(_CONTINUED)[MOST_DRAFTS:]):
                with suppress(OSError):
                    old.unlink()

    def read(self, draft_id: str) -> DraftRecord:
        """A listed draft, or one that was continued under another id."""
        for suffix in (_LISTED, _CONTINUED):
            if record := _record(self._file(draft_id, suffix)):
                return record
        raise InputError(_GONE)

    def is_listed(self, draft_id: str) -> bool:
        return os.path.exists(self._file(draft_id))

    def listed(self) -> list[DraftRecord]:
        """Newest first. A file that cannot be read is left out."""
        return [record for file in self._newest(_LISTED) if (record := _record(file))]

    def mark_continued(self, draft_id: str) -> None:
        """Take it off the list. It can still be read, because a sleeping tab may have its address."""
        with suppress(OSError):
            self._file(draft_id).replace(self._file(draft_id, _CONTINUED))

    def discard(self, draft_id: str) -> None:
        with explained(self.path):
            for suffix in (_LISTED, _CONTINUED):
                self._file(draft_id, suffix).unlink(missing_ok=True)

    def _file(self, draft_id: str, suffix: str = _LISTED) -> Path:
        if not _ID.fullmatch(draft_id):  # it may come from a browser's address
            raise InputError(_GONE)
        return self.path / f"{draft_id}{suffix}"

    def _newest(self, suffix: str) -> list[Path]:
        times = {}
        with suppress(OSError):
            for file in self.path.glob(f"*{suffix}"):
                with suppress(OSError):  # another tab has just removed it
                    times[file] = file.stat().st_mtime_ns
        return sorted(
            (file for file in times if _ID.fullmatch(file.stem)), key=times.__getitem__, reverse=True
        )


_GONE = Message(
    "no_draft",
    "This draft is no longer there: it was saved, discarded or damaged. "
    "The Designs page lists the saved designs and the drafts.",
)


def _record(file: Path) -> DraftRecord | None:
    try:
        content, time = json.loads(file.read_bytes()), file.stat().st_mtime
    except (OSError, ValueError):
        return None
    if not (isinstance(content, dict) and isinstance(content.get("data"), dict)):
        return None
    return DraftRecord(file.stem, datetime.fromtimestamp(time, UTC), content)
