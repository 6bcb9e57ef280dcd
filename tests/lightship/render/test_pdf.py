import io
import re
import unicodedata

import polars as pl
import pytest
from pypdf import PdfReader

from lightship.assessment import assess
from lightship.calibration import usable_ships
from lightship.design.sources import read_design
from lightship.design.validation import design_from_dict
from lightship.present import sentences
from lightship.present.blocks import Appendices, Equations, EquationUse
from lightship.present.formula_appendix import steps
from lightship.present.items import LONG_FROM_ITEMS
from lightship.render.pdf import pdf_report, typeset
from regressions.formulas import CATALOGUE
from tests.lightship.render.designs import AWKWARD, AWKWARD_NAMES, BARGE, HULL, assessed, item
from warehouse.messages import Surface, render


def pages_of(assessment, fleet):
    return pages_in(pdf_report(assessment, fleet))


def pages_in(content):
    reader = PdfReader(io.BytesIO(content))
    texts = [unicodedata.normalize("NFKC", page.extract_text()) for page in reader.pages]
    pages = [" ".join(text.replace("\u200b", "").split()) for text in texts]
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
    return pages


def printed(message):
    return render(message, Surface.REPORT)


def pages(store, data):
    return pages_of(assessed(store, data), usable_ships(store))


@pytest.fixture(scope="module")
def barge(store):
    return pages(store, BARGE)


def test_the_answer_is_on_the_first_page(store, barge):
    for expected in (
        "Client Project Revision Date",
        "2,000.0 t 2,200.0 t with margin (+10 %)",
        "5.20 m 5.70 m with margin (+0.5 m)",
        "45.50 m 46.50 m with margin (+1 m)",
        "On assumed values, the contract deadweight of 5,900 t is met, with 100.0 t to spare.",
        printed(sentences.assumed_values(design_from_dict(BARGE))),
        "Prepared by Checked by Approved by Signature",
    ):
        assert expected in barge[0]
    assert "missed" not in " ".join(barge).lower()


def test_the_short_form_has_the_same_first_page_and_no_items(store, barge):
    short = pages_in(pdf_report(assessed(store, BARGE), usable_ships(store), short=True))
    assert len(short) <= 4
    assert short[0].partition("Page 1 of")[0] == barge[0].partition("Page 1 of")[0]
    text = " ".join(short)
    assert all(part in text for part in ("Machinery 300.0", "Side view", "Cross-checks", "Arrival", "limits"))
    assert "Cranes" not in text


def test_long_names_leave_the_signatures_on_the_first_page(empty_store):
    keys = ("client", "project", "revision", "date", "prepared_by", "checked_by", "approved_by")
    boxes = {key: f"{'Astilleros Reunidos ' * 9}{key}!" for key in keys}
    data = BARGE | {"name": "Long name " * 30, "title_block": boxes}
    first, second, *_ = pages_in(
        pdf_report(assessed(empty_store, data), usable_ships(empty_store), short=True)
    )
    assert all(f"{key}!" in first for key in keys)
    assert "is met" in first
    assert "Signature" in first
    assert "1 Particulars" in second


@pytest.mark.parametrize(
    "expected",
    [
        "B 20.00 m Given",
        "T 5.00 m Assumed From the owner's sketch",
        "kW Proposed from the fleet",
        "Engines 200.0 10.00 3.00 – 2,000 600 – 2 × 100.00 t",
        "Lightship, before margins 2,000.0 45.50 5.20 0.20 91,000 10,400 400",
        "Arrival 40.0 100.0 5,400.0 5,540.0 7,740.0",
        ": Side view, to scale",
        ". Particulars",
        "Calibration 1",
        "An AI model transcribed",
    ],
)
def test_the_study_says(barge, expected):
    assert expected in " ".join(barge)


@pytest.mark.slow
def test_an_example_cites_its_formulas_by_title_and_number_and_never_by_id(store):
    text = " ".join(pages_of(assess(store, read_design("tuna")), usable_ships(store)))
    label = re.search(
        r"Electrical installation [\d., ]+ Formula \"Electrical installation\" \((F\d+)\)[^\[]*\[corrected",
        text,
    )[1]
    assert f"{label} Electrical installation, corrected formula" in text
    assert "Jocay Tuna seiner – * 0.713 * 0.456" in text
    assert not [name for name in CATALOGUE if "_" in name and name in text]


def test_every_formula_of_the_catalogue_is_typeset():
    blocks = [
        Equations("", f"({one.id})", [EquationUse(steps(one.equation(style="typst")))])
        for one in CATALOGUE.values()
    ]
    text = " ".join(pages_in(typeset("Catalogue", "", [Appendices(), *blocks])))
    assert all(f"({name})" in text for name in CATALOGUE)
    assert "frac" not in text


@pytest.mark.slow
def test_users_text_stays_text(store):
    fleet = usable_ships(store).with_columns(name=pl.lit("<&\x01ship>"))
    text = " ".join(pages_of(assess(store, design_from_dict(AWKWARD), fleet=fleet), fleet))
    for name in (*AWKWARD_NAMES, AWKWARD["name"], "$note$", "=stores {x}", "=condition {y}", "<& ship>"):
        assert name in text


@pytest.mark.slow
def test_a_long_table_repeats_its_header_and_loses_no_row(empty_store):
    items = [item(f"Part {index}:", "outfit", 1) for index in range(LONG_FROM_ITEMS - 2)]
    items += [item("W" * 400, "steel", 1), item("word " * 3000 + "last", "steel", 1)]
    found = pages(empty_store, HULL | {"name": "Long " * 500, "items": items})
    listing = [page for page in found if re.search(r"Part \d+: 1\.0 50\.00", page)]
    assert len(listing) > 4
    assert all("Item Weight" in page for page in listing)
    assert len(re.findall(r"Part \d+: 1\.0 50\.00", " ".join(listing))) == LONG_FROM_ITEMS - 2
    assert "word last" in " ".join(found)


@pytest.mark.slow
def test_a_design_without_items_has_no_empty_sections(store):
    text = " ".join(pages(store, {"ship_type": "container", "teu": 2500}))
    assert "Unnamed design" in text
    assert "The most similar reference ships" in text
    assert "Itemised lightship" not in text
    assert "Loading and stability" not in text


def test_an_empty_database_gives_guidance_and_no_blank_figure(empty_store):
    text = " ".join(pages(empty_store, {"ship_type": "tug"}))
    assert "no reference ships" in text
    assert "No model applies" in text
    assert "lightship load" not in text
    assert "Figure" not in text
