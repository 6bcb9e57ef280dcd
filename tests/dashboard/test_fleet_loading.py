import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from lightship.load_preview import Upload, inspect
from tests import bundled_fleet
from tests.dashboard.driving import said
from tests.dashboard.fleet_pages import (
    MARKUP,
    control,
    figures,
    grid,
    is_escaped,
    open_section,
    press,
    printed,
    store_of,
    visit,
)
from warehouse.export import export_files
from warehouse.messages import Surface, render
from warehouse.reading import ReadOptions

HEADER = "Name,Type,Year,Lpp (m),Beam (m),Depth (m),Lightship (t)\n"
AMBIGUOUS = "Name,Length,Beam (m),Colour\nAlba,600,32.2,red\n"


@pytest.fixture
def small_store():
    return store_of()


def paste(text):
    app = open_section("fleet", "Add ships")
    return app.text_area[0].set_value(text).run()


def upload(app, files):
    return app.file_uploader[0].set_value([(name, data, "text/plain") for name, data in files.items()]).run()


def test_the_preview_tells_each_rows_outcome_and_stores_nothing_until_asked(small_store):
    rows = "Alba,tanker,2015,174,32.2,19.1,10900\nBrisa,tanker,2016,,,,11500\nDuna,tug,2020,28,11.5,5.2,\n"
    before = small_store.fleet_digest()
    app = paste(HEADER + rows)
    assert grid(app, "outcome")["outcome"].tolist() == ["Update", "Add", "Unchanged"]
    assert grid(app, "Before").values.tolist() == [["#2", "Brisa", "Lightship weight (t)", "11200", "11500"]]
    assert small_store.fleet_digest() == before

    press(app, "Load ships")
    assert "1 added, 1 updated, 1 unchanged" in said(app)
    assert small_store.ships()["lightship_t"].to_list() == [10900, 11500, None, None]
    assert app.text_area[0].value == ""


def test_row_errors_stop_the_load_until_they_are_skipped(small_store):
    # The last row is valid by itself, and impossible with the ship's stored beam and depth.
    rows = "Duna,tug,2020,28,11.5,5.2,\nEva,tug,2020,28,-3,5.2,\nAlba,tanker,2015,,,,250000\n"
    app = paste(HEADER + rows)
    assert 'row 3, "Beam (m)"' in said(app)
    assert grid(app, "outcome")["outcome"].tolist() == ["Add", "Error"]
    assert control(app, "Load ships").disabled

    control(app, "Skip the rows with errors").check().run()
    press(app, "Load ships")
    assert small_store.ships()["name"].to_list() == ["Alba", "Brisa", "Coral", "Duna"]


@pytest.mark.slow
def test_a_refused_file_is_settled_by_the_controls_and_the_mapping_is_used_again(small_store):
    app = upload(open_section("fleet", "Add ships"), {"yard.csv": AMBIGUOUS.encode()})
    assert '"Length"' in app.error[0].value
    control(app, '"Length" holds').set_value("lpp_m").run()
    control(app, 'Unit of "Length"').set_value("ft").run()
    control(app, "Type for rows that give none").set_value("reefer").run()
    columns = printed(app, "Columns")
    assert columns[2][:4] == ["Length", "600", "Length between perpendiculars", "ft"]
    assert columns[4][:3] == ["Colour", "red", "Ignored"]
    assert '4 columns, 1 ignored: "Colour"' in said(app)
    control(app, "Save these options as").set_value("yard")
    press(app, "Save mapping")
    press(app, "Load ships")
    assert small_store.ships("reefer")["lpp_m"].item() == pytest.approx(182.88)

    app.text_area[0].set_value(AMBIGUOUS).run()
    control(app, "Saved mapping").set_value("yard").run()
    assert figures(app)["Unchanged"] == "1"
    press(app, "Remove")
    control(app, "Mapping to delete").set_value("yard").run()
    press(app, "Delete mapping")
    assert small_store.mappings() == {}


@pytest.mark.slow
def test_every_question_has_its_control_at_once_and_the_answers_are_saved(small_store):
    rows = "Duna,Blue fleet,28,11.5\nEva,Red fleet,30,12\nFlor,tug,32,12.5\nTotal,,90,\n"
    app = paste("Name,Type,Length,Beam (m)\n" + rows)
    assert "3 to answer, 1 to check" in said(app)
    answers = {'"Length" holds': "loa_m", '"Blue fleet" means': "tug", '"Red fleet" means': "ignore"}
    for label, answer in (answers | {'Row "Total"': "ignore"}).items():
        control(app, label).set_value(answer).run()
    assert "all answered" in said(app)
    assert control(app, '"Blue fleet" means').value == "tug"
    control(app, "Save these options as").set_value("yard")
    press(app, "Save mapping")
    press(app, "Load ships")
    assert small_store.ships().tail(2).select("name", "ship_type", "loa_m").rows() == [
        ("Duna", "tug", 28),
        ("Flor", "tug", 32),
    ]
    assert small_store.mapping("yard") == ReadOptions(
        {"Length": "loa_m"}, type_words={"Blue fleet": "tug", "Red fleet": "ignore"}, rows={"Total": "ignore"}
    )


@pytest.mark.slow
def test_the_preview_counts_changes_by_field_and_the_user_can_insist(small_store):
    app = paste("Name,Type,Year,Beam (m),Crew\nAlba,tanker,2015,32.24,21\n")
    press(app, "Load ships")
    app.text_area[0].set_value("Name,Type,Year,Beam (m),Crew\nAlba,tanker,2015,32.2,22\n").run()
    title = "This load changes 1 stored ship"
    assert printed(app, title)[1:] == [["Crew", "1", "0"]]
    control(app, "Take the file's values").check().run()
    assert printed(app, title)[1:] == [["Beam (m)", "1", "0"], ["Crew", "1", "0"]]
    press(app, "Load ships")
    assert small_store.ships()["beam_m"][0] == 32.2


def workbook(*titles):
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title in titles:
        page = book.create_sheet(title)
        page.append(["Name", "Type", "Lpp", "Beam"])
        page.append([f"Ship of {title}", "tug", 28, 11.5])
    book.save(content)
    return content.getvalue()


@pytest.mark.slow
def test_each_file_has_its_own_sheet_decimal_mark_and_encoding(small_store):
    files = {
        "book.xlsx": workbook("Old", "New"),
        "list.csv": "Name;Type;Deadweight (t)\nЗаря;tanker;12.500\n".encode("cp1251"),
    }
    app = upload(open_section("fleet", "Add ships"), files)
    assert all(name in app.error[0].value for name in ("Old", "New"))
    control(app, "Sheet").set_value("New").run()
    control(app, "Encoding").set_value("cp1251").run()
    next(box for box in app.selectbox if box.label == "Decimal mark").set_value(",").run()
    press(app, "Load ships")
    assert small_store.ships().tail(2).select("name", "deadweight_t").rows() == [
        ("Ship of New", None),
        ("Заря", 12500),
    ]


@pytest.mark.slow
def test_files_text_and_options_outlast_a_visit_to_another_page(small_store):
    app = upload(paste(HEADER + "Duna,tug,2020,28,11.5,5.2,\n"), {"yard.csv": AMBIGUOUS.encode()})
    control(app, '"Length" holds').set_value("loa_m").run()
    app.switch_page("views/calibration.py").run().switch_page("views/fleet.py").run()
    visit(visit(app, "fleet", "History and backup"), "fleet", "Add ships")
    assert "Duna" in app.text_area[0].value
    assert control(app, '"Length" holds').value == "loa_m"


def test_an_export_in_two_files_loads_back_unchanged(calibrated_store):
    files = {path.name: data for path, data in export_files(calibrated_store, Path("fleet.csv")).items()}
    assert len(files) == 2
    shown = figures(upload(open_section("fleet", "Add ships"), files))
    assert (shown["To add"], shown["To update"], shown["Unchanged"], shown["Errors"]) == (
        "0",
        "0",
        f"{bundled_fleet.SHIPS:,}",
        "0",
    )


def test_names_of_files_and_headers_stay_text(small_store):
    content = f"Name,Type,Lpp,Beam,{MARKUP}\nDuna,{MARKUP},28,11.5,1\n".encode()
    app = upload(open_section("fleet", "Add ships"), {f"{MARKUP}.csv": content})
    assert f'"Type": "{MARKUP}"' in said(app)
    assert printed(app, "Columns")[-1][0] == MARKUP
    control(app, "Set a column's meaning or unit").select(MARKUP).run()
    assert is_escaped(app)


def test_a_file_that_is_no_table_gets_guidance(small_store):
    app = upload(open_section("fleet", "Add ships"), {"photo.png": bytes(range(256)), "empty.csv": b""})
    assert "photo.png" in app.error[0].value
    assert "empty.csv" in app.error[0].value


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (AMBIGUOUS, {}),
        ("Name,Lpp,Beam\nA,28,11\n", {}),
        ("Boat id,Type,Lpp,Beam\n7,tug,28,11\n", {}),
        ("Name,Type,Lpp,Beam\nA,,28,11\nB,tug,28,11\n", {}),
        ("Name;Type;Deadweight\nA;tanker;12.500\n", {}),
        ("Name,Type,Lpp (furlongs),Beam\nA,tug,28,11\n", {}),
        ("Name,Type,Lpp,Lpp\nA,tug,28,31\n", {}),
        ("Name,Type,Lpp,Beam,Lightship (tons),Weight,Draugt\nA,tug,28,11,500,3,4\n", {}),
        ("Name,Type,Lpp,Beam,Lightship,LCG\nA,tug,28,11,500000,-1\n", {}),
        ("Name,Type,Lpp,Beam,LCG from midship\nA,tug,28,11,1\n", {}),
        ("Name,Type,Lpp,Beam,HTS,Status\nA,tug,28,11,0.5,afloat\n", {}),
        ("Name,Type,Lpp,Beam\nA,tug,28,11\n", {"units": {"Lpp": "kg"}}),
        ("Name,Type,Lpp,Beam\nA,tug,28,11\n", {"columns": {"Size": "lpp_m"}, "units": {"Wide": "m"}}),
        ("Name,Type,Lpp,Beam\nA,tug,28,11\n", {"encoding": "morse"}),
        ("foo,bar\n1,2\n", {}),
    ],
)
def test_the_readers_advice_names_no_command_line_option(content, options):
    found = inspect(Upload("list.csv", content.encode(), ReadOptions(**options)))
    problems = [*found.reading.errors, *found.reading.warnings] if found.reading else found.refusal
    assert any("--" in str(problem) for problem in problems)
    assert [problem.code for problem in problems if "--" in render(problem, Surface.DASHBOARD)] == []


def test_columns_can_be_named_where_no_header_is_known_or_one_is_repeated():
    assert [c.key for c in inspect(Upload("a.csv", b"foo,bar\nAlba,2\n")).columns] == ["foo", "bar"]
    twice = inspect(Upload("a.csv", b"Name,Type,Lpp,Lpp\nA,tug,28,31\n"))
    assert [column.key for column in twice.columns] == ["Name", "Type", "column C", "column D"]
    settled = ReadOptions(columns={"column D": "ignore"})
    again = inspect(Upload("a.csv", b"Name,Type,Lpp,Lpp\nA,tug,28,31\n", settled))
    assert again.reading.ships["lpp_m"].item() == 28
    assert [[note.field for note in column.notes] for column in again.columns[2:]] == [["lpp_m"], [None]]
