"""Reports as files. All are made before any is put in place, so a refusal leaves the folder as it was."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

import polars as pl

from lightship.assessment import Assessment, assess
from lightship.calibration import usable_ships
from lightship.design.sources import read_design
from lightship.render.pdf import pdf_report
from lightship.render.workbook import xlsx_report
from warehouse.errors import InputError
from warehouse.store import Store
from warehouse.store.failures import explained
from warehouse.store.files import check_target, draft_of

_MAKERS: dict[str, Callable[[Assessment, pl.DataFrame], bytes]] = {
    ".pdf": pdf_report,
    ".xlsx": lambda assessment, _: xlsx_report(assessment),
}
_LONGEST_STEM = 50  # letters, of up to four bytes each


def default_paths(design: str) -> list[Path]:
    """Both formats in the current folder, named as the design's file, or as the name that runs it."""
    name = Path(design).stem if os.path.isfile(design) else design
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', "-", name)[:_LONGEST_STEM].strip("-. ") or "design"
    return [Path(stem + suffix) for suffix in _MAKERS]


def write_reports(
    store: Store,
    design: str,
    paths: Sequence[Path],
    calibration_id: int | None = None,
    confidence_pct: float = 90,
    *,
    overwrite: bool = False,
) -> list[Path]:
    """Each path's suffix chooses its format. Returns the files that were written."""
    paths = list(dict.fromkeys(paths))
    for path in paths:
        _check(path, store, overwrite)
    with store.session():
        fleet = usable_ships(store) if calibration_id is None else store.calibration_ships(calibration_id)
        assessment = assess(store, read_design(design, store), calibration_id, confidence_pct, fleet=fleet)
    with ExitStack() as stack:
        drafts = {}
        for path in paths:
            content = _MAKERS[path.suffix.lower()](assessment, fleet)
            with explained(path):
                drafts[path] = stack.enter_context(draft_of(path))
                drafts[path].write_bytes(content)
        for path, draft in drafts.items():
            with explained(path):
                draft.replace(path)
    return paths


def _check(path: Path, store: Store, overwrite: bool) -> None:
    with explained(path):
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the name of a file in it, ending in .pdf or .xlsx.")
        if path.suffix.lower() not in _MAKERS:
            raise InputError(f"{path}: the name must end in .pdf or .xlsx, which chooses the format.")
        check_target(path, store.path, overwrite=overwrite)
