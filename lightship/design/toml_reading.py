"""From the bytes of a design file to its TOML values, as people really save and type them."""

import re
import tomllib
from pathlib import Path
from typing import Any

from lightship.design.schema import within
from warehouse.encodings import GARBLED, marked_encoding, unmarked_utf16
from warehouse.errors import InputError, Problem
from warehouse.messages import Message

MOST_BYTES = 5_000_000

_THOUSANDS = re.compile(r"\s*(\w+)\s*=\s*([1-9]\d{0,2}\.\d{3})\s*(?:#.*)?")
_COUNTED_IN_THOUSANDS = {
    *("deadweight_t", "displacement_t", "lightship_t", "steel_t", "outfit_t", "machinery_t", "power_kw"),
    *("engine_rpm", "gross_tonnage", "cargo_volume_m3", "teu", "crew", "range_nm"),
}
_COMMA_IN_NUMBER = re.compile(r"^[^#\"']*=\s*([-+]?[\d.]+,\d[\d.,]*)")
_COMMA_FIX = "has a comma. Write decimals with a point and no thousands mark, such as 273.5 or 148000."
_SYNTAX_FIXES = (
    ("[\xa0\u202f]", "It holds a no-break space, as copied text often does. Retype its spaces."),
    (r"[“”‘’]", 'Replace the curly quotes with straight ones: ".'),
    (r"=\s*[-+]?[\d.]+\s*[^\d\s.#,}\]]", "Write the bare number: the key's name gives its unit."),
    (r"=\s*[-+]?\d+[. ]\d+[. ]\d|=\s*\d+ \d", "Write the number without thousands marks, such as 148000."),
    (r"=\s*[-+]?(\.\d|\d+\.(?!\d))", "A decimal point needs a digit on each side, such as 0.5."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r"=\s*[^\W\d]", 'Put text in double quotes, such as ship_type = "tanker".'),
    (r"=\s*(#|$)", "Give it a value, or remove the line."),
    (r"^\s*\[items\]", "Start each item with [[items]], in double brackets."),
    (r'=\s*".*\\', "A backslash in text is written twice."),
    (r"^[^=\[#]*$", "Write each line as key = value, and start a comment with #."),
)


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return decode(file.read(MOST_BYTES + 1), str(path))
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}.", str(path))) from None


def decode(data: bytes, source: str) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark."""
    if len(data) > MOST_BYTES:
        raise InputError(Problem(f"is over {MOST_BYTES // 10**6} MB, too large for a design file.", source))
    stated = marked_encoding(data) or unmarked_utf16(data)
    for encoding in [stated] if stated else ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding).removeprefix("\ufeff")
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            continue
        if encoding == "cp1252" and (garbled := GARBLED.search(text)):
            place = within(source, f"line {len(text[: garbled.end()].splitlines())}")
            reads = f'the text is not UTF-8, and as Windows-1252 it reads "{garbled[0]}".'
            raise InputError(Problem(f"{reads} Save the file as UTF-8.", place))
        return text
    raise InputError(Problem("is not a text file. A design file is TOML; save it as UTF-8.", source))


def load_toml(text: str, source: str) -> dict[str, Any]:
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_problems(text.split("\n"), str(error), source)) from None
    except (RecursionError, ValueError):
        raise InputError(Problem("is nested too deeply, or holds an endless number.", source)) from None


def _syntax_problems(lines: list[str], error: str, source: str) -> list[Message]:
    """TOML stops at its first error; decimal commas come in dozens, so all of those are listed."""
    problems = {
        number: f"{found[1]} {_COMMA_FIX}"
        for number, line in enumerate(lines, 1)
        if (found := _COMMA_IN_NUMBER.search(line))
    }
    at = re.search(r"at line (\d+)", error)
    number = int(at[1]) if at else len(lines)
    line = lines[number - 1].strip()
    fix = next((fix for pattern, fix in _SYNTAX_FIXES if re.search(pattern, line)), "")
    if re.search("overwrite|twice", error) and not line.startswith("[items]"):
        fix = "It is given twice: keep one, or start a new item with [[items]]."
    reason = error.split(" (at ")[0].lower()
    problems.setdefault(number, f"`{line[:80]}` is not valid TOML ({reason}). {fix}".strip())
    return [Problem(problems[n], within(source, f"line {n}"), row=n) for n in sorted(problems)]


def thousands_doubts(text: str, source: str) -> tuple[list[Message], list[Message]]:
    """Errors and warnings for numbers such as 148.000, which TOML reads as 148."""
    errors: list[Message] = []
    warnings: list[Message] = []
    for number, line in enumerate(text.splitlines(), 1):
        if not (found := _THOUSANDS.fullmatch(line)):
            continue
        key, written = found.groups()
        large, padded = key in _COUNTED_IN_THOUSANDS, written.endswith("0")
        if large or (padded and key.endswith(("_t", "_m3", "_kw"))):
            message = (
                f"{key} = {written} reads as {float(written):g}. "
                f"If the point is a thousands mark, write {written.replace('.', '')}; "
                f"if not, write {float(written) if padded else written + '0'}."
            )
            problem = Problem(message, within(source, f"line {number}"), row=number, field=key)
            (errors if large and padded else warnings).append(problem)
    return errors, warnings


def looks_like_thousands(key: str, written: str) -> bool:
    return any(thousands_doubts(f"{key} = {written}", ""))
