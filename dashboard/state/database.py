"""What every page needs: the database, its ships, and the theme."""

import polars as pl
import streamlit as st

from lightship.services.opening import open_store
from warehouse.store import Store


def store() -> Store:
    """It holds no connection, so the command line works while the dashboard is open."""
    return open_store()


def fleet() -> pl.DataFrame:
    """Every ship, excluded ones too. All tabs share the frame until the ships change."""
    database = store()
    with database.session():
        return _ships(database, database.fleet_digest(), str(database.path))


def usable_fleet() -> pl.DataFrame:
    return fleet().filter(pl.col("excluded_reason").is_null())


@st.cache_resource(max_entries=2, show_spinner=False)
def _ships(_database: Store, digest: str, path: str) -> pl.DataFrame:
    return _database.ships()


def dark() -> bool:
    return st.context.theme.type == "dark"
