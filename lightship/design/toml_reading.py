"""From the bytes of a design file to its TOML values, with a fix for each common typing mistake."""

import re
import tomllib
from pathlib import Path
from typing import Any

from lightship.design.schema import MOST_ITEMS
from warehouse.encodings import find_garbled, marked_encoding, unmarked_utf16
from warehouse.errors import InputError, first_few
from warehouse.messages import Message, Place

MOST_BYTES = 20_000_000

_MOST_DOUBTS = 10
_THOUSANDS = re.compile(r"\s*(\w+)\s*=\s*(-?[1-9]\d{0,2}\.\d{3})\s*(?:#.*)?")
_COUNTED_IN_THOUSANDS = {
    *("deadweight_t", "displacement_t", "lightship_t", "steel_t", "outfit_t", "machinery_t", "power_kw"),
    *("engine_rpm", "gross_tonnage", "cargo_volume_m3", "teu", "crew", "range_nm"),
}
_COMMA_IN_NUMBER = re.compile(r"^[^#\"']*=\s*([-+]?[\d.]+,\d[\d.,]*)")
# fmt: off
_SYNTAX_FIXES = (  # the first pattern that a line matches gives its fix
    ("[\xa0\u202f]",
     Message("retype_spaces", "It has a no-break space, as copied text often does. Type its spaces again.")),
    (r"^\s*code\s*=\s*\w", Message("quote_code", 'Put the code in double quotes, such as code = "2.1.4".')),
    (r"[“”‘’]", Message("straight_quotes", 'Replace the curly quotes with straight ones: ".')),
    (r"=\s*[-+]?[\d.]+\s*[^\d\s.#,}\]]",
     Message("remove_unit", "Write only the number. The key's name gives its unit.")),
    (r"=\s*[-+]?\d+[. ]\d+[. ]\d|=\s*\d+ \d",
     Message("remove_separators", "Write the number without thousands separators, such as 148000.")),
    (r"=\s*[-+]?(\.\d|\d+\.(?!\d))",
     Message("add_digit", "A decimal point needs a digit on each side, such as 0.5.")),
    (r"=\s*(True|False|TRUE|FALSE)\b", Message("lower_case", "Write true and false in lower case.")),
    (r"=\s*[^\W\d]", Message("add_quotes", 'Put text in double quotes, such as ship_type = "tanker".')),
    (r"=\s*(#|$)", Message("add_value", "Give it a value, or remove the line.")),
    (r"^\s*\[items\]", Message("double_brackets", "Start each item with [[items]], in double brackets.")),
    (r'=\s*".*\\', Message("double_backslash", "Write a backslash in text twice.")),
    (r"^[^=\[#]*$", Message("key_and_value", "Write each line as key = value, and start a comment with #.")),
)
# fmt: on


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return decode(file.read(MOST_BYTES + 1), str(path))
    except OSError as error:
        raise InputError(
            Message(
                "unreadable",
                "The file cannot be read: {reason}.",
                reason=error.strerror,
                place=Place(str(path)),
            )
        ) from None


def decode(data: bytes, source: str) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark."""
    if len(data) > MOST_BYTES:
        raise InputError(
            Message(
                "file_too_large",
                "A design file cannot be larger than {most} MB.",
                most=MOST_BYTES // 10**6,
                place=Place(source),
            )
        )
    stated = marked_encoding(data) or unmarked_utf16(data)
    for encoding in [stated] if stated else ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding).removeprefix("\ufeff")
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            continue
        if encoding == "cp1252" and (garbled := find_garbled(text)):
            line = len(text[: garbled.end()].splitlines())
            raise InputError(
                Message(
                    "wrong_encoding",
                    'The text is not UTF-8, and as Windows-1252 it reads "{text}". Save the file as UTF-8.',
                    text=garbled[0],
                    place=_line_place(source, line),
                    row=line,
                )
            )
        return text
    raise InputError(
        Message(
            "not_text",
            "This is not a text file. A design file is TOML text; save it as UTF-8.",
            place=Place(source),
        )
    )


def load_toml(text: str, source: str) -> dict[str, Any]:
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    check_item_count(text.count("\n[[items]]"), source)  # before the slow part
    try:
        return _with_codes_as_written(tomllib.loads(text), text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_problems(text.split("\n"), str(error), source)) from None
    except (RecursionError, ValueError):
        raise InputError(
            Message(
                "too_complex",
                "The file has too many nested brackets, or a number that is too long.",
                place=Place(source),
            )
        ) from None


def check_item_count(count: int, source: str) -> None:
    if count > MOST_ITEMS:
        raise InputError(
            Message(
                "too_many_items",
                "A design can have at most {most:,} items, and this one has {count:,}. Combine small items.",
                most=MOST_ITEMS,
                count=count,
                place=Place(source),
            )
        )


def _with_codes_as_written(data: dict[str, Any], text: str) -> dict[str, Any]:
    """TOML reads code = 1.10 as the number 1.1, which is another place in the weight tree."""
    items = data.get("items")
    if isinstance(items, list):
        decimal = [
            n for n, item in enumerate(items) if type(item) is dict and type(item.get("code")) is float
        ]
        written = tomllib.loads(text, parse_float=str)["items"] if decimal else []
        for index in decimal:
            items[index]["code"] = written[index]["code"]
    return data


def _syntax_problems(lines: list[str], error: str, source: str) -> list[Message]:
    """TOML stops at its first error. A file with one decimal comma has many, so all of them are listed."""
    problems = {
        number: Message(
            "comma_in_number",
            "{value} has a comma. Write numbers with a decimal point and no thousands separator, such as "
            "273.5 or 148000.",
            value=found[1],
        )
        for number, line in enumerate(lines, 1)
        if (found := _COMMA_IN_NUMBER.search(line))
    }
    # tomllib gives the line and the kind of its error only as text.
    at = re.search(r"at line (\d+)", error)
    number = int(at[1]) if at else len(lines)
    line = lines[number - 1].strip()
    fix = next((fix for pattern, fix in _SYNTAX_FIXES if re.search(pattern, line)), None)
    if re.search("overwrite|twice", error) and not line.startswith("[items]"):
        fix = Message("given_twice", "It is given twice. Keep one, or start a new item with [[items]].")
    reason = error.split(" (at ")[0].lower()
    problems.setdefault(
        number,
        Message(
            "invalid_toml", "`{line}` is not valid TOML ({reason}).", line=line[:80], reason=reason, fix=fix
        ),
    )
    return [problems[n].replace(place=_line_place(source, n), row=n) for n in sorted(problems)]


def _line_place(source: str, number: int) -> Place:
    return Place(source, (Message("line", "line {number}", number=number),))


def thousands_doubts(text: str, source: str) -> tuple[list[Message], list[Message]]:
    """Errors and warnings for numbers such as 148.000, which TOML reads as 148."""
    errors: list[Message] = []
    warnings: list[Message] = []
    for number, line in enumerate(text.splitlines(), 1):
        if "." not in line or not (found := _THOUSANDS.fullmatch(line)):
            continue
        key, written = found.groups()
        large, padded = key in _COUNTED_IN_THOUSANDS, written.endswith("0")
        if large or (padded and key.endswith(("_t", "_m3", "_kw"))):
            problem = Message(
                "point_or_thousands",
                "{key} = {written} is read as {value:g}. If the point is a thousands separator, write "
                "{as_thousands}. If it is not, write {as_decimal}.",
                key=key,
                written=written,
                value=float(written),
                as_thousands=written.replace(".", ""),
                as_decimal=str(float(written)) if padded else written + "0",
                place=_line_place(source, number),
                row=number,
                field=key,
            )
            (errors if large and padded else warnings).append(problem)
    return errors, first_few(warnings, _MOST_DOUBTS)


def looks_like_thousands(key: str, written: str) -> bool:
    return written[-4:-3] == "." and any(thousands_doubts(f"{key} = {written}", ""))
