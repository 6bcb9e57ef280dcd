"""The results that a revision was saved with, beside today's."""

from dataclasses import replace

import streamlit as st

from dashboard.components.blocks import show_blocks
from dashboard.components.messages import escaped, guard
from dashboard.state.calculation import Calculation, ReferenceData
from dashboard.state.database import services
from dashboard.state.open_design import open_design
from dashboard.state.session import remembered
from lightship.present.blocks import Bullets
from lightship.present.revisions import revision_blocks, revision_sentence
from lightship.services.saved_designs import DesignRecord
from regressions.formulas.catalogue import own_definitions


def show_results(record: DesignRecord, references: ReferenceData) -> None:
    database = services()
    check = remembered(
        "revision-results",
        (
            record,
            references.calibration_id,
            references.calibrations,
            database.fleet.digest(),
            own_definitions(),
        ),
        lambda: database.saved.check(record, references.calibration_id),
    )
    show_blocks(revision_blocks(check, always=True))


def changed_results(result: Calculation) -> None:
    """For the toolbar: tells if the open revision gives other results today. After an edit it is silent."""
    draft, saved = open_design().draft, services().saved
    origin = draft.origin
    with st.container(), guard():
        if not origin.name or draft.changed:
            return
        _, check = remembered(
            "open-revision-results",
            (origin.name, origin.revision, id(result)),
            # The result is held too, so that no other can get its id.
            lambda: (
                result,
                saved.check_source(
                    origin.name, origin.revision, result.references.calibration_id, result.valid
                ),
            ),
        )
        if check and check.differs:
            with st.expander(f":orange[**{escaped(revision_sentence(check))}**]"):
                causes, *tables = revision_blocks(check)
                show_blocks([replace(causes, title="") if isinstance(causes, Bullets) else causes, *tables])
                st.caption("To keep today's results too, save the design as a new revision.")
        elif check and check.saved is None:
            st.caption(escaped(revision_sentence(check)))
