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
_EAST_ASIAN = ("gbk", "cp949", "cp932", "cp950")
_WORD = re.compile(r"[A-Za-z\x80-\x9f\xa1-\uffff][A-Za-z\x80-\x9f\xa1-\uffff@\\^`|~]*")
_LETTER = "[A-Za-zÀ-ÖØ-öø-ÿŠŒŽšœžŸ]"
_WESTERN = re.compile(
    rf"[«¿¡“‘„‹•–—…]{{0,3}}[±×°ºµ£€¥§©·]?(?:{_LETTER}++(?:[²³]?[’´·–—×°ºª™®\xad]{_LETTER}++)*+)?"
    r"[°ºª²³¹®™½¼¾×€]?[»”“’´›…–—]{0,2}[@\\^`|~]*"
)
_LETTERS_AMONG_SIGNS = re.compile(
    r"^[±×°ºµ£€¥§©·][À-×Ù-ÿ]|^[À-×Ù-ÿ][°ºª²³¹®™½¼¾×\xad]|^[^a-zA-Z]?[ŠŒŽ].?$|^[•–—‹‘“].[•–—‹‘“ŠŒŽ]|^.{0,2}[a-z][ŠŒŽ]"
)
_WITHOUT_PLAIN_LETTERS = ("çà", "þá", "þó", "þú", "æøå", "åäö", "äöü")


def marked_encoding(content: bytes) -> str | None:
    """The one that its byte-order mark names."""
    return next((name for mark, name in _MARKS if content.startswith(mark)), None)


def unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes) > 0:
            return name
    return None


def find_garbled(text: str) -> re.Match[str] | None:
    """In a file that was read as Windows-1252, the first words that show another code page."""
    if found := GARBLED.search(text):
        return found
    # A short East Asian name has no sure mark. But its bytes fit its code page, and make no Western word.
    content = text.encode("cp1252", errors="replace")
    if not any(_fits(content, code_page) for code_page in _EAST_ASIAN):
        return None
    words = (word for word in _WORD.finditer(text) if not word[0].isascii())
    return next((word for word in words if not _is_western(word[0])), None)


def _fits(content: bytes, code_page: str) -> bool:
    try:
        codecs.getincrementaldecoder(code_page)().decode(content)  # the last character may be cut off
    except UnicodeDecodeError:
        return False
    return True


def _is_western(word: str) -> bool:
    if len(set(word)) == 1:
        return True  # a lone sign, or a line of them
    if not _WESTERN.fullmatch(word) or _LETTERS_AMONG_SIGNS.search(word):
        return False
    parts = [part for part in re.findall(f"{_LETTER}+", word) if not part.isascii()]
    return all(len(part) == 1 or _is_spelt(part) for part in parts)


def _is_spelt(letters: str) -> bool:
    """Western words have plain letters too, and no accented capital after a small letter."""
    plain = re.search("[a-zA-Z]", letters) or letters.lower() in _WITHOUT_PLAIN_LETTERS
    return bool(plain) and not re.search("[à-ÿšœž][À-ÞŠŒŽ]|[À-Þ]{2}[a-zà-ÿ]", letters)
