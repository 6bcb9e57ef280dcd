import pytest
from markdown_it import MarkdownIt

from dashboard.components.messages import escaped
from dashboard.terms import in_page_terms


@pytest.mark.parametrize(
    "text",
    ["<b>x</b>", "**x** _y_ `z`", "![x](x.png) [y](z)", "# x", "- x", "1. x", "> x", "&amp; \\*", "    x"],
)
def test_markdown_reads_plain_text_as_it_was_typed(text):
    opening, inline, _ = MarkdownIt().parse(escaped(text))
    assert opening.type == "paragraph_open"
    assert [(token.type, token.content.replace("\u2060", "")) for token in inline.children] == [
        ("text", text.strip())
    ]


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Load some with `lightship load FILE`.", "Load some on the Fleet page."),
        ("Choose with --sheet.", "Choose one sheet under the reading options."),
        (
            'Give --column "P=unit_weight" or --column "P=total_weight".',
            "Say which under the reading options.",
        ),
        ("beam_m: Beam of 0 m is impossible.", "Beam of 0 m is impossible."),
        ('"range_nm" and "endurance_days" clash.', "Range and endurance clash."),
        ("steel_osorio is extrapolated.", '"Steel by Osorio" is extrapolated.'),
        ("power_kw.csv, row 2: my_ship is known.", "power_kw.csv, row 2: my_ship is known."),
    ],
)
def test_messages_are_put_in_the_pages_words(message, shown):
    assert in_page_terms(message) == shown
