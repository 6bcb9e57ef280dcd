"""`lightship define`: store, change or remove one of the office's own formulas."""

from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import say, say_all, show, show_json, warn
from lightship.cli.typer_app import app, services

if TYPE_CHECKING:
    from lightship.services.own_formulas import FormulaChange

_FITTED = "The coefficients were fitted on the reference ships. Default: as before, or not."


@app.command(context_settings={"ignore_unknown_options": True})  # an expression may begin with a minus
def define(
    id: Annotated[str, typer.Argument(metavar="ID", help="Its id, such as office_steel.")],
    expression: Annotated[
        str | None, typer.Argument(metavar="EXPRESSION", help='In quotes, such as "k * (L * B * D)^a".')
    ] = None,
    coefficients: Annotated[
        opt.Words, typer.Argument(metavar="[COEFFICIENT=VALUE]...", help="Such as k=0.31 a=0.91.")
    ] = None,
    gives: Annotated[
        str | None, opt.option("--gives", "FIELD", "What it gives, such as lightship_t or steel_t.")
    ] = None,
    ship_types: opt.TypesOption = None,
    least: Annotated[
        opt.Words, opt.option("--min", "FIELD=VALUE", "It is valid from this value, such as lpp_m=80.")
    ] = None,
    most: Annotated[opt.Words, opt.option("--max", "FIELD=VALUE", "It is valid up to this value.")] = None,
    title: Annotated[str, opt.option("--title", "TEXT", "Its name in tables and reports.")] = "",
    source: Annotated[str, opt.option("--source", "TEXT", "Where it comes from.")] = "",
    fitted: Annotated[bool | None, opt.option("--fitted/--not-fitted", None, _FITTED)] = None,
    remove: Annotated[bool, opt.option("--remove", None, "Remove the formula.")] = False,
    force: Annotated[bool, opt.option("--force", None, "Remove it even if saved designs use it.")] = False,
    db: opt.DbOption = None,
    as_json: opt.JsonOption = False,
) -> None:
    """Store a formula of your own, or replace or remove it. Its id then works like a published formula's."""
    from lightship.services.own_formulas import read_definition

    words = [id, expression or "", *(coefficients or ())]
    if unknown := next((word for word in words if word.startswith("--")), None):
        raise typer.BadParameter(f"There is no option {unknown}.")
    if remove:
        if expression or gives or ship_types or least or most or title or source:
            raise typer.BadParameter("Give only the id.", param_hint="--remove")
        show_change(services(db).formulas.remove(id, force=force), as_json)
        return
    if expression is None or gives is None:
        raise typer.BadParameter(
            "Give an expression and what it gives, as in: "
            'lightship define office "k * (L * B * D)^a" --gives lightship_t k=0.31 a=0.91'
        )
    if loose := next((word for word in coefficients or () if "=" not in word), None):
        raise typer.BadParameter(
            f'"{loose}" is not COEFFICIENT=VALUE. Put the whole expression in quotes, and write each '
            "coefficient without spaces, as in k=0.31."
        )
    own = services(db).formulas
    definition = read_definition(
        id,
        expression,
        gives,
        opt.pairs(coefficients, "COEFFICIENT=VALUE"),
        ship_types=ship_types or (),
        least=opt.pairs(least, "FIELD=VALUE"),
        most=opt.pairs(most, "FIELD=VALUE"),
        title=title,
        source=source,
        fitted=own.is_fitted(id) if fitted is None else fitted,
        warn=warn,
    )
    show_change(own.define(definition), as_json)


def show_change(change: "FormulaChange", as_json: bool) -> None:
    if as_json:
        show_json(change.to_dict())
    elif formula := change.formula:
        show(f"{formula.id}: {formula.equation()}")
    say_change(change)


def say_change(change: "FormulaChange") -> None:
    say_all("Warning", change.warnings)
    say(change.summary)
    if change.way_back:
        say(change.way_back)
