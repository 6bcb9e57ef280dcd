"""`lightship formulas`: list, explain or evaluate the formulas."""

from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import say, show, show_blocks, show_json, warn
from lightship.cli.typer_app import app

if TYPE_CHECKING:
    from regressions.formulas import Formula


@app.command()
def formulas(
    id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A formula. Without one, list them.")
    ] = None,
    values: Annotated[
        opt.Words,
        typer.Argument(metavar="[NAME=VALUE]...", help="Its inputs, such as lpp_m=273.5 or L=273.5."),
    ] = None,
    ship_type: Annotated[str | None, opt.option("--type", "TYPE", "For this ship type.")] = None,
    target: Annotated[
        str | None,
        opt.option("--target", "NAME", "List one quantity or group, such as steel_t or machinery; or own."),
    ] = None,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,  # only its own formulas are read, and it is never created
) -> None:
    """List, explain or evaluate the published formulas and your own."""
    from regressions.formulas import get_formula

    ship_type = next(iter(opt.ship_types([ship_type or ""])), None)
    if id is None:
        _list(ship_type, target, as_json)
        return
    if target:
        raise typer.BadParameter("It filters the list. Leave out either it or the id.", param_hint="--target")
    formula = get_formula(id)
    if values or (as_json and not formula.inputs):  # a formula without inputs is a constant
        _evaluate(formula, values, ship_type, as_json)
    else:
        _explain(formula, ship_type, as_json)


def _list(ship_type: str | None, target: str | None, as_json: bool) -> None:
    from lightship.present.formulas import formula_list
    from lightship.services.formulas import formula_to_dict, list_formulas

    listed = list_formulas(ship_type, target)
    if as_json:
        show_json([formula_to_dict(formula, ship_type) for formula in listed])
    else:
        show_blocks([formula_list(listed)])


def _explain(formula: "Formula", ship_type: str | None, as_json: bool) -> None:
    from lightship.present.formulas import formula_description
    from lightship.services.formulas import formula_to_dict

    if as_json:
        show_json(formula_to_dict(formula, ship_type))
        return
    show(f"{formula.id}: {formula.title}\n")
    show(f"  {formula.equation(formula.coefficients(ship_type))}\n")
    show_blocks(formula_description(formula, ship_type))


def _evaluate(formula: "Formula", words: opt.Words, ship_type: str | None, as_json: bool) -> None:
    from lightship.services.formulas import evaluate_formula

    typed = [("ship_type", ship_type)] if ship_type else []
    result = evaluate_formula(formula, [*typed, *opt.pairs(words, "NAME=VALUE").items()], warn)
    if result.unused:
        say(f"{formula.id} does not use: {', '.join(result.unused)}.")
    for warning in result.warnings:
        say(warning)
    if as_json:
        show_json(result.to_dict())
        return
    value, validity = result.evaluation.value, result.evaluation.validity
    show(f"{formula.title}: {value:{',.1f' if value >= 1000 else '.5g'}} {formula.unit}".rstrip())
    show(f"  {formula.equation(result.evaluation.coefficients)}")
    show(f"  Validity: {validity.state}. {validity.reason}")
