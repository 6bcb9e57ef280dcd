"""What every page needs: the services, the ships, and the theme."""

import polars as pl
import streamlit as st

from lightship.services.fleet import usable
from lightship.services.opening import Services, open_services


def services() -> Services:
    """They hold no connection, so the command line works while the dashboard is open."""
    return open_services()


def fleet() -> pl.DataFrame:
    """Every ship, excluded ones too. All browser tabs share the frame until the ships change."""
    opened = services()
    with opened.session():
        return _ships(opened, opened.fleet.digest(), str(opened.path))


def usable_fleet() -> pl.DataFrame:
    return usable(fleet())


@st.cache_resource(max_entries=2, show_spinner=False)
def _ships(_services: Services, digest: str, path: str) -> pl.DataFrame:
    return _services.fleet.ships()


def dark() -> bool:
    return st.context.theme.type == "dark"
