"""The items of a weight study, and how their weights were found."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from lightship.design.labels import group_term, key_term
from lightship.estimate.methods import correction_note
from lightship.mass import AXES, Mass
from lightship.present import sentences
from lightship.present.blocks import Cell, Line, Number, Table, number
from lightship.present.estimate import VALIDITY_LABELS
from lightship.present.sentences import item_calibration
from lightship.present.totals import BEFORE_MARGINS, mass_figures, mass_headings
from lightship.present.tree import node_label, tree_table, worth_showing
from regressions.formulas import CATALOGUE
from regressions.model_ids import first_stage
from warehouse.errors import first_few
from warehouse.messages import Amount, Message, Text, joined

if TYPE_CHECKING:
    from lightship.study.item_rows import ItemRow, MethodRow
    from lightship.study.results import Study
    from lightship.study.tree import TreeNode

GIVEN_NOTE = "Where nothing is said about a weight, it was given."
LONG_FROM_ITEMS = 300
_LARGEST, _MOST_CALCULATED, _MOST_NOTES, _MOST_NAMED = 15, 40, 60, 40
_SUBTOTALS = "A line with indented lines below it is their subtotal."

FormulaLabels = Mapping[str, str] | None  # those of a report's appendix, such as "F3", by the formula's id


def items_table(study: "Study", labels: FormulaLabels = None, *, moments: bool = True) -> Table | None:
    """Every item under its group and its code, with how it was found. None without items.

    Of a long list, it gives the upper levels of the tree and the items that matter most.
    """
    if (total := study.total) is None:
        return None
    if len(study.items) > LONG_FROM_ITEMS:
        return _long_list(study, total, labels)

    def lines_below(node: "TreeNode", indent: int) -> Iterator[Line]:
        for index in node.own_items:
            yield _item_line(
                study, index, labels, mass_figures(study.items[index], total, moments=moments), indent
            )
        for child in node.children:
            if subtotal := worth_showing(child):
                yield Line(
                    [node_label(child), *mass_figures(child, total, moments=moments)], "sum", indent=indent
                )
            yield from lines_below(child, indent + subtotal)

    lines = []
    for group in study.tree:
        lines += [Line([group_term(group.group)], "heading"), *lines_below(group, 0)]
        lines.append(Line([group_total(group.group), *mass_figures(group, total, moments=moments)], "sum"))
    lines.append(Line([BEFORE_MARGINS, *mass_figures(total, total, moments=moments)], "sum"))
    nested = _SUBTOTALS if any(line.indent for line in lines) else ""
    notes: list[Text] = [*filter(None, [nested, GIVEN_NOTE, item_calibration(study)])]
    return Table("Items", ["Item", *mass_headings(total, moments=moments)], lines, notes=notes)


def _item_line(
    study: "Study", index: int, labels: FormulaLabels, figures: Sequence[Cell], indent: int = 0
) -> Line:
    item, detail = study.items[index], "" if is_plain(study, index) else how_found(study, index, labels)
    return Line([f"{item.code} {item.name}".strip(), *figures], detail=detail, indent=indent)


def _long_list(study: "Study", total: Mass, labels: FormulaLabels) -> Table | None:
    if (tree := tree_table(study)) is None:
        return None
    by_size = sorted(range(len(study.items)), key=lambda index: -abs(study.items[index].weight_t))
    calculated = [index for index in by_size[_LARGEST:] if study.items[index].basis.code != "given"]
    lines = list(tree.lines)
    for title, indices in (
        ("The largest items", by_size[:_LARGEST]),
        ("The largest of the other calculated items", calculated[:_MOST_CALCULATED]),
    ):
        lines += [Line([title], "heading")] if indices else []
        for index in indices:
            item = study.items[index]
            share = number(100 * item.weight_t / total.weight_t if total.weight_t else None)
            width = number(study.uncertainty.item_pct[index] if study.uncertainty else None)
            lines.append(
                _item_line(
                    study, index, labels, ["", *mass_figures(item, total, moments=False), share, width]
                )
            )
    rest = Message(
        "rest_of_items",
        "The design has {count:,} items. All of them, and all levels of the tree, are in the workbook "
        "(`lightship report`), in `--json`, and in the dashboard.",
        on_page="The workbook has all {count:,} items, and all levels of the tree.",
        count=len(study.items),
    )
    return replace(tree, lines=lines, notes=[rest, *tree.notes, *filter(None, [item_calibration(study)])])


def _figures(mass: Mass) -> list[Text]:
    centres = [
        Message("centre_at", "{axis} {metres}", axis=AXES[axis], metres=Amount(metres, "m", 2))
        for axis in ("lcg_m", "kg_m")
        if (metres := getattr(mass, axis)) is not None
    ]
    return [Amount(mass.weight_t, "t", 1), *centres]


def item_methods_tables(study: "Study", labels: FormulaLabels = None) -> Iterator[Table]:
    """A table for each item that is the mean of several formulas."""
    for item in study.items:
        if len(item.methods) > 1:
            lines = [_method_line(method, labels) for method in item.methods]
            lines.append(Line([item.basis, "", "", number(item.published_unit_t)], "sum"))
            title = Message("item_methods", "Methods for “{item}”", item=item.name)
            yield Table(title, ["Method", "Coefficients", "Range", "Weight (t)"], lines)


def pieces_table(items: Iterable["ItemRow"]) -> Table | None:
    """The pieces of those of these items that have several. None if there are no such items."""
    if not (built_up := [item for item in items if len(item.parts) > 1]):
        return None
    sources = dict.fromkeys(item.source for item in built_up if item.source)
    return Table(
        "Items that are made of several pieces",
        ["Piece", "Amount", "Unit", "Weight (t)"],
        [line for item in built_up for line in _piece_lines(item)],
        notes=[Message("source", "Source: {source}.", source=source) for source in sources],
    )


def study_notes(study: "Study") -> list[Message]:
    """All that is assumed or noted: of particulars, corrected formulas, items and loads."""
    assumed = [
        _about(key_term(name), sentences.assumption(why)) for name, why in study.design.assumed.items()
    ]
    used = dict.fromkeys(method.formula for item in study.items for method in item.counted_methods)
    corrected = [correction_note(CATALOGUE[name]) for name in used if CATALOGUE[name].judged]
    loads = study.deadweight.loads if study.deadweight else []
    return [*assumed, *corrected, *item_notes(study), *(_about(x.name, x.note) for x in loads if x.note)]


def item_notes(study: "Study") -> list[Message]:
    """The items' assumptions and notes. Items with the same note share one."""
    names: dict[Message, list[str]] = {}
    for item in study.items:
        if note := item_note(item):
            names.setdefault(note, []).append(item.name)
    notes = [_about(sentences.clauses(_first_names(items)), note) for note, items in names.items()]
    return first_few(notes, _MOST_NOTES) if len(study.items) > LONG_FROM_ITEMS else notes


def _first_names(names: list[str]) -> Sequence[Text]:
    if len(names) <= _MOST_NAMED:
        return names
    return [*names[:5], Message("more_items", "{count:,} more items", count=len(names) - 5)]


def item_note(item: "ItemRow") -> Message | None:
    """Why it is assumed, the user's note, and the notes of its formulas."""
    notes = [note for method in item.counted_methods for note in method.notes]
    said = dict.fromkeys(
        filter(None, [item.assumed and sentences.assumption(item.assumed), item.note, *notes])
    )
    return joined(*said) if said else None


def how_found(study: "Study", index: int, labels: FormulaLabels = None) -> Text:
    """The basis of an item's weight and of its centres, and the marks that it carries."""
    item = study.items[index]
    parts: list[Text] = []
    if item.quantity != 1:
        each = Amount(item.unit_weight_t, "t", 2)
        parts.append(Message("item_count", "{quantity:g} × {each}", quantity=item.quantity, each=each))
    parts.append(_labelled(item.basis, labels))
    for rule in dict.fromkeys(item.centre_basis.values()):
        axes = [name for axis, name in AXES.items() if item.centre_basis.get(axis) == rule]
        parts.append(Message("centre_rule", "{axes:and} {rule}", axes=axes, rule=_labelled(rule, labels)))
    if item.uncalibrated:
        parts.append(
            Message("uncalibrated", "before calibration {figures}", figures=_figures(item.uncalibrated))
        )
    found = sentences.clauses(parts)
    if marks := _marks(study, index):
        return Message("with_marks", "{text} [{marks}]", text=found, marks=marks)
    return found


def group_total(group: str) -> Message:
    return Message("group_total", "Total {group:lower}", group=group_term(group))


def is_plain(study: "Study", index: int) -> bool:
    """A given weight with nothing more to say. It gets no small print, which keeps a long table short."""
    item = study.items[index]
    return (
        item.basis.code == "given"
        and item.quantity == 1
        and not item.centre_basis
        and not _marks(study, index)
    )


def _marks(study: "Study", index: int) -> list[str]:
    item = study.items[index]
    marks = {
        "assumed": item.assumed,
        "corrected formula": item.judged,
        "see the review": study.flags_of(index),
    }
    return [mark for mark, holds in marks.items() if holds]


def _labelled(message: Message, labels: FormulaLabels) -> Message:
    """With the appendix's label, if the message names a formula."""
    if not labels or message.code != "formula":
        return message
    formula: Any = message.values["formula"]
    return Message("labelled_formula", "{text} ({label})", text=message, label=labels[formula.key])


def _about(subject: Text, note: Text) -> Message:
    return Message("note_about", "{subject}. {note}", subject=subject, note=note)


def _method_line(method: "MethodRow", labels: FormulaLabels) -> Line:
    details = [
        labels[method.formula] if labels else "",
        method.parent and Message("scaled_from", "scaled from {parent}", parent=method.parent),
        "corrected formula" if method.judged else "",
        "not included in the mean" if method.left_out else "",
    ]
    weight = number(method.weight_t)
    return Line(
        [
            method.title,
            "Calibrated" if method.calibrated else first_stage([method.formula]).capitalize(),
            VALIDITY_LABELS[method.validity],
            Number(weight.value, f"({weight.text})") if method.left_out else weight,
        ],
        detail=sentences.clauses(details),
    )


def _piece_lines(item: "ItemRow") -> Iterator[Line]:
    yield Line([item.name], "heading")
    for piece in item.parts:
        name = piece.name.removeprefix(f"{item.name}: ")
        amount = number(piece.amount, 1 if piece.unit or piece.amount % 1 else 0)
        yield Line([name[:1].upper() + name[1:], amount, piece.unit, number(piece.weight_t, 2)])
