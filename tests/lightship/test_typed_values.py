import pytest

from lightship.typed_values import number_kind
from warehouse.errors import InputError


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [
        ("draught_m", "7,5", 7.5),
        ("draught_m", " 7.5 ", 7.5),
        ("beam_m", "45.300", 45.3),
        ("tcg_m", "-1,250", -1.25),
        ("lpp_m", "600 ft", 182.88),
        ("density_t_m3", "1,025", 1.025),
        ("k", "0,036", 0.036),
        ("deadweight_t", "148 000", 148_000),
        ("deadweight_t", "148.000,5", 148_000.5),
        ("deadweight_t", "148,000.5", 148_000.5),
        ("teu", "2.500", 2500),
        ("weight_t", "", None),
    ],
)
def test_either_decimal_mark_is_read(name, text, number):
    assert number_kind(name).read(text) == number


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("deadweight_t", "148,000", "Type 148000 or 148."),
        ("deadweight_t", "148.000 t", "Type 148000 or 148."),
        ("weight_t", "12,345", "Type 12345 or 12.3450."),
        ("crew", "7,5", "not a whole number"),
        *(("beam_m", text, "not a number") for text in ("7,5,1", "7 5", "x", "-", "1e999", "7 t")),
    ],
)
def test_what_is_doubtful_is_refused(name, text, reason):
    with pytest.raises(InputError, match=reason):
        number_kind(name).read(text)


@pytest.mark.parametrize("name", ["weight_t", "beam_m", "lcg_m", "k"])
def test_a_shown_number_reads_back(name):
    kind = number_kind(name)
    for value in (0.0, 0.125, 1.001, -1.025, 12.345, 999.999, 1234.567, 148_000.0, 1e-7):
        assert kind.read(kind.text(value)) == value
