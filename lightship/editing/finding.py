"""Finding items in a long list, by their place in the weight tree and by words."""

from collections.abc import Sequence

from lightship.design.item_codes import Numbering, code_paths
from lightship.editing.draft import DesignData
from warehouse.words import fold

_SEARCHED = ("code", "name", "note")


def found_items(
    items: Sequence[DesignData], group: str, code: str, words: str, numbering: Numbering | None = None
) -> list[int]:
    """The indices of the items under that group and code that have all the words. Empty text matches all.

    It reads the plain keys, so that an item with an error can be found and corrected.
    """
    indices = [index for index, item in enumerate(items) if group in ("", item.get("group"))]
    if code:
        paths = code_paths({str(item.get("code", "")) for item in items}, numbering)
        indices = [index for index in indices if code in paths.get(str(items[index].get("code", "")), ())]
    if wanted := fold(words).split():
        texts = (fold(" ".join(str(items[index].get(key, "")) for key in _SEARCHED)) for index in indices)
        return [n for n, text in zip(indices, texts, strict=True) if all(word in text for word in wanted)]
    return indices
