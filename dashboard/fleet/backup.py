"""Export, backup and restore."""

from functools import partial
from pathlib import Path

import streamlit as st

from dashboard.components.messages import done, escaped, guard
from dashboard.state.database import services
from dashboard.state.session import clear_form, form_key
from lightship.services.serving import MOST_BACKUP_MB
from warehouse.errors import InputError
from warehouse.messages import Message

_FORMATS = {"Excel": Path("fleet.xlsx"), "CSV": Path("fleet.csv"), "Parquet": Path("fleet.parquet")}


def show() -> None:
    parts = {"Export the ships": _show_export, "Back up": _show_backup, "Restore": show_restore}
    for place, (title, show_part) in zip(st.columns(3, border=True), parts.items(), strict=True):
        with place, guard():
            st.subheader(title)
            show_part()


def _show_export() -> None:
    backups = services().backups
    st.write("Every ship, with its exclusion and its itemised weights. You can load an export again.")
    path = _FORMATS[st.radio("Format", list(_FORMATS), horizontal=True)]
    files = backups.export_names(path)
    if len(files) > 1:
        st.caption("The itemised weights are in a second file. Load the two files together.")

    def content(file: Path) -> bytes:
        return backups.export_content(path)[file]

    for file in files:
        st.download_button(f"Download {file.name}", partial(content, file), file.name, on_click="ignore")


def _show_backup() -> None:
    opened = services()
    st.write("The whole database: ships, history, calibrations, designs and mappings.")
    st.download_button(
        "Download a backup", opened.backups.backup_content, "lightship-backup.duckdb", on_click="ignore"
    )
    if st.button("Save a backup in the database's folder"):
        done(f"Saved the backup {opened.backups.backup()}.")
    st.caption(escaped(f"The database is {opened.path}"))


def show_restore() -> None:
    backups, key = services().backups, form_key("restore")
    st.write("Replace the database with a backup. The replaced database is kept in the same folder.")
    saved = {path.name: path for path in backups.beside_database()}
    name = st.selectbox(
        "A backup in the database's folder", list(saved), index=None, placeholder="None chosen", key=key
    )
    file = st.file_uploader("Or a backup file", key=f"{key}_file", max_upload_size=MOST_BACKUP_MB)
    sure = st.checkbox("Replace all ships, calibrations and designs", key=f"{key}_sure")
    if not st.button("Restore", disabled=not (sure and (name or file))):
        return
    if name and file:
        raise InputError(Message("two_backups", "Choose a backup from the list or upload a file, not both."))
    kept = backups.restore_content(file.name, file.getvalue()) if file else backups.restore(saved[str(name)])
    clear_form("restore")
    done(f"Restored the backup. The replaced database is kept as {kept}." if kept else "Restored the backup.")
