"""Which fonts a PDF needs. The bundled ones come first, because they look the same on every computer."""

import re
from collections.abc import Callable

from warehouse.messages import Message

Warn = Callable[[Message], None]

# All but Latin, Greek, Cyrillic, punctuation and mathematics.
_OTHER_SCRIPTS = re.compile("[\u0530-\u1cff\u2c00-\U0010ffff]")
_TRIAL = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.letters"


def unheard(_: Message) -> None:
    """For a caller with no place for a warning. The PDF carries it too."""


def choose_fonts(text: str) -> tuple[bool, Message | None]:
    """Whether the system's fonts are needed, and a warning if they do not have every letter either."""
    letters = "".join(dict.fromkeys(_OTHER_SCRIPTS.findall(text)))
    if not letters or _can_print(letters, system_fonts=False):
        return False, None
    if _can_print(letters, system_fonts=True):
        return True, None
    template = (
        "Some letters print as boxes in the PDF, because no font on this computer has them. Install a font "
        "for their script, such as Noto Sans CJK for Chinese, Japanese and Korean, and make the report "
        "again. The workbook has the full text."
    )
    return True, Message("no_font", template)


def _can_print(letters: str, *, system_fonts: bool) -> bool:
    """Typst is silent about a missing letter, except in a PDF for archiving, which it then refuses."""
    import typst

    try:
        typst.compile(
            _TRIAL,
            sys_inputs={"letters": letters},
            ignore_system_fonts=not system_fonts,
            pdf_standards="a-2b",
        )
    except typst.TypstError:
        return False
    return True
