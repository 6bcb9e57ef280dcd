"""The items of a weight study, and how their weights were found."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from lightship.design.labels import group_term, key_term
from lightship.estimate.methods import correction_note
from lightship.mass import AXES, Mass
from lightship.present import sentences
from lightship.present.blocks import Line, Number, Table, number
from lightship.present.estimate import VALIDITY_LABELS
from lightship.present.sentences import item_calibration
from lightship.present.totals import BEFORE_MARGINS, mass_figures, mass_headings
from regressions.formulas import CATALOGUE
from warehouse.messages import Amount, Message, Text, joined

if TYPE_CHECKING:
    from lightship.study.results import ItemRow, MethodRow, Study

GIVEN_NOTE = "Where nothing is said about a weight, it was given."

FormulaLabels = Mapping[str, str] | None  # those of a report's appendix, such as "F3", by the formula's id


def items_table(study: "Study", labels: FormulaLabels = None, *, moments: bool = True) -> Table | None:
    """Every item under its group, with how it was found. None without items."""
    if (total := study.total) is None:
        return None
    lines = []
    for group in study.groups:
        lines.append(Line([group_term(group.group)], "heading"))
        for index, item in enumerate(study.items):
            if item.group == group.group:
                detail = "" if _is_plain(study, index) else how_found(study, index, labels)
                lines.append(Line([item.name, *mass_figures(item, total, moments=moments)], detail=detail))
        lines.append(Line([group_total(group.group), *mass_figures(group, total, moments=moments)], "sum"))
    lines.append(Line([BEFORE_MARGINS, *mass_figures(total, total, moments=moments)], "sum"))
    notes: list[Text] = [GIVEN_NOTE, *filter(None, [item_calibration(study)])]
    return Table("Items", ["Item", *mass_headings(total, moments=moments)], lines, notes=notes)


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
    return [_about(sentences.clauses(items), note) for note, items in names.items()]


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


def _is_plain(study: "Study", index: int) -> bool:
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
            "Calibrated" if method.calibrated else "Published",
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
