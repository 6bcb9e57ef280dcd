"""Estimates as text for the terminal."""

from lightship.assessment import Assessment
from lightship.cli.common import show, show_table
from lightship.estimate.references import RATIO_LABELS
from lightship.estimate.results import LABELS, Estimate
from lightship.formatting import UNKNOWN, amount, estimated, fixed, number, tonnes
from lightship.present import sentences
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES

_SIMILAR_FIELDS = ("lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "deadweight_t", "lightship_t")
_MOST_NAMED = 16


def show_assessment(result: Assessment) -> None:
    estimate = result.estimate
    show(f"{estimate.name or 'Design'} ({in_sentence(SHIP_TYPES[estimate.ship_type].label)})\n")
    rows = [
        [
            LABELS[t],
            f"{estimated(t, p.value)} {FIELDS[t].unit}",
            sentences.interval(t, p),
            sentences.basis(p, estimate.ship_type),
        ]
        for t, p in estimate.predictions.items()
    ]
    show_table(["", "Estimate", "90 % interval", "Model and ships behind it"], rows, left=4)
    show("\n".join(["", sentences.accuracy(estimate), *sentences.risks(result.risk)]))
    if estimate.proposed:
        parts = [f"{FIELDS[name].symbol} {amount(name, value)}" for name, value in estimate.proposed.items()]
        show(f"Proposed from the fleet: {', '.join(parts)}.")
    _show_itemised(result)
    if result.warnings:
        show("\nWarnings")
        show("\n".join(f"- {warning}" for warning in result.warnings))
    _show_methods(result)
    _show_similar(result)
    _show_centres(result)
    show(f"\n{sentences.calibration_used(estimate.calibration)}")


def _show_itemised(result: Assessment) -> None:
    study = result.study
    if study and study.total and study.with_margin:
        totals = {"Itemised": study.total, "With margins": study.with_margin}
        rows = [[name, fixed(r.weight_t), fixed(r.kg_m, 2), fixed(r.lcg_m, 2)] for name, r in totals.items()]
        show()
        show_table(["", "Weight (t)", "KG (m)", "LCG (m)"], rows)
        show("`lightship study` shows the items, the deadweight and the balance.")


def _show_methods(result: Assessment) -> None:
    notes = list(dict.fromkeys(note for method in result.methods for note in method.notes))
    rows = [
        [
            f"{method.id} {''.join(f'[{notes.index(note) + 1}]' for note in method.notes)}",
            f"{'Weight' if method.target == LIGHTSHIP else LABELS[method.target]} "
            f"({FIELDS[method.target].unit})",
            method.validity if method.published else UNKNOWN,
            estimated(method.target, method.published),
            fixed(method.published_error_pct),
            estimated(method.target, method.calibrated),
            fixed(method.calibrated_error_pct),
        ]
        for method in result.methods
    ]
    show(
        "\nEvery method. Steel formulas include machinery and outfit; errors are on "
        "held-out ships of this type."
    )
    show_table(
        ["Method", "Gives", "Range", "Published", "Error (%)", "Calibrated", "Error (%)"], rows, left=3
    )
    for index, note in enumerate(notes, 1):
        show(f"[{index}] {note}")


def _show_similar(result: Assessment) -> None:
    if not result.similar:
        return
    shown = [name for name in _SIMILAR_FIELDS if any(one.ship[name] for one in result.similar)]
    rows = [
        [
            f"{one.ship['name']}{' (design study)' * (one.ship['status'] == 'design')}",
            SHIP_TYPES[str(one.ship["ship_type"])].label,
            *(number(name, float(value) if (value := one.ship[name]) else None) for name in shown),
            tonnes(one.scaled_t),
        ]
        for one in result.similar
    ]
    headings = [f"{FIELDS[name].symbol} ({FIELDS[name].unit})" for name in shown]
    show("\nThe most similar reference ships")
    show_table(["Ship", "Type", *headings, "Scaled by L·B·D (t)"], rows, left=2)


def _show_centres(result: Assessment) -> None:
    for one in result.centres:
        show(f"\n{RATIO_LABELS[one.name]} ({one.origin}): {one.verdict}")
        rows = [
            [
                ship.name,
                SHIP_TYPES[ship.ship_type].label,
                "compared" if ship.compared else "design study" * (ship.status == "design"),
                f"{ship.ratio:.3f}",
            ]
            for ship in one.references[:_MOST_NAMED]
        ]
        if rows:
            show_table(["Ship", "Type", "", one.name], rows, left=3)


def show_estimates(estimates: list[Estimate]) -> None:
    notes: dict[str, int] = {}
    rows = []
    for position, one in enumerate(estimates, 1):
        weight, marks = one.lightship_t, [notes.setdefault(note, len(notes) + 1) for note in one.warnings]
        row = [one.name or f"Design {position}", SHIP_TYPES[one.ship_type].label, weight.model]
        for target, prediction in one.predictions.items():
            row += [estimated(target, prediction.value), sentences.interval(target, prediction)]
        rows.append([*row, str(weight.ships), "".join(f"[{mark}]" for mark in marks)])
    figures = [
        heading for name in ("Lightship (t)", "KG (m)", "LCG (m)") for heading in (name, "90 % interval")
    ]
    show_table(["Design", "Type", "Weight model", *figures, "Ships", "Warnings"], rows, left=3)
    for note, mark in notes.items():
        show(f"[{mark}] {note}")
