"""The totals of the weight study, with its groups, margins, charts and review."""

import streamlit as st

from dashboard.components.blocks import show_chart, show_text_table
from dashboard.components.messages import bullets, escaped, guidance, show_error
from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.database import dark
from lightship.assessment import Assessment
from lightship.editing import switching
from lightship.formatting import UNKNOWN, fixed, tonnes
from lightship.mass import Mass
from lightship.present import charts, sentences
from lightship.present.study_text import TextTable, margins_in_words, remarks, tables
from lightship.study.results import Study

_MARGINS = {"weight_pct": "weight (%)", "lcg_m": "LCG, forward (m)", "kg_m": "KG (m)", "kg_pct": "KG (%)"}


def headline(result: Calculation) -> None:
    if result.error:
        show_error(result.error)
        st.caption("What you typed is kept. Correct it, or press Undo, to see the totals again.")
    elif result.valid and result.study and result.study.total and result.study.with_margin:
        figures, groups = st.columns([7, 3], gap="medium")
        with figures:
            _figures(result.study.total, result.study.with_margin)
            st.caption(escaped(_verdicts(result.valid, result.study)))
        rows = [
            [group.group.capitalize(), fixed(group.weight_t), fixed(group.share_pct)]
            for group in result.study.groups
        ]
        with groups:
            show_text_table(TextTable("Groups", ["Group", "Weight (t)", "Share (%)"], rows))


def _figures(total: Mass, with_margin: Mass) -> None:
    shown = (("weight_t", "Lightship", 1, "t"), ("kg_m", "KG", 2, "m"), ("lcg_m", "LCG", 2, "m"))
    for column, (key, label, decimals, unit) in zip(st.columns(3), shown, strict=True):
        after, before = (
            UNKNOWN if (value := getattr(row, key)) is None else f"{fixed(value, decimals)} {unit}"
            for row in (with_margin, total)
        )
        with column.container(border=True, gap="xxsmall", key=f"itemised-{key}"):
            st.metric(f"{label}, with margins", after)
            st.caption("Not known for every item" if before == UNKNOWN else f"{before} before margins")


def _verdicts(assessment: Assessment, study: Study) -> str:
    said = [f"Margins: {margins_in_words(study.design.margins)}."]
    for one in study.comparisons:
        if one.key == "weight_t" and one.difference_pct is not None:
            interval = sentences.interval("lightship_t", assessment.estimate.lightship_t)
            where = {True: f"inside its interval, {interval}", False: f"outside its interval, {interval}"}
            side = "more" if one.difference_pct > 0 else "less"
            said.append(
                f"Before margins, the items come to {abs(one.difference_pct):.1f} % {side} "
                f"than the estimate of {tonnes(one.estimate)} t, "
                f"{'which has no interval' if one.inside is None else where[one.inside]}."
            )
    if (calibration := assessment.estimate.calibration) and calibration.out_of_date:
        said.append("The estimate's calibration is out of date.")
    count = len(study.flags)
    return " ".join([*said, f"The review has {count or 'no'} {'query' if count == 1 else 'queries'}."])


def study_tables(study: Study, *titles: str) -> None:
    """Those of the library's tables, which are also the command line's."""
    for table in tables(study):
        if table.title in titles:
            st.markdown(f"##### {table.title}")
            sums = [
                n for n, row in enumerate(table.rows) if table.title == "Totals" and n >= len(study.groups)
            ]
            show_text_table(table, sums)


def totals(result: Calculation) -> None:
    study, assessment = result.study, result.assessment
    _margins()
    if not (study and study.total and assessment):
        st.info("The totals, the side view and the shares appear when the design has items and no errors.")
        return
    side, shares = st.columns([7, 3], gap="medium")
    study_tables(study, "Totals", "Beside the calibrated estimate")
    with side:
        st.markdown("##### Centres of gravity, before margins")
        show_chart(charts.side_view(study, assessment.estimate.particulars, dark=dark()), 230)
    with shares:
        st.markdown("##### Shares of the groups")
        show_chart(charts.group_shares(study, dark=dark()))


def _margins() -> None:
    mark, hint = controls.assumed_mark("margins")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, label in _MARGINS.items():
            controls.number(f"Margin on {label}{mark}", ("margins", key), _margin(key), help=hint, width=220)


def _margin(key: str) -> controls.Change:
    return lambda data, typed: switching.with_margin(data, key, typed)


def review(result: Calculation) -> None:
    if not (study := result.study):
        st.info("The review appears when the design has items or a deadweight plan, and no errors.")
        return
    if study.flags:
        st.warning(bullets(flag.message for flag in study.flags))
    else:
        st.success("The review found nothing to check.")
    lists = {
        "Warnings about the estimate": [*map(str, study.design.warnings), *study.estimate_warnings],
        "Assumptions and notes": remarks(study),
    }
    for title, lines in lists.items():
        if lines:
            st.markdown(f"##### {title}\n" + "\n".join(f"- {guidance(line)}" for line in lines))
