"""Writing results to the user's files."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path

from warehouse.store import Store
from warehouse.store.failures import explained
from warehouse.store.files import check_target, draft_of


def write_files(store: Store, makers: Mapping[Path, Callable[[], bytes]], *, overwrite: bool) -> None:
    """All contents are made before any file is put in place, so a refusal leaves the folder as it was."""
    for path in makers:
        with explained(path):
            check_target(path, store.path, overwrite=overwrite)
    with ExitStack() as stack:
        drafts = {}
        for path, make in makers.items():
            content = make()
            with explained(path):
                drafts[path] = stack.enter_context(draft_of(path))
                drafts[path].write_bytes(content)
        for path, draft in drafts.items():
            with explained(path):
                draft.replace(path)
