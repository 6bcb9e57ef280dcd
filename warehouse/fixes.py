"""Fixes that several messages share, each worded for the terminal and for the dashboard."""

from collections.abc import Iterable

from warehouse.errors import spelling_hint
from warehouse.messages import Message, Term

RECALIBRATE = Message(
    "recalibrate", "Run `lightship calibrate`.", on_page="Press Recalibrate on the Calibration page."
)
LOAD_SHIPS = Message(
    "load_ships",
    "Load reference ships with `lightship load FILE`.",
    on_page="Load reference ships on the Fleet page.",
)
OVERWRITE = Message(
    "overwrite_stored",
    "If the file is right, add --overwrite.",
    on_page="If the file is right, tick Take the file's values.",
)


def term_hint(word: str, terms: Iterable[Term]) -> Message | None:
    """Like `spelling_hint`, but a page shows the label of the nearest term and not its key."""
    by_key = {term.key: term for term in terms}
    hint = spelling_hint(word, by_key)
    return hint and Message(
        "did_you_mean", 'Did you mean "{word:key}"?', word=by_key[str(hint.values["word"])]
    )
