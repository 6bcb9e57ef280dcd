"""An item's code: its place in the weight tree."""

import re

from lightship.design.base_types import InvalidTableError
from warehouse.messages import Message

MOST_CHARACTERS = 40
_CODE = re.compile(r"[^\W_]+(?:[./ _-][^\W_]+)*")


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
                '"{code}" is not a code. Write at most {most} digits or letters, with one point or hyphen '
                'between the levels, such as "233", "601.001" or "2.1.4".',
                code=code[:60],
                most=MOST_CHARACTERS,
            )
        )
    return code.removesuffix(".")
