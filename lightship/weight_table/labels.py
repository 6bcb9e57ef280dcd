"""What a row is, by its name: a sum, a margin, or something below the lightship."""

import re
from collections.abc import Sequence
from functools import lru_cache

from lightship.study.item_kinds import GROUP_WORDS, folded_words, has_word, is_load, says_only
from lightship.weight_table.lines import MOST_ROWS, WeightLine

_TOTAL = r"(sub ?)?total(es|s)?\b(?! flood)|sum\b|sumas?\b|σ\b|sigma$"
_WHOLE_SHIP = r"light ?(ship|weight|displacement)|rosca|^(lsw|lwt|pr)$"
_MARGIN = r"margins?\b|margen(es)?\b|contingenc|imprevistos"
_NOT_A_MARGIN = r"plate|plancha|chapa|line\b|linea|weld|solda|rolling|lamina|corrosion"
_WITH_MARGIN = r"(with|without|incl\w*|excl\w*|before|after|con|sin) (the )?marg\w*"
_WORDS_OF_A_SUM = "|".join(
    (_WITH_MARGIN, _TOTAL, _WHOLE_SHIP, *GROUP_WORDS.values(), "grand|general|ship|buque|en|t|tn|tonnes|%")
)


def is_whole_ship(line: WeightLine) -> bool:
    return has_word(_WHOLE_SHIP, folded_words(line.name))


def is_margin(line: WeightLine) -> bool:
    return _names_a_margin(line.name)


@lru_cache(maxsize=MOST_ROWS)
def _names_a_margin(name: str) -> bool:
    text = folded_words(name)
    return has_word(_MARGIN, text) and not has_word(
        f"{_NOT_A_MARGIN}|{_WITH_MARGIN}|(?:{_WHOLE_SHIP}) final", text
    )


def named_pct(line: WeightLine) -> float | None:
    """The figure in a name such as "Margin, 5 %"."""
    match = re.search(r"(\d+(?:[.,]\d+)?) ?%", line.name)
    return float(match[1].replace(",", ".")) if match else None


def is_labelled_sum(line: WeightLine) -> bool:
    """Named as a sum, or not named at all; unless the figures have shown it to be an item."""
    return not line.is_item and _names_a_sum(line.name)


@lru_cache(maxsize=MOST_ROWS)
def _names_a_sum(name: str) -> bool:
    if "∑" in name or not name.strip(" -–—=_"):
        return True
    return has_word(f"{_TOTAL}|{_WHOLE_SHIP}|{_WITH_MARGIN}", folded_words(name))


def without_sum_words(name: str) -> str:
    """ "Total, decks" is the sum of "Decks"."""
    rest = (
        re.sub(rf"(?i)(?<!\w)(?:{_TOTAL})(?: (?:of|for|de)\b)?", "", name).replace("()", "").strip(" ,:-–∑")
    )
    return rest[:1].upper() + rest[1:]


def is_surely_a_sum(line: WeightLine, above: Sequence[WeightLine]) -> bool:
    """ "Total outfit" is surely a sum. "Paint (total)" and "Lightweight panels" may be items."""
    text = folded_words(line.name)
    headings = (folded_words(other.name) for other in above if other.weight_t is None)
    return (
        says_only(_WORDS_OF_A_SUM, line.name)
        or has_word("sub ?total", text)
        or any(heading and says_only(f"{_TOTAL}|{re.escape(heading)}", line.name) for heading in headings)
    )


def is_plain(line: WeightLine) -> bool:
    return bool(line.weight_t) and not is_labelled_sum(line) and not is_margin(line)


def below_the_lightship(lines: Sequence[WeightLine]) -> list[WeightLine]:
    """The deadweight and the displacement, where a table goes on to them from its lightship row."""
    loads = (index for index, line in enumerate(lines) if _is_deadweight(line))
    wholes = [i for i, line in enumerate(lines) if line.weight_t and is_whole_ship(line) and _is_sure(line)]
    first_load = next((index for index in loads if wholes and index > wholes[0]), None)
    if first_load is None or not any(map(is_plain, lines[: wholes[0]])):
        return []
    start = max(index for index in wholes if index < first_load) + 1
    return [
        line for index, line in enumerate(lines[start:], start) if index >= first_load or not is_margin(line)
    ]


def _is_deadweight(line: WeightLine) -> bool:
    """A heading such as "Cargo" may stand above cargo gear, so a heading alone is not enough."""
    return is_load(line.name) and bool(
        line.weight_t or has_word("dead ?weight|muerto", folded_words(line.name))
    )


def _is_sure(line: WeightLine) -> bool:
    return is_surely_a_sum(line, ())
