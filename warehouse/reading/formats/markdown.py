"""Tables drawn with bars and rules: Markdown, and those that a terminal or a database prints."""

import html
import io
import re
from collections.abc import Iterator

from warehouse.reading import limits
from warehouse.reading.grid import NumberedRow

_BOX_BARS = "│┃║"
_RULE = re.compile(r"[-=:+|\s\u2500-\u257f]+")
_DASHES = re.compile(r"[-=─━═]")
_BAR = re.compile(rf"(?<!\\)[|{_BOX_BARS}]")
_MARKUP = re.compile(r"[*_`\[<&\\]")
_EMPHASIS = re.compile(r"(?<![\w\\*])(\*{1,3}|_{1,3}|`)(?=\S)([^*`]{1,200}?)(?<=[^\s\\])\1(?![\w*])")
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()]*\)")
_FOOTNOTE = re.compile(r"\[\^\w+\]")
_LINE_BREAK = re.compile(r"(?i)<br ?/?>")
_TAG = re.compile(r"(?i)</?(?:b|i|em|strong|su[bp])>")
_ESCAPED = re.compile(r"\\([|*_`\[\]#.~-])")
_MOST_MARKS = 500_000  # removing them is slow
_START_BYTES = 20_000


def is_drawn_table(content: bytes) -> bool:
    """Whether a line of cells between bars stands on a rule, or lines begin and end with a bar."""
    lines = [line.strip() for line in content[:_START_BYTES].decode(errors="ignore").splitlines()]
    barred = [bool(_BAR.search(line)) and "\t" not in line and not _is_rule(line) for line in lines]
    if any(cells and _is_rule(below) for cells, below in zip(barred, lines[1:], strict=False)):
        return True
    framed = [line for line in lines if line.startswith("| ") and line.endswith(" |")]
    return len(framed) > 1 and len(framed) >= sum(barred) - 1


def drawn_rows(content: bytes) -> Iterator[NumberedRow]:
    """The cells of each line. Text around the table is a row of one cell, like a title in a sheet."""
    limits.check(sum(map(content.count, b"*_`[<&\\")), _MOST_MARKS, "marks of Markdown, such as * and _")
    framed, skipped = None, 0
    for number, text in enumerate(io.StringIO(content.decode(errors="ignore"), newline=None), 1):
        line = text.strip()
        limits.check(len(line), limits.MB, "characters in a line")
        if not line or line.startswith("```") or _is_rule(line):
            skipped += 1
            limits.check(skipped // 2, limits.MOST_ROWS, "rows")
            continue
        cells = _BAR.split(line)
        if len(cells) == 1:
            framed, cells = None, [re.sub(r"^(?:#+|>) ", "", line)]
        else:
            # Without a frame, a bar at the start of a line follows an empty cell.
            framed = not cells[0] if framed is None else framed
            if framed:
                cells = cells[not cells[0] : None if cells[-1] else -1]
        yield number, [_plain(cell.strip()) for cell in cells]


def _is_rule(line: str) -> bool:
    """A row whose cells all hold a dash for "unknown" is much the same: it says nothing."""
    return bool(_RULE.fullmatch(line) and _DASHES.search(line))


def _plain(cell: str) -> str:
    if len(cell) > 500 or not _MARKUP.search(cell):
        return cell
    cell = _TAG.sub("", _LINE_BREAK.sub(" ", _LINK.sub(r"\1", _FOOTNOTE.sub("", cell))))
    cell = _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", cell))
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), _ESCAPED.sub(r"\1", cell))
