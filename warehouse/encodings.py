"""Telling the encoding of a text file, for tables and design files alike."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What another code page, or broken UTF-8, looks like when it is read as Windows-1252.
GARBLED = re.compile(
    r"[À-ÿ]{4}|[ÃÂ][\xa0-\xbf‘“‰]|[a-zA-Z][¡¢£¤¥‚‡†ˆ¹¿][a-z]|[\x80-\x9f]"
    r"|(?:([^\x00-\xa0])(?!\1)){4}|(?:[‚ƒ].){3}"  # Chinese, Japanese and Korean have two bytes a character
)


def marked_encoding(content: bytes) -> str | None:
    """The one that its byte-order mark names."""
    return next((name for mark, name in _MARKS if content.startswith(mark)), None)


def unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes) > 0:
            return name
    return None
