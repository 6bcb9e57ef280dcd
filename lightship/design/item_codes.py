"""An item's code, and the levels of the weight tree that it names."""

import re
from collections.abc import Collection
from typing import Literal

from lightship.design.base_types import InvalidTableError
from warehouse.messages import Message, Term

Numbering = Literal["swbs", "sfi", "digits", "dotted"]
NUMBERINGS: dict[Numbering, str] = {
    "swbs": "SWBS",
    "sfi": "SFI",
    "digits": "Own, a level for each digit",
    "dotted": "Own, with points between the levels",
}
MOST_CHARACTERS, MOST_PARTS = 40, 8

_MARK = re.compile(r"[./ _-]")
_CODE = re.compile(rf"[^\W_]+(?:{_MARK.pattern}[^\W_]+){{0,{MOST_PARTS - 1}}}")
_DIGIT_LEVELS = 5  # further digits only number the items
_FORMS: dict[str | None, tuple[re.Pattern[str], str]] = {  # of the part before the first point
    "swbs": (re.compile(r"[0-9]{1,7}"), "233"),
    "sfi": (re.compile(r"[0-9]{1,3}|[0-9]{6}"), "601.001"),
}


def checked_code(value: object) -> object:
    """The code as text. What is neither text nor a number is left for the check of its type."""
    if isinstance(value, float):
        raise InvalidTableError(
            Message(
                "code_as_decimal",
                "The code {value} is a decimal number, in which 1.1 and 1.10 are the same. Write it as "
                'text: "{value}".',
                value=value,
            )
        )
    if type(value) is not int and not isinstance(value, str):
        return value
    code = str(value).strip()
    if code and (len(code) > MOST_CHARACTERS or not _CODE.fullmatch(code.removesuffix("."))):
        raise InvalidTableError(
            Message(
                "invalid_code",
                '"{code}" is not a code. Write at most {most} digits or letters, in at most {parts} parts '
                'with one point or hyphen between them, such as "233", "601.001" or "2.1.4".',
                code=code[:60],
                most=MOST_CHARACTERS,
                parts=MOST_PARTS,
            )
        )
    return code.removesuffix(".")


def numbering_problem(code: str, numbering: Numbering | None) -> Message | None:
    if not (code and numbering in _FORMS) or _FORMS[numbering][0].fullmatch(_head(code)):
        return None
    return Message(
        "code_not_in_numbering",
        '"{code}" is not a code of {numbering}, such as "{example}". Correct it, or choose another '
        "numbering for the weight tree.",
        code=code,
        numbering=Term(numbering, NUMBERINGS[numbering]) if numbering else "",
        example=_FORMS[numbering][1],
    )


def code_paths(codes: Collection[str], numbering: Numbering | None) -> dict[str, tuple[str, ...]]:
    """For each code, the codes of its nodes from the top down, such as 200, 230 and 233.

    Without a numbering, the codes as a whole show whether each digit is a level.
    """
    codes = set(codes) - {""}
    heads = {code: head for code in codes if _is_digits(head := _head(code))}
    lengths = {len(head) for head in heads.values()}
    divided = {len(head) for code, head in heads.items() if head != code}
    by_digits = numbering != "dotted"
    if numbering is None:
        by_digits = min(divided, default=3) >= 3 and (len(lengths) == 1 or max(lengths, default=0) >= 3)
    # As in SWBS, 230 is then above 233. Where codes differ in length, 23 is.
    with_zeros = len(lengths) == 1 and not divided

    def upper_levels(head: str) -> list[str]:
        if numbering == "swbs":
            return _with_zeros(head, 3)
        if numbering == "sfi":
            return [head[:1], head[:2], head[:3], f"{head[:3]}.{head[3:]}".removesuffix(".")]
        if with_zeros:
            return _with_zeros(head, len(head))
        return [*(head[:count] for count in range(1, _DIGIT_LEVELS + 1)), head]

    uppers = {head: tuple(dict.fromkeys(upper_levels(head))) for head in set(heads.values()) if by_digits}
    paths = {}
    for code in codes:
        first, *ends = [*(mark.start() for mark in _MARK.finditer(code)), len(code)]
        paths[code] = (*uppers.get(code[:first], (code[:first],)), *(code[:end] for end in ends))
    return paths


def code_order(code: str) -> tuple[int | str, ...]:
    """A key that sorts 2.9 before 2.10."""
    parts = re.split("([0-9]+)", code.casefold())
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))


def _head(code: str) -> str:
    return _MARK.split(code, 1)[0]


def _is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _with_zeros(head: str, width: int) -> list[str]:
    """The levels of 23311 are 200, 230, 233, 23310 and 23311."""
    digits = head.rstrip("0") or "0"
    levels = [*(digits[:count] for count in range(1, _DIGIT_LEVELS + 1)), digits]
    return [level.ljust(width if len(level) <= width else len(head), "0") for level in levels]
