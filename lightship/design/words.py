"""Comparing names as people write them."""

import re
import unicodedata


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: "Hélice  (Pr.)" becomes "helice pr"."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))
