"""What each column under a header holds. Its header proposes, and its cells and its neighbours decide."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from lightship.mass import AXES
from lightship.weight_table.doubts import Doubts, choose_role, column_options
from lightship.weight_table.roles import (
    ALONG,
    CODES,
    EXTENT,
    MARGINS,
    MOMENTS,
    NUMERIC,
    STORED_UNITS,
    UNCERTAINTIES,
    UNKNOWN,
    WEIGHTS,
    WeightColumn,
)
from lightship.weight_table.scales import unit_in_header
from lightship.weight_table.sections import Section, is_figure
from warehouse.messages import Message
from warehouse.reading.grid import shown
from warehouse.reading.headers import Header, option_key
from warehouse.reading.item_headers import FRAMES, item_role
from warehouse.reading.lcg import ORIGINS
from warehouse.reading.numbers import is_placeholder
from warehouse.reading.options import IGNORE
from warehouse.units import find_unit
from warehouse.words import compact, fold, words

_COUNTS = ("n", "no", "nos", "nr", "num", "number", "numero", "#")
_MAJOR = ("quantity", *WEIGHTS, "lcg_m", "kg_m")
_SAMPLE = 500  # cells, which are enough to tell words from figures
_WORD = re.compile(r"[^\W\d]{2}")
_NUMBERED = re.compile(r"\W*(?:\w{1,6}\. ?)?\d")  # "48.2 aft", "abt. 12"


def settle_columns(section: Section, chosen: Mapping[str, str], doubts: Doubts) -> None:
    section.columns = _columns(section, chosen)
    _drop_words_for_figures(section)
    _settle_unit_columns(section, doubts)
    _settle_weights(section)
    _settle_moments(section.columns)
    _settle_extent(section, doubts)
    _settle_names(section)
    _settle_count(section)
    for roles in (CODES, UNCERTAINTIES, *((role,) for role in NUMERIC if role not in UNCERTAINTIES)):
        _keep_one(section, section.of(*roles), doubts)


def chosen_key(section: Section, position: int, option: Mapping[str, str]) -> str | None:
    """The key by which an option names a column: its header or its position."""
    return option_key(Header(section.header[position], section.grid.column_name(position), None), option)


def _columns(section: Section, chosen: Mapping[str, str]) -> list[WeightColumn]:
    columns, times = [], Counter(section.header)
    for position, text in enumerate(section.header):
        cells = [row[position] for row in section.rows if row[position]]
        header = text if text and times[text] == 1 else section.grid.column_name(position)
        column = WeightColumn(position, header, text, (text and item_role(text)) or UNKNOWN, cells)
        if key := chosen_key(section, position, chosen):
            role, column.chosen = chosen[key], True
            if role in ORIGINS:
                column.origin, role = role, column.role if column.role in ALONG else "lcg_m"
            column.role = role
        if text or cells:
            columns.append(column)
    return columns


def _values(column: WeightColumn) -> list[str]:
    return [cell for cell in column.cells[:_SAMPLE] if not is_placeholder(cell)]


def _has_only_words(column: WeightColumn) -> bool:
    cells = _values(column)
    return bool(cells) and not any(_NUMBERED.match(cell) and len(words(cell)) < 6 for cell in cells)


def has_figures(column: WeightColumn) -> bool:
    """Whether most of its cells are figures, which do not just number the rows."""
    cells = _values(column)
    figures = [shown(cell) for cell in cells if is_figure(cell)]
    numbering = len(figures) > 1 and figures == [str(number) for number in range(1, len(figures) + 1)]
    return 2 * len(figures) > len(cells) and not numbering and compact(column.text) not in (*_COUNTS, "id")


def _drop_words_for_figures(section: Section) -> None:
    """Such as "Weight status", or "PESO DE LA MAQUINARIA" above the names."""
    weights = [column for column in section.of(*WEIGHTS) if any(map(is_figure, _values(column)))]
    for column in section.of(*NUMERIC, "moment"):
        if column.chosen or column in weights or (column.role in WEIGHTS and not weights):
            continue
        if column.role in WEIGHTS or (
            column.role not in (*AXES, *MOMENTS.values()) and _has_only_words(column)
        ):
            column.role = UNKNOWN


def _settle_unit_columns(section: Section, doubts: Doubts) -> None:
    """A column of units is known by its cells, however it is headed."""
    for stored, role in (("t", "weight_unit"), ("m", "length_unit")):
        figures = [column for column in section.columns if STORED_UNITS.get(column.role) == stored]
        bare = [column for column in figures if not unit_in_header(column)]
        for column in section.of(UNKNOWN, "note", role):
            cells = _values(column)
            if (
                not column.chosen
                and figures
                and 2 * sum(bool(find_unit(c, stored)) for c in cells) > len(cells)
            ):
                column.role = role if _is_of_the_figures(section, column, role, bare, doubts) else IGNORE
            elif not column.chosen and column.role == role:
                column.role = UNKNOWN
        units = section.of(role)
        for column in figures:
            following = [one for one in units if one.position == column.position + 1]
            shared = units if len(units) == 1 and (column in bare or units[0].chosen) else []
            column.units_in = next(iter(following or shared), None)


def _is_of_the_figures(
    section: Section, column: WeightColumn, role: str, bare: Sequence[WeightColumn], doubts: Doubts
) -> bool:
    """In a bill of quantities, the unit is that of the quantity: 1,200 kg of paint, or 40 m of pipe."""
    if any(one.position == column.position - 1 for one in bare) or (bare and not section.of("quantity")):
        return True
    if role == "length_unit" or (section.of("quantity") and not bare):
        return False
    if {find_unit(cell, "t") for cell in _values(column)} != {unit_in_header(section.of(*WEIGHTS)[0])}:
        template = "Its cells are units of weight, but it is not clear whether the weights are in them."
        place, fix = section.grid.place(None, column.header), choose_role(column, role, IGNORE)
        doubts.errors.append(Message("unclear_unit_column", template, place=place, fix=fix))
    return False


def _settle_weights(section: Section) -> None:
    bare, each, whole = section.of("weight"), section.of("unit_weight"), section.of("total_weight")
    if (gross := section.of("weight_with_margin")) and not (bare or each or whole):
        gross[0].role = "weight"
    elif len(bare) > 1 and any(column.chosen for column in (*each, *whole)):
        for column in bare:
            column.role = IGNORE
    elif len(bare) == 1 and len(each + whole) == 1:
        other, counted = (each + whole)[0], section.of("quantity")
        if whole and not counted and not other.chosen and section.of("margin", "margin_pct"):
            other.role = "weight_with_margin"
        elif other.chosen and item_role(other.text) == "weight":
            bare[0].role = IGNORE  # the user has chosen between "Dry weight" and "Wet weight"
        else:
            bare[0].role = "unit_weight" if whole else "total_weight"
    if section.of(*WEIGHTS[:3]):  # beside a weight, a rate is only the way in which it was calculated
        for column in section.of("weight_per_m"):
            column.role = IGNORE
    for column in section.of(*MARGINS):
        if column.role == "margin" and not column.chosen and any("%" in cell for cell in _values(column)):
            column.role = "margin_pct"


def _settle_moments(columns: Sequence[WeightColumn]) -> None:
    """Moments whose headers do not name their axes are in the same order as the centres."""
    axes = [column.role for column in columns if column.role in AXES]
    moments = [column for column in columns if column.role.endswith("moment")]
    named = {column.role for column in moments}
    if "moment" not in named and len(named) == len(moments):
        return
    for order, column in enumerate(moments):
        before = columns[columns.index(column) - 1].role
        if not column.chosen:
            column.role = MOMENTS.get(axes[order] if len(axes) == len(moments) else before, UNKNOWN)


def _settle_extent(section: Section, doubts: Doubts) -> None:
    """An extent needs two ends, or its start and its length."""
    ends = [column for column in section.of(*EXTENT) if not column.chosen]
    if frames := [column for column in ends if FRAMES.search(fold(column.text))]:
        for column in frames:
            column.role = IGNORE
        if not section.of(*EXTENT):
            template = (
                "{headers:quoted and} are left out: frame numbers are not read. Give an extent in metres."
            )
            headers = [column.header for column in frames]
            doubts.remarks.append(
                Message("frames_not_read", template, headers=headers, place=section.grid.place())
            )
    roles = {column.role for column in section.of(*EXTENT)}
    by_length = roles == {"from_m"} and bool(section.of("length_m"))
    lone = [column for column in ends if "_m" not in column.text] if len(roles) == 1 and not by_length else []
    for column in (*lone, *section.of("length_m")):
        if not column.chosen and not (by_length or (section.of("weight_per_m") and not roles)):
            column.role = UNKNOWN if column in lone else IGNORE


def _distinct_words(column: WeightColumn) -> int:
    return len({cell for cell in _values(column) if not is_figure(cell) and _WORD.search(cell)})


def _settle_names(section: Section) -> None:
    """Without a known header, the names are in the column that has the most different words."""
    named = section.of("name")
    if any(column.chosen for column in named):
        plain = [column for column in named if column.chosen]
    else:  # and not "Supplier name"
        plain = [c for c in named if len(words(c.text)) == 1 or "item" in words(c.text)]
        plain = plain if any(map(_distinct_words, plain)) else named
    for column in named:
        column.role = "name" if column in plain else IGNORE
    if any(column.chosen or _distinct_words(column) for column in plain):
        return
    first_weight = min((column.position for column in section.of(*WEIGHTS)), default=len(section.header))
    before = [column for column in section.of(UNKNOWN) if column.position < first_weight]
    after = [c for c in section.of(UNKNOWN) if 2 * _distinct_words(c) > len(section.rows[:_SAMPLE])]
    candidates = [column for column in before if _distinct_words(column)]
    if candidates := candidates or ([] if section.of("group") else after):
        max(candidates, key=_distinct_words).role = "name"


def _settle_count(section: Section) -> None:
    """A "No." counts the units where it follows the names; before them, it numbers the rows."""
    if section.of("unit_weight") and not section.of("quantity"):
        names = min((column.position for column in section.of("name")), default=0)
        for column in section.of(UNKNOWN):
            if column.position > names and compact(column.text) in _COUNTS:
                column.role = "quantity"


def _keep_one(section: Section, alike: list[WeightColumn], doubts: Doubts) -> None:
    """Of columns that mean the same. A doubt about a minor one only leaves it out."""
    if len(alike) < 2:
        return
    role, units = alike[0].role, [unit_in_header(column) for column in alike]
    kept = [column for column in alike if column.chosen] or [column for column in alike if column.cells]
    if not any(column.chosen for column in alike):
        kept = [column for column in kept if column.role in CODES[1:]] or kept  # SWBS or SFI, and not "Code"
        same_words = len({re.sub(r"[(\[].*|\W", "", column.text) for column in alike}) == 1
        if same_words and all(units) and len(set(units)) == len(units):  # the same figures in two units
            kept = [c for c, unit in zip(alike, units, strict=True) if unit and unit.factor == 1] or alike[:1]
    if len(kept) > 1:
        roles = [role] if role not in ("weight", "uncertainty") else [f"{role}_pct"]
        if role == "weight":
            roles = ["total_weight", "unit_weight"] if section.of("quantity") else ["total_weight"]
        choices = [
            (c, IGNORE) if c.chosen else (c, c.role if c.role in CODES else r) for c in kept for r in roles
        ]
        fix = Message(
            "choose_meanings",
            "Choose with {options:or}.",
            on_page="Choose the meaning of each in the reading options.",
            options=column_options(*dict.fromkeys(choices)),
        )
        template = "{headers:quoted and} seem to mean the same{so}."
        headers, place = [column.header for column in kept], section.grid.place(section.number)
        so = "" if role in _MAJOR else ", so they are left out"
        message = Message("same_meaning", template, headers=headers, so=so, place=place, fix=fix)
        (doubts.errors if role in _MAJOR else doubts.remarks).append(message)
        kept = kept[:1] if role in _MAJOR else []
    for column in alike:
        column.role = column.role if column in kept else IGNORE


def ask_about_unknown(section: Section, lcg_role: str, doubts: Doubts) -> None:
    """Figures under an unknown header, where the table lacks what they might be."""
    lacking = [] if section.of(*WEIGHTS) else ["total_weight"]
    lacking += [] if section.of(*ALONG) else [lcg_role]
    lacking += [] if section.of("kg_m", "kg_moment") else ["kg_m"]
    only_each = section.of("unit_weight") and not section.of("quantity", "total_weight")
    lacking += ["quantity"] if only_each else []
    for column in section.of(IGNORE):
        axis = item_role(re.split(r"[%/(\[]", column.text)[0])
        if axis in AXES and not section.of(axis) and not column.chosen and re.search("[%/]", column.text):
            template = "A centre that is given as a share is not read. Give it in metres."
            doubts.remarks.append(
                Message("share_not_read", template, place=section.grid.place(None, column.header))
            )
    for column in section.of(UNKNOWN) if lacking else ():
        if has_figures(column):
            message = Message(
                "unknown_column",
                "Its header is not known, so its figures are not read.",
                place=section.grid.place(None, column.header),
                fix=choose_role(column, *lacking),
            )
            (doubts.remarks if section.of(*WEIGHTS) else doubts.errors).append(message)
