import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright
from streamlit import config

from tests.dashboard.driving import PATIENCE_S, launch_chromium, serving

config.set_option("runner.postScriptGC", False)  # as the launcher does


@pytest.fixture
def server(calibrated_store, tmp_path):
    """The dashboard, over the test's own calibrated database."""
    with serving(calibrated_store.path, tmp_path) as running:
        yield running


@pytest.fixture
def page():
    """A Chromium tab of a laptop's size."""
    with sync_playwright() as playwright:
        try:
            browser = launch_chromium(playwright)
        except Error as error:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop(f"No Chromium: run `python -m playwright install chromium`. {error.message.splitlines()[0]}")
        expect.set_options(timeout=1000 * PATIENCE_S)
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.set_default_timeout(1000 * PATIENCE_S)
        yield context.new_page()
        browser.close()
