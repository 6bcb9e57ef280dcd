"""The itemised lightship: groups, items, and how the weights were found."""

from collections.abc import Iterator

from lightship.formatting import fixed
from lightship.mass import AXES, Mass
from lightship.present.blocks import Block, Bullets, Line, Number, Table, number, numbers, with_titles
from lightship.present.formula_appendix import FormulaList
from lightship.study.results import ItemRow, MethodRow, Study
from warehouse.messages import in_sentence

GIVEN_NOTE = "A weight with no small print under it was given."


def group_table(study: Study, total: Mass) -> Table:
    lines = [
        Line([row.group.capitalize(), *_figures(row, total), number(row.share_pct)]) for row in study.groups
    ]
    lines.append(Line(["Lightship, before margins", *_figures(total, total), number(100)], "sum"))
    return Table("Weights and moments by group", ["Group", *_headings(total), "Share (%)"], lines)


def item_table(study: Study, total: Mass, formulas: FormulaList) -> Table:
    lines = []
    for group in study.groups:
        lines.append(Line([group.group.capitalize()], "heading"))
        lines += [
            Line(
                [item.name, *_figures(item, total)],
                detail=unless_given(formulas.numbered(how_found(study, index))),
            )
            for index, item in enumerate(study.items)
            if item.group == group.group
        ]
        lines.append(Line([f"Total {group.group}", *_figures(group, total)], "sum"))
    lines.append(Line(["Lightship, before margins", *_figures(total, total)], "sum"))
    return Table("Items", ["Item, and how it was found", *_headings(total)], lines, notes=[GIVEN_NOTE])


def unless_given(basis: str) -> str:
    """A long table is spared a line of small print for each plain weight."""
    return "" if basis == "Given" else basis


def how_found(study: Study, index: int) -> str:
    item = study.items[index]
    count = "" if item.quantity == 1 else f"{item.quantity:g} × {fixed(item.unit_weight_t, 2)} t. "
    centres = [
        " and ".join(name for axis, name in AXES.items() if item.centre_basis.get(axis) == rule) + f" {rule}"
        for rule in dict.fromkeys(item.centre_basis.values())
    ]
    marks = {"assumed": item.assumed, "judged form": item.judged, "see the review": study.flags_of(index)}
    marked = ", ".join(mark for mark, given in marks.items() if given)
    return count + "; ".join([item.basis, *centres]) + f" [{marked}]" * bool(marked)


def workings(study: Study, formulas: FormulaList) -> Iterator[Block]:
    """The methods of each item that has several, the pieces of those that have them, and the notes."""
    for item in study.items:
        if len(item.methods) > 1:
            lines = [_method_line(method, formulas) for method in item.methods]
            lines.append(Line([item.basis, "", "", number(item.unit_weight_t)], "sum"))
            yield Table(
                f"Methods for “{item.name}”", ["Method", "Coefficients", "Range", "Weight (t)"], lines
            )
    if built_up := [item for item in study.items if len(item.parts) > 1]:
        pieces = [line for item in built_up for line in _part_lines(item)]
        sources = list(dict.fromkeys(f"Source: {item.source}." for item in built_up if item.source))
        headings = ["Piece", "Amount", "Unit", "Weight (t)"]
        yield Table("Items that are built up from pieces", headings, pieces, notes=sources)
    names_by_remark: dict[str, list[str]] = {}
    for item in filter(remark, study.items):
        names_by_remark.setdefault(remark(item), []).append(item.name)
    if notes := [f"{'; '.join(names)}. {said}" for said, names in names_by_remark.items()]:
        yield Bullets("Assumptions and notes", notes)


def remark(item: ItemRow) -> str:
    assumed = f"Assumed: {in_sentence(item.assumed).rstrip('.')}." if item.assumed else ""
    notes = [with_titles(note) for method in item.counted_methods for note in method.notes]
    return " ".join(dict.fromkeys(filter(None, [assumed, item.note, *notes])))


def _headings(total: Mass) -> list[str]:
    names = [name for axis, name in AXES.items() if axis != "tcg_m" or total.tcg_m is not None]
    return ["Weight (t)", *(f"{name} (m)" for name in names), *(f"{name} moment (t·m)" for name in names)]


def _figures(row: Mass, total: Mass) -> list[Number]:
    count = 2 if total.tcg_m is None else 3
    moments = (row.moment_tm("lcg_m"), row.moment_tm("kg_m"), row.moment_tm("tcg_m"))
    return [number(row.weight_t), *numbers(row.figures[1:], 2)[:count], *numbers(moments, 0)[:count]]


def _method_line(method: MethodRow, formulas: FormulaList) -> Line:
    states = {
        f"Formula {formulas.label(method.formula)}": True,
        f"from {method.parent}": method.parent,
        "judged form": method.judged,
        "left out of the mean": method.left_out,
    }
    weight = number(method.weight_t)
    return Line(
        [
            method.title,
            "calibrated" if method.calibrated else "published",
            method.validity,
            Number(weight.value, f"({weight.text})") if method.left_out else weight,
        ],
        detail=", ".join(state for state, holds in states.items() if holds),
    )


def _part_lines(item: ItemRow) -> Iterator[Line]:
    yield Line([item.name], "heading")
    for part in item.parts:
        name, amount = part.name.removeprefix(f"{item.name}: "), number(part.amount, 1 if part.unit else 0)
        yield Line([name[:1].upper() + name[1:], amount, part.unit, number(part.weight_t, 2)])
