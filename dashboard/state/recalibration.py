"""Recalibrating. It runs in its own thread, so that a click or a change of page does not stop it."""

import time
from concurrent.futures import Future, ThreadPoolExecutor, wait

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.messages import done
from dashboard.state.database import services
from dashboard.state.session import clear_form
from lightship.calibration import Calibration
from regressions.settings import Settings

_KEY = "calibration_run"
_POLL_S = 0.2


class _Run:
    def __init__(self, settings: Settings, label: str) -> None:
        self.share, self.started = 0.0, time.monotonic()
        pool = ThreadPoolExecutor(1)
        self.future: Future[Calibration] = pool.submit(
            services().calibrations.calibrate, settings, label=label, progress=self._advance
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
    """Show the progress until the run ends. Call it last, because it does not return until then."""
    run = st.session_state.get(_KEY)
    if run is None:
        return
    while not run.future.done():
        state = f"{100 * run.share:.0f} % done after {time.monotonic() - run.started:.0f} s"
        place.progress(run.share, f"Validating and refitting: {state}. You can continue to work.")
        wait([run.future], _POLL_S)
    place.empty()
    del st.session_state[_KEY]
    made = run.future.result()
    clear_form("calibration_label")
    done(f"Stored as calibration {made.id}, which is now the active one.")
