"""The changes of the items between two designs: by group, by kind, and item by item."""

from collections.abc import Iterator

import polars as pl

from lightship.formatting import fixed
from lightship.item_changes import Effect, ItemChange, ItemChanges, summed
from lightship.present.blocks import Line, Number, Table, number
from lightship.present.sentences import clauses
from lightship.present.totals import GROUP_LABELS
from warehouse.messages import Count, Message, Text

_EFFECTS = ("Weight (t)", "KG (m)", "LCG (m)")
_KINDS = {"added": "Added", "removed": "Removed", "changed": "Weight changed", "moved": "Moved"}
_CENTRES = {"kg_m": "KG", "lcg_m": "LCG", "tcg_m": "TCG"}
_EFFECT_NOTE = (
    "The figures are effects on the whole ship, before margins. Each list adds up to the whole change, apart "
    "from rounding."
)
_LACKING_NOTE = "The effects on a centre are not known, because some items do not have that centre."


def change_tables(changes: ItemChanges, most_items: int | None) -> list[Table]:
    """Nothing if no item differs. Beyond `most_items`, the smallest changes share one line."""
    return [_summary(changes), _by_item(changes, most_items)] if changes.items else []


def changes_workbook(changes: ItemChanges) -> bytes:
    """Every change, unrounded, as an xlsx file."""
    from warehouse.export import workbook_bytes

    fields = {"Code": "code", "Item": "name", "Group": "group"}
    fields |= dict(zip(_EFFECTS, Effect._fields, strict=True))
    columns: dict[str, list[object]] = {"Change": [", ".join(one.kinds) for one in changes.items]}
    for heading, key in fields.items():
        for side in ("before", "after"):
            columns[f"{heading} {side}"] = [getattr(getattr(one, side), key, None) for one in changes.items]
    for index, heading in enumerate(_EFFECTS):
        columns[f"Effect on the ship: {heading}"] = [one.effect[index] for one in changes.items]
    return workbook_bytes({"Changes": pl.DataFrame(columns, strict=False)})


def _summary(changes: ItemChanges) -> Table:
    lines = [Line(["By group"], "heading")] if changes.by_group else []
    lines += [Line([GROUP_LABELS[group], *_figures(one)]) for group, one in changes.by_group.items()]
    if changes.by_kind:
        lines.append(Line(["By kind of change"], "heading"))
    for kind, one in changes.by_kind.items():
        count = Count(changes.count(kind), "item")
        lines.append(
            Line([Message("kind_count", "{kind}: {items}", kind=_KINDS[kind], items=count), *_figures(one)])
        )
    lines.append(_whole(changes))
    notes = [_EFFECT_NOTE, *([_LACKING_NOTE] if None in changes.total else [])]
    return Table("What changed in the items", ["Change", *_EFFECTS], lines, notes=notes)


def _by_item(changes: ItemChanges, most_items: int | None) -> Table:
    shown = changes.items[:most_items]
    lines = [
        Line([f"{one.item.code} {one.item.name}".strip(), clauses(_what(one)), *_figures(one.effect)])
        for one in shown
    ]
    if rest := changes.items[len(shown) :]:
        lines.append(
            Line([Count(len(rest), "smaller change"), "", *_figures(summed(one.effect for one in rest))])
        )
    note = Message(
        "items_unchanged",
        "The largest effect is first, as a share of the ship's weight, KG or LCG. Unchanged: {items}.",
        items=Count(changes.unchanged, "item"),
        fix=Message("list_all", "--all lists every change.", on_page="") if rest else None,
    )
    headings = ["Item", "What changed", *_EFFECTS]
    return Table("The changes, item by item", headings, [*lines, _whole(changes, "")], (0, 1), [note])


def _whole(changes: ItemChanges, *blanks: str) -> Line:
    return Line(["The whole change", *blanks, *_figures(changes.total)], "sum")


def _figures(effect: Effect) -> list[Number]:
    """What rounds to nothing has no sign."""
    return [
        Number(value, fixed(0, decimals))
        if value is not None and not round(value, decimals)
        else number(value, decimals, "+")
        for value, decimals in zip(effect, (2, 3, 3), strict=True)
    ]


def _what(change: ItemChange) -> Iterator[Text]:
    before, after, kinds = change.before, change.after, change.kinds
    if before is None or after is None:
        group = GROUP_LABELS[change.item.group].lower()
        yield f"added to {group}" if after else f"removed from {group}"
        return
    if "changed" in kinds:
        yield _from_to("weight", before.weight_t, after.weight_t, "t")
    for axis, label in _CENTRES.items() if "moved" in kinds else ():
        old, new = getattr(before, axis), getattr(after, axis)
        if fixed(old, 3) != fixed(new, 3):
            yield _from_to(label, old, new, "m")
    if "renamed" in kinds:
        yield Message("was_named", "was {name:quoted}", name=before.name)
    if "recoded" in kinds:
        yield Message("had_code", "had code {code}", code=before.code) if before.code else "had no code"
    if "regrouped" in kinds:
        yield f"was in {GROUP_LABELS[before.group].lower()}"


def _from_to(label: str, old: float | None, new: float | None, unit: str) -> Message:
    decimals = 3 if fixed(old, 2) == fixed(new, 2) else 2
    first, second = fixed(old, decimals), fixed(new, decimals)
    return Message("from_to", "{label} {old} to {new} {unit}", label=label, old=first, new=second, unit=unit)
