"""The boxes of a report's first page: whose it is, and who signs it."""

from datetime import date

from lightship.design.schema import Design, TitleBlock
from lightship.present.blocks import Boxes


def title_boxes(design: Design) -> Boxes:
    """What is not given stays empty, to be written by hand. The date is today's."""
    given, today = design.title_block or TitleBlock(), date.today()
    day = given.date or f"{today.day} {today:%B %Y}"
    return Boxes(
        [("Client", given.client), ("Project", given.project), ("Revision", given.revision), ("Date", day)]
    )


def signature_boxes(design: Design) -> Boxes:
    given = design.title_block or TitleBlock()
    names = {
        "Prepared by": given.prepared_by,
        "Checked by": given.checked_by,
        "Approved by": given.approved_by,
    }
    return Boxes(list(names.items()), signed=True)
