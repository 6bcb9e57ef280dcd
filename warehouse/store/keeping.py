"""Keeps a stored value where a file's is poorer, and says so."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from warehouse.fields import AT_A_DRAUGHT, FIELDS, SUMMER
from warehouse.fixes import OVERWRITE
from warehouse.messages import Count, Message, Place
from warehouse.reading import ColumnNote, Reading
from warehouse.reading.advice import column_option
from warehouse.reading.duplicates import message_value
from warehouse.reading.meanings import understand
from warehouse.store.matching import is_more_general
from warehouse.store.versions import beside, differs
from warehouse.units import find_unit
from warehouse.words import fold, words

_MEASURES = [name for name, field in FIELDS.items() if field.kind == "number"]
_WEIGHTS = ("lightship_t", "lightship_kg_m", "lightship_lcg_m", "steel_t", "outfit_t", "machinery_t")
_BASIS, _OLD_BASIS = pl.col("lightship_basis"), pl.col("lightship_basis_old")
_WAS_WEIGHED = pl.col("lightship_t_old").is_not_null()
_MOST_NAMED = 2

# These limits are Lightship's own.
_SAME_CONDITION = 0.005  # figures this near are for one draught
_MOST_ROUNDED_OFF = 0.005
_FEWEST_FOR_PRECISION = 5  # a column with this many figures shows to how many decimals it is given


@dataclass(frozen=True)
class _Rule:
    why: Message  # its slots {ships} and {examples} are filled later
    poorer: dict[str, pl.Expr]  # for each field, where the file's value is left out


def _why(code: str, template: str, fix: Message = OVERWRITE) -> Message:
    return Message(code, template, fix=fix)


def without_poorer_values(
    rows: pl.DataFrame, stored: pl.DataFrame, readings: Sequence[Reading], *, overwrite: bool
) -> tuple[pl.DataFrame, list[Message]]:
    """The matched rows of a load without their poorer values, and a warning for each cause."""
    warnings: list[Message] = []
    if any(reading.design_rows for reading in readings):
        rows, warnings = _apply(_design_figures, rows, _with_summer_figures(stored, rows, readings), readings)
    if overwrite:
        return rows, warnings
    rows, more = _apply(_poorer_figures, rows, stored, readings)
    return rows, warnings + more


def _with_summer_figures(
    stored: pl.DataFrame, rows: pl.DataFrame, readings: Sequence[Reading]
) -> pl.DataFrame:
    """The stored ships, and what the load's rows without design figures say of their draughts."""
    at_design = pl.any_horizontal(
        (pl.col("file") == file) & pl.col("file_row").is_in(marked)
        for file, reading in enumerate(readings)
        for marked in reading.design_rows.values()
    )
    others = rows.drop_nulls("ship_id").filter(~at_design).group_by("ship_id")
    summer = others.agg(pl.col("name", *AT_A_DRAUGHT).drop_nulls().last())
    return stored.update(summer, on="ship_id", how="full")


def _apply(
    rules: Callable[[Reading], Iterator[_Rule]],
    rows: pl.DataFrame,
    stored: pl.DataFrame,
    readings: Sequence[Reading],
) -> tuple[pl.DataFrame, list[Message]]:
    known = beside(rows.join(stored.select("ship_id"), on="ship_id", how="semi"), old=stored)
    known = known.filter(pl.any_horizontal(map(_is_new, FIELDS)))
    warnings: list[Message] = []
    for (file,), own in known.sort("row").group_by("file", maintain_order=True):
        reading, touched = readings[file], set[str]()
        for rule in rules(reading):
            hits = own.select(
                **{name: (when & _is_new(name)).fill_null(False) for name, when in rule.poorer.items()}
            )
            if found := [hit for hit in hits if hit.any()]:
                warnings.append(_warning(rule.why, own, found, reading.source))
                own = own.with_columns(_kept(hit) for hit in found)
                touched |= {hit.name for hit in found}
        if touched:
            names = sorted(touched | {"lightship_basis"})
            rows = rows.update(own.select("row", *names), on="row", include_nulls=True)
    return rows, warnings


def _is_new(name: str) -> pl.Expr:
    return pl.col(name).is_not_null() & differs([name], "old")


def _replaces(name: str) -> pl.Expr:
    return (pl.col(name) != pl.col(f"{name}_old")).fill_null(False)


def relative_change(name: str) -> pl.Expr:
    return (pl.col(name) / pl.col(f"{name}_old") - 1).abs()


def _kept(hit: pl.Series) -> pl.Expr:
    """An empty value changes nothing. The basis goes with its weight, and features are added together."""
    if hit.name == "features":
        both = pl.concat_list(pl.col("features_old", "features").str.split(";"))
        together = both.list.unique(maintain_order=True).list.join(";")
        return pl.when(hit).then(together).otherwise("features").alias("features")
    return pl.when(~hit).then(pl.col(hit.name, *(["lightship_basis"] * (hit.name == "lightship_t"))))


def _warning(why: Message, rows: pl.DataFrame, hits: Sequence[pl.Series], source: str) -> Message:
    """One for all the rows. It names a few ships, and each field at least once."""
    concerned = rows.filter(pl.any_horizontal(hits))
    examples = [
        Message(
            "kept_value",
            "{quantity:lower} of {ship} stays {old}, not {new}",
            quantity=FIELDS[hit.name].term,
            ship=ship,
            old="empty" if old is None else message_value(hit.name, old),
            new=message_value(hit.name, new),
        )
        for hit in hits
        for ship, old, new in rows.filter(hit)
        .select("name_old", f"{hit.name}_old", hit.name)
        .head(max(_MOST_NAMED // len(hits), 1))
        .rows()
    ]
    others = sum(int(hit.sum()) for hit in hits) - len(examples)
    more = [Message("more_values", "and {values}", values=Count(others, "more value"))] if others else []
    numbers = tuple(concerned["file_row"].drop_nulls().to_list())
    return why.replace(
        ships=Count(concerned["ship_id"].n_unique(), "ship"),
        examples=[*examples, *more],
        place=Place(source),
        row=numbers[0] if numbers else None,
        rows=numbers if len(numbers) > 1 else (),
        field=hits[0].name if len(hits) == 1 else None,
    )


def _design_figures(reading: Reading) -> Iterator[_Rule]:
    """Draught, deadweight, displacement and block coefficient belong to one draught.

    So design figures are taken only if the ship has none of the four, or if hers prove to be the same.
    """
    marked = {name: pl.col("file_row").is_in(rows) for name, rows in reading.design_rows.items()}
    if not marked:
        return
    notes = [note for note in reading.columns if note.field in AT_A_DRAUGHT]
    summer = {note.field for note in notes if set(words(note.header)) & {*map(fold, SUMMER), "sdwt", "ts"}}
    # A figure that names no draught may be for the design draught that stands beside it.
    doubtful = [name for name in AT_A_DRAUGHT if name in marked or name not in summer]
    changes = [pl.when(is_marked).then(relative_change(name)) for name, is_marked in marked.items()]
    same = (pl.max_horizontal(changes) <= _SAME_CONDITION).fill_null(False)
    has_figures = pl.any_horizontal(pl.col(f"{name}_old").is_not_null() for name in AT_A_DRAUGHT)
    mixes = pl.any_horizontal(marked.values()) & has_figures & ~same
    fix = Message(
        "map_if_summer",
        "If these figures are for the summer draught, give {options:spaces}.",
        on_page="If these figures are for the summer draught, choose {options:and} for their columns.",
        options=[column_option(note.header, note.field) for note in notes if note.field in marked],
    )
    why = _why(
        "design_figures_left_out",
        "Figures for the design draught are left out for {ships}, so that they do not mix with the "
        "summer figures: {examples:semicolons}.",
        fix,
    )
    yield _Rule(why, dict.fromkeys(doubtful, mixes))


def _poorer_figures(reading: Reading) -> Iterator[_Rule]:
    yield _Rule(
        _why("general_type_left_out", "The file has a more general type for {ships}: {examples:semicolons}."),
        {"ship_type": is_more_general("ship_type", "ship_type_old")},
    )
    estimated = (_BASIS == "estimated") & _WAS_WEIGHED & _OLD_BASIS.ne_missing("estimated")
    yield _Rule(
        _why(
            "estimate_left_out",
            "The file has only an estimate for {ships} with a known weight: {examples:semicolons}.",
        ),
        {name: estimated & _replaces(name) for name in _WEIGHTS},
    )
    # Over an inclined weight, a difference is refused even with `overwrite`.
    by_difference = (
        (_BASIS == "by_difference")
        & _WAS_WEIGHED
        & _OLD_BASIS.fill_null("stated").is_in(["stated", "inclined"])
    )
    yield _Rule(
        _why(
            "difference_left_out",
            "The file has only a weight by difference for {ships} with a stated or inclined weight: "
            "{examples:semicolons}.",
            Message("edit_weight", "If the file is right, edit the ship's lightship weight and its basis."),
        ),
        {"lightship_t": by_difference},
    )
    notes = {note.field: note for note in reading.columns if note.field in _MEASURES}
    yield _Rule(
        _why(
            "other_measure_left_out",
            "The file's column is not quite the stored measure, so it only fills gaps. "
            "This concerns {ships}: {examples:semicolons}.",
        ),
        {
            name: _replaces(name)
            for name, note in notes.items()
            if name in reading.second_best and _is_other_measure(note)
        },
    )
    rounded = {name: _is_rounded(note, reading.ships[name]) for name, note in notes.items()}
    better = ((_BASIS == "inclined") & _OLD_BASIS.ne_missing("inclined")) | (_OLD_BASIS == "estimated")
    rounded |= {name: rounded[name] & ~better.fill_null(False) for name in _WEIGHTS if name in rounded}
    yield _Rule(
        _why("rounded_left_out", "The file has rounded figures for {ships}: {examples:semicolons}."), rounded
    )
    weaker = (_OLD_BASIS == "inclined") | estimated | by_difference
    yield _Rule(
        _why(
            "basis_left_out",
            "The file has a weaker basis for the same weight of {ships}: {examples:semicolons}.",
        ),
        {"lightship_basis": weaker & ~_is_new("lightship_t")},
    )
    has_figures = pl.any_horizontal(pl.col(name).is_not_null() for name in FIELDS if _is_figure(name))
    difference = (pl.col("displacement_t") - pl.col("deadweight_t")).is_not_null()
    has_weight = pl.col("lightship_t").is_not_null() | (
        difference & (~_WAS_WEIGHED | _OLD_BASIS.eq_missing("by_difference"))
    )
    yield _Rule(
        _why(
            "origin_left_out",
            "The file gives no lightship weight for {ships}, so the stored source and confidence are kept: "
            "{examples:semicolons}.",
        ),
        {name: has_figures & ~has_weight & _replaces(name) for name in ("source", "confidence")},
    )
    lost = pl.col("features_old").str.split(";").list.set_difference(pl.col("features").str.split(";"))
    yield _Rule(
        _why(
            "features_kept",
            "The file lacks some features of {ships}. Its own are added, and none is removed: "
            "{examples:semicolons}.",
        ),
        {"features": lost.list.len() > 0},
    )


def _is_figure(name: str) -> bool:
    return FIELDS[name].numeric and name not in ("imo", "year_built")


def _is_other_measure(note: ColumnNote) -> bool:
    """Such as the extreme beam for the moulded beam, GRT for GT, or the trial speed for the service speed."""
    meaning = understand(note.header)
    near = meaning is not None and meaning.field == note.field and meaning.rank == 1
    return near and note.field not in AT_A_DRAUGHT


def _is_rounded(note: ColumnNote, column: pl.Series) -> pl.Expr:
    """Whether the file's figure is the stored one with fewer digits, in the file's own unit."""
    unit = find_unit(note.unit, FIELDS[column.name].unit)
    factor = unit.factor if unit else 1
    new, old, figures = (
        pl.col(column.name) / factor,
        pl.col(f"{column.name}_old") / factor,
        column.drop_nulls() / factor,
    )
    tests = []
    for step in (0.001, 0.01, 0.1, 1, 10, 100, 1000):
        # A half rounds to either side only in decimals: 10,500 after 10,450 is taken for a new figure.
        rounds_to = (new - old).abs() <= step * (0.500001 if step <= 1 else 0.499999)
        whole_column = len(figures) >= _FEWEST_FOR_PRECISION and step <= 1
        whole_column = whole_column and ((figures / step - (figures / step).round()).abs() < 1e-4).all()
        near = pl.lit(True) if whole_column else relative_change(column.name) <= _MOST_ROUNDED_OFF
        tests.append(((new / step - (new / step).round()).abs() < 1e-4) & rounds_to & near)
    return pl.any_horizontal(tests)
