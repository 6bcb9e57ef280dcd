"""A design as a commented TOML file, which reads back as the same design."""

import json
import re
from collections.abc import Mapping
from typing import Any

from lightship.design.schema import FORMAT, Design
from lightship.design.toml_reading import looks_like_thousands
from warehouse.fields import FIELDS

_COMMENT_COLUMN = 34
_WIDEST = 100
_JSON = json.JSONEncoder(ensure_ascii=False)
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_SINCE_FORMAT_2 = {"parent", "title_block", "item_calibration", "made_for", "weight_tree"}
_ITEM_KEYS_SINCE_FORMAT_2 = {
    *("code", "from_m", "weighed", "uncertainty_pct", "lcg_uncertainty_m", "kg_uncertainty_m")
}
_NEWER_IN_PLAN = {"passengers", "lcb_m", "hydrostatics", "free_surface_tm", "tanks_across", "deadweight_pct"}
_TABLE_COMMENTS = {
    "title_block": "For the first page of the report.",
    "item_calibration": "Brings the calculated items to the estimate. A given value never changes.",
    "assumed": "Assumed values, and why. Delete a line when you have confirmed its value.",
    "inputs": "Shared by the formulas of all items. An item's own `inputs` have priority.",
    "margins": "Added to the sum of the items. The KG margin is kg_m or kg_pct.",
    "weight_tree": "How the items' codes are read, and the names of their subtotals.",
}
_RECORD_COMMENT = (
    "Do not edit this record. With it, the assumed values follow the particulars that you change."
)
_ITEMS_COMMENT = """\
# Weights are in tonnes. LCG is forward of the aft perpendicular, KG above the baseline.
# To replace a formula by a known weight, write weight_t instead of `formula` and `inputs`.
# A centre is a number, or a rule: { share = 0.5, of = "lpp_m" }, { formula = "..." } or { item = "..." }.
# Delete an item's `assumed` line when you have confirmed it."""


def write_design(design: Design) -> str:
    written = design.to_dict()
    # A design that needs no newer key is still opened by the releases of format 1.
    newer = written.keys() & _SINCE_FORMAT_2 or _plan_keys(written.get("deadweight", {})) & _NEWER_IN_PLAN
    newer_items = any(map(_needs_format_2, written.get("items", ())))
    particulars = [_line("format", FORMAT if newer or newer_items else 1)]
    particulars += [_line(key, value, _about(key, design)) for key, value in design.ship.items()]
    if design.parent:
        particulars.append(
            _line("parent", design.parent, "The reference ship that the estimate is scaled from")
        )
    blocks = ["\n".join(particulars)]
    blocks += [
        f"# {comment}\n{_table(f'[{name}]', written[name])}"
        for name, comment in _TABLE_COMMENTS.items()
        if name in written
    ]
    blocks += [_table("[[differences]]", difference) for difference in written.get("differences", ())]
    if "items" in written:
        blocks += [_ITEMS_COMMENT, *(_table("[[items]]", item) for item in written["items"])]
    if "deadweight" in written:
        blocks += _deadweight(written["deadweight"])
    if "made_for" in written:
        blocks.append(f"# {_RECORD_COMMENT}\n{_table('[made_for]', written['made_for'])}")
    return "\n\n".join(blocks) + "\n"


def _needs_format_2(item: Mapping[str, Any]) -> bool:
    return not _ITEM_KEYS_SINCE_FORMAT_2.isdisjoint(item) or item.get("weight_t", 0) < 0


def _plan_keys(plan: Mapping[str, Any]) -> set[str]:
    """Its own keys and those of its loads."""
    parts = [part for value in plan.values() for part in (value if isinstance(value, list) else [value])]
    return {*plan, *(key for part in parts if isinstance(part, dict) for key in part)}


def _deadweight(plan: Mapping[str, Any]) -> list[str]:
    # The hydrostatic table has one line for each of its rows.
    own = {k: v for k, v in plan.items() if k == "hydrostatics" or not isinstance(v, dict | list)}
    blocks = [_table("[deadweight]", own)]
    for key, value in plan.items():
        if isinstance(value, dict):
            blocks.append(_table(f"[deadweight.{key}]", value))
        elif key not in own:
            blocks += [_table(f"[[deadweight.{key}]]", part) for part in value]
    return blocks


def _about(key: str, design: Design) -> str:
    heading = FIELDS[key].heading if FIELDS[key].numeric else ""
    return f"{heading} ASSUMED".strip() if key in design.assumed else heading


def _table(header: str, values: Mapping[str, Any]) -> str:
    return "\n".join([header, *(_line(key, value) for key, value in values.items())])


def _line(key: str, value: object, comment: str = "") -> str:
    line = written_pair(key, value)
    if isinstance(value, dict) and len(line) > _WIDEST:
        line = "\n".join(f"{key}.{written_pair(*pair)}" for pair in value.items())
    elif isinstance(value, list) and len(line) > _WIDEST:
        line = "\n".join([f"{key} = [", *(f"    {_value(element)}," for element in value), "]"])
    elif isinstance(value, float) and looks_like_thousands(key, _value(value)):
        line += "0"
    return f"{line.ljust(_COMMENT_COLUMN)} # {comment}" if comment else line


def written_pair(key: str, value: object) -> str:
    return f"{key if _BARE_KEY.fullmatch(key) else _value(key)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(written_pair(*pair) for pair in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, float):
        return repr(int(value) if value.is_integer() else float(value))
    # JSON's text, whole numbers and truth values are TOML too, but TOML also escapes the delete character.
    return _JSON.encode(value).replace("\x7f", "\\u007f")
