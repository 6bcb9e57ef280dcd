"""Designs side by side, as tables of text."""

from collections import Counter
from collections.abc import Mapping

from lightship.assessment import Assessment
from lightship.estimate.results import LABELS
from lightship.formatting import UNKNOWN, estimated, fixed
from lightship.present import sentences
from lightship.present.study_text import TextTable, margins_in_words
from warehouse.fields import FIELDS
from warehouse.ship_types import SHIP_TYPES

Figures = dict[str, float | str | None]  # by the row's label


def side_by_side(designs: Mapping[str, Assessment], *, differences_only: bool = False) -> list[TextTable]:
    """A column for each design, under its label; for a pair, also the second less the first."""
    tables = []
    for title, figures_of in _SECTIONS.items():
        columns = [figures_of(one) for one in designs.values()]
        rows = []
        for label in dict.fromkeys(label for column in columns for label in column):
            values = [column.get(label) for column in columns]
            cells = [_cell(label, value) for value in values]
            if set(cells) != {UNKNOWN} and not (differences_only and len(set(cells)) == 1):
                rows.append([label, *cells, *([_change(label, *values)] if len(values) == 2 else [])])
        if rows:
            tables.append(TextTable(title, [title, *designs, *["Difference"] * (len(designs) == 2)], rows))
    return tables


def _particulars(one: Assessment) -> Figures:
    ship = one.design.ship
    return {"Ship type": SHIP_TYPES[one.design.ship_type].label} | {
        field.heading: ship.get(name) for name, field in FIELDS.items() if field.numeric
    }


def _estimate(one: Assessment) -> Figures:
    found: Figures = {}
    for target, prediction in one.estimate.predictions.items():
        rounded = prediction.value and float(estimated(target, prediction.value).replace(",", ""))
        found[f"{LABELS[target]} ({FIELDS[target].unit})"] = rounded
        found[f"{LABELS[target]}, 90 % interval"] = sentences.interval(target, prediction)
    return found


def _totals(one: Assessment) -> Figures:
    study = one.study
    if study is None:
        return {}
    found: Figures = {f"{group.group.capitalize()} (t)": group.weight_t for group in study.groups}
    for basis, row in (("before margins", study.total), ("with margins", study.with_margin)):
        if row:
            figures = {"Lightship {} (t)": row.weight_t, "KG {} (m)": row.kg_m, "LCG {} (m)": row.lcg_m}
            found |= {label.format(basis): value for label, value in figures.items()}
    return found | {
        "Margins": margins_in_words(one.design.margins),
        "Deadweight by its loads (t)": study.deadweight.deadweight_t if study.deadweight else None,
    }


def _items(one: Assessment) -> Figures:
    found: Figures = {}
    seen: Counter[str] = Counter()
    for item in one.study.items if one.study else ():
        seen[item.name] += 1
        name = item.name if seen[item.name] == 1 else f"{item.name} [{seen[item.name]}]"
        found[f"{name} (t)"] = item.weight_t
        found |= {f"{name}, LCG (m)": item.lcg_m, f"{name}, KG (m)": item.kg_m}
    return found


_SECTIONS = {"Estimate": _estimate, "Weight study": _totals, "Particulars": _particulars, "Items": _items}
_DECIMALS = {field.heading: field.decimals for field in FIELDS.values()}
_NOT_AMOUNTS = (FIELDS["imo"].heading, FIELDS["year_built"].heading)


def _cell(label: str, value: float | str | None, sign: str = "") -> str:
    if isinstance(value, str) or (value and label in _NOT_AMOUNTS):
        return str(value)
    return fixed(value, _DECIMALS.get(label, 2 if label.endswith("(m)") else 1), sign)


def _change(label: str, *pair: float | str | None) -> str:
    first, second = pair
    if isinstance(first, str | None) or isinstance(second, str | None) or label in _NOT_AMOUNTS:
        return ""
    return "" if _cell(label, first) == _cell(label, second) else _cell(label, second - first, "+")
