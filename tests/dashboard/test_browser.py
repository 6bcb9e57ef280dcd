"""The dashboard in a real Chromium, checked against the command line and against a hand calculation."""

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
from warehouse.fields import FIELDS

UNTIDY = """\
Buques de referencia del astillero;;;;;;
;;;;;;
Buque;Tipo;Eslora pp (m);Manga (m);Puntal (m);Peso muerto (t);Peso en rosca (t)
Peñón Uno;Petrolero;272,5;45,5;24,1;149.500;28.900
Peñón Dos;Petrolero;276,0;46,4;23,8;151.200;29.400
Peñón Tres;Petrolero;268,5;44,6;23,9;144.800;28.100
"""
NAME = "<b>B</b> **x** $x$ :red[x] ![i](i.png) :ship: a--b www.x.test"
WEIGHT_COLUMN_PX = 420
RECALIBRATION_MS = 600_000  # the whole fleet is calibrated, perhaps beside other tests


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
    return page.locator(f".st-key-adopted-{key}").get_by_test_id("stMetricValue")


def figures(page):
    return page.locator("[class*=st-key-adopted-]").get_by_test_id("stMetricValue")


def tonnes(text):
    return float(re.search(r"([\d,.]+) t", text)[1].replace(",", ""))


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label, exact=True)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()


def download(page, label):
    with page.expect_download() as started:
        press(page, label)
    return started.value.path()


@pytest.mark.browser
@pytest.mark.slow
def test_load_calibrate_estimate_edit_save_and_report(server, page):
    hosts = set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url.removeprefix("blob:")).netloc))
    page.on("websocket", lambda socket: hosts.add(urlsplit(socket.url).netloc))
    page.goto(server.url)
    total = figure(page, "lightship_t")
    expect(total).to_be_in_viewport()
    expect(figure(page, "lightship_lcg_m")).to_be_in_viewport()
    weight = page.locator(".st-key-adopted-lightship_t").get_by_text("Cross-check")
    before = weight.inner_text()
    settle(page)

    go_to(page, "Fleet")
    page.get_by_role("tab", name="Add ships").click()
    file = {"name": "buques.csv", "mimeType": "text/csv", "buffer": UNTIDY.encode("cp1252")}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Load ships")
    expect(page.get_by_text("3 added")).to_be_visible()

    go_to(page, "Estimate")
    expect(page.get_by_text("is out of date")).to_be_visible()
    expect(weight).to_have_text(before)
    press(page, "Recalibrate")
    expect(page.get_by_text("Stored as calibration 2")).to_be_visible(timeout=RECALIBRATION_MS)
    settle(page)
    expect(page.get_by_text("is out of date")).to_have_count(0)
    recalibrated = weight.inner_text()
    assert tonnes(recalibrated) > tonnes(before)

    type_in(page, "Name", NAME)
    type_in(page, "Beam (m)", "47,5")
    expect(weight).not_to_have_text(recalibrated)
    as_typed = re.compile("\u2060?".join(map(re.escape, NAME)))  # an invisible joiner stops links and emoji
    expect(page.locator(".st-key-toolbar h3")).to_have_text(as_typed)
    settle(page)

    go_to(page, "Weights")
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
    items, with_margin = estimate["itemised"], estimate["itemised"]["with_margin"]
    adopted = [f"{items['weight_t']:,.1f} t", f"{items['kg_m']:.2f} m", f"{items['lcg_m']:.2f} m"]
    expect(figures(page)).to_have_text(adopted)
    go_to(page, "Estimate")
    expect(figures(page)).to_have_text(adopted)
    expect(weight).to_contain_text(f"{estimated('lightship_t', estimate['lightship_t']['value'])} t")
    expect(page.get_by_test_id("stVegaLiteChart").locator("svg, canvas").first).to_be_visible()

    press(page, "Download")
    text = "".join(sheet.extract_text() for sheet in PdfReader(download(page, "Full report (PDF)")).pages)
    assert estimated("lightship_t", estimate["lightship_t"]["value"]) in text
    assert f"{with_margin['weight_t']:,.1f}" in text
    with download(page, "Workbook").open("rb") as workbook:
        sheets = openpyxl.load_workbook(workbook, data_only=True)
        assert pytest.approx(with_margin["weight_t"]) in [x for s in sheets for row in s.values for x in row]

    assert hosts - {""} == {urlsplit(server.url).netloc}  # a data: address has no host


@pytest.mark.browser
def test_a_built_seiner_made_6_m_longer_is_reported_as_calculated_by_hand(server, page):
    page.goto(f"{server.url}/fleet")
    page.get_by_role("tab", name="Add ships").click()
    page.get_by_text("Add a ship", exact=True).click()
    type_in(page, "Name", "Invented seiner")  # all her figures are invented
    choose(page, "Ship type", "Tuna seiner")
    choose(page, FIELDS["lightship_basis"].heading, "Inclined")
    page.get_by_text("All other fields").click()
    hull = {
        "loa_m": "75",
        "lpp_m": "70",
        "beam_m": "14",
        "depth_m": "7",
        "draught_m": "6,2",
        "power_kw": "4500",
    }
    groups = {"steel_t": "1000", "machinery_t": "300", "outfit_t": "500"}
    inclining = {"lightship_t": "1800", "lightship_kg_m": "6,5", "lightship_lcg_m": "32"}
    for name, text in (hull | groups | inclining).items():
        page.get_by_label(FIELDS[name].heading, exact=True).fill(text)
    press(page, "Add ship")
    press(page, "Start a design from this ship")
    expect(figures(page)).to_have_text(["1,800.0 t", "6.50 m", "32.00 m"])  # a repeat is exactly her
    settle(page)

    # By the laws in docs/parent.md. Only the length changes, and her groups have no centres of their own.
    longer = 76 / 70
    steel_t = 1000 * longer**1.25  # L^1.25 × B^0.75 × D^0.5
    outfit_t = 500 * longer  # L × B
    machinery_t = 300  # follows the power
    scaled_t = steel_t + outfit_t + machinery_t  # 1,108.3 + 542.9 + 300 = 1,951.1
    kg_m, lcg_m = 6.5, 32 * longer  # KG keeps its share of the depth, and LCG its share of the length
    type_in(page, "Length, Lpp (m)", "76")
    expect(figures(page)).to_have_text([f"{scaled_t:,.1f} t", f"{kg_m:.2f} m", f"{lcg_m:.2f} m"])
    expect(figure(page, "lightship_lcg_m")).to_be_in_viewport()

    # A crane of 20 t is added, 15 m above the baseline and 10 m forward of the aft perpendicular.
    weight_t = scaled_t + 20
    kg_m, lcg_m = (scaled_t * kg_m + 20 * 15) / weight_t, (scaled_t * lcg_m + 20 * 10) / weight_t
    by_hand = [f"{weight_t:,.1f} t", f"{kg_m:.2f} m", f"{lcg_m:.2f} m"]  # 1,971.1 t, 6.59 m, 34.49 m
    press(page, "Add a known difference")
    crane = {"Known difference": "Crane", "Added (t)": "20", "LCG (m)": "10", "KG (m)": "15"}
    for label, text in crane.items():
        page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    expect(figures(page)).to_have_text(by_hand)
    settle(page)

    page.reload()  # nothing was saved
    expect(page.get_by_label("Length, Lpp (m)", exact=True)).to_have_value("76")
    expect(figures(page)).to_have_text(by_hand)
    page.get_by_text("More particulars").click()  # her length overall has followed: 75 × 76 / 70
    expect(page.get_by_label("Length overall (m) ∗", exact=True)).to_have_attribute(
        "placeholder", "about 81.43"
    )
    settle(page)

    press(page, "Download")
    press(page, "Fill in the title block")
    page.get_by_label("Client").fill("Invented owner")  # no Enter: the next click must be enough
    press(page, "Done")
    expect(page.get_by_text("Client: Invented owner")).to_be_visible()
    first_page = " ".join(PdfReader(download(page, "Short report (PDF)")).pages[0].extract_text().split())
    for text in (*by_hand, "Invented seiner", "Invented owner"):
        assert text in first_page
