"""The catalogue of formulas as blocks, for the terminal, the dashboard, the report and the manual."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lightship.present.blocks import Block, Bullets, Line, Table
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.declaration import Ranges, coefficient_term
from regressions.formulas.quantities import FALLBACKS, QUANTITIES, word_term
from regressions.formulas.validity import range_text
from warehouse.messages import Amount, Message, Term, Text
from warehouse.ship_types import SHIP_TYPES

EVIDENCE = {
    "text": "Read in the text of a book",
    "programs": "Read in two or more unrelated programs that agree; the original was not read",
    "quotation": "Read as a quotation; the original was not read",
}


class Fact(NamedTuple):
    label: Text
    text: Text


def formula_list(formulas: Iterable[Formula], *, detailed: bool = False) -> Table:
    """The short list has ids and titles, for the terminal. The detailed one needs the width of a page."""
    if not detailed:
        lines = [Line([_key(f.term), _key(f.target_term), _title(f)]) for f in formulas]
        return Table("", ["Formula", "Quantity", "Title"], lines, wide=(2,))
    lines = []
    for formula in formulas:
        found = formula_facts(formula)
        gives, ship_types, source = (found[code].text for code in ("gives", "ship_types", "source"))
        span = (found.get("range") or found["no_range"]).text
        lines.append(Line([formula.term, gives, ship_types, span, source, formula.judged]))
    return Table("", ["Formula", "Gives", "Ship types", "Range", "Source", "Correction"], lines, wide=(0, 4))


def formula_description(formula: Formula, ship_type: str | None = None) -> list[Block]:
    """Its inputs, its coefficients by ship type, and its facts. The caller shows the equation."""
    found = [*_word_facts(formula), *formula_facts(formula, ship_type).values()]
    texts = [Message("fact", "{label}: {text}", label=fact.label, text=fact.text) for fact in found]
    tables = [table for table in (_inputs(formula), _by_type(formula)) if table.lines]
    return [*tables, Bullets("", texts)]


def formula_facts(formula: Formula, ship_type: str | None = None) -> dict[str, Fact]:
    """Those that apply, of: gives, ship_types, range or no_range, coefficients, source, evidence,
    correction, caution, notes."""
    ships = [SHIP_TYPES[name].term for name in formula.ship_types]
    span = _ranges(formula.ranges(ship_type)) or ("By ship type" if formula.has_ranges_by_type else "")
    gives: Text = formula.target_term
    if formula.unit:
        gives = Message("in_unit", "{quantity}, in {unit}", quantity=gives, unit=formula.unit)
    found = {
        "gives": Fact("Gives", gives),
        "ship_types": Fact("Ship types", _listed(ships) or "Any"),
        "range": Fact("Range", span),
        "no_range": Fact("Range", "" if span else "None given" if formula.definition else "None published"),
        "coefficients": Fact("Coefficients", _coefficients(formula.coefficients(ship_type))),
        "source": Fact("Source", formula.source),
        "evidence": Fact("Evidence", EVIDENCE.get(formula.evidence, "")),
        "correction": Fact("Correction", formula.judged),
        "caution": Fact("Caution", formula.caution),
        "notes": Fact("Notes", formula.notes),
    }
    return {code: fact for code, fact in found.items() if fact.text}


def _inputs(formula: Formula) -> Table:
    lines = []
    for quantity in (QUANTITIES[name] for name in formula.inputs):
        name = Message("with_key", "{term} ({term:key})", on_page="{term}", term=quantity.term)
        lines.append(Line([quantity.symbol, name, quantity.unit, _if_not_given(formula, quantity.name)]))
    return Table("", ["Symbol", "Input", "Unit", "If not given"], lines, wide=(1, 3))


def _if_not_given(formula: Formula, name: str) -> Text:
    fallback = FALLBACKS.get(name)
    if fallback and fallback in CATALOGUE:
        return Message("by_formula", "Formula {formula:key quoted}", formula=CATALOGUE[fallback].term)
    if fallback:
        return QUANTITIES[fallback].term
    return Amount(formula.defaults[name]) if name in formula.defaults else ""


def _by_type(formula: Formula) -> Table:
    lines = []
    for name, entry in formula.by_type.items():
        ranges = _ranges(entry.valid, symbols=True)
        lines.append(
            Line([_key(SHIP_TYPES[name].term), _coefficients(entry.coefficients), ranges, entry.basis])
        )
    return Table("", ["Ship type", "Coefficients", "Range", "As published"], lines, wide=(3,))


def _word_facts(formula: Formula) -> list[Fact]:
    """The words that may be given for an input, such as "zinc"."""
    return [
        Fact(
            Message("words_for", "Words for {symbol}", symbol=quantity.symbol),
            _listed([_equals(word_term(word), float(f"{x:.4g}")) for word, x in quantity.words.items()]),
        )
        for quantity in (QUANTITIES[name] for name in formula.inputs)
        if quantity.words
    ]


def _title(formula: Formula) -> Text:
    if formula.judged:
        return Message("corrected_title", "{formula} (corrected formula)", formula=formula.term)
    return formula.term


def _key(term: Term) -> Message:
    """In the terminal, the name that the user types."""
    return Message("key", "{term:key}", term=term)


def _listed(texts: list[Term] | list[Message]) -> Text:
    return Message("list", "{texts}", texts=texts) if texts else ""


def _equals(name: Term, value: float) -> Message:
    return Message("equals", "{name:key} = {value:.7g}", name=name, value=value)


def _coefficients(values: Mapping[str, float]) -> Text:
    return _listed([_equals(coefficient_term(name), value) for name, value in values.items()])


def _ranges(ranges: Ranges, *, symbols: bool = False) -> Text:
    spans = [
        Message(
            "range_of",
            "{quantity} {span}",
            quantity=QUANTITIES[name].symbol if symbols else QUANTITIES[name].term,
            span=range_text(name, *span),
        )
        for name, span in ranges.items()
    ]
    return Message("ranges", "{spans:semicolons}", spans=spans) if spans else ""
