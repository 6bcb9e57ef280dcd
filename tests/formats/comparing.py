"""Comparing what a release printed with what is printed now. Keys may be added, and sentences reworded.

The review may find more, and a centre of gravity that was not known may have become known.
"""

import re

import pytest

# Keys whose text is written for people. It must stay text, but its words may change.
SENTENCES = {
    *("warnings", "message", "place", "notes", "note", "remarks", "columns", "verdict", "reason"),
    *("basis", "form_basis", "centre_basis", "validity_reason", "depth", "assumed", "judged", "caution"),
    *("label", "title", "source"),
}
# Keys of times, and of the release that is running.
CHANGING = {"created_at", "saved_at", "version"}


def lists_formulas(entries, place):
    """The catalogue may grow, and with it the methods of an estimate."""
    of_formulas = place.startswith("formulas") or place.endswith(".methods")
    return of_formulas and entries and all(isinstance(one, dict) and "id" in one for one in entries)


def assert_still_holds(now, then, place, sentences=SENTENCES):
    def compare(now, then, place, reworded):
        if isinstance(then, dict):
            for key, value in then.items():
                assert key in now, f"{place}.{key} is gone"
                loose = key in sentences or key in CHANGING or (reworded and isinstance(value, str))
                compare(now[key], value, f"{place}.{key}", loose)
        elif isinstance(then, list) and place.endswith(".notes"):
            assert isinstance(now, list) and all(isinstance(note, str) for note in now), place
        elif isinstance(then, list) and lists_formulas(then, place):
            entries = {(one["target"], one["id"]): one for one in now}
            for one in then:
                assert (one["target"], one["id"]) in entries, f"{place}: {one['id']} is gone"
                compare(entries[one["target"], one["id"]], one, f"{place}[{one['id']}]", reworded)
        elif place.startswith("formulas") and place.endswith(".ship_types"):
            assert not now or (then and set(then) <= set(now)), place  # an empty list means any type
        elif isinstance(then, list) and place.endswith(".flags"):
            released = {flag["rule"] for flag in then}
            compare(
                [flag for flag in now if flag["rule"] in released], then, f"{place} of the release", reworded
            )
        elif isinstance(then, list) and re.fullmatch(r"estimate .*\.(warnings|warning_codes)", place):
            assert len(now) >= len(then) and all(isinstance(text, str) for text in now), place
            assert reworded or set(then) <= set(now), place
        elif then is None and re.search(r"deadweight\..*\.(lcg_m|kg_m)$", place):
            assert now is None or isinstance(now, float), place
        elif isinstance(then, list):
            assert len(now) == len(then), place
            for index, value in enumerate(then):
                compare(now[index], value, f"{place}[{index}]", reworded)
        elif then is None and ".adopted.intervals." in place:  # the sum of the items had no interval
            assert now is None or isinstance(now, float), place
        elif reworded and isinstance(then, str):
            assert isinstance(now, str), place
        else:
            assert now == (pytest.approx(then, rel=1e-7, abs=1e-9) if isinstance(then, float) else then), (
                place
            )

    compare(now, then, place, False)


def with_one_error(then):
    """A corrected result: the method that gives the weight had an error of its own, beside the estimate's."""
    accuracy, model = then["accuracy"], then["lightship_t"]["model"]
    corrected = {"calibrated_error_pct": accuracy["error_pct"]}
    return then | {"methods": [one | corrected if one["id"] == model else one for one in then["methods"]]}


def assert_prints_the_same(now, then, command):
    """What the user stored, such as a ship's source or a calibration's label, is never reworded."""
    if command[0] == "estimate" and isinstance(then, list):
        then = [with_one_error(one) if one.get("accuracy") else one for one in then]
    stored = command[0] in ("ships", "ship", "history", "mappings", "calibrations", "designs")
    assert_still_holds(now, then, " ".join(command), set() if stored else SENTENCES)


def is_a_new_result(command):
    """A later release may calibrate better, and write better default breakdowns. The keys must stay."""
    return command[0] == "calibrate" or (command[0] == "new" and "--from" not in command)


def assert_has_the_keys(now, then, place):
    """Of a list, the keys that all entries had must be in every entry. Others are options of the file."""
    for key, value in then.items():
        # A design file has `inputs` only if its formulas need some.
        assert key in now or key == "inputs", f"{place}.{key} is gone"
        if isinstance(value, list) and value and isinstance(value[0], dict):
            common = set.intersection(*map(set, value))
            assert now[key] and all(common <= entry.keys() for entry in now[key]), f"{place}.{key}"


def assert_workbook_has_the_figures(now, then):
    """The summary is laid out for people, so its figures may move to another place."""
    assert_still_holds(now, {sheet: then[sheet] for sheet in then.keys() - {"Summary"}}, "workbook")
    figures = [figure for sheet in now.values() for figure in sheet]
    assert [figure for figure in then["Summary"] if pytest.approx(figure, rel=1e-7) not in figures] == []
