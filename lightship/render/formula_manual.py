"""The manual's page of formulas, as Markdown.

Write the page again with: python -m lightship.render.formula_manual > docs/formulas.md
"""

import sys
from itertools import groupby

from lightship.present.blocks import Block, Bullets, Table, cell_text
from lightship.present.formulas import formula_description
from regressions.formulas import CATALOGUE
from regressions.formulas.catalogue import SECTIONS
from regressions.formulas.declaration import FORMULA_TARGETS
from warehouse.messages import Surface

_INTRODUCTION = """\
# Formulas

<!-- Generated from the declarations: python -m lightship.render.formula_manual > docs/formulas.md -->

The published formulas, with their published coefficients. Weights are in tonnes, lengths in metres and power
in kW. A formula that was published for hp converts the power itself. LCG is measured forward from the aft
perpendicular, and KG up from the baseline.

Each formula states its **evidence**, which is `evidence` in JSON:

| Evidence | The formula was read |
|---|---|
| `text` | In the text of Watson's book, or of Schneekluth and Bertram's |
| `programs` | In two or more unrelated open programs that agree. The author is the one whom they name |
| `quotation` | In five student design reports, which quote it. Its source says in which |

Where the sources disagree or give an impossible result, Lightship uses a
**corrected formula**, chosen on physical grounds. Its entry says what the correction is, and the
[errata](../seeds/designs/FORMULA_ERRATA.md) say what the sources print.

Left out, as they were found in only one program or one set of notes, or in programs that disagree: steel by
Sato and by d'Almeida; steel from a parent by Ashik, Nogid and Xie; outfit KG by Kiss; outfit LCG by Watson;
and an outfit coefficient that is linear in the length. The EEDI factors for ice class and for the Common
Structural Rules are left out too, because they are regulatory credits and not weights.

## The command

`lightship formulas` lists, explains and evaluates them. It needs no database.

```console
$ lightship formulas --type tanker --target steel_t
$ lightship formulas steel_watson
$ lightship formulas steel_double_hull_tanker lpp_m=273.5 beam_m=45.3 depth_m=24 --json
$ lightship formulas steel_watson L=241 B=38 D=21 T=15.15 Cb=0.838 ship_type=bulk_carrier
$ lightship formulas machinery_remainder P=7200 Km=0.59
$ lightship formulas accommodation_space area=25 space=galley
```

| Argument | Meaning |
|---|---|
| `name=value` | An input, by name or symbol; a coefficient, to replace its published value; or `ship_type`. \
In a name of one letter, upper and lower case differ. A ship field that the formula does not use is ignored, \
with a note |
| `--type` | Lists the formulas for that ship type. With an id, the same as `ship_type=` |
| `--target` | Lists the formulas of one quantity ({targets}), of one weight group (`steel`, `machinery`, \
`outfit`, `accommodation`), or the `helpers` |
| `--json` | Evaluating gives `value`, `unit`, `inputs`, `coefficients`, `validity` and `warnings`, among \
others. Explaining gives the declaration, in which `judged` holds the correction. Listing gives a list of \
declarations |

The validity of a result is **outside** if the formula is not published for the ship type, or if a value is
outside its range. It is **unknown** if no range is published, or if the value is not known. Otherwise it is
**inside**.
"""


def formula_manual() -> str:
    parts = [_INTRODUCTION.format(targets=", ".join(f"`{name}`" for name in FORMULA_TARGETS)).rstrip()]
    for module, formulas in groupby(CATALOGUE.values(), lambda formula: formula.function.__module__):
        parts.append(f"## {SECTIONS[module.rpartition('.')[2]]}")
        for formula in formulas:
            parts += [f"### `{formula.id}`", f"{formula.title}."]
            parts.append(f"```math\n{formula.equation(style='latex')}\n```")
            parts += map(_markdown, formula_description(formula))
    return "\n\n".join(parts) + "\n"


def _markdown(block: Block) -> str:
    if isinstance(block, Bullets):
        return "\n".join(f"- {text}" for text in block.texts)
    assert isinstance(block, Table)
    rows = [block.headings, ["---"] * len(block.headings), *(line.cells for line in block.lines)]
    return "\n".join(f"| {' | '.join(cell_text(cell, Surface.TERMINAL) for cell in row)} |" for row in rows)


if __name__ == "__main__":
    sys.stdout.buffer.write(formula_manual().encode())
