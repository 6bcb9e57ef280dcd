"""Every tab, with its folds open, can be read in a window 800 px wide."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.dashboard.driving import go_to, settle

CLIPPED = Path(__file__).with_name("clipped.js").read_text(encoding="utf-8")
PAGES = ("Estimate", "Weights", "Designs", "Fleet", "Calibration")


def drawn(page):
    """Charts are drawn after the script has ended."""
    settle(page)
    expect(page.locator("[data-testid=stSkeleton]:visible")).to_have_count(0)
    expect(page.locator("[data-testid=stVegaLiteChart]:visible:not(:has(svg.marks))")).to_have_count(0)


def open_tab(page, tab):
    tab.click()
    expect(page.get_by_role("tabpanel").get_by_test_id("stElementContainer").first).to_be_attached()
    drawn(page)
    for fold in page.locator("details:visible").element_handles():
        if fold.get_attribute("open") is None:
            fold.query_selector("summary").click()
            fold.wait_for_selector("[data-testid=stElementContainer]", state="attached")
            drawn(page)


@pytest.mark.browser
@pytest.mark.slow
def test_nothing_is_clipped_on_any_tab(server, page):
    page.set_viewport_size({"width": 800, "height": 768})
    page.goto(server.url)
    clipped = {}
    for title in PAGES:
        go_to(page, title)
        expect(page.get_by_role("tab").first).to_be_visible()
        for tab in page.get_by_role("tab").all():
            open_tab(page, tab)
            expect(page.get_by_test_id("stException")).to_have_count(0)
            clipped[f"{title} > {tab.inner_text()}"] = page.evaluate(CLIPPED)
    assert {place: texts for place, texts in clipped.items() if texts} == {}
    assert len(clipped) == 21

    page.add_style_tag(content="[role=tab] { max-width: 2rem; overflow: hidden }")
    assert "cut: Formula catalogue" in page.evaluate(CLIPPED)  # the check can fail
