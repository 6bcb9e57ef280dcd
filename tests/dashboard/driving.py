"""Running the dashboard: in process, or as a server with Chromium."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest

import dashboard

APP = Path(dashboard.__file__).with_name("app.py")
PATIENCE_S = 90  # only a failing test waits this long


def open_page(name="estimate", **query):
    """An AppTest of one page, on the database that LIGHTSHIP_DB names."""
    app = AppTest.from_file(str(APP), default_timeout=PATIENCE_S)
    app.query_params.update(query)
    return app.switch_page(f"views/{name}.py").run()


def said(app):
    """All the prose of an AppTest's page, without Markdown's escapes."""
    kinds = ("title", "header", "subheader", "markdown", "caption", "info", "success", "warning", "error")
    text = "\n".join(element.value for kind in kinds for element in getattr(app, kind))
    return re.sub(r"\\(.)", r"\1", text).replace("\u2060", "").replace("\xa0", " ")


def entered(widget, value):
    """A number is typed as text."""
    if widget.type == "text_input":
        value = "" if value is None else str(value)
    return widget.set_value(value)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@dataclass
class Server:
    url: str
    process: subprocess.Popen


@contextmanager
def serving(database, folder=None):
    """`lightship dashboard` on a free loopback port."""
    port = free_port()
    command = ["dashboard", "--no-browser", "--port", str(port), "--db", str(database)]
    with subprocess.Popen(
        [sys.executable, "-m", "lightship", *command], stdout=subprocess.PIPE, text=True, cwd=folder
    ) as process:
        try:
            url = f"http://127.0.0.1:{port}"
            assert url in process.stdout.readline()
            yield Server(url, process)
        finally:
            process.terminate()
            try:
                process.wait(PATIENCE_S)
            finally:
                process.kill()


def launch_chromium(playwright):
    """The one that LIGHTSHIP_CHROMIUM names, or that is on the PATH, or else Playwright's own."""
    found = (
        os.environ.get("LIGHTSHIP_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    )
    return playwright.chromium.launch(executable_path=found)


def settle(page):
    """Wait until the page's script has run to its end."""
    app = page.get_by_test_id("stApp")
    expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
    expect(app).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-stale=true]")).to_have_count(0)


def go_to(page, title):
    """Move to a page by the navigation bar, as a user does."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    expect(page).to_have_title(f"{title} · Lightship")
    settle(page)


def open_cell(page, row, column_x_px):
    """Start typing in a cell of the item table, which is drawn on a canvas. Gives the cell's input."""
    canvas = page.locator("[class*=st-key-items-] .dvn-scroller")
    canvas.click(position={"x": column_x_px, "y": 35 + 28 * row + 14})
    expect(page.locator(f"[role=gridcell][id$='-{row}'][aria-selected=true]")).to_be_attached()
    page.keyboard.press("Enter")
    cell = page.locator(".gdg-input")
    expect(cell).to_be_focused()  # the editor places its caret as it takes the focus
    return cell
