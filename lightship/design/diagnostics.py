"""Pydantic's complaints, reworded for someone who is editing a design file."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from lightship.design.schema import Item, within
from lightship.mass import AXES
from regressions.formulas import CATALOGUE
from warehouse.errors import Problem
from warehouse.fields import FIELDS
from warehouse.messages import Message

Model = TypeVar("Model", bound=BaseModel)

_MOST_LISTED = 40

# Words that people write for a key, and that are too unlike it for a spelling match.
_MEANT = {
    **{"xg": "lcg_m", "xg_m": "lcg_m", "vcg": "kg_m", "vcg_m": "kg_m", "zg": "kg_m", "kg": "kg_m"},
    **{"yg": "tcg_m", "peso": "weight_t", "mass_t": "weight_t", "qty": "quantity", "count": "quantity"},
    **{"type": "ship_type", "length": "lpp_m", "length_m": "lpp_m", "breadth": "beam_m"},
    **{"breadth_m": "beam_m", "draft": "draught_m", "draft_m": "draught_m", "nombre": "name"},
    **{"hull": "steel", "structure": "steel", "acero": "steel", "maquinaria": "machinery"},
    **{"equipment": "outfit", "equipo": "outfit", "habilitacion": "accommodation", "fraction": "share"},
    **{"sfoc": "consumption_g_kwh", "sfc": "consumption_g_kwh"},
    **{field.symbol.lower(): field.name for field in FIELDS.values() if field.symbol not in ("", "KG")},
    **{field.spanish.lower(): field.name for field in FIELDS.values()},
}
_UNITS = {"t": "tonnes", "m": "metres", "kw": "kW", "kn": "knots", "pct": "per cent"}
_OTHER_UNITS = ("kg", "lt", "mm", "cm", "ft", "hp", "bhp", "cv", "mw", "moment", *_UNITS)
_EXPECTED = {
    "string_type": "text in double quotes",
    "string_pattern_mismatch": "some text",
    "bool_type": "true or false",
    "dict_type": "a table, such as {{ key = 1.5 }}",
    "model_type": "a table, such as {{ key = 1.5 }}",
    "tuple_type": "a list in square brackets",
    "list_type": "a list in square brackets",
    "int_type": "a whole number",
    "finite_number": "a finite number",
    "greater_than": "more than {gt:,g}",
    "greater_than_equal": "at least {ge:,.0f}",
    "less_than": "less than {lt:,g}",
    "less_than_equal": "at most {le:,.0f}",
}


def shown(value: object) -> str:
    """A value as the file has it, cut short."""
    text = f'"{value}"' if isinstance(value, str) else str(value)
    return text.lower() if isinstance(value, bool) else text if len(text) <= 60 else text[:57] + "..."


def suggest(word: str, known: Iterable[str]) -> str:
    """The nearest known word or, when none is near, all of them."""
    known = list(known)
    spellings = {other: key for other, key in _MEANT.items() if key in known} | {k.lower(): k for k in known}
    near = get_close_matches(word.lower(), list(spellings), n=1)
    if near:
        return f' Did you mean "{spellings[near[0]]}"?'
    return f" Choose from: {', '.join(known)}." if 0 < len(known) <= _MOST_LISTED else ""


def suggest_key(key: str, known: Iterable[str]) -> str:
    """As `suggest`. A key in another unit needs more than renaming, and is told so."""
    known, (stem, _, unit) = list(known), key.lower().rpartition("_")
    twins = [name for name in known if name.rpartition("_")[0] == stem and name.rpartition("_")[2] in _UNITS]
    if twins and unit in _OTHER_UNITS and f"{stem}_{unit}" not in twins:
        return f' Did you mean "{twins[0]}"? Give its value in {_UNITS[twins[0].rpartition("_")[2]]}.'
    return suggest(key, known)


def not_a_number(value: object) -> str:
    if isinstance(value, str) and re.search(r"\d", value):
        return (
            f"{shown(value)} is text. Write the number without quotes, unit or thousands mark, "
            "and with a decimal point, such as 273.5 or 148000."
        )
    return f"{shown(value)} is not a number. Write one such as 273.5."


def validated(model: type[Model], data: object, place: str, problems: list[Message]) -> Model | None:
    """The table as a model; or None, with what is wrong added to `problems`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems.extend(_problem(model, detail, place) for detail in error.errors())
        return None


def _problem(model: type[BaseModel], detail: Mapping[str, Any], place: str) -> Message:
    path = [part for part in detail["loc"] if part not in ("<number>", "<rule>")]
    kind, value = detail["type"], detail["input"]
    if kind == "extra_forbidden":
        key = str(path.pop())
        message = f'unknown key "{key}".{_fix_for_key(key, _model_at(model, path))}'
    elif kind == "missing":
        key = str(path.pop())
        choices = get_args(_model_at(model, path).model_fields[key].annotation)
        options = f": {', '.join(choices)}" if choices and all(isinstance(c, str) for c in choices) else ""
        message = f'"{key}" is missing. Add it{options}.'
    else:
        message = _wrong_shape(kind, value, model, path) or _wrong_value(kind, value, detail)
    keys = " ".join(str(part + 1) if isinstance(part, int) else part for part in path)
    return Problem(message, within(place, keys), field=next(map(str, detail["loc"]), None))


def _wrong_shape(kind: str, value: object, model: type[BaseModel], path: Sequence[str | int]) -> str:
    """What to write, where the value is sound but in the wrong form."""
    key, inner = path[-1] if path else "", _model_at(model, path)
    if key == "formula" and isinstance(value, list):
        return 'several formulas are a list of methods. Write "methods" in place of "formula".'
    if key in AXES and isinstance(value, str) and value in CATALOGUE:
        return f'a formula is a rule. Write {key} = {{ formula = "{value}" }}.'
    if len(path) != 1 or not (rate := getattr(inner, "RATE", "")):  # only the deadweight's loads have a rate
        return ""
    return {
        "tuple_type": f"it is a list. Write each entry under [[deadweight.{key}]], in double brackets.",
        "model_type": f"{shown(value)} should be a table: {key} = {{ {rate} = ... }}, or with weight_t.",
    }.get(kind, "")


def _wrong_value(kind: str, value: object, detail: Mapping[str, Any]) -> str:
    context = detail.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        return f"{shown(value)} is not known.{suggest(str(value), choices)}"
    if kind in ("float_type", "float_parsing"):
        rule = ' A rule is a table, such as { share = 0.5, of = "lpp_m" }.'
        return not_a_number(value) + (rule if "<number>" in detail["loc"] else "")
    if kind in _EXPECTED:
        return f"{shown(value)} should be {_EXPECTED[kind].format(**context)}."
    return f"{shown(value)}: {detail['msg']}."


def _fix_for_key(key: str, model: type[BaseModel]) -> str:
    if key in FIELDS:
        return " A ship's particulars go at the top of the file, above the first [table]."
    fix = suggest_key(key, model.model_fields)
    return fix + (" A formula's inputs go in inputs = { ... }." if model is Item and "Choose" in fix else "")


def _model_at(model: type[BaseModel], path: Sequence[str | int]) -> type[BaseModel]:
    for part in path:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[str(part)].annotation), model)
    return model


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
