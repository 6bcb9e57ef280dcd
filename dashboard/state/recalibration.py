"""Recalibrating. It runs in a thread of its own, so that a click or another page does not cut it short."""

import time
from concurrent.futures import Future, ThreadPoolExecutor, wait

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.messages import done
from dashboard.state.database import store
from dashboard.state.session import clear_form
from lightship.calibration import Calibration, calibrate
from regressions.settings import Settings

_KEY = "calibration_run"
_POLL_S = 0.2


class _Run:
    def __init__(self, settings: Settings, label: str) -> None:
        self.share, self.started = 0.0, time.monotonic()
        pool = ThreadPoolExecutor(1)
        self.outcome: Future[Calibration] = pool.submit(
            calibrate, store(), settings, label=label, progress=self._advance
        )
        pool.shutdown(wait=False)

    def _advance(self, steps_done: int, steps: int) -> None:
        self.share = steps_done / steps


def is_running() -> bool:
    return _KEY in st.session_state


def start(settings: Settings, label: str) -> None:
    if not is_running():
        st.session_state[_KEY] = _Run(settings, label)


def watch(place: DeltaGenerator) -> None:
    """Show the progress until the run ends. Call it last: it holds up the rest of the page."""
    run = st.session_state.get(_KEY)
    if run is None:
        return
    while not run.outcome.done():
        state = f"{100 * run.share:.0f} % done after {time.monotonic() - run.started:.0f} s"
        place.progress(run.share, f"Validating and refitting: {state}. You can go on working.")
        wait([run.outcome], _POLL_S)
    place.empty()
    del st.session_state[_KEY]
    made = run.outcome.result()
    clear_form("calibration_label")
    done(f"Stored as calibration {made.id}, which is now the active one.")
