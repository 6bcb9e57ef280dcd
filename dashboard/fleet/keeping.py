"""Export, backup and restore."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import streamlit as st

from dashboard.components.messages import done, escaped, guard
from dashboard.state.database import store
from dashboard.state.session import clear_form, form_key
from warehouse.errors import InputError
from warehouse.export import export_files, items_file
from warehouse.store import Store

_FORMATS = {"Excel": Path("fleet.xlsx"), "CSV": Path("fleet.csv"), "Parquet": Path("fleet.parquet")}
_MOST_BACKUP_MB = 1000


def show() -> None:
    parts = {"Export the ships": _show_export, "Back up": _show_backup, "Restore": show_restore}
    for place, (title, show_part) in zip(st.columns(3, border=True), parts.items(), strict=True):
        with place, guard():
            st.subheader(title)
            show_part()


def _show_export() -> None:
    database = store()
    st.write("Every ship, with its exclusion and its itemised weights. An export loads back unchanged.")
    path = _FORMATS[st.radio("Format", list(_FORMATS), horizontal=True)]
    files = [path]
    if path.suffix != ".xlsx" and database.ship_items().height:
        files.append(items_file(path))
        st.caption("The itemised weights are in a second file. Load the two together.")
    for file in files:
        content = partial(_exported, database, path, file)
        st.download_button(f"Download {file.name}", content, file.name, on_click="ignore")


def _exported(database: Store, path: Path, file: Path) -> bytes:
    return export_files(database, path)[file]


def _show_backup() -> None:
    database = store()
    st.write("The whole database: ships, history, calibrations, designs and mappings.")
    st.download_button(
        "Download a backup", partial(_backed_up, database), "lightship-backup.duckdb", on_click="ignore"
    )
    if st.button("Keep a backup beside the database"):
        done(f"Backed up to {database.backup()}.")
    st.caption(escaped(f"The database is {database.path}"))


def _backed_up(database: Store) -> bytes:
    with TemporaryDirectory() as folder:
        return database.backup(Path(folder)).read_bytes()


def show_restore() -> None:
    database, key = store(), form_key("restore")
    st.write("Replace the database with a backup. The replaced one is kept beside it.")
    beside = [
        path.name
        for path in sorted(database.path.parent.iterdir(), reverse=True)
        if path.name.startswith(f"{database.path.stem}.")
        and path.suffix == database.path.suffix
        and path != database.path
    ]
    name = st.selectbox(
        "A backup beside the database", beside, index=None, placeholder="None chosen", key=key
    )
    file = st.file_uploader("Or a backup file", key=f"{key}_file", max_upload_size=_MOST_BACKUP_MB)
    sure = st.checkbox("Replace all ships, calibrations and designs", key=f"{key}_sure")
    if not st.button("Restore", disabled=not (sure and (name or file))):
        return
    if name and file:
        raise InputError("Choose either a backup beside the database or a file, not both.")
    kept = _restore_upload(database, file.name, file.getvalue()) if file else _restore_beside(database, name)
    clear_form("restore")
    done("Restored the backup." + f" The database that it replaced is kept as {kept}." * bool(kept))


def _restore_beside(database: Store, name: str | None) -> Path | None:
    return database.restore(database.path.with_name(str(name)))


def _restore_upload(database: Store, name: str, content: bytes) -> Path | None:
    with TemporaryDirectory() as folder:
        path = Path(folder).resolve() / "backup.duckdb"
        path.write_bytes(content)
        try:
            return database.restore(path)
        except InputError as error:
            raise InputError(str(error).replace(str(path), name)) from error
