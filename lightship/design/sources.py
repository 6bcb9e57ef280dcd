"""Where a design comes from: a file, the database or the bundled examples."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from lightship.design.schema import Design
from lightship.design.toml_reading import read_text
from lightship.design.validation import parse_design
from seeds import DESIGNS_FOLDER
from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message

if TYPE_CHECKING:
    from warehouse.store import Store


def example_designs() -> dict[str, Path]:
    """The bundled designs, by the name that runs them."""
    return {path.stem: path for path in sorted(DESIGNS_FOLDER.glob("*.toml"))}


def read_design(
    path_or_name: Path | str, store: "Store | None" = None, revision: int | None = None
) -> Design:
    """A design file; else a design saved in the store; else an example design."""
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
    examples = example_designs()
    if name.lower() in examples:
        return read_text(examples[name.lower()])
    see_list = Message("list_designs", "`lightship designs` lists the designs.", on_page="")
    hint = spelling_hint(name, [*examples, *saved]) or see_list
    template = 'There is no file or design "{name}". The example designs are {examples:and}.'
    raise InputError(Message("unknown_design", template, name=name, examples=list(examples), fix=hint))


def design_toml(design: Design) -> str:
    """The design as a commented file. Parsing that gives the same design."""
    from lightship.design.toml_writing import write_design

    return write_design(design)
