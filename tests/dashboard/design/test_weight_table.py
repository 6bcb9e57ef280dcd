from tests.dashboard.design.pages import figures, press
from tests.dashboard.design.test_weights import SMALL
from tests.dashboard.driving import open_page

TABLE = b"Item,Weight,LCG from midship,VCG\nCrane,50,10,14000\nMast,10,30,20000\nFlag,later,,\n"


def test_the_questions_of_a_weight_table_are_answered_on_the_page(calibrated_store):
    calibrated_store.save_design("Small", SMALL, based_on=None)
    app = press(open_page("weights", design="Small"), "Import a weight table")
    app.file_uploader[0].set_value(("w.csv", TABLE, "text/csv")).run()
    answers = {"LCG from midship": "lcg_forward_of_midship", "VCG": "mm", "Flag": "ignore"}
    for key, answer in answers.items():
        next(box for box in app.selectbox if key in box.label).set_value(answer).run()
    assert figures(press(app, "Add 2 items"))[0] == "1,310.0 t"
