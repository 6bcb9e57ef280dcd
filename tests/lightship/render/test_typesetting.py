import io

import altair as alt
import polars as pl
import pytest
import typst
from pypdf import PdfReader

from lightship.present.blocks import Figure, Paragraph
from lightship.present.charts.palette import finished
from lightship.render.pdf import typeset


def text_of(pdf):
    return " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())


def test_a_chart_keeps_its_data_while_another_thread_has_swapped_the_transformer():
    names = alt.Chart(pl.DataFrame({"name": ["Alba"]})).mark_text().encode(text="name:N")
    figure = Figure("Ships.", finished([alt.layer(names), names.properties(data=names.data.clone())], False))
    alt.data_transformers.register("by_name", lambda _: {"name": "elsewhere"})
    with alt.data_transformers.enable("by_name"):
        assert text_of(typeset("Title", "", [figure])).count("Alba") == 2


def test_letters_that_no_font_has_are_warned_of_in_the_report_and_to_the_caller():
    warnings = []
    pdf = typeset("Title", "", [Paragraph("Ship \U0010fff0")], warnings.append)  # of private use
    assert [one.code for one in warnings] == ["no_font"]
    assert "Some letters print as boxes" in text_of(pdf)


@pytest.mark.parametrize(("name", "bundled_only"), [("Álvaro Ωмега", True), ("远洋", False)])
def test_the_systems_fonts_are_used_only_for_other_scripts(monkeypatch, name, bundled_only):
    used, compile_pdf = [], typst.compile

    def recorded(*arguments, **options):
        used.append(options["ignore_system_fonts"])
        return compile_pdf(*arguments, **options)

    monkeypatch.setattr(typst, "compile", recorded)
    typeset(name, "", [])
    assert used[-1] is bundled_only
