"""The estimate by every method, and its response to the main dimensions."""

import textwrap

import altair as alt
import polars as pl

from lightship.assessment import Assessment
from lightship.estimate.results import Estimate
from lightship.estimate.sensitivity import weight_sensitivity as weight_response
from lightship.present.charts import palette
from lightship.present.charts.palette import Chart, colours, finished, message, tip
from lightship.present.estimate import quotable, quoted_pct
from regressions.formulas.declaration import LIGHTSHIP
from regressions.model_ids import is_own
from warehouse.fields import FIELDS

_PUBLISHED, _GIVEN, _CALIBRATED, _ESTIMATE = "As published", "As given", "Calibrated", "The estimate"
_STAGES = {
    _PUBLISHED: palette.RELATED,
    _GIVEN: palette.RELATED,
    _CALIBRATED: palette.BUILT,
    _ESTIMATE: palette.DESIGN,
}
_SHAPES = {_PUBLISHED: "square", _GIVEN: "triangle-up", _CALIBRATED: "circle", _ESTIMATE: "diamond"}
_ROW_PX, _LABEL_LETTERS = 30, 46
_CENTRED = "indexof(datum.value, '\\n') < 0 ? 0 : -6"  # a name of two lines, on its row
_DIMENSIONS = {
    FIELDS[name].label: palette.GROUPS[group]
    for name, group in {"lpp_m": "steel", "beam_m": "machinery", "depth_m": "outfit"}.items()
}


@palette.quick
def method_values(assessment: Assessment, *, dark: bool = False) -> Chart:
    """Every method's lightship weight, published beside calibrated, over the estimate's 90 % interval."""
    weight, accuracy = assessment.estimate.lightship_t, assessment.estimate.accuracy()
    rows = [(_ESTIMATE, _ESTIMATE, weight.value, quoted_pct(accuracy))]
    for one in (quotable(method, assessment.estimate) for method in assessment.methods):
        if one.target == LIGHTSHIP:
            label = one.label
            rows.append(
                (label, _GIVEN if is_own(one.id) else _PUBLISHED, one.published, one.published_error_pct)
            )
            rows.append((label, _CALIBRATED, one.calibrated, one.calibrated_error_pct))
    values = pl.DataFrame(
        [
            (_in_lines(label), stage, weight_t, "not measured" if error is None else f"{error:.1f} %")
            for label, stage, weight_t, error in rows
            if weight_t is not None
        ],
        ["method", "stage", "weight_t", "error"],
        orient="row",
    )
    if values.is_empty():
        return message("No method applies to these particulars.", dark)
    order, stages = list(dict.fromkeys(values["method"])), set(values["stage"])
    x = alt.X("weight_t:Q", title="Lightship weight (t)", scale=alt.Scale(zero=False, padding=16))
    x = x.axis(tickCount=5, grid=False)
    names = alt.Axis(
        labelExpr="split(datum.label, '\\n')", labelLimit=300, labelOffset=alt.expr(_CENTRED), grid=True
    )
    points = alt.Chart(values).mark_point(filled=True, size=90, opacity=1)
    layers = [
        points.encode(
            x,
            alt.Y("method:N", title=None, scale=alt.Scale(domain=order), axis=names),
            color=colours("stage", _STAGES, stages),
            shape=palette.shapes("stage", _SHAPES, stages),
            tooltip=[
                tip("method", "Method"),
                tip("stage", "Value"),
                tip("weight_t", "Lightship weight (t)", 0),
                tip("error", "Cross-validated mean error"),
            ],
        )
    ]
    if weight.value is not None:
        band = alt.Chart(pl.DataFrame({"weight_t": [weight.value]}))
        layers.insert(0, band.mark_rule(color=palette.DESIGN).encode(x))
    if weight.low is not None:
        band = alt.Chart(pl.DataFrame({"weight_t": [weight.low], "high": [weight.high]}))
        interval = [tip("weight_t", "90 % interval from (t)", 0), tip("high", "to (t)", 0)]
        shade = band.mark_rect(color=palette.DESIGN, opacity=0.14)
        layers.insert(0, shade.encode(x, x2="high:Q", tooltip=interval))
    return finished(layers, dark, _ROW_PX * (len(order) + 1))


@palette.quick
def response(estimate: Estimate, *, dark: bool = False) -> Chart:
    """The change in weight as each main dimension changes alone."""
    table = weight_response(estimate)
    if table.is_empty():
        return message("The response needs main dimensions, and a model that uses them.", dark)
    table = table.with_columns(pl.col("dimension").replace({name: f.label for name, f in FIELDS.items()}))
    signed = alt.Axis(labelExpr="datum.value > 0 ? '+' + datum.label : datum.label", tickCount=6)
    lines = (
        alt.Chart(table)
        .mark_line(point=True)
        .encode(
            alt.X("change_pct:Q", title="Change in the dimension (%)", axis=signed),
            alt.Y("weight_change_pct:Q", title="Change in lightship weight (%)", axis=signed),
            color=colours("dimension", _DIMENSIONS, table["dimension"]),
            tooltip=[
                tip("dimension", "Dimension"),
                tip("value_m", "Value (m)", 2),
                tip("lightship_t", "Lightship weight (t)", 0),
                tip("weight_change_pct", "Change in weight (%)", 1),
            ],
        )
    )
    return finished([lines], dark)


def _in_lines(label: str) -> str:
    return textwrap.fill(label, _LABEL_LETTERS, max_lines=2, placeholder="…")
