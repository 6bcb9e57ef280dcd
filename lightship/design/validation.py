"""From the values of a design file to a checked Design, with all its problems reported at once."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from lightship.design import formula_inputs
from lightship.design.dependencies import CircleError, Links
from lightship.design.diagnostics import Model, shown, unknown_key, validated
from lightship.design.extents import outside_problem, ship_span_m
from lightship.design.hints import suggest, suggest_key
from lightship.design.item_codes import numbering_problem
from lightship.design.labels import item_place, key_term, table_key_term
from lightship.design.particulars import read_particulars
from lightship.design.schema import (
    FORMAT,
    PROPOSED,
    CentreRule,
    Design,
    Difference,
    Item,
    ItemCalibration,
    MadeFor,
    Margins,
    TitleBlock,
    WeightTree,
)
from lightship.design.toml_reading import check_item_count, load_toml, thousands_doubts
from lightship.mass import AXES
from warehouse.errors import MOST_SHOWN, InputError
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message, Place, Text, within

_TABLES = (
    "assumed",
    "inputs",
    "margins",
    "items",
    "deadweight",
    "differences",
    "title_block",
    "item_calibration",
    "made_for",
    "weight_tree",
)
_HEADINGS = ("ship", "particulars", "dimensions", "design", "vessel", "buque")
_KEYS = ("format", "parent", *FIELDS, *_TABLES)


def parse_design(text: str, source: str = "") -> Design:
    data = load_toml(text, source)
    return _design(data, source, *thousands_doubts(text, source))


def design_from_dict(data: Mapping[str, Any], source: str = "") -> Design:
    """A checked design from what `Design.to_dict` gives, or from a ship's fields alone."""
    return _design(data, source, [], [])


def _design(data: Mapping[str, Any], source: str, problems: list[Message], warnings: list[Message]) -> Design:
    _check_format(data.get("format", FORMAT), source)
    problems += [_unknown_key(key, data[key], source) for key in data if key not in _KEYS]
    data, ship = _particulars(data, source, problems, warnings)
    tables = {name: _table(data, name, source, problems) for name in ("assumed", "inputs", "margins")}
    margins = validated(Margins, tables["margins"], _table_place(source, "margins"), problems)
    shared = formula_inputs.checked_inputs(tables["inputs"], _table_place(source, "inputs"), problems)
    problems += _mark_problems(tables["assumed"], _table_place(source, "assumed"))
    refused = {problem.field for problem in problems}
    listed = _listed(data, "items", source, problems)
    check_item_count(len(listed), source)
    items = _items(listed, source, problems)
    made_for = _optional_table(MadeFor, data, "made_for", source, [])
    if made_for and (now := str(ship.get("ship_type", made_for.ship_type))) != made_for.ship_type:
        from lightship.design.type_change import with_old_coefficients

        items = {
            index: with_old_coefficients(item, made_for.ship_type, now) if item.assumed else item
            for index, item in items.items()
        }
    design = Design.model_construct(
        particulars=ship,
        parent=_parent(data, source, problems),
        differences=_differences(data, source, problems),
        title_block=_optional_table(TitleBlock, data, "title_block", source, problems),
        item_calibration=_optional_table(ItemCalibration, data, "item_calibration", source, problems),
        made_for=made_for,
        assumed=tables["assumed"],
        inputs=shared,
        margins=margins,
        weight_tree=_optional_table(WeightTree, data, "weight_tree", source, problems) or WeightTree(),
        items=tuple(items.values()),
        deadweight=_deadweight(data, source, problems),
        source=source,
        warnings=tuple(warnings),
    )
    if "ship_type" in ship:  # an error that only follows from a refused value is left out
        found = (p for p in _item_problems(design, items, listed) if p.field not in refused - {None})
        problems += islice(found, MOST_SHOWN)
    if problems:
        raise InputError(problems)
    return design


def _particulars(
    data: Mapping[str, Any], source: str, problems: list[Message], warnings: list[Message]
) -> tuple[Mapping[str, Any], Ship]:
    """The data, after its assumed values have followed the user's or given way to them; and its ship."""
    misread = {problem.field for problem in problems}
    own: list[str] = []
    if _optional_table(MadeFor, data, "made_for", source, problems):
        from lightship.design.following import followed

        data = followed(data)
        own += data["made_for"].get("assumed", ())

    def read(*left_out: str) -> tuple[Ship, list[Message], list[Message]]:
        errors: list[Message] = []
        doubts: list[Message] = []
        given = {key: data[key] for key in data if key not in misread and key not in left_out}
        return read_particulars(given, source, errors, doubts), errors, doubts

    ship, errors, doubts = read()
    own += [key for key, reason in _table(data, "assumed", source, []).items() if reason == PROPOSED]
    if errors and (own := [key for key in own if key in ship and FIELDS[key].numeric]):
        from lightship.design.giving_way import given_way

        errors = read(*own)[1]
        if not errors and not problems:
            data, gave_way = given_way(data, ship, own, source)
            ship, errors, doubts = read()
            warnings += gave_way
    problems += errors
    warnings += doubts
    return data, ship


def _items(listed: Sequence[dict[str, Any]], source: str, problems: list[Message]) -> dict[int, Item]:
    """By index. One mistake may be in thousands of items, so it stops when it has enough to show."""
    items: dict[int, Item] = {}
    for index, table in enumerate(listed):
        item = validated(Item, table, "", [])
        if item is None:
            from lightship.design.misplaced_inputs import with_inputs_moved  # slow to import

            place = item_place(source, index, table.get("name"))
            item = validated(Item, with_inputs_moved(table, place, problems), place, problems)
        if item is not None:
            items[index] = item
        if len(problems) >= MOST_SHOWN - 1 and index + 1 < len(listed):
            template = "The items after item {number:,} were not checked."
            problems.append(Message("not_all_checked", template, number=index + 1, place=Place(source)))
            break
    return items


def _check_format(version: object, source: str) -> None:
    if type(version) is int and version > FORMAT:
        raise InputError(
            Message(
                "newer_format",
                "The file has format {version}, but this release reads format {known}. Upgrade Lightship.",
                version=version,
                known=FORMAT,
                place=Place(source),
            )
        )
    if type(version) is not int or version < 1:
        raise InputError(
            Message(
                "invalid_format",
                "{value} is not a format. Write format = {known}.",
                value=shown(version),
                known=FORMAT,
                place=Place(source),
            )
        )


def _unknown_key(key: str, value: object, source: str) -> Message:
    fix = suggest_key(key, _KEYS)
    if isinstance(value, Mapping) and key.lower() in _HEADINGS:
        fix = Message(
            "remove_heading",
            "The particulars go at the top of the file, without a heading. Remove the line [{key}].",
            key=key,
        )
    for table, keys in (
        ("margins", Margins.model_fields),
        ("inputs", formula_inputs.SHARED_INPUTS),
        ("weight_tree", ["numbering"]),
    ):
        if key in keys:
            fix = Message("move_to_table", "It belongs under [{table}].", table=table)
    return unknown_key(key, fix).replace(place=Place(source), field=key)


def _table_place(source: str, name: str) -> Place:
    return Place(source, (key_term(name),))


def _table(data: Mapping[str, Any], name: str, source: str, problems: list[Message]) -> dict[str, Any]:
    if isinstance(table := data.get(name, {}), Mapping):
        return dict(table)
    message = Message(
        "not_a_table",
        '"{name}" must be a table. Write [{name}] on one line, and its keys below it.',
        name=name,
    )
    problems.append(message.at(Place(source)))
    return {}


def _optional_table(
    model: type[Model], data: Mapping[str, Any], name: str, source: str, problems: list[Message]
) -> Model | None:
    table = _table(data, name, source, problems)
    return validated(model, table, _table_place(source, name), problems) if table else None


def _listed(
    data: Mapping[str, Any], name: str, source: str, problems: list[Message]
) -> Sequence[dict[str, Any]]:
    listed = data.get(name, ())
    if isinstance(listed, list | tuple) and all(isinstance(table, dict) for table in listed):
        return listed
    template = '"{name}" must be a list. Start each entry with [[{name}]], in double brackets.'
    problems.append(Message("not_a_list", template, name=name, place=Place(source)))
    return ()


def _parent(data: Mapping[str, Any], source: str, problems: list[Message]) -> str | None:
    key = data.get("parent")
    if key is None or type(key) in (str, int):
        return str(key or "").strip() or None
    template = 'Give the name or the IMO number of a reference ship, such as parent = "Jocay".'
    problems.append(Message("invalid_parent", template, place=Place(source, (key_term("parent"),))))
    return None


def _differences(data: Mapping[str, Any], source: str, problems: list[Message]) -> tuple[Difference, ...]:
    listed, place = _listed(data, "differences", source, problems), _table_place(source, "differences")
    if listed and not data.get("parent"):
        template = (
            "Differences are counted from a parent ship, and the design has none. Name one, or remove them."
        )
        problems.append(Message("differences_without_parent", template, place=place))
    found = (
        validated(Difference, table, within(place, str(number)), problems)
        for number, table in enumerate(listed, 1)
    )
    return tuple(filter(None, found))


def _deadweight(data: Mapping[str, Any], source: str, problems: list[Message]) -> Any:
    if data.get("deadweight") is None:
        return None
    if not isinstance(data["deadweight"], Mapping):
        message = Message(
            "deadweight_as_number",
            '"deadweight" is the table of consumables and cargo. For the contract deadweight in tonnes, '
            'write "deadweight_t".',
        )
        problems.append(message.at(Place(source)))
        return None
    from lightship.design.deadweight_schema import DeadweightPlan  # slow to import

    return validated(DeadweightPlan, data["deadweight"], _table_place(source, "deadweight"), problems)


def _mark_problems(marks: Mapping[str, Any], place: Text) -> Iterator[Message]:
    known = [*FIELDS, *formula_inputs.SHARED_INPUTS, "margins"]
    for key, reason in marks.items():
        if key not in known:
            yield unknown_key(key, suggest(key, known)).at(place)
        elif not isinstance(reason, str):
            yield Message(
                "reason_not_text",
                "Here {key} takes the reason, in double quotes. Write its value above this table.",
                key=key,
                place=place,
            )


def _item_problems(
    design: Design, items: Mapping[int, Item], listed: Sequence[dict[str, Any]]
) -> Iterator[Message]:
    values = formula_inputs.shared_values(design)
    complete = len(items) == len(listed)  # if not, a link may point to an item that was refused
    has_steel = not complete or any(item.group == "steel" for item in design.items)
    links = Links(design.items)
    refused = [table.get("name") for index, table in enumerate(listed) if index not in items]
    span_m = ship_span_m(design.particulars)
    for index, item in items.items():
        found = list(formula_inputs.weight_problems(item, values, has_steel))
        if item.from_m is not None and item.to_m is not None:
            found += filter(None, [outside_problem(item.from_m, item.to_m, span_m)])
        found += filter(None, [numbering_problem(item.code, design.weight_tree.numbering)])
        names = {"of": item.of}
        for axis in AXES:
            if type(rule := getattr(item, axis)) is CentreRule:
                found += formula_inputs.centre_problems(axis, rule, values)
                names[axis] = rule.item
        for key, name in names.items():
            if name and len(refused) < MOST_SHOWN and name not in refused:
                try:
                    links.named(name)
                except InputError as error:
                    found += error.at(table_key_term(key))
        yield from (problem.at(item_place(design.source, index, item.name)) for problem in found)
    for quantity in (None, *AXES):
        try:
            links.calculation_order(quantity)
        except CircleError as error:
            yield from error.at(Place(design.source))
        except InputError:
            continue  # a broken link or formula, which was reported above
