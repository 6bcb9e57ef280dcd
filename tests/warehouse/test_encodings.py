import pytest

from lightship.design.toml_reading import decode
from warehouse.errors import InputError

EAST_ASIAN = {
    "gbk": ["远洋一号", "海", "龙 8", "长江", "MV 东方", "新海丰", "鲁荣渔"],
    "cp932": ["サクラ丸", "海王丸", "富士", "さくら", "第8光洋", "ｻｸﾗ", "飛鳥II"],
    "cp949": ["바다제비", "현대 글로벌", "한", "독도", "제7호", "새 별"],
    "cp950": ["長榮", "陽明", "海龍", "台華輪", "大川", "萬海 301"],
    "euc_jp": ["富士", "さくら"],
}
WESTERN = [
    *("«¿Él?»", "Ægir – “Øst”", "———————", "2½ × 3¼ m³", "Peñón, nº 3", "São João, instalação", "Álvaro"),
    *("Größe", "GRÖßE", "Þór", "Sæbjørg", "Jäämeri", "L’Étoile", "d´Água", "Œuvre", "20 °C", "5 µm", "Ål"),
    *("t·m", "m²·s", "±5 %", "Ø300", "Nº1", "Mª José", "£5m", "Ferry™s", "„Möwe“", "CONCEIÇÃO", "Çà"),
]


def design(name):
    return f'name = "{name}"\nship_type = "tanker"\n'


@pytest.mark.parametrize("encoding", EAST_ASIAN)
def test_a_design_file_in_an_east_asian_code_page_is_refused(encoding):
    for name in EAST_ASIAN[encoding]:
        with pytest.raises(InputError, match=r"(?i)save (it|the file) as UTF-8"):
            pytest.fail(f"{name} was read as {decode(design(name).encode(encoding), 'd.toml')}")
        assert decode(design(name).encode(), "d.toml") == design(name)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-16-le", "utf-16-be"])
def test_western_design_files_open(encoding):
    for name in WESTERN:
        assert decode(design(name).encode(encoding), "d.toml") == design(name)
