import os

import pytest

from tests.warehouse.found import refused
from warehouse.store import DraftFolder, drafts


@pytest.fixture
def folder(tmp_path):
    return DraftFolder(tmp_path / "fleet.duckdb")


def test_the_drafts_edited_longest_ago_are_removed(folder, monkeypatch):
    monkeypatch.setattr(drafts, "MOST_DRAFTS", 2)
    ids = [folder.new_id() for _ in range(3)]
    for time, draft_id in enumerate([ids[0], ids[1], ids[0], ids[2]]):
        folder.write(draft_id, {"data": {"name": "Ría"}})
        os.utime(folder.path / f"{draft_id}.json", (time, time))
    assert [record.id for record in folder.listed()] == [ids[2], ids[0]]
    assert folder.read(ids[0]).content == {"data": {"name": "Ría"}}


@pytest.mark.parametrize("text", ["../other", "", "0" * 16 + "\n", "a\0", "f" * 5000])
def test_an_id_is_never_a_path(folder, text):
    folder.write(folder.new_id(), {"data": {}})
    other = folder.path.with_name("other.json")
    other.write_text('{"data": {}}')
    for use in (folder.read, folder.discard, folder.mark_continued):
        with refused("no_draft"):
            use(text)
    assert other.exists()


@pytest.mark.parametrize("content", [b"", b'{"data": {"na', b"[]", b'{"data": 3}', b"\xff\xfe\x00"])
def test_a_damaged_file_does_not_hide_the_others(folder, content):
    folder.write("a" * 16, {"data": {}})
    (folder.path / f"{'b' * 16}.json").write_bytes(content)
    assert [record.id for record in folder.listed()] == ["a" * 16]
