from lightship.present.blocks import Table, cell_text
from lightship.present.formulas import formula_description, formula_facts, formula_list
from regressions.formulas import CATALOGUE
from warehouse.messages import Surface


def shown(blocks, surface):
    for block in blocks:
        cells = [c for line in block.lines for c in line.cells] if isinstance(block, Table) else block.texts
        yield from (cell_text(cell, surface) for cell in cells)


def test_a_page_shows_no_ids():
    blocks = [block for formula in CATALOGUE.values() for block in formula_description(formula)]
    blocks.append(formula_list(CATALOGUE.values(), detailed=True))
    assert [text for text in shown(blocks, Surface.DASHBOARD) if "_" in text] == []


def test_the_terminal_shows_what_to_type():
    watson = CATALOGUE["steel_watson"]
    assert list(shown([formula_list([watson])], Surface.TERMINAL)) == [watson.id, "steel_t", watson.title]
    text = " ".join(shown(formula_description(watson), Surface.TERMINAL))
    assert [name for name in (*watson.inputs, *watson.by_type) if name not in text] == []


def test_only_the_facts_that_apply_are_given():
    assert list(formula_facts(CATALOGUE["funnel"])) == [
        "gives",
        "ship_types",
        "no_range",
        "coefficients",
        "source",
        "evidence",
    ]
    assert {"range", "correction", "notes"} <= formula_facts(CATALOGUE["electrical"]).keys()
