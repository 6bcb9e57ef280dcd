"""Items that were made for another ship type stay calculable, so that the review can query them."""

from lightship.design.formula_inputs import own_values
from lightship.design.schema import Item, ItemMethod
from regressions.formulas import get_formula
from warehouse.errors import InputError


def with_old_coefficients(item: Item, was: str, now: str) -> Item:
    """A coefficient that is not published for the new type stays as it was for the old one."""

    def inputs(method: ItemMethod) -> dict[str, object]:
        formula = get_formula(method.formula)
        known = {*formula.coefficients(now), *own_values(method)}
        return method.inputs | {name: x for name, x in formula.coefficients(was).items() if name not in known}

    try:
        if item.formula:
            return item.model_copy(update={"inputs": inputs(item.all_methods[0])})
        methods = tuple(method.model_copy(update={"inputs": inputs(method)}) for method in item.methods)
        return item.model_copy(update={"methods": methods})
    except InputError:
        return item  # the checks of the item report it
