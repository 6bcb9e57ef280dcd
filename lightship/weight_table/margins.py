"""Rows that only seem to be margins."""

from collections.abc import Iterator, Sequence

from lightship.design.item_codes import Numbering
from lightship.study.item_kinds import folded_words, has_word
from lightship.weight_table.checks import weight_of
from lightship.weight_table.grouping import give_groups, guessed_group, likely_group
from lightship.weight_table.labels import is_margin, is_plain
from lightship.weight_table.lines import WeightLine
from warehouse.messages import Message
from warehouse.weight_groups import GROUP_WORDS

_LARGEST_SHARE = 0.3  # Lightship's own limit: of the weight that it would be a margin on


def settle_margins(lines: Sequence[WeightLine], numbering: Numbering | None) -> Iterator[Message]:
    """A margin on a group needs that group's items. Without them, "Outfit, margins" is the outfit."""
    named = [line for line in lines if line.weight_t and is_margin(line) and guessed_group(line.name)]
    if not named:
        return
    give_groups(lines, numbering)
    by_group: dict[str | None, list[WeightLine]] = {}
    for line in lines:
        if line.weight_t and not is_margin(line) and (is_plain(line) or guessed_group(line.name)):
            by_group.setdefault(likely_group(line), []).append(line)
    weights_t = {group: weight_of(rows) for group, rows in by_group.items()}
    for line in named:
        text = folded_words(line.name)
        groups = {group for group, words in GROUP_WORDS.items() if has_word(rf"(?:{words})\b", text)}
        base_t = sum(weights_t.get(group, 0.0) for group in {*groups, likely_group(line), None})
        if line.mass.weight_t > _LARGEST_SHARE * base_t and not line.in_pct:
            line.stated_item = True
            template = "{name} is read as an item, because it is too heavy to be a margin on its group."
            yield line.about(Message("margin_read_as_item", template, name=line.label))
