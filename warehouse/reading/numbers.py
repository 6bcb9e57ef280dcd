"""Numbers as people write them. The decimal mark is settled for a file as a whole, never cell by cell."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import polars as pl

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
    """Why a cell is no usable value. The message follows the cell's text, in quotation marks."""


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
    """Weigh the text of a file's numeric columns."""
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
            return CellNumber(float(cell[:-1]))
        if is_placeholder(cell):
            return None
        if len(cell) > 80:
            raise CellError("is not a number.")
        text = _plain_text(cell)
        _refuse_accidents(text)
        text = _REMARKS.sub("", text)
        if stored == "kW" and (engines := self._engines(text)):
            return engines
        if twice := re.fullmatch(r"(.*\d.*[a-z'\".])\s*(?:\((.*\d.*[a-z].*)\)|/\s*(\d.*[a-z].*))", text):
            return self._in_two_units(twice[1], twice[2] or twice[3], stored)
        return self._figure(text, stored)

    def _engines(self, text: str) -> CellNumber | None:
        """Such as "2,700 kW x 2 sets" and "2 x 1,500 + 2 x 1,200 kW"."""
        if after := re.fullmatch(r"([^x×]*[a-z])\s*[x×]\s*([1-8])(?: sets?)?", text):
            return self._figure(f"{after[2]} x {after[1]}", "kW")
        # Without counts, what is added may be an auxiliary engine.
        if not re.fullmatch(r"\d ?[x×][^+]+(?:\+ ?\d ?[x×][^+]+)+", text):
            return None
        figures = [self._figure(part.strip(), "kW") for part in text.split("+")]
        if any(figure.unit not in (None, figures[-1].unit) for figure in figures):
            raise CellError("adds figures in different units. Write their sum.")
        return CellNumber(sum(figure.value for figure in figures), figures[-1].unit)

    def _in_two_units(self, first: str, second: str, stored: str) -> CellNumber:
        """Such as "9,480 kW (12,889 CV)"."""
        figures = [self._figure(_REMARKS.sub("", text), stored) for text in (first, second)]
        one, other = (figure.stored for figure in figures)
        if figures[0].unit == figures[1].unit or abs(one - other) > 0.02 * abs(one):
            raise CellError("holds more than one figure. Keep one.")
        return next((figure for figure in figures if figure.unit and figure.unit.factor == 1), figures[0])

    def _figure(self, text: str, stored: str) -> CellNumber:
        if stored == "m" and (feet := _FEET.fullmatch(text)):
            return _feet_and_inches(feet)
        found = _FIGURE.fullmatch(text)
        if not found or (found["count"] and stored != "kW"):  # only engines come as "2 x 2,700"
            if len(re.findall(_DIGITS, text)) > 1:
                raise CellError("holds a range, or more than one figure. Keep one.")
            raise CellError("is not a number. Retype it, or leave the cell empty if it is unknown.")
        unit = find_unit(found["unit"], stored) if found["unit"] else None
        if found["unit"] and not unit:
            raise CellError(
                f'has "{found["unit"]}", which is no unit for it. Use one of: {unit_names(stored)}.'
            )
        value = self._number(found["digits"]) * int(found["count"] or 1)
        return CellNumber(-value if found["sign"] == "-" else value, unit)

    def _number(self, digits: str) -> float:
        spaced = re.search(r"[ '’]", digits)
        if spaced and not self.strict:  # the spaces part the thousands, so either mark is a decimal one
            return float(re.sub(r"[ '’]", "", digits).replace(",", "."))
        digits = re.sub(r"[ '’]", "", digits)
        for decimal in (self.decimal,) if self.strict else (self.decimal, _OTHER_MARK[self.decimal]):
            if _compiled(decimal).fullmatch(digits):
                return float(digits.replace(_OTHER_MARK[decimal], "").replace(",", "."))
        raise CellError(f"is not a number with a decimal {MARK_NAMES[self.decimal]}. Retype it.")


def is_placeholder(cell: str) -> bool:
    """Whether a cell says only that the value is unknown: "n/a", "-", "?"."""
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


def _refuse_accidents(text: str) -> None:
    """What a spreadsheet does to a number."""
    if text.startswith(("#uncalculated", "=")) and not re.fullmatch(r"=[\d.,]+", text):
        raise CellError(
            "is a formula without a saved result. Open the file in a spreadsheet and save it again."
        )
    if text.startswith(("#", "err:")):
        raise CellError("is a spreadsheet error. Mend the formula, or empty the cell.")
    if date := _DATE.fullmatch(text):
        name = date["name"] or date["leading"] or ""
        month = next((str(n) for n, names in enumerate(_MONTHS, 1) if re.match(names, name)), "")
        whole = date["day"] or date["first"] or date["before"] or month
        fraction = date["month"] or date["second"] or date["after"] or month
        typed = f"{int(whole)}.{int(fraction)}"
        raise CellError(f"is a date. The spreadsheet probably changed {typed}; retype it as a number.")


def _feet_and_inches(found: re.Match[str]) -> CellNumber:
    feet, inches = (float((found[part] or "0").replace(",", ".")) for part in ("feet", "inches"))
    inches += int(found["over"] or 0) / int(found["under"] or 1)
    if inches >= 12:
        raise CellError("has 12 inches or more. Retype it.")
    return CellNumber(feet + inches / 12, find_unit("ft", "m"))
