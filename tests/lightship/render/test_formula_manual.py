from pathlib import Path

from lightship.render.formula_manual import formula_manual


def test_the_manual_page_is_current():
    page = Path(__file__).parents[3] / "docs" / "formulas.md"
    fix = "Run: python -m lightship.render.formula_manual > docs/formulas.md"
    assert page.read_text(encoding="utf-8") == formula_manual(), fix
