"""IMO numbers and years. A year may stand in a date of any order, and may have only two digits."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from warehouse.messages import Message
from warehouse.reading.grid import shown
from warehouse.reading.numbers import CellError

_YEARS_AHEAD = 5  # a list may have ships on order
_NUMBERS = re.compile(r"(\d\d?)[-./ ]+(\d\d?)(?:[-./ ]+(\d\d?))?\.?(?: \d\d?:.*)?")
_YEAR_LAST = re.compile(r"(?:(?:[0-2]?\d|3[01])[-./ ]*)?[^\W\d]{3,10}[-./ ,'’]+(\d\d)|['’]?(?!00)(\d\d)")


def imo_of(cell: str) -> int:
    found = re.fullmatch(
        r"(?i)'?(?:imo|omi)?[ .:#-]*(?:n[oº°.]+)? *(\d[.,\s]?\d{3}[.,\s]?\d{3}|0)(?:[.,]0+)?", cell
    )
    if not found:
        raise CellError(
            Message(
                "not_an_imo",
                '"{cell}" is not an IMO number, which has seven digits. Type it again, or leave it empty.',
                cell=cell[:80],
            )
        )
    return int(re.sub(r"\D", "", found[1]))


def year_of(cell: str) -> int:
    """The year of "2010", "2.010", "May 2010", "20100512" or a date."""
    text = re.sub(r"^([12])[.,\s](\d{3})(?!\d)", r"\1\2", cell)
    text = re.sub(r"^(\d{4})(?:0[1-9]|1[0-2])(?:[0-3]\d)?$", r"\1", text)
    years = re.findall(r"(?<!\d)(?:18|19|20)\d\d(?!\d)", text)
    if len(years) != 1 or re.search(r"\d{4}\s*[-/–]\s*(1[3-9]|[2-9]\d)$", cell):
        raise CellError(Message("not_a_year", '"{cell}" must be one year, with four digits.', cell=cell[:80]))
    return int(years[0])


def short_years(cells: Iterable[str]) -> dict[str, int]:
    """The years of the cells that give only two digits. Their order is decided for the column as a whole."""
    years, dates = {}, {}
    for cell in cells:
        if found := _YEAR_LAST.fullmatch(shown(cell)):
            years[cell] = int(found[1] or found[2])
        elif (found := _NUMBERS.fullmatch(shown(cell))) and (ends := _possible_years(found)):
            dates[cell] = ends
    shared = {end for end in (0, -1) if all(end in ends for ends in dates.values())}
    for cell, ends in dates.items():
        if len(possible := {year for end, year in ends.items() if end in shared or not shared}) == 1:
            years[cell] = possible.pop()
    last = date.today().year + _YEARS_AHEAD
    return {cell: last - (last - year) % 100 for cell, year in years.items()}


def serial_years(cells: Iterable[str]) -> dict[str, int]:
    """The years of dates that lost their format: a spreadsheet counts the days since 1900."""
    days = {cell: int(cell) for cell in cells if re.fullmatch("[1-4][0-9]{4}", cell)}
    return {cell: (date(1899, 12, 30) + timedelta(count)).year for cell, count in days.items()}


def _possible_years(found: re.Match[str]) -> dict[int, int]:
    """The year if it stands first (0) and if it stands last (-1), where the rest is then a date."""
    parts = [part for part in found.groups() if part]
    first, *middle, last = map(int, parts)

    def is_date(month: int, day: int = 1) -> bool:
        return 1 <= month <= 12 and 1 <= day <= 31

    if middle:
        fits = {0: is_date(middle[0], last), -1: is_date(middle[0], first) or is_date(first, middle[0])}
    else:
        fits = {0: is_date(last), -1: is_date(first)}
    return {end: int(parts[end]) for end, fit in fits.items() if fit and len(parts[end]) == 2}
