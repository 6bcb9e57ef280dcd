"""Reading a hydrostatic table into a design."""

from pathlib import Path

from lightship.deadweight.table_reader import read_hydrostatics
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict
from lightship.editing.loads import with_hydrostatics
from warehouse.messages import Message


def import_hydrostatics(design: Design, table: Path) -> tuple[Design, list[Message]]:
    """The design with this table in place of any that it had, and remarks on how the file was read."""
    rows, remarks = read_hydrostatics(table, design.ship)
    return design_from_dict(with_hydrostatics(design.to_dict(), rows), design.source), remarks
