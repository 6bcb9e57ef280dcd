"""All three jobs in a real Chromium, checked against the command line while the dashboard is open."""

import json
import re
import subprocess
import sys
from urllib.parse import urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from lightship.formatting import estimated
from tests.dashboard.driving import go_to, open_cell, settle

UNTIDY = """\
Buques de referencia del astillero;;;;;;
;;;;;;
Buque;Tipo;Eslora pp (m);Manga (m);Puntal (m);Peso muerto (t);Peso en rosca (t)
Peñón Uno;Petrolero;272,5;45,5;24,1;149.500;28.900
Peñón Dos;Petrolero;276,0;46,4;23,8;151.200;29.400
Peñón Tres;Petrolero;268,5;44,6;23,9;144.800;28.100
"""
NAME = "<b>B</b> **x** $x$ :red[x] ![i](i.png) :ship: a--b www.x.test"
WEIGHT_COLUMN_PX = 750


def command(*arguments):
    done = subprocess.run(
        [sys.executable, "-m", "lightship", *arguments, "--json"], capture_output=True, check=True
    )
    return json.loads(done.stdout)


def press(page, label):
    page.get_by_role("button", name=label).first.click()


def type_in(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text[:-2])
    field.press_sequentially(text[-2:])  # key by key, as a browser may drop a comma
    field.press("Enter")


def figure(page, key):
    return page.locator(f".st-key-{key}").get_by_test_id("stMetricValue")


def download(page, label):
    with page.expect_download() as started:
        press(page, label)
    return started.value.path()


@pytest.mark.browser
def test_load_calibrate_estimate_edit_save_and_report(server, page):
    hosts = set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url.removeprefix("blob:")).netloc))
    page.on("websocket", lambda socket: hosts.add(urlsplit(socket.url).netloc))
    page.goto(server.url)
    weight = figure(page, "estimate-lightship_t")
    expect(weight).to_be_in_viewport()
    expect(figure(page, "estimate-lightship_lcg_m")).to_be_in_viewport()
    before = weight.inner_text()
    settle(page)

    go_to(page, "Fleet")
    page.get_by_role("tab", name="Load files").click()
    file = {"name": "buques.csv", "mimeType": "text/csv", "buffer": UNTIDY.encode("cp1252")}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Load ships")
    expect(page.get_by_text("3 added")).to_be_visible()

    go_to(page, "Estimate")
    expect(page.get_by_text("is out of date")).to_be_visible()
    expect(weight).to_have_text(before)
    press(page, "Recalibrate")
    expect(page.get_by_text("Stored as calibration 2")).to_be_visible()
    settle(page)
    expect(page.get_by_text("is out of date")).to_have_count(0)
    recalibrated = weight.inner_text()
    assert int(recalibrated.strip(" t").replace(",", "")) > int(before.strip(" t").replace(",", ""))

    type_in(page, "Name", NAME)
    type_in(page, "Beam (m)", "47,5")
    expect(weight).not_to_have_text(recalibrated)
    as_typed = re.compile("\u2060?".join(map(re.escape, NAME)))  # an invisible joiner stops links and emoji
    expect(page.locator(".st-key-toolbar h3")).to_have_text(as_typed)
    settle(page)

    go_to(page, "Weights")
    total = figure(page, "itemised-weight_t")
    unedited = total.inner_text()
    cell = open_cell(page, 1, WEIGHT_COLUMN_PX)
    cell.fill("600")
    cell.press_sequentially(",5")
    expect(cell).to_have_value("600,5")
    cell.press("Enter")
    expect(total).not_to_have_text(unedited)
    page.get_by_role("tab", name="Item details").click()
    page.get_by_role("combobox", name="Item", exact=True).click()
    page.get_by_role("option", name="2. Main engine").click()
    expect(page.get_by_label("Weight of one (t)")).to_have_value("600.5")
    type_in(page, "Name", "Diesel")
    expect(page.get_by_role("combobox", name="Item", exact=True)).to_have_value("2. Diesel")
    settle(page)

    press(page, "Save")
    page.get_by_label("Save as").fill("Hull 1")
    press(page, "Save design")
    expect(page).to_have_url(f"{server.url}/weights?design=Hull+1")
    page.reload()
    expect(page.get_by_text('Saved as "Hull 1", revision 1.')).to_be_visible()

    (estimate,), study = command("estimate", "Hull 1"), command("study", "Hull 1")
    assert (estimate["name"], study["particulars"]["beam_m"], study["items"][1]["weight_t"]) == (
        NAME,
        47.5,
        600.5,
    )
    with_margin = estimate["itemised"]["with_margin"]
    expect(total).to_have_text(f"{with_margin['weight_t']:,.1f} t")
    expect(figure(page, "itemised-kg_m")).to_have_text(f"{with_margin['kg_m']:.2f} m")
    go_to(page, "Estimate")
    expect(weight).to_have_text(f"{estimated('lightship_t', estimate['lightship_t']['value'])} t")
    expect(figure(page, "estimate-lightship_kg_m")).to_have_text(f"{estimate['kg_m']['value']:.2f} m")
    expect(figure(page, "estimate-lightship_lcg_m")).to_have_text(f"{estimate['lcg_m']['value']:.2f} m")
    expect(page.get_by_test_id("stVegaLiteChart").locator("svg, canvas").first).to_be_visible()

    press(page, "Download")
    text = "".join(sheet.extract_text() for sheet in PdfReader(download(page, "Weight study (PDF)")).pages)
    assert estimated("lightship_t", estimate["lightship_t"]["value"]) in text
    assert f"{with_margin['weight_t']:,.1f}" in text
    with download(page, "Workbook").open("rb") as workbook:
        sheets = openpyxl.load_workbook(workbook, data_only=True)
        assert pytest.approx(with_margin["weight_t"]) in [x for s in sheets for row in s.values for x in row]

    assert hosts - {""} == {urlsplit(server.url).netloc}  # a data: address has no host
