"""Numbers as people write them. The decimal mark is decided for a file as a whole, never cell by cell."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import polars as pl

from warehouse.messages import Message
from warehouse.reading.cell_text import TYPED
from warehouse.units import Unit, find_unit, unit_names
from warehouse.words import compact, fold, listed

_OTHER_MARK = {".": ",", ",": "."}
MARK_NAMES = {".": "point", ",": "comma"}
# How a cell that holds a figure starts, however untidy it is.
FIGURE_START = r"^(?:(?i:abt|about|appr?ox|aprox|ca?|imo)\.? ?)?[-+−~≈.,']? ?[0-9]"

_PLACEHOLDERS = frozenset(
    listed(
        "na, #na, nd, #nd, sd, nc, nk, nan, null, none, nil, unknown, unk, tbd, tba, tbc, x, notavailable, "
        "notapplicable, notknown, nodata, desconocido, sindatos, sindato, nodisponible, noaplica"
    )
)
_DIGIT = re.compile("[0-9]")
_MONTHS = (
    "jan|ene",
    "feb",
    "mar",
    "apr|abr",
    "may",
    "jun",
    "jul",
    "aug|ago",
    "sep|set",
    "oct",
    "nov",
    "dec|dic",
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DATE = re.compile(
    rf"\d{{4}}-(?P<month>\d\d)-(?P<day>\d\d)(?:[ t]\d\d:.*)?"
    rf"|(?P<first>\d\d?)(?P<mark>[-./])(?P<second>\d\d?)(?P=mark)(?:\d\d){{1,2}}(?: \d\d?:.*)?"
    rf"|(?P<before>\d\d?)[-./ ]+(?P<name>{_MONTH})(?:[-./ ]+\d{{2,4}})?"
    rf"|(?P<leading>{_MONTH})[-./ ]*(?P<after>\d{{1,4}})"
)
_ROUGHLY = r"(?:abt|about|approx(?:imately)?|aprox|appr|circa|ca|c|est|estimated|estimado|unos|unas)\.?"
_REMARKS = re.compile(
    rf"^(?:{_ROUGHLY}|[~≈'=])\s*|\s*(?:\*+|\((?:{_ROUGHLY}|mld\.?)\)|\b(?:{_ROUGHLY}|mld\.?|moulded|molded))$"
    r"|\s*(?:@|\bat\b|\ba\b|[/x×])\s*[\d.,]+\s*r\.?p\.?m\.?$"
)
_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*(?:e[-+]?\d{1,3})?)"
_FIGURE = re.compile(
    rf"(?:(?P<count>\d\d?)\s*[x×*]\s*)?(?P<sign>[-+]?)\s*(?P<digits>{_DIGITS})\s*"
    r"(?P<unit>[a-z%][a-z .%/]*(?:\^?3)?|\([a-z .]+3?\)|)"
)
_FEET = re.compile(
    r"(?P<feet>\d+(?:[.,]\d\d?)?)\s*(?:['’′]|ft\.?|feet)"
    r"(?:[\s-]*(?P<inches>\d\d?(?:[.,]\d\d?)?)(?:[\s-]+(?P<over>\d\d?)/(?P<under>[1-9]\d?))?"
    r"\s*(?:\"|”|''|′′|in\.?|inch|inches)?)?"
)


class CellError(ValueError):
    """A cell that cannot be used. Its message quotes the cell, and has no place yet."""

    def __init__(self, message: Message) -> None:
        self.message = message


def _pattern(decimal: str) -> str:
    """Digits that are a number when `decimal` is the decimal mark."""
    point, group = f"[{decimal}]", f"[{_OTHER_MARK[decimal]}]"
    grouped = f"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+"
    return f"(?:(?:{grouped}|[0-9]+)(?:{point}[0-9]*)?|{point}[0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?"


@cache
def _compiled(decimal: str) -> re.Pattern[str]:
    return re.compile(_pattern(decimal))


def _is_number(text: pl.Expr, decimal: str) -> pl.Expr:
    return text.str.contains(f"^[-+]?{_pattern(decimal)}$")


@dataclass(frozen=True)
class DecimalClues:
    """What the numbers of a file say of its decimal mark."""

    examples: dict[str, str]  # for each mark, a number that can be read only with it
    ambiguous: str | None  # a number, such as 12.500, that can be read with either

    @property
    def decimal(self) -> str | None:
        """The mark to read the file with, or None where the file leaves it open and it matters."""
        if len(self.examples) == 1:
            return next(iter(self.examples))
        return None if self.ambiguous else "."


def find_decimal_clues(columns: Iterable[pl.Series]) -> DecimalClues:
    """Look through the text of a file's numeric columns."""
    text = pl.col("text")
    point, comma = _is_number(text, "."), _is_number(text, ",")
    kinds = {".": point & ~comma, ",": comma & ~point, "either": point & comma}
    found: dict[str, str] = {}
    for column in columns:
        marked = pl.LazyFrame({"text": column}, {"text": pl.String})
        marked = marked.filter(text.str.contains("[.,]") & ~text.str.ends_with(TYPED))
        # Only the shape of a figure counts here, and a column has few shapes.
        marked = marked.filter(text.str.replace_many(list("23456789"), ["1"] * 8).is_first_distinct())
        digits = marked.select(text.str.extract_all(r"[0-9]+(?:[.,][0-9]+)+").explode()).drop_nulls()
        first = digits.select(text.filter(test).first().alias(kind) for kind, test in kinds.items()).collect()
        found = {kind: example for kind, example in first.row(0, named=True).items() if example} | found
    ambiguous = found.pop("either", None)
    return DecimalClues(found, ambiguous)


@dataclass(frozen=True)
class CellNumber:
    value: float  # as written
    unit: Unit | None = None  # if the cell names one

    @property
    def stored(self) -> float:
        return self.value * (self.unit.factor if self.unit else 1)


@dataclass(frozen=True)
class NumberFormat:
    """A file's way of writing numbers."""

    decimal: str = "."
    strict: bool = False  # refuse, and do not just read, a number that fits only the other mark

    def plain(self, text: pl.Expr) -> pl.Expr:
        """The cells that are bare numbers, all at once; null for those that need `figure`."""
        digits = text.str.replace_all(_OTHER_MARK[self.decimal], "", literal=True)
        if self.decimal == ",":
            digits = digits.str.replace(",", ".", literal=True)
        written = pl.when(text.str.ends_with(TYPED)).then(text.str.strip_suffix(TYPED))
        return written.when(_is_number(text, self.decimal)).then(digits).cast(pl.Float64, strict=False)

    def parse(self, cell: str | None, stored: str = "") -> float | None:
        """A cell in the stored unit ("t", "m"), or None if it is empty. Raises CellError."""
        figure = self.figure(cell, stored) if cell else None
        return figure.stored if figure else None

    def figure(self, cell: str, stored: str) -> CellNumber | None:
        """One untidy cell: "abt. 10,850 M.T.", "600' 0\"", "2 x 2,700 kW". None for a placeholder."""
        if cell.endswith(TYPED):
            return _stored_figure(cell[:-1], stored)
        if is_placeholder(cell):
            return None
        if len(cell) > 80:
            raise CellError(_not_a_number(cell[:80]))
        text = _plain_text(cell)
        _refuse_spreadsheet_damage(text, cell)
        text = _REMARKS.sub("", text)
        if stored == "kW" and (engines := self._engines(text, cell)):
            return engines
        if twice := re.fullmatch(r"(.*\d.*[a-z'\".])\s*(?:\((.*\d.*[a-z].*)\)|/\s*(\d.*[a-z].*))", text):
            return self._in_two_units(twice[1], twice[2] or twice[3], stored, cell)
        return self._figure(text, stored, cell)

    def _engines(self, text: str, cell: str) -> CellNumber | None:
        """Such as "2,700 kW x 2 sets" and "2 x 1,500 + 2 x 1,200 kW"."""
        if after := re.fullmatch(r"([^x×]*[a-z])\s*[x×]\s*([1-8])(?: sets?)?", text):
            return self._figure(f"{after[2]} x {after[1]}", "kW", cell)
        # Without counts, what is added may be an auxiliary engine.
        if not re.fullmatch(r"\d ?[x×][^+]+(?:\+ ?\d ?[x×][^+]+)+", text):
            return None
        figures = [self._figure(part.strip(), "kW", cell) for part in text.split("+")]
        if any(figure.unit not in (None, figures[-1].unit) for figure in figures):
            raise CellError(
                Message(
                    "mixed_units", '"{cell}" adds figures in different units. Write their sum.', cell=cell
                )
            )
        return CellNumber(sum(figure.value for figure in figures), figures[-1].unit)

    def _in_two_units(self, first: str, second: str, stored: str, cell: str) -> CellNumber:
        """Such as "9,480 kW (12,889 CV)"."""
        figures = [self._figure(_REMARKS.sub("", text), stored, cell) for text in (first, second)]
        one, other = (figure.stored for figure in figures)
        if figures[0].unit == figures[1].unit or abs(one - other) > 0.02 * abs(one):
            raise CellError(_several_figures(cell))
        return next((figure for figure in figures if figure.unit and figure.unit.factor == 1), figures[0])

    def _figure(self, text: str, stored: str, cell: str) -> CellNumber:
        if stored == "m" and (feet := _FEET.fullmatch(text)):
            return _feet_and_inches(feet, cell)
        found = _FIGURE.fullmatch(text)
        if not found or (found["count"] and stored != "kW"):  # only engines come as "2 x 2,700"
            several = len(re.findall(_DIGITS, text)) > 1
            raise CellError(_several_figures(cell) if several else _not_a_number(cell))
        unit = find_unit(found["unit"], stored) if found["unit"] else None
        if found["unit"] and not unit:
            raise CellError(_wrong_unit(cell, found["unit"], stored))
        value = self._number(found["digits"], cell) * int(found["count"] or 1)
        return CellNumber(-value if found["sign"] == "-" else value, unit)

    def _number(self, digits: str, cell: str) -> float:
        spaced = re.search(r"[ '’]", digits)
        if spaced and not self.strict:  # the spaces separate the thousands, so either mark is a decimal one
            return float(re.sub(r"[ '’]", "", digits).replace(",", "."))
        digits = re.sub(r"[ '’]", "", digits)
        for decimal in (self.decimal,) if self.strict else (self.decimal, _OTHER_MARK[self.decimal]):
            if _compiled(decimal).fullmatch(digits):
                return float(digits.replace(_OTHER_MARK[decimal], "").replace(",", "."))
        raise CellError(
            Message(
                "wrong_decimal_mark",
                '"{cell}" is not a number with a decimal {mark}. Type it again.',
                cell=cell,
                mark=MARK_NAMES[self.decimal],
            )
        )


def _stored_figure(cell: str, stored: str) -> CellNumber:
    """A number that the file stored as one, and any unit that its number format shows: "12.5 ft"."""
    digits, _, text = cell.partition(" ")
    unit = find_unit(text, stored) if text else None
    if not stored and text == "%":  # a block coefficient that is shown as 82 %
        return CellNumber(round(float(digits) / 100, 12))
    if not stored and text.lower() == "tm":  # a moment
        return CellNumber(float(digits))
    if text and not unit:
        fix = Message("unit_of_format", "The unit is part of the cell's number format. Change the format.")
        raise CellError(_wrong_unit(cell, text, stored).replace(fix=fix))
    return CellNumber(float(digits), unit)


def _not_a_number(cell: str) -> Message:
    return Message(
        "not_a_number",
        '"{cell}" is not a number. Type it again, or leave it empty if it is unknown.',
        cell=cell,
    )


def _several_figures(cell: str) -> Message:
    return Message("several_figures", '"{cell}" has a range, or more than one figure. Keep one.', cell=cell)


def _wrong_unit(cell: str, unit: str, stored: str) -> Message:
    return Message(
        "wrong_unit",
        'In "{cell}", "{unit}" is not a unit of this quantity.',
        cell=cell,
        unit=unit,
        fix=valid_units(stored),
    )


@cache
def valid_units(stored: str) -> Message:
    if units := unit_names(stored):
        return Message("valid_units", "Use {units:or}.", units=units)
    return Message("no_unit", "Give it without a unit.")


def is_placeholder(cell: str) -> bool:
    """Whether a cell says only that the value is unknown: "n/a", "-", "?"."""
    if _DIGIT.search(cell):  # the usual case, and much quicker to tell
        return False
    key = compact(cell)
    return not key or key in _PLACEHOLDERS


def _plain_text(cell: str) -> str:
    """Folded, with one kind of space and of minus."""
    if cell.isascii():
        return " ".join(cell.lower().split())
    # Folding would run "6½" together as 61/2, and make a digit of a footnote mark.
    cell = re.sub(r"(?<=\d)[¹²³⁰⁴-⁹]+\)?$", "", re.sub("(?=[¼-¾⅛-⅞])", " ", cell))
    text = "".join(c for c in fold(cell) if unicodedata.category(c) != "Cf")
    return " ".join(re.sub("[−–—]", "-", text).replace("⁄", "/").split())


def _refuse_spreadsheet_damage(text: str, cell: str) -> None:
    """A spreadsheet may save a formula, an error or a date where a number was meant."""
    if text.startswith(("#uncalculated", "=")) and not re.fullmatch(r"=[\d.,]+", text):
        raise CellError(
            Message(
                "uncalculated_formula",
                '"{cell}" is a formula without a saved result. '
                "Open the file in a spreadsheet and save it again.",
                cell=cell,
            )
        )
    if text.startswith(("#", "err:")):
        raise CellError(spreadsheet_error(cell))
    if date := _DATE.fullmatch(text):
        name = date["name"] or date["leading"] or ""
        month = next((str(n) for n, names in enumerate(_MONTHS, 1) if re.match(names, name)), "")
        whole = date["day"] or date["first"] or date["before"] or month
        fraction = date["month"] or date["second"] or date["after"] or month
        raise CellError(
            Message(
                "date_for_number",
                '"{cell}" is a date. The spreadsheet probably changed {number} into it. '
                "Type it again as a number.",
                cell=cell,
                number=f"{int(whole)}.{int(fraction)}",
            )
        )


def spreadsheet_error(cell: str) -> Message:
    return Message(
        "spreadsheet_error",
        '"{cell}" is a spreadsheet error. Correct the formula, type the value, or empty the cell.',
        cell=cell,
    )


def _feet_and_inches(found: re.Match[str], cell: str) -> CellNumber:
    feet, inches = (float((found[part] or "0").replace(",", ".")) for part in ("feet", "inches"))
    inches += int(found["over"] or 0) / int(found["under"] or 1)
    if inches >= 12:
        raise CellError(
            Message("too_many_inches", '"{cell}" has 12 inches or more. Type it again.', cell=cell)
        )
    return CellNumber(feet + inches / 12, find_unit("ft", "m"))
