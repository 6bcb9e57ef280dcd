"""The jobs of a weight study that use the database: study, start and save a design."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lightship.design.schema import Design
from lightship.design.sources import example_designs, read_design
from lightship.design.validation import design_from_dict, parse_design
from lightship.estimate.estimator import estimate_ship
from lightship.study.calculate import calculate_study
from lightship.study.results import Study
from lightship.templates.new_design import start_design
from warehouse.errors import InputError
from warehouse.store import Store


class Listed(NamedTuple):
    name: str  # by which it runs
    kind: str  # worked or saved
    title: str
    ship_type: str | None
    revision: int | None = None
    saved_at: str | None = None
    note: str = ""


def study_design(store: Store, design: Design) -> Study:
    """The study, beside the calibrated estimate."""
    with store.session():
        estimate = estimate_ship(store, design.ship, assumed=design.assumed)
        return calculate_study(design, store=store, estimate=estimate)


def new_design(store: Store, ship: Mapping[str, Any]) -> Design:
    """The default breakdown, with main particulars that are missing proposed from the fleet."""
    given = design_from_dict(ship).ship
    return start_design(given, estimate_ship(store, given))


def with_fields(design: Design, fields: Mapping[str, Any]) -> Design:
    """The design with these particulars, which are then no longer assumed."""
    marks = {key: reason for key, reason in design.assumed.items() if key not in fields}
    return design_from_dict(design.to_dict() | {**fields, "assumed": marks}, design.source)


def save_design(store: Store, name: str, text: str, note: str = "") -> tuple[int, bool]:
    """Keep a design file's text as the next revision. Gives the latest revision, and whether it is new."""
    name = name.strip()
    if name.lower() in example_designs():
        raise InputError(f'"{name}" is the name of a worked design. Choose another with --name.')
    with store.session():
        latest = next((record for record in store.designs() if record.name == name), None)
        if latest and latest.toml == text:
            return latest.revision, False
        return store.save_design(name, text, based_on=latest.revision if latest else None, note=note), True


def list_designs(store: Store, name: str | None = None) -> list[Listed]:
    """The worked designs and the latest revision of each saved one; or every revision of the named one."""
    worked = {key: read_design(path) for key, path in example_designs().items() if not name or name == key}
    listed = [Listed(key, "worked", design.name, design.ship_type) for key, design in worked.items()]
    if name and listed:
        return listed
    for record in store.design_revisions(name) if name else store.designs():
        try:
            design = parse_design(record.toml)
            title, ship_type = design.name, design.ship_type
        except InputError:
            title, ship_type = "(cannot be read by this release)", None
        saved_at = record.created_at.isoformat(" ", "seconds")
        listed.append(Listed(record.name, "saved", title, ship_type, record.revision, saved_at, record.note))
    return listed
