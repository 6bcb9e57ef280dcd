"""The catalogue in words: what is said of each formula, and the manual's page, made from the declarations.

Write the page anew with: python -m lightship.present.formulas > docs/formulas.md
"""

import sys
from collections.abc import Iterable, Sequence
from itertools import groupby

from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.declaration import FORMULA_TARGETS, Ranges, span_text
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from warehouse.ship_types import SHIP_TYPES

INPUT_HEADINGS = ("Symbol", "Input", "Meaning", "Unit", "If left out")
TYPE_HEADINGS = ("Ship type", "Coefficients", "Range", "As published")

_SECTIONS = {
    "whole_ship": "Whole ship",
    "steel": "Steel",
    "parent": "Steel scaled from a parent ship",
    "centres": "Centres of groups",
    "machinery": "Machinery",
    "outfit": "Outfit and hull items",
    "accommodation": "Accommodation",
    "hull": "Helpers",
}

_INTRODUCTION = """\
# Formulas

<!-- Generated from the declarations: python -m lightship.present.formulas > docs/formulas.md -->

The published formulas, with their published coefficients. Weights are in tonnes, lengths in metres and power
in kW; a formula written for hp converts for itself. LCG runs forward from the aft perpendicular, and KG up
from the baseline.

Most were read in five student design reports, as the books behind them were not available. **Judged** marks a
form chosen on physical grounds where the reports conflict or are absurd.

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
| `name=value` | An input, by name or symbol; a coefficient, to override it; or `ship_type`. Single letters \
keep their case. Ship fields that the formula does not use are noted and passed over |
| `--type` | Lists the formulas for that ship type. With an id, the same as `ship_type=` |
| `--target` | Lists the formulas of one target ({targets}), of one group (`steel`, `machinery`, `outfit`, \
`accommodation`), or the `helpers` |
| `--json` | Evaluating gives `value`, `unit`, `inputs`, `coefficients`, `validity` and `warnings`, among \
others; explaining gives the declaration; listing gives a list of declarations |

A result's validity is **outside** if the formula is not published for the ship type or a value is beyond its
range, **unknown** if no range is published or the value is not known, and otherwise **inside**.
"""


def facts(formula: Formula, ship_type: str | None = None) -> list[tuple[str, str]]:
    """Labelled sentences, without those that do not apply."""
    types = ", ".join(SHIP_TYPES[name].plural for name in formula.ship_types) or "any"
    by_type = any(entry.valid for entry in formula.by_type.values())
    found = {
        "Gives": ", in ".join(filter(None, (formula.gives.label, formula.unit))),
        "Ship types": types[0].upper() + types[1:],
        "Range": _ranges(formula.ranges(ship_type)) or ("By ship type" if by_type else "None published"),
        "Coefficients": _coefficients(formula.coefficients(ship_type).items()),
        "Source": formula.source,
        "Judged": formula.judged,
        "Caution": formula.caution,
        "Notes": formula.notes,
    }
    return [(label, text) for label, text in found.items() if text]


def input_rows(formula: Formula) -> list[tuple[str, ...]]:
    """Under INPUT_HEADINGS."""
    quantities = [QUANTITIES[name] for name in formula.inputs]
    return [(q.symbol, q.name, q.label, q.unit, _if_left_out(formula, q.name)) for q in quantities]


def type_rows(formula: Formula) -> list[tuple[str, ...]]:
    """Under TYPE_HEADINGS."""
    return [
        (name, _coefficients(entry.coefficients.items()), _ranges(entry.valid, symbols=True), entry.basis)
        for name, entry in formula.by_type.items()
    ]


def word_facts(formula: Formula) -> list[tuple[str, str]]:
    """The words that may be given for an input."""
    quantities = [QUANTITIES[name] for name in formula.inputs]
    return [
        (f"Words for {q.symbol}", ", ".join(f"{word} = {value:.4g}" for word, value in q.words.items()))
        for q in quantities
        if q.words
    ]


def catalogue_page() -> str:
    blocks = [_INTRODUCTION.format(targets=", ".join(f"`{name}`" for name in FORMULA_TARGETS)).rstrip()]
    for module, formulas in groupby(CATALOGUE.values(), lambda formula: formula.function.__module__):
        blocks.append(f"## {_SECTIONS[module.rpartition('.')[2]]}")
        for formula in formulas:
            blocks += _entry(formula)
    return "\n\n".join(blocks) + "\n"


def _entry(formula: Formula) -> list[str]:
    inputs = [(symbol, f"`{name}`", *rest) for symbol, name, *rest in input_rows(formula)]
    return [
        f"### `{formula.id}`",
        f"{formula.title}.",
        f"```math\n{formula.equation(style='latex')}\n```",
        *_table(INPUT_HEADINGS, inputs),
        *_table(TYPE_HEADINGS, type_rows(formula)),
        "\n".join(f"- **{label}:** {text}" for label, text in (*word_facts(formula), *facts(formula))),
    ]


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    lines = [headings, ["---"] * len(headings), *rows]
    return ["\n".join(f"| {' | '.join(line)} |" for line in lines)] if rows else []


def _coefficients(values: Iterable[tuple[str, float]]) -> str:
    return ", ".join(f"{name} = {value:.7g}" for name, value in values)


def _ranges(ranges: Ranges, *, symbols: bool = False) -> str:
    return "; ".join(
        f"{QUANTITIES[name].symbol if symbols else QUANTITIES[name].label} {span_text(name, *span)}"
        for name, span in ranges.items()
    )


def _if_left_out(formula: Formula, name: str) -> str:
    if name in FALLBACKS:
        return f"formula {FALLBACKS[name]}" if FALLBACKS[name] in CATALOGUE else FALLBACKS[name]
    return f"{formula.defaults[name]:g}" if name in formula.defaults else ""


if __name__ == "__main__":
    sys.stdout.buffer.write(catalogue_page().encode())
