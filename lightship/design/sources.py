"""The design file: a ship's particulars, with its items, margins and deadweight plan."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from lightship.design.schema import Design
from lightship.design.toml_reading import read_text
from lightship.design.validation import parse_design
from seeds import DESIGNS_FOLDER
from warehouse.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from warehouse.store import Store


def example_designs() -> dict[str, Path]:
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
    worked = example_designs()
    if name.lower() in worked:
        return read_text(worked[name.lower()])
    raise InputError(
        f'There is no file or design "{name}".{did_you_mean(name, [*worked, *saved])} '
        f"The worked designs are {', '.join(worked)}; `lightship designs` lists the saved ones too."
    )


def design_toml(design: Design) -> str:
    """The design as a commented file. Parsing that gives the same design."""
    from lightship.design.toml_writing import write_design

    return write_design(design)
