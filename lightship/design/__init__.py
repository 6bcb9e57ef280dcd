"""The design file: a ship's particulars, with its items, margins and deadweight plan."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from lightship.design.model import GROUPS, Design, Item, Margins, Method, Rule
from lightship.design.parsing import design_from_dict, parse_design
from lightship.design.text import decode, read_text
from seeds import DESIGNS_FOLDER
from warehouse.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from warehouse.store import Store

__all__ = [
    "GROUPS",
    "Design",
    "Item",
    "Margins",
    "Method",
    "Rule",
    "decode",
    "design_from_dict",
    "design_text",
    "design_toml",
    "parse_design",
    "read_design",
    "worked_designs",
]


def worked_designs() -> dict[str, Path]:
    """The bundled designs, by the name that runs them."""
    return {path.stem: path for path in sorted(DESIGNS_FOLDER.glob("*.toml"))}


def read_design(
    path_or_name: Path | str, store: "Store | None" = None, revision: int | None = None
) -> Design:
    """A design file; else a design saved in the store; else a worked design."""
    return parse_design(design_text(path_or_name, store, revision), str(path_or_name))


def design_text(path_or_name: Path | str, store: "Store | None" = None, revision: int | None = None) -> str:
    """That design as it was written, with its comments."""
    name = str(path_or_name)
    if store and revision is not None:
        return store.design(name, revision).toml
    if os.path.exists(name) and not os.path.isdir(name):
        return read_text(Path(name))
    saved = {record.name: record.toml for record in store.designs()} if store else {}
    if name in saved:
        return saved[name]
    worked = worked_designs()
    if name.lower() in worked:
        return read_text(worked[name.lower()])
    raise InputError(
        f'There is no file or design "{name}".{did_you_mean(name, [*worked, *saved])} '
        f"The worked designs are {', '.join(worked)}; `lightship designs` lists the saved ones too."
    )


def design_toml(design: Design) -> str:
    """The design as a commented file. Parsing that gives the same design."""
    from lightship.design.writing import write_design

    return write_design(design)
