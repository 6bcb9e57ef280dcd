"""Pydantic's errors, as messages for someone who is editing a design."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from lightship.design.base_types import AS_NUMBER, AS_RULE, InvalidTableError
from lightship.design.hints import AT_THE_TOP, suggest, suggest_key
from lightship.design.labels import entry_place, row_place, table_key_term
from lightship.design.schema import Item
from lightship.mass import AXES
from regressions.formulas import CATALOGUE
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Text, joined

Model = TypeVar("Model", bound=BaseModel)
Location = Sequence[str | int]  # the keys and indices that lead to a value

_A_TABLE = Message("table", "a table, such as {{ key = 1.5 }}")
_A_LIST = Message("list", "a list in square brackets")
_EXPECTED = {  # by the type of pydantic's error
    "string_type": Message("text", "text in double quotes"),
    "string_pattern_mismatch": Message("not_empty", "some text"),
    "bool_type": Message("true_or_false", "true or false"),
    "dict_type": _A_TABLE,
    "model_type": _A_TABLE,
    "tuple_type": _A_LIST,
    "list_type": _A_LIST,
    "int_type": Message("whole_number", "a whole number"),
    "finite_number": Message("finite_number", "a finite number"),
}


def shown(value: object) -> str:
    """A value as the file has it, shortened if it is long."""
    text = f'"{value}"' if isinstance(value, str) else str(value)
    return text.lower() if isinstance(value, bool) else text if len(text) <= 60 else text[:57] + "..."


def not_a_number(value: object) -> Message:
    if isinstance(value, str) and re.search(r"\d", value):
        return Message(
            "number_as_text",
            "{value} is text. Write the number with a decimal point, and without quotes, unit or thousands "
            "separator, such as 273.5 or 148000.",
            value=shown(value),
        )
    return Message("not_a_number", "{value} is not a number. Write one such as 273.5.", value=shown(value))


def wrong_type(value: object, error_type: str) -> Message:
    return Message(
        "wrong_type", "{value} should be {expected}.", value=shown(value), expected=_EXPECTED[error_type]
    )


def unknown_word(value: object, known: Iterable[str]) -> Message:
    return Message(
        "unknown_word", "{value} is not known.", value=shown(value), fix=suggest(str(value), known)
    )


def unknown_key(key: str, fix: Message | None) -> Message:
    return Message("unknown_key", 'The key "{key}" is not known.', key=key, fix=fix)


def validated(model: type[Model], data: object, place: Text, problems: list[Message]) -> Model | None:
    """The table as a model; or None, with its errors added to `problems`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems.extend(_problem(model, detail).at(place) for detail in error.errors())
        return None


def _problem(model: type[BaseModel], detail: Mapping[str, Any]) -> Message:
    path = [part for part in detail["loc"] if part not in (AS_NUMBER.tag, AS_RULE.tag)]
    kind, value = detail["type"], detail["input"]
    if kind == "extra_forbidden":
        key = str(path.pop())
        message = unknown_key(key, _fix_for_key(key, _model_at(model, path)))
    elif kind == "missing":
        key = str(path.pop())
        message = _missing(key, _model_at(model, path))
    else:
        message = _wrong_shape(kind, value, model, path) or _wrong_value(kind, value, detail)
    return message.at(*_places(model, path)).replace(field=next(map(str, detail["loc"]), None))


def _places(model: type[BaseModel], path: Location) -> list[Text]:
    """Such as "fuel 2" and "hours". A name that the user chose stays as it is."""
    places: list[Text] = []
    for depth, part in enumerate(path):
        if isinstance(part, int) and path[depth - 1] == "hydrostatics":
            places.append(row_place(part))
        elif isinstance(part, int):
            places[-1] = entry_place(table_key_term(str(path[depth - 1])), part)
        else:
            places.append(
                table_key_term(part) if part in _model_at(model, path[:depth]).model_fields else part
            )
    return places


def _missing(key: str, model: type[BaseModel]) -> Message:
    choices, fix = get_args(model.model_fields[key].annotation), Message("add_key", "Add it.")
    if choices and all(isinstance(choice, str) for choice in choices):
        terms = [FIELDS[choice].term if choice in FIELDS else choice for choice in choices]
        fix = Message("add_choice", "Give one of these: {choices:key}.", choices=terms)
    return Message("missing_key", "{key:key quoted} is missing.", key=table_key_term(key), fix=fix)


def _wrong_shape(kind: str, value: object, model: type[BaseModel], path: Location) -> Message | None:
    """For a value that makes sense, but is written with the wrong syntax."""
    key, inner = path[-1] if path else "", _model_at(model, path)
    if key == "formula" and isinstance(value, list):
        return Message(
            "formulas_as_list",
            'Several formulas are a list of methods. Write "methods" instead of "formula".',
        )
    if key in AXES and isinstance(value, str) and value in CATALOGUE:
        return Message(
            "formula_as_centre",
            'A centre from a formula is written as a rule: {key} = {{ formula = "{formula}" }}.',
            key=key,
            formula=value,
        )
    if len(path) != 1 or not (rate := getattr(inner, "RATE", "")):  # only loads have a rate
        return None
    if kind == "tuple_type":
        return Message(
            "loads_as_table",
            "This is a list. Start each entry with [[deadweight.{key}]], in double brackets.",
            key=key,
        )
    if kind == "model_type":
        return Message(
            "load_as_value",
            "{value} should be a table: {key} = {{ {rate} = ... }}, or {key} = {{ weight_t = ... }}.",
            value=shown(value),
            key=key,
            rate=rate,
        )
    return None


def _wrong_value(kind: str, value: object, detail: Mapping[str, Any]) -> Message:
    context, given = detail.get("ctx", {}), shown(value)
    if isinstance(context.get("error"), InvalidTableError):
        return context["error"].message
    if kind == "literal_error":  # pydantic gives the choices only as text
        return unknown_word(value, re.findall(r"'([^']*)'", context["expected"]))
    if kind in ("float_type", "float_parsing"):
        rule = Message("write_rule", 'A rule is a table, such as {{ share = 0.5, of = "lpp_m" }}.')
        return not_a_number(value).replace(fix=rule if AS_NUMBER.tag in detail["loc"] else None)
    if kind == "greater_than":
        return Message(
            "too_small", "{value} should be more than {limit}.", value=given, limit=Amount(context["gt"])
        )
    if kind == "greater_than_equal":
        return Message(
            "too_small", "{value} should be at least {limit}.", value=given, limit=Amount(context["ge"])
        )
    if kind == "less_than_equal":
        return Message(
            "too_large", "{value} should be at most {limit}.", value=given, limit=Amount(context["le"])
        )
    if kind in _EXPECTED:
        return wrong_type(value, kind)
    return Message("invalid_value", "{value} is not valid: {reason}.", value=given, reason=detail["msg"])


def _fix_for_key(key: str, model: type[BaseModel]) -> Message | None:
    if key in FIELDS:
        return AT_THE_TOP
    fix = suggest_key(key, model.model_fields)
    if model is Item and fix and fix.code == "choose_from":
        return joined(fix, Message("move_to_inputs", "A formula's inputs go in inputs = {{ ... }}."))
    return fix


def _model_at(model: type[BaseModel], path: Location) -> type[BaseModel]:
    for part in path:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[str(part)].annotation), model)
    return model


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
