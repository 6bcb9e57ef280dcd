from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

from lightship.services.reports import default_paths
from tests.lightship.fleet_commands import run  # noqa: F401
from tests.lightship.render.spreadsheet import Spreadsheet
from warehouse.store import Store

# ruff: noqa: F811


@pytest.fixture
def design(run):
    Path("designs").mkdir()
    Path("designs/hull.v2.toml").write_text('ship_type = "tug"\n')
    return "designs/hull.v2.toml"


def test_both_reports_are_written_here_under_the_designs_name(run, design):
    assert run("report", design).out.split() == ["hull.v2.pdf", "hull.v2.xlsx"]
    assert Path("hull.v2.pdf").read_bytes().startswith(b"%PDF")
    assert Path("hull.v2.xlsx").read_bytes().startswith(b"PK")


def test_a_file_is_replaced_only_when_asked(run, design):
    Path("hull.v2.xlsx").write_text("mine")
    assert run("report", design, code=1).codes == ["file_exists"]
    assert Path("hull.v2.xlsx").read_text() == "mine"
    assert not Path("hull.v2.pdf").exists()
    run("report", design, "--overwrite")
    assert Path("hull.v2.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize(
    ("output", "code"),
    [
        ("study.docx", "unknown_report_format"),
        ("missing/study.pdf", "no_folder"),
        ("designs", "is_a_folder"),
        ("n" * 300 + ".pdf", "system_error"),
    ],
)
def test_a_bad_output_is_refused_and_nothing_is_written(run, design, output, code):
    assert run("report", design, "-o", "good.xlsx", "-o", output, code=1).codes == [code]
    assert not Path("good.xlsx").exists()


def test_an_unwritable_folder_gets_a_plain_message(run, design, monkeypatch):
    def refuse(path, content):
        raise PermissionError(13, "Permission denied", str(path))

    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert run("report", design, "-o", "study.xlsx", code=1).codes == ["access_denied"]


def test_the_figures_are_the_estimate_commands(run, calibrated_store):
    options = ("suezmax", "--calibration", "1", "--confidence", "85", "--db", str(calibrated_store.path))
    (estimate,) = run("estimate", *options, "--json").json
    run("report", *options, "-o", "study.XLSX")
    book = Spreadsheet(Path("study.XLSX").read_bytes())
    adopted = estimate["adopted"]
    assert book.get("Summary", "Lightship weight (t)", "Before margins") == round(adopted["weight_t"], 1)
    assert book.get("Methods", "Estimate from the fleet", "KG (m)") == approx(estimate["kg_m"]["value"])
    study = run("study", *options, "--json").json
    assert study["adopted"] == adopted
    assert book.get("Summary", "With margins", "KG (m)") == approx(
        estimate["itemised"]["with_margin"]["kg_m"]
    )
    of_items = study["uncertainty"]["risk"]["margin_pct"]  # their sum is adopted
    assert book.get("Risk and accuracy", "Margin on weight (%)", "85 %") == approx(of_items)


@pytest.mark.slow
def test_the_revision_is_that_of_the_saved_design_unless_the_title_block_has_one(run, design, tmp_path):
    store = Store(tmp_path / "saved.duckdb")
    store.create(bundled=False)
    for revision, more in enumerate(("", "lpp_m = 30", '[title_block]\nrevision = "C"')):
        store.save_design("Hull", f'ship_type = "tug"\n{more}', based_on=revision or None)
    store.save_design("Other", 'ship_type = "tug"', based_on=None)

    def revision_of(*name):
        run("report", *name, "-o", "study.xlsx", "--overwrite", "--db", str(store.path))
        return Spreadsheet(Path("study.xlsx").read_bytes()).book["Summary"]["B5"].value

    names = [["Hull@1"], ["Hull", "--revision", "2"], ["Hull"], ["Other"], [design]]
    assert [revision_of(*name) for name in names] == ["1", "2", "C", "1", None]


def test_the_full_form_is_the_default(run, design):
    run("report", design, "-o", "full.pdf")
    run("report", design, "-o", "short.pdf", "--short")
    full, short = (
        "".join(page.extract_text() for page in PdfReader(name).pages) for name in ("full.pdf", "short.pdf")
    )
    assert "Contents" in full
    assert "Contents" not in short


def test_an_unknown_design_or_calibration_is_refused(run, design):
    assert "suezmax" in run("report", "suezmx", code=1).err
    assert "99" in run("report", design, "--calibration", "99", code=1).err


def test_a_saved_designs_name_cannot_lead_out_of_the_folder():
    assert default_paths("../Hull 7/B: final?") == [Path("Hull 7-B- final.pdf"), Path("Hull 7-B- final.xlsx")]
