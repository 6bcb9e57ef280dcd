"""From the values of a design file to a checked Design, with all its problems reported at once."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lightship.design import formula_inputs
from lightship.design.dependencies import CircleError, named, working_order
from lightship.design.diagnostics import shown, suggest, suggest_key, validated
from lightship.design.particulars import read_particulars
from lightship.design.schema import FORMAT, CentreRule, Design, Item, Margins, item_place, within
from lightship.design.toml_reading import load_toml, thousands_doubts
from lightship.mass import AXES
from warehouse.errors import InputError, Problem
from warehouse.fields import FIELDS
from warehouse.messages import Message

_TABLES = ("assumed", "inputs", "margins", "items", "deadweight")
_HEADINGS = ("ship", "particulars", "dimensions", "design", "vessel", "buque")
_KEYS = ("format", *FIELDS, *_TABLES)


def parse_design(text: str, source: str = "") -> Design:
    data = load_toml(text, source)
    return _design(data, source, *thousands_doubts(text, source))


def design_from_dict(data: Mapping[str, Any], source: str = "") -> Design:
    """A checked design from what `Design.to_dict` gives, or from a ship's fields alone."""
    return _design(data, source, [], [])


def typed_fields(pairs: Sequence[str]) -> dict[str, Any]:
    """Ship fields from words such as "lpp_m=273.5". `design_from_dict` checks the values."""
    fields: dict[str, Any] = {}
    problems = []
    for pair in pairs:
        key, equals, text = (part.strip() for part in pair.partition("="))
        if not equals:
            problems.append(Problem(f'"{pair}" should have the form field=value, such as lpp_m=273.5.'))
        elif key not in FIELDS:
            problems.append(Problem(f'unknown field "{key}".{suggest_key(key, FIELDS)}'))
        elif key in fields:
            problems.append(Problem(f"{key} is given twice. Keep one."))
        else:
            errors, doubts = thousands_doubts(f"{key} = {text}", "")
            problems += [Problem(problem.sentences()) for problem in (*errors, *doubts)]
            is_number = FIELDS[key].numeric and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", text)
            fields[key] = float(text) if is_number else text
    if problems:
        raise InputError(problems)
    return fields


def _design(data: Mapping[str, Any], source: str, problems: list[Message], warnings: list[Message]) -> Design:
    _check_format(data.get("format", FORMAT), source)
    problems += [_unknown_key(key, data[key], source) for key in data if key not in _KEYS]
    misread = {problem.field for problem in problems}
    ship = read_particulars(
        {key: data[key] for key in data if key not in misread}, source, problems, warnings
    )
    tables = {name: _table(data, name, source, problems) for name in ("assumed", "inputs", "margins")}
    margins = validated(Margins, tables["margins"], within(source, "[margins]"), problems)
    shared = formula_inputs.checked_inputs(tables["inputs"], within(source, "[inputs]"), problems)
    problems += _mark_problems(tables["assumed"], within(source, "[assumed]"))
    refused = {problem.field for problem in problems}
    listed = _listed_items(data, source, problems)
    items = {
        index: item
        for index, table in enumerate(listed)
        if (item := _item(table, item_place(source, index, table.get("name")), problems))
    }
    design = Design.model_construct(
        particulars=ship,
        assumed=tables["assumed"],
        inputs=shared,
        margins=margins,
        items=tuple(items.values()),
        deadweight=_deadweight(data, source, problems),
        source=source,
        warnings=tuple(warnings),
    )
    if "ship_type" in ship:  # what follows from a value that was refused is not said again
        problems += [p for p in _item_problems(design, items, listed) if p.field not in refused - {None}]
    if problems:
        raise InputError(problems)
    return design


def _item(table: Mapping[str, Any], place: str, problems: list[Message]) -> Item | None:
    item = validated(Item, table, place, [])
    if item is None:
        from lightship.design.misplaced_inputs import without_strays  # a sound file is spared its import

        return validated(Item, without_strays(table, place, problems), place, problems)
    return item


def _check_format(version: object, source: str) -> None:
    if type(version) is int and version > FORMAT:
        message = f"it is of format {version}, and this release reads format {FORMAT}. Upgrade Lightship."
        raise InputError(Problem(message, source))
    if type(version) is not int or version < 1:
        raise InputError(Problem(f"{shown(version)} is not a format. Write format = {FORMAT}.", source))


def _unknown_key(key: str, value: object, source: str) -> Message:
    fix = suggest_key(key, _KEYS)
    if isinstance(value, Mapping) and key.lower() in _HEADINGS:
        fix = f" The particulars go at the top of the file, under no heading. Remove the line [{key}]."
    homes = (("[inputs]", formula_inputs.SHARED_INPUTS), ("[margins]", Margins.model_fields))
    fix = next((f" It belongs under {table}." for table, keys in homes if key in keys), fix)
    return Problem(f'unknown key "{key}".{fix}', source, field=key)


def _table(data: Mapping[str, Any], name: str, source: str, problems: list[Message]) -> dict[str, Any]:
    if isinstance(table := data.get(name, {}), Mapping):
        return dict(table)
    problems.append(Problem(f'"{name}" is a table. Write [{name}] on a line, and its keys below.', source))
    return {}


def _listed_items(data: Mapping[str, Any], source: str, problems: list[Message]) -> Sequence[dict[str, Any]]:
    listed = data.get("items", ())
    if isinstance(listed, list | tuple) and all(isinstance(table, dict) for table in listed):
        return listed
    problems.append(Problem('"items" is a list. Start each item with [[items]], in double brackets.', source))
    return ()


def _deadweight(data: Mapping[str, Any], source: str, problems: list[Message]) -> Any:
    if data.get("deadweight") is None:
        return None
    if not isinstance(data["deadweight"], Mapping):
        fix = 'For the contract deadweight in tonnes, write "deadweight_t".'
        problems.append(Problem(f'"deadweight" is the table of consumables and cargo. {fix}', source))
        return None
    from lightship.design.deadweight_schema import DeadweightPlan

    return validated(DeadweightPlan, data["deadweight"], within(source, "[deadweight]"), problems)


def _mark_problems(marks: Mapping[str, Any], place: str) -> Iterator[Message]:
    known = [*FIELDS, *formula_inputs.SHARED_INPUTS, "margins"]
    for key, reason in marks.items():
        if key not in known:
            yield Problem(f'unknown key "{key}".{suggest(key, known)}', place)
        elif not isinstance(reason, str):
            yield Problem(
                f"{key} takes the reason, in double quotes. Its value goes above this table.", place
            )


def _item_problems(
    design: Design, items: Mapping[int, Item], listed: Sequence[dict[str, Any]]
) -> Iterator[Message]:
    values = formula_inputs.shared_values(design)
    complete = len(items) == len(listed)  # else an item that others follow may be among those refused
    has_steel = not complete or any(item.group == "steel" for item in design.items)
    for index, item in items.items():
        found = list(formula_inputs.weight_problems(item, values, has_steel))
        links = {"of": item.of}
        for axis in AXES:
            if isinstance(rule := getattr(item, axis), CentreRule):
                found += formula_inputs.centre_problems(axis, rule, values)
                links[axis] = rule.item
        for key, name in links.items():
            if name and (complete or name not in [table.get("name") for table in listed]):
                try:
                    named(design.items, name)
                except InputError as error:
                    found += formula_inputs.placed(error, key)
        if found:
            yield from formula_inputs.placed(InputError(found), item_place(design.source, index, item.name))
    for circled in (None, *AXES):
        try:
            working_order(design.items, circled)
        except CircleError as error:
            yield Problem(str(error), design.source)
        except InputError:
            continue  # a broken link or formula, which was reported above
