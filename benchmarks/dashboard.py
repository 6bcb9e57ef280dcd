"""Time an edit until its result shows, in Chromium: python -m benchmarks.dashboard [ADDED_SHIPS...]

The browser's own clock runs from the Enter key to the changed figure, and on until the page is complete.
The yardstick is a bare Streamlit page of one input and one figure, served with the same settings.
"""

import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Locator, Page, expect, sync_playwright

from benchmarks.simulate import simulated_fleet
from lightship.calibration import calibrate
from lightship.services.opening import open_store
from tests.dashboard.driving import free_port, go_to, launch_chromium, open_cell, serving, settle
from warehouse.reading import read_ships

ADDED_SHIPS = (0, 100_000)
EDITS = 9

_BARE_PAGE = """import streamlit as st
st.metric("Figure", st.text_input("Length, Lpp (m)"))"""
_SERVE = """import sys, pathlib, threading; from lightship.cli import serve
port = int(sys.argv[2]); threading.Thread(target=serve._announce, args=(port, False)).start()
serve.serve(pathlib.Path(sys.argv[1]), serve.server_settings(port, office=False))"""
_STOPWATCH = """() => {
  const figure = () => [...document.querySelectorAll('[data-testid=stMetric]')].map(x => x.textContent) + '';
  const idle = () => document.querySelector('[data-testid=stApp]').dataset.testScriptState == 'notRunning';
  const before = figure();
  let start, shown;
  addEventListener('keydown', event => { start = event.timeStamp }, {once: true, capture: true});
  window.timed = null;
  new MutationObserver((_, observer) => {
    if (!shown && figure() != before) shown = performance.now();
    if (shown && idle()) { observer.disconnect(); window.timed = [shown - start, performance.now() - start] }
  }).observe(document.body, {subtree: true, childList: true, characterData: true, attributes: true});
}"""


def timed(page: Page, field: Callable[[], Locator], first: float, step: float) -> tuple[float, float]:
    """Median seconds to the figure, and to the whole page. The first edit warms up, and is not counted."""
    times_ms = []
    for edit in range(EDITS + 1):
        settle(page)
        page.wait_for_timeout(500)  # a user looks at the result before the next edit
        field().fill(f"{first + edit * step:g}")
        page.evaluate(_STOPWATCH)
        page.keyboard.press("Enter")
        times_ms.append(page.wait_for_function("window.timed", polling=250).json_value())
    figure_ms, page_ms = (statistics.median(column) for column in zip(*times_ms[1:], strict=True))
    return figure_ms / 1000, page_ms / 1000


def length(page: Page, first_m: float) -> tuple[float, float]:
    return timed(page, lambda: page.get_by_label("Length, Lpp (m)", exact=True), first_m, first_m / 200)


@contextmanager
def bare_streamlit(folder: Path) -> Iterator[str]:
    script, port = folder / "bare.py", free_port()
    script.write_text(_BARE_PAGE)
    with subprocess.Popen(
        [sys.executable, "-c", _SERVE, script, str(port)], stdout=subprocess.PIPE
    ) as server:
        try:
            assert server.stdout and server.stdout.readline()
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def database(folder: Path, added: int) -> tuple[Path, int]:
    store = open_store(folder / f"{added}.duckdb", calibrated=False)
    if added:
        store.load([read_ships(simulated_fleet(added, seed=1).write_csv().encode())], skip_invalid=True)
    calibrate(store)
    return store.path, store.ships().height


def edits(page: Page, url: str) -> Iterator[tuple[str, tuple[float, float]]]:
    for example, lpp_m in (("suezmax", 260), ("tuna", 95)):
        page.goto(f"{url}/?example={example}")
        yield f"Length, `{example}`", length(page, lpp_m)
        go_to(page, "Weights")
        yield f"An item's weight, `{example}`", timed(page, lambda: open_cell(page, 1, 420), 100, 5)


def main(sizes: list[int]) -> None:
    expect.set_options(timeout=120_000)
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        with bare_streamlit(folder) as url:
            page.goto(url)
            bare_s, whole_s = length(page, 260)
        print("| Ships | Edit | Result (s) | Times the bare page | Whole page (s) |\n|--:|---|--:|--:|--:|")
        print(f"| | Bare Streamlit page | {bare_s:.2f} | 1.0 | {whole_s:.2f} |")
        for added in sizes:
            path, ships = database(folder, added)
            with serving(path) as server:
                for label, (result_s, whole_s) in edits(page, server.url):
                    row = f"{result_s:.2f} | {result_s / bare_s:.1f} | {whole_s:.2f}"
                    print(f"| {ships:,} | {label} | {row} |", flush=True)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or list(ADDED_SHIPS))
