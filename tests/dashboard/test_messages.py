import pytest
from markdown_it import MarkdownIt

from dashboard.components.messages import bullets, escaped
from warehouse.fields import FIELDS
from warehouse.fixes import RECALIBRATE
from warehouse.messages import Message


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


def list_items(markdown):
    inline = [token for token in MarkdownIt().parse(markdown) if token.type == "inline"]
    return ["".join(child.content for child in one.children).replace("\u2060", "") for one in inline]


def test_a_message_is_shown_with_labels_and_the_pages_fix():
    message = Message("test", "{quantity:key}.", quantity=FIELDS["beam_m"].term, fix=RECALIBRATE)
    assert list_items(bullets([message])) == [f"{FIELDS['beam_m'].label}. {RECALIBRATE.on_page}"]


def test_a_users_words_are_not_rewritten():
    names = ["Crane [margins]", "steel_watson", "beam_m", "Choose with --sheet.", "`lightship history`"]
    assert list_items(bullets(Message("test", "{name}", name=name) for name in names)) == names
