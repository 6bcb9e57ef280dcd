"""`lightship formulas`: list, explain or evaluate the published formulas."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from lightship.cli.common import DbOption, JsonOption, app, say, show, show_json, show_table
from warehouse.errors import InputError, did_you_mean
from warehouse.messages import plain_data

if TYPE_CHECKING:
    from regressions.formulas import Formula


@app.command()
def formulas(
    id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A formula. Without one, list them.")
    ] = None,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME=VALUE]...", help="Its inputs, such as lpp_m=273.5 or L=273.5."),
    ] = None,
    ship_type: Annotated[str | None, typer.Option("--type", help="For this ship type.")] = None,
    target: Annotated[
        str | None, typer.Option("--target", help="List one target or group, such as steel_t or machinery.")
    ] = None,
    as_json: JsonOption = False,
    db: DbOption = None,  # taken as by every command, so that scripts can always pass it
) -> None:
    """List, explain or evaluate the published formulas."""
    from regressions.formulas import get_formula
    from regressions.formulas.arguments import read_ship_type

    ship_type = read_ship_type(ship_type) if ship_type else None
    if id is None:
        _list(ship_type, target, as_json)
        return
    if target:
        raise typer.BadParameter("it filters the list. Leave out either it or the id.", param_hint="--target")
    formula = get_formula(id)
    # A formula without inputs is a constant: there is nothing to wait for.
    if values or (as_json and not formula.inputs):
        _evaluate(formula, values or [], ship_type, as_json)
    else:
        _explain(formula, ship_type, as_json)


def _list(ship_type: str | None, target: str | None, as_json: bool) -> None:
    from regressions.formulas import CATALOGUE
    from regressions.formulas.declaration import FORMULA_TARGETS

    def kinds(formula: "Formula") -> tuple[str, ...]:
        return formula.target, formula.gives.group if formula.target in FORMULA_TARGETS else "helpers"

    known = dict.fromkeys(kind for formula in CATALOGUE.values() for kind in kinds(formula) if kind)
    if target and target not in known:
        raise InputError(f'"{target}" is not a target.{did_you_mean(target, known)} Use: {", ".join(known)}.')
    listed = [
        formula
        for formula in CATALOGUE.values()
        if (not ship_type or formula.applies_to(ship_type)) and (not target or target in kinds(formula))
    ]
    if as_json:
        show_json([_declared(formula, ship_type) for formula in listed])
        return
    rows = [(f.id, f.target, f.title + (" (judged)" if f.judged else "")) for f in listed]
    show_table(("Formula", "Target", "Title"), rows, left=3)


def _explain(formula: "Formula", ship_type: str | None, as_json: bool) -> None:
    from lightship.present import formulas

    if as_json:
        show_json(_declared(formula, ship_type))
        return
    show(f"{formula.id}: {formula.title}\n")
    show(f"  {formula.equation(formula.coefficients(ship_type))}\n")
    for headings, rows in (
        (formulas.INPUT_HEADINGS, formulas.input_rows(formula)),
        (formulas.TYPE_HEADINGS, formulas.type_rows(formula)),
    ):
        if rows:
            show_table(headings, rows, left=len(headings))
            show()
    for label, text in (*formulas.word_facts(formula), *formulas.facts(formula, ship_type)):
        show(f"{label}: {text}")


def _declared(formula: "Formula", ship_type: str | None) -> dict[str, Any]:
    from regressions.formulas.quantities import FALLBACKS, QUANTITIES

    coefficients = formula.coefficients(ship_type)
    described = ("id", "title", "target", "unit", "ship_types", "source", "judged", "caution", "notes")
    inputs = [
        {key: getattr(QUANTITIES[name], key) for key in ("name", "label", "unit", "symbol")}
        | {"default": formula.defaults.get(name), "fallback": FALLBACKS.get(name)}
        for name in formula.inputs
    ]
    by_type = {
        name: {"coefficients": entry.coefficients, "ranges": dict(entry.valid), "basis": entry.basis}
        for name, entry in formula.by_type.items()
    }
    return {key: getattr(formula, key) for key in described} | {
        "equation": formula.equation(coefficients),
        "latex": formula.equation(coefficients, "latex"),
        "inputs": inputs,
        "coefficients": coefficients,
        "ranges": formula.ranges(ship_type),
        "by_type": by_type,
    }


def _evaluate(formula: "Formula", arguments: list[str], ship_type: str | None, as_json: bool) -> None:
    from regressions.formulas.arguments import read_possible_values

    typed = [("ship_type", ship_type)] if ship_type else []
    given = read_possible_values(formula, [*typed, *map(_pair, arguments)])
    result = formula.calculate(given.values, given.ship_type)
    warnings = formula.warnings(result)
    if given.unused:
        say(f"{formula.id} does not use: {', '.join(given.unused)}.")
    for warning in warnings:
        say(warning)
    if as_json:
        show_json(
            {"value": result.value, "unit": formula.unit, "id": formula.id, "ship_type": given.ship_type}
            | {"inputs": result.inputs, "coefficients": result.coefficients}
            | {"validity": plain_data(result.validity), "judged": formula.judged, "warnings": warnings}
        )
        return
    value = f"{result.value:,.1f}" if result.value >= 1000 else f"{result.value:.5g}"
    show(f"{formula.title}: {value} {formula.unit}".rstrip())
    show(f"  {formula.equation(result.coefficients)}")
    show(f"  Validity: {result.validity.state}. {result.validity.reason}")


def _pair(argument: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in argument.partition("="))
    if not (name and equals):
        raise typer.BadParameter(f'write "{argument}" as name=value, without spaces, such as lpp_m=273.5.')
    return name, value
