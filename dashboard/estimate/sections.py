"""Below the answer: the design among the reference ships, and by every method."""

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_chart, show_text_table
from dashboard.components.inputs import choice_label
from dashboard.components.messages import escaped, guidance
from dashboard.editor.controls import keyed, ship_labels
from dashboard.state.database import dark
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.estimate.methods import MethodResult
from lightship.estimate.parent_scaling import scaled_figures
from lightship.estimate.references import RATIO_LABELS
from lightship.estimate.results import LABELS
from lightship.formatting import UNKNOWN, built_ships, estimated, fixed, number, tonnes
from lightship.present import charts
from lightship.present.study_text import TextTable
from warehouse.fields import FIELDS, Ship
from warehouse.ship_types import SHIP_TYPES

_COMPARED = ("lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "deadweight_t", "lightship_t")
_MOST_NAMED = 30


def among_ships(assessment: Assessment, fleet: pl.DataFrame) -> None:
    show_chart(charts.among_ships(assessment, fleet, dark=dark()), 320)


def centres(assessment: Assessment, fleet: pl.DataFrame) -> None:
    own = {one.name: one for one in assessment.centres}
    decks = [name for name in ("KG/Du", "KG/D") if name in own]
    ratio = decks[0]
    if len(decks) > 1:
        ratio = st.radio(
            "Deck", decks, format_func=RATIO_LABELS.__getitem__, horizontal=True, label_visibility="collapsed"
        )
    for one in (own[ratio], own["LCG/Lpp"]):
        st.markdown(f"**{RATIO_LABELS[one.name]}**, {one.origin}: {escaped(one.verdict)}")
    show_chart(charts.centre_ratios(assessment, fleet, ratio, dark=dark()), 340)
    for column, one in zip(st.columns(2), (own[ratio], own["LCG/Lpp"]), strict=True):
        ships = one.references[:_MOST_NAMED]
        rows = [
            [
                ship.name,
                choice_label("design" if ship.status == "design" else ship.ship_type),
                f"{ship.ratio:.3f}",
            ]
            for ship in ships
        ]
        with column:
            compared = [index for index, ship in enumerate(ships) if ship.compared]
            show_text_table(
                TextTable(RATIO_LABELS[one.name], ["Ship", "Type", one.name], rows, left=2), compared
            )
    st.caption("The verdicts rest on the ships in bold. Design studies are shown, but are no evidence.")


def _named(name: object, status: object) -> str:
    return f"{name}{' (design study)' * (status == 'design')}"


def methods(assessment: Assessment) -> None:
    show_chart(charts.method_values(assessment, dark=dark()))
    notes = list(dict.fromkeys(note for method in assessment.methods for note in method.notes))
    rows, headings = list[list[str]](), []
    for target, prediction in assessment.estimate.predictions.items():
        ships = built_ships(prediction.ships, assessment.estimate.ship_type)
        tested = f"tested on {ships}" if prediction.ships else "untested for this type"
        headings.append(len(rows))
        rows.append([f"{LABELS[target]} ({FIELDS[target].unit}), {tested}", *[""] * 5])
        rows += [_method_row(method, notes) for method in assessment.methods if method.target == target]
    columns = ["Method", "Range", "Published", "Error (%)", "Calibrated", "Error (%)"]
    show_text_table(TextTable("Methods", columns, rows, left=2), headings)
    legend = (
        "A steel formula is shown with machinery and outfit added. Errors are mean absolute, on ships of "
        "this type that were held out. Range says whether the design is inside the formula's published one."
    )
    st.caption(guidance("\n".join([legend, *(f"[{n}] {note}" for n, note in enumerate(notes, 1))])))


def _method_row(method: MethodResult, notes: list[str]) -> list[str]:
    return [
        method.label + "".join(f" [{notes.index(note) + 1}]" for note in method.notes),
        method.validity.capitalize() if method.published else UNKNOWN,
        estimated(method.target, method.published),
        fixed(method.published_error_pct),
        estimated(method.target, method.calibrated),
        fixed(method.calibrated_error_pct),
    ]


def similar_ships(assessment: Assessment, fleet: pl.DataFrame) -> None:
    similar = assessment.similar
    if not similar:
        plural = SHIP_TYPES[assessment.estimate.ship_type].plural
        st.info(f"The fleet has no {plural}, nor ships like them, to compare. Load some on the Fleet page.")
    else:
        shown = [name for name in _COMPARED if any(one.ship[name] for one in similar)]
        rows = [
            [
                _named(one.ship["name"], one.ship["status"]),
                choice_label(str(one.ship["ship_type"])),
                *_figures(one.ship, shown),
                tonnes(one.scaled_t),
            ]
            for one in similar
        ]
        estimate = assessment.estimate
        marks = ["≈ " * (name in estimate.proposed) for name in shown]
        figures = map(str.__add__, marks, _figures(estimate.particulars, shown))
        own = ["This design", "", *figures, ""]
        headings = [
            "Ship",
            "Type",
            *(f"{FIELDS[n].symbol} ({FIELDS[n].unit})" for n in shown),
            "W scaled (t)",
        ]
        show_text_table(TextTable("Similar ships", headings, [own, *rows], left=2), strong=[0])
        proposed = " ≈ marks a figure that is proposed from the fleet." * any(marks)
        st.caption(
            f"Nearest first. W is the lightship weight, and is scaled to the design by L·B·D.{proposed}"
        )
    _parent(assessment, keyed(fleet).filter(pl.col("lightship_t").is_not_null()))


def _figures(ship: Ship, names: list[str]) -> list[str]:
    return [number(name, float(value) if (value := ship.get(name)) else None) for name in names]


def _parent(assessment: Assessment, weighed: pl.DataFrame) -> None:
    if weighed.is_empty():
        return
    st.markdown("##### Scaled from a parent ship")
    nearest = [one.ship_id for one in assessment.similar if one.scaled_t and one.ship["status"] == "built"]
    usual = weighed.filter(pl.col("ship_id").is_in(nearest[:1]))
    labels = ship_labels(weighed, "parent") | ship_labels(usual, "nearest")
    options = open_design().choice("parent", None, {None, *labels})
    st.selectbox(
        "Parent ship",
        labels,
        None,
        labels.__getitem__,
        placeholder="The nearest built ship, unless you choose another",
        label_visibility="collapsed",
        **options,
    )
    chosen = (
        weighed.filter(pl.col("key") == open_design().choices["parent"])
        if open_design().choices["parent"]
        else usual
    )
    if chosen.is_empty():
        return
    parent = chosen.row(0, named=True)
    rows = [
        [
            f"{LABELS[one.target]} ({FIELDS[one.target].unit})",
            one.basis,
            number(one.target, one.parent),
            estimated(one.target, one.scaled),
            estimated(one.target, assessment.estimate.predictions[one.target].value),
        ]
        for one in scaled_figures(assessment.estimate.particulars, parent)
    ]
    headings = ["", "Scaled by", _named(parent["name"], parent["status"]), "Scaled to the design", "Estimate"]
    show_text_table(TextTable("Parent ship", headings, rows, left=2))


def response(assessment: Assessment) -> None:
    show_chart(charts.response(assessment.estimate, dark=dark()))
    st.caption("One dimension changes and the other two stay. Capacity and power follow the hull.")
