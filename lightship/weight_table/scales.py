"""The unit of each column, and the origin of its LCG: from the options, the header, or a note."""

import re
from collections.abc import Callable, Mapping, Sequence

from lightship.weight_table.doubts import Doubts, choose_role
from lightship.weight_table.roles import ALONG, FROM_AP, MOMENTS, STORED_UNITS, WEIGHTS, WeightColumn
from lightship.weight_table.sections import Section
from warehouse.messages import Message
from warehouse.reading import lcg
from warehouse.reading.advice import choose_unit
from warehouse.reading.grid import shown
from warehouse.reading.item_headers import FRAMES
from warehouse.reading.meanings import without_unit
from warehouse.reading.notes import Noted, noted_origin, noted_unit
from warehouse.reading.numbers import valid_units
from warehouse.reading.options import IGNORE
from warehouse.units import TONS, Unit, find_unit
from warehouse.words import fold, words

# A note is followed only if it says that it is about these. "Plate thickness in mm" is asked about.
_SUBJECTS = {
    "t": r"(weights?|mass(es|en|as)?|pesos?|masas?|poids|gewichte?)",
    "m": r"(dimensi\w+|dimensoes|distances?|distancias?|lengths|cent(re|er|ro)s( (of|de) grav\w+)?|"
    r"arms|levers|coordinates|coordenadas|positions|cotas|ma(ß|ss)e|koordinaten)",
}
_NO_UNIT_WORDS = r"lt|st|in|te|tm|mt|pie"  # units in a bracket or at the end, but also other words
_OTHER_UNITS = re.compile(r"\b(kips?|klbs?|g|grams?|oz|cwt|n|dan|mn|in|yds?|yards?|dm|km|x ?10+|10{2,})\b")
_NOT_THE_BASELINE = re.compile(r"\b(deck|dk|cubierta|conves|waterline|[dl]?wl|flotacion|tank ?top|below)\b")
NOTE_OF_KG = (
    r"\b(?:vcg|kg|heights)s?\b[^,;.]*\b(?:from|above|below)(?: the)?(?: main| upper)? (?:deck|waterline)"
)
_WAY = re.compile(r"(?i)\d ?(?:m|ft)? ?\(?(?:a|f|aft|fwd|forward|pp|pr|popa|proa)\.?\)?$")


def unit_in_header(column: WeightColumn) -> Unit | None:
    stored = STORED_UNITS.get(column.role)
    if not stored:
        return None
    text = (
        re.split(r"/ ?(?:m|ft)\b|\bper\b", column.text)[0] if column.role == "weight_per_m" else column.text
    )
    parts = words(text)
    spellings = [
        *(unit for _, unit in without_unit(text)),
        *re.findall(r"[(\[]([^/)\]]*)", text),
        *(" ".join(parts[start:]) for start in range(len(parts))),
        *(" ".join(parts[start : start + 2]) for start in range(1, len(parts))),
        *(part for part in parts[1:] if not re.fullmatch(_NO_UNIT_WORDS, part)),
    ]
    return next(filter(None, (find_unit(spelling, stored) for spelling in spellings)), None)


def settle_units(
    section: Section, given: Callable[[WeightColumn], str | None], notes: Sequence[str], doubts: Doubts
) -> None:
    """`given` finds the unit that the user has given for a column."""
    columns = [column for column in section.columns if column.role in STORED_UNITS and column.cells]
    units = {column: unit_in_header(column) for column in columns}
    noted = {stored: _noted_units(notes, stored) for stored in ("t", "m")}
    stated = [
        *units.values(),
        *(find_unit(note.meaning, stored) for stored in noted for note in noted[stored]),
    ]
    imperial = any(unit and unit.imperial for unit in stated)
    for column in columns:
        stored, unit, problem = STORED_UNITS[column.role], units[column], None
        if name := given(column):
            if not (unit := find_unit(name, stored)):
                template = '"{unit}" is not a unit of this column.'
                problem = Message("unknown_unit", template, unit=name, fix=valid_units(stored))
        elif unit in (None, TONS) and not column.units_in and any(map(_is_bare, column.cells)):
            alike = {one for other, one in units.items() if one and STORED_UNITS[other.role] == stored}
            unit, problem = _open_unit(column, unit, noted[stored], alike, imperial)
        elif unit and (note := next((n for n, clear in noted[stored].items() if clear), None)):
            template = 'It is read in {unit}, as its header says, although a note says "{note}".'
            fix = choose_unit(column.header, note.meaning or stored)
            overruled = Message("note_overruled", template, unit=unit.name, note=note.words, fix=fix)
            problem = overruled if note.meaning != unit.name else None
        if unit:
            column.unit, column.factor = unit.name, unit.factor
        if problem:
            _report(section, column, problem, doubts, blocks=not unit)
    for column in section.of("weight_per_m"):
        column.factor /= 0.3048 if re.search(r"(/|per) ?(ft|foot)", column.text) else 1


def _is_bare(cell: str) -> bool:
    """Whether it is a figure without a unit."""
    return shown(cell)[-1:].isdigit() or _WAY.search(cell) is not None


def _report(
    section: Section, column: WeightColumn, problem: Message, doubts: Doubts, *, blocks: bool
) -> None:
    """A doubt about a minor column only leaves it out."""
    problem = problem.replace(place=section.grid.place(None, column.header))
    needed = (*WEIGHTS, "lcg_m", "kg_m", *(() if section.of("lcg_m") else ALONG))
    if blocks and column.role not in needed:
        column.role = IGNORE
        problem = Message("column_left_out", "The column is left out.", place=problem.place, fix=problem)
        blocks = False
    (doubts.errors if blocks else doubts.remarks).append(problem)


def _noted_units(notes: Sequence[str], stored: str) -> dict[Noted, bool]:
    """Each unit that a note gives, and whether the note clearly is about this kind of figure."""
    found: dict[Noted, bool] = {}
    for clause in (
        clause for note in notes for clause in re.split(r"[;,\n]|\. | and (?=\w+ (?:are )?in )", note)
    ):
        if noted := noted_unit([clause.strip()], stored):
            subject = (
                rf"(^|\W )?\b(all( \w+)?|units?|{_SUBJECTS[stored]})\W+((are|is|given|all|in|en|em)\W+)*"
            )
            unit = re.escape(fold(noted.words).split()[-1])
            found[noted] = bool(re.search(rf"{subject}(long |short )?{unit}", fold(clause)))
    return found


def _open_unit(
    column: WeightColumn, own: Unit | None, noted: Mapping[Noted, bool], alike: set[Unit], imperial: bool
) -> tuple[Unit | None, Message | None]:
    """For figures without a unit, or in tons. A message without a unit is a question."""
    stored = STORED_UNITS[column.role]

    def choose(*units: str) -> Message:
        return choose_unit(column.header, *dict.fromkeys(filter(None, (*units, stored))))

    inside = " ".join(re.findall(r"[(\[](.*?)[)\]]", fold(column.text)))
    if (other := _OTHER_UNITS.search(inside)) and (other[0] != "in" or inside == "in"):
        fix = choose("inches" if other[0] == "in" else "")
        return None, Message("unknown_unit", '"{unit}" is not a unit that is known.', unit=other[0], fix=fix)
    if noted:
        (note, clear), names = next(iter(noted.items())), {one.meaning for one in noted}
        if (
            clear
            and len(names) == 1
            and (unit := find_unit(note.meaning, stored))
            and (unit.imperial or not own)
        ):
            template = 'It is read in {unit}, because a note says "{note}".'
            return unit, Message("unit_from_note", template, unit=unit.name, note=note.words)
        template = 'Its unit is not clear, because a note says "{note}".'
        return None, Message("unit_in_note", template, note=note.words, fix=choose(*sorted(names)))
    if own and not imperial:
        template = '"Tons" are read as tonnes, but may be long or short tons.'
        return own, Message("tons_as_tonnes", template, fix=choose("LT", "ST"))
    if own:
        return None, Message(
            "ambiguous_tons", '"Tons" may be metric, long or short tons.', fix=choose("LT", "ST")
        )
    if others := sorted(unit.name for unit in alike if unit.factor != 1):
        template = "The column has no unit, and another column is in {other}."
        return None, Message("unit_of_others", template, other=others[0], fix=choose(*others))
    if imperial and not alike:
        template = "The column has no unit, and other figures are not in tonnes and metres."
        return None, Message(
            "unit_of_others", template, fix=choose(*(("LT", "lb") if stored == "t" else ("ft",)))
        )
    return None, None


def moment_factor(column: WeightColumn, factors: Mapping[str, float]) -> float:
    """A moment is in the units of its weight and its arm, unless its header has its own."""
    axis = next(axis for axis, moment in MOMENTS.items() if moment == column.role)
    if own := re.search(r"\b(tn?|kg|kn|lbs?) ?x? ?(mm|m|ft)$", " ".join(words(column.text))):
        weight, arm = find_unit(own[1], "t"), find_unit(own[2], "m")
        return weight.factor * arm.factor if weight and arm else 1.0
    weights = (factors[role] for role in ("total_weight", *WEIGHTS) if role in factors)
    return next(weights, 1.0) * factors.get(axis, 1.0)


def choose_origin(column: WeightColumn, *first: str) -> Message:
    return choose_role(column, *dict.fromkeys((*filter(None, first), *lcg.ORIGINS, column.role)))


def settle_origin(section: Section, notes: Sequence[str], doubts: Doubts) -> None:
    """The LCG, its moment and the extent share one origin, unless their headers give each its own."""
    columns = sorted((c for c in section.of(*ALONG) if c.cells), key=lambda column: ALONG.index(column.role))
    for column in columns:
        column.origin = column.origin or _origin_in_header(column)
    if columns:
        main = next((column for column in columns if column.origin in lcg.ORIGINS), columns[0])
        main = columns[0] if columns[0].origin else main
        if problem := _open_origin(main, noted_origin(notes)):
            blocks = problem.code in ("other_lcg_origin", "lcg_origin_in_note", "lcg_direction")
            place = section.grid.place(None, main.header)
            (doubts.errors if blocks else doubts.remarks).append(problem.replace(place=place))
        for column in columns:
            column.origin = main.origin if column.origin in ("", lcg.FROM_MIDSHIP) else column.origin
    noted = any(re.search(NOTE_OF_KG, note.lower()) for note in notes)
    for column in section.of("kg_m"):
        if not column.chosen and (noted or _NOT_THE_BASELINE.search(" ".join(words(column.text)))):
            template = "It seems not to be measured from the baseline. Convert it, or say what it holds."
            problem = Message("other_kg_origin", template, fix=choose_role(column, IGNORE, "kg_m"))
            _report(section, column, problem, doubts, blocks=True)


def _origin_in_header(column: WeightColumn) -> str:
    text = column.text
    if column.role != "lcg_m":  # the "aft" of "X aft" is its end, and no direction
        text = re.sub(r"(?i)^(?:x[ _]?)?(?:aft|fwd|fore|forward|popa|proa)\b(?! (?:of|de)\b)", "", text)
    origin = lcg.split_origin(text)[1]
    if origin == lcg.FROM_MIDSHIP and all(
        _WAY.search(cell) or not _is_not_zero(cell) for cell in column.cells
    ):
        return lcg.FORWARD_OF_MIDSHIP
    return origin or (FROM_AP if origin == "" and lcg.names_aft_perpendicular(text) else "")


def _is_not_zero(cell: str) -> bool:
    return re.search("[1-9]", cell) is not None


def _open_origin(column: WeightColumn, note: Noted | None) -> Message | None:
    if column.origin == lcg.FROM_MIDSHIP:
        if note and note.meaning in (lcg.FORWARD_OF_MIDSHIP, lcg.AFT_OF_MIDSHIP):
            column.origin = note.meaning
            return None
        template = "It is measured from midship, but the table does not say which way is positive."
        fix = choose_role(column, lcg.FORWARD_OF_MIDSHIP, lcg.AFT_OF_MIDSHIP)
        return Message("lcg_direction", template, fix=fix)
    if column.chosen:
        column.origin = column.origin or FROM_AP
        if note and column.origin == FROM_AP:
            template = 'It is read from the aft perpendicular, as you chose, although a note says "{note}".'
            return Message("note_overruled", template, note=note.words)
        return None
    if note and not column.origin and note.meaning:
        column.origin = note.meaning
        template = 'It is read as {origin}, because a note says "{note}".'
        return Message("origin_from_note", template, origin=lcg.ORIGIN_TERMS[note.meaning], note=note.words)
    if note and (not column.origin or column.origin == FROM_AP or note.meaning not in ("", column.origin)):
        template = 'A note says "{note}". It is not clear where this column is measured from.'
        return Message(
            "lcg_origin_in_note", template, note=note.words, fix=choose_origin(column, note.meaning)
        )
    if column.origin:
        return None
    if FRAMES.search(fold(column.text)):
        template = (
            "It is measured in frames, or from a frame. Convert it to metres from the aft perpendicular."
        )
        return Message("other_lcg_origin", template, fix=choose_role(column, IGNORE, column.role))
    unclear = column.role == "lcg_m" and lcg.split_origin(column.text)[1] is None
    if unclear or lcg.OTHER_ORIGIN.search(fold(column.text)) or any(map(_WAY.search, column.cells)):
        template = "It seems not to be measured forward from the aft perpendicular."
        return Message("other_lcg_origin", template, fix=choose_origin(column))
    return None
