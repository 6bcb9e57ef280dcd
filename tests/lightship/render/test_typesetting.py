import io

import altair as alt
import polars as pl
import pytest
import typst
from pypdf import PdfReader

from lightship.design.validation import design_from_dict
from lightship.present.blocks import Figure, Paragraph
from lightship.present.charts.palette import finished
from lightship.present.charts.side_view import side_view
from lightship.render.pdf import typeset
from lightship.study.calculate import calculate_study


def text_of(pdf):
    return " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())


def test_a_chart_keeps_its_data_while_another_thread_has_swapped_the_transformer():
    names = alt.Chart(pl.DataFrame({"name": ["Alba"]})).mark_text().encode(text="name:N")
    figure = Figure("Ships.", finished([alt.layer(names), names.properties(data=names.data.clone())], False))
    alt.data_transformers.register("by_name", lambda _: {"name": "elsewhere"})
    with alt.data_transformers.enable("by_name"):
        assert text_of(typeset("Title", "", [figure])).count("Alba") == 2


def test_a_side_view_without_any_centre_can_be_typeset():
    hull = {"ship_type": "tug", "lpp_m": 28, "depth_m": 5}
    study = calculate_study(
        design_from_dict(hull | {"items": [{"name": "Hull", "group": "steel", "weight_t": 300}]})
    )
    assert "AP" in text_of(typeset("Title", "", [Figure("Side view.", side_view(study, hull))]))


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
