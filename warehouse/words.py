"""Words as they are compared: without accents, case, punctuation or spacing."""

import re
import unicodedata

_ACCENT = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+|[%#]")


def fold(text: str) -> str:
    """Lower case, without accents: "Año" and "ANO" become equal, and so do "m³" and "M3"."""
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text.replace("∆", "Δ"))).lower()


def words(text: str) -> list[str]:
    """The folded words of a text. Dots join, so that "L.O.A." is one word."""
    return _WORD.findall(re.sub(r"(?<=\b\w)\.(?=\w\b)", "", fold(text)))


def compact(text: str) -> str:
    return "".join(words(text))


def listed(text: str) -> tuple[str, ...]:
    """The entries of a comma-separated declaration."""
    return tuple(entry.strip() for entry in text.split(",") if entry.strip())
