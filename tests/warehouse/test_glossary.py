from pathlib import Path

from warehouse.glossary import glossary


def test_the_glossary_is_current():
    page = Path(__file__).parents[2] / "docs" / "fields.md"
    assert page.read_text(encoding="utf-8") == glossary(), "Run: python -m warehouse.glossary"
