import pytest

from warehouse.encodings import GARBLED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("远洋一号", "gbk"), ("サクラ丸", "cp932"), ("현대 글로벌", "cp949"), ("海王丸", "cp932")],
)
def test_an_east_asian_name_is_not_taken_for_western_text(name, encoding):
    assert GARBLED.search(name.encode(encoding).decode("cp1252", errors="replace").replace("\ufffd", "\x81"))


@pytest.mark.parametrize("text", ["«¿Él?»", "Ægir – “Øst”", "———————", "2½ × 3¼ m³", "Peñón, nº 3"])
def test_western_text_passes(text):
    assert not GARBLED.search(text)
