"""Loading files of reference ships, and the saved mappings that say how to read them.

The reader is imported inside the functions, because an estimate of one design does not need it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from warehouse.messages import Message
from warehouse.store import LoadRefused, LoadResult, Store

if TYPE_CHECKING:
    from lightship.load_preview import LoadPreview
    from warehouse.reading import Reading, ReadOptions, RefusedFile

__all__ = ["LoadRefused", "LoadResult", "LoadService", "UnreadableFiles"]


class UnreadableFiles(LoadRefused):
    """Some file could not be read at all, so skipping rows would not help."""


class LoadService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def load_files(
        self,
        files: Sequence[Path | bytes],
        options: "ReadOptions",
        *,
        dry_run: bool = False,
        skip_invalid: bool = False,
        overwrite: bool = False,
        on_read: Callable[["Reading"], None] = lambda _: None,
        before_storing: Callable[[LoadResult], None] = lambda _: None,
    ) -> LoadResult:
        """Read and load files, all or none. Every file is tried, so that all errors are reported at once.

        Bytes stand for standard input. A dry run returns the rejected rows, and a real load raises them.
        """
        readings, refusals = _read_all(files, options, on_read)
        if not refusals:
            return self._store.load(
                readings,
                dry_run=dry_run,
                skip_invalid=skip_invalid,
                overwrite=overwrite,
                before_storing=before_storing,
            )
        others = self.load(readings, dry_run=True, overwrite=overwrite)
        rejected = [*(one for refusal in refusals for one in refusal.problems), *others.rejected]
        warnings = [*(one for refusal in refusals for one in refusal.warnings), *others.warnings]
        raise UnreadableFiles(replace(others, rejected=rejected, warnings=warnings))

    def load(
        self,
        readings: Sequence["Reading"],
        *,
        dry_run: bool = False,
        skip_invalid: bool = False,
        overwrite: bool = False,
    ) -> LoadResult:
        return self._store.load(readings, dry_run=dry_run, skip_invalid=skip_invalid, overwrite=overwrite)

    def preview(self, readings: Sequence["Reading"], *, overwrite: bool = False) -> "LoadPreview":
        """What loading would do to each ship. Nothing is stored."""
        from lightship.load_preview import preview

        return preview(self._store, readings, overwrite=overwrite)

    def with_mapping(self, options: "ReadOptions", name: str | None) -> "ReadOptions":
        """The options, completed by those saved under the name."""
        return options if name is None else options.over(self._store.mapping(name))

    def mappings(self) -> dict[str, "ReadOptions"]:
        return self._store.mappings()

    def save_mapping(self, name: str, options: "ReadOptions") -> Message:
        """Returns what to tell the user. Row numbers are not saved: in the next file they are other ships."""
        from warehouse.reading.options import is_place

        by_name = {key: choice for key, choice in options.rows.items() if not is_place(key)}
        self._store.save_mapping(name, replace(options, rows=by_name))
        saved = Message("mapping_saved", 'Saved the mapping "{name}".', name=name.strip())
        if len(by_name) == len(options.rows):
            return saved
        return saved.replace(
            fix=Message("rows_not_saved", "It has no answers for row numbers, which hold for this file only.")
        )

    def delete_mapping(self, name: str) -> None:
        self._store.delete_mapping(name)


def _read_all(
    files: Sequence[Path | bytes], options: "ReadOptions", on_read: Callable[["Reading"], None]
) -> tuple[list["Reading"], list["RefusedFile"]]:
    from warehouse.export import items_file, read_with_items
    from warehouse.reading import RefusedFile, read_ships

    # An export's file of items is read with its ships, even if it is named too.
    item_files = {items_file(file) for file in files if isinstance(file, Path) and items_file(file).is_file()}
    readings, refusals = [], []
    for file in (file for file in dict.fromkeys(files) if file not in item_files):
        try:
            if isinstance(file, Path):
                readings.append(read_with_items(file, options))
            else:
                readings.append(read_ships(file, options, name="standard input"))
        except RefusedFile as error:
            refusals.append(error)
        else:
            on_read(readings[-1])
    return readings, refusals
