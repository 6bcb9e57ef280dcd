"""The report of a design, as a PDF and as a workbook."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import polars as pl

from lightship.assessment import Assessment
from lightship.calibration import usable_ships
from lightship.design.schema import Design, TitleBlock
from lightship.estimate.results import Estimate
from lightship.present.batch import estimates_frame, estimates_workbook
from lightship.present.weight_curve import steps_csv
from lightship.render.fonts import Warn, unheard
from lightship.render.pdf import pdf_report
from lightship.render.workbook import xlsx_report
from lightship.render.workbook.weight_curve import curve_workbook
from lightship.services.estimates import EstimateService
from lightship.services.files import write_files
from lightship.study.stations import USUAL, Spacing
from lightship.study.weight_curve import WeightCurve
from lightship.weight_history import WeightHistory
from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.store import Store
from warehouse.store.failures import explained

SUFFIXES, CURVE_SUFFIXES = (".pdf", ".xlsx"), (".csv", ".xlsx")
_LONGEST_STEM = 50  # letters, of up to four bytes each


class ReportService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def write(
        self,
        design: Design,
        paths: Sequence[Path],
        calibration_id: int | None = None,
        confidence_pct: float = 90,
        *,
        overwrite: bool = False,
        short: bool = False,
        revision: int | None = None,
        warn: Warn = unheard,
        spacing: Spacing = USUAL,
        history: WeightHistory | None = None,
    ) -> list[Path]:
        """Each path's suffix chooses its format. Returns the files that were written."""
        for path in paths:
            _check_name(path)
        store = self._store
        with store.session():
            fleet = usable_ships(store) if calibration_id is None else store.calibration_ships(calibration_id)
            assessment = EstimateService(store).assess(design, calibration_id, confidence_pct, fleet=fleet)
        content = partial(
            self.content,
            assessment,
            fleet,
            short=short,
            revision=revision,
            warn=warn,
            spacing=spacing,
            history=history,
        )
        makers = {path: partial(content, path.suffix.lower()) for path in paths}
        write_files(store, makers, overwrite=overwrite)
        return list(makers)

    def content(
        self,
        assessment: Assessment,
        fleet: pl.DataFrame,
        suffix: str,
        *,
        short: bool = False,
        revision: int | None = None,
        warn: Warn = unheard,
        spacing: Spacing = USUAL,
        history: WeightHistory | None = None,
    ) -> bytes:
        """The report for a download. `fleet` holds the ships that the design was assessed with.

        Only the PDF has a short form, and `spacing` divides the weight curve of the workbook.
        `revision` is that of a saved design, for a title block without one, and `history` leads up to it.
        """
        boxes = assessment.design.title_block or TitleBlock()
        if revision is not None and not boxes.revision:
            boxes = boxes.model_copy(update={"revision": str(revision)})
            assessment = replace(
                assessment, design=assessment.design.model_copy(update={"title_block": boxes})
            )
        return (
            pdf_report(assessment, fleet, short=short, warn=warn, history=history)
            if suffix == ".pdf"
            else xlsx_report(assessment, spacing, history)
        )

    def write_curve(
        self, curve: WeightCurve, spacing: Spacing, path: Path, *, overwrite: bool = False
    ) -> None:
        _check_name(path, CURVE_SUFFIXES)
        content = partial(self.curve_content, curve, spacing, path.suffix.lower())
        write_files(self._store, {path: content}, overwrite=overwrite)

    def curve_content(self, curve: WeightCurve, spacing: Spacing, suffix: str) -> bytes:
        return steps_csv(curve.distribution(spacing)) if suffix == ".csv" else curve_workbook(curve, spacing)

    def saved_revision(self, name: str, revision: int | None = None) -> int | None:
        """The revision that `DesignService.read` reads under this name. None for a file or an example."""
        if revision is not None or os.path.isfile(name):
            return revision
        latest = {record.name: record.revision for record in self._store.designs()}
        stem, _, number = name.rpartition("@")
        return latest.get(name, int(number) if stem in latest and number.isdecimal() else None)

    def write_estimates(self, estimates: Sequence[Estimate], path: Path, *, overwrite: bool = False) -> None:
        """The estimates of a table of designs, as a workbook."""
        makers = {path: lambda: estimates_workbook(estimates_frame(estimates))}
        write_files(self._store, makers, overwrite=overwrite)


def default_paths(design: str) -> list[Path]:
    """Both formats in the current folder, named after the design's file or the design."""
    name = Path(design).stem if os.path.isfile(design) else design
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', "-", name)[:_LONGEST_STEM].strip("-. ") or "design"
    return [Path(stem + suffix) for suffix in SUFFIXES]


def _check_name(path: Path, suffixes: Sequence[str] = SUFFIXES) -> None:
    with explained(path):
        if path.is_dir():
            template = "{path} is a folder. Give the name of a file in it that ends in {suffixes:or}."
            raise InputError(Message("is_a_folder", template, path=str(path), suffixes=suffixes))
    if path.suffix.lower() not in suffixes:
        template = "The name must end in {suffixes:or}, which chooses the format."
        raise InputError(Message("unknown_report_format", template, place=str(path), suffixes=suffixes))
