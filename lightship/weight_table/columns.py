"""What the headers of a weight table mean, in English or Spanish."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from lightship.design.hints import suggest
from lightship.mass import AXES
from lightship.study.item_kinds import folded_words, has_word
from warehouse.errors import InputError
from warehouse.messages import Message, Term
from warehouse.units import find_unit
from warehouse.words import compact

MOMENTS: dict[str, str] = {axis: axis.replace("_m", "_moment") for axis in AXES}
WEIGHTS = ("weight", "unit_weight", "total_weight")  # "weight" may be of one unit or of all
ROLES = ("name", "group", "quantity", *WEIGHTS[1:], *AXES, *MOMENTS.values(), "note", "ignore")
NUMERIC = ("quantity", *WEIGHTS, *AXES, *MOMENTS.values())
ROLE_LABELS = {
    "name": "Name",
    "group": "Group",
    "quantity": "Quantity",
    "weight": "Weight",
    "unit_weight": "Weight of one",
    "total_weight": "Weight of the whole quantity",
    **{str(axis): label for axis, label in AXES.items()},
    **{MOMENTS[axis]: f"{label} moment" for axis, label in AXES.items()},
    "note": "Note",
    "ignore": "Ignored",
}

_WEIGHT = r"(weights?|mass|wt|wgt|pesos?|masa|tonnes|toneladas|^w|^p)\b"
_AXIS_WORDS = {
    "lcg_m": r"(lcg|l?xg|xcg|x|longitudinal|long|abscisa)\b",
    "tcg_m": r"(tcg|yg|ycg|y(?= |$)(?! cdg)|transverse|transversal)\b",
    "kg_m": r"(vcg|zg|zcg|z|kg|vertical|vert|ordenada|altura)\b",
}
_SHORT_MOMENTS: dict[str, str] = {
    "lcg_m": r"(m(xg?|l|lcg)|lmom|lm)\b",
    "tcg_m": r"(m(yg?|tcg)|tmom)\b",
    "kg_m": r"(m(zg?|v|kg|vcg)|vmom|vm)\b",
}
_TEXT_WORDS = {
    "group": r"(group|grupo|category|categoria|section|seccion|capitulo)\b",
    "quantity": r"(quantity|qty|count|units|number of|no off|pcs|cantidad|cant|uds?|unidades)\b",
    "note": r"(notes?|remarks?|comments?|notas?|observaciones|comentarios?)\b",
    "name": r"(name|items?|descrip\w+|component|nombre|elementos?|concepto|partidas?|denominacion)\b",
}
_COUNTS = ("n", "no", "nos", "nr", "num", "number", "numero", "#")
_FROM_ELSEWHERE = r"midship|amidship|maestra|seccion media|fp\b|ppr\b|for(e|ward) perp|proa|frame|cuaderna"


@dataclass(frozen=True)
class WeightColumn:
    position: int
    header: str
    role: str
    unit: str = ""
    factor: float = 1.0

    @property
    def explanation(self) -> Message:
        """How it was understood."""
        role = Term(self.role, ROLE_LABELS[self.role])
        if self.unit:
            return Message(
                "column", '"{header}": {role:lower}, in {unit}', header=self.header, role=role, unit=self.unit
            )
        return Message("column", '"{header}": {role:lower}', header=self.header, role=role)


def checked_roles(chosen: Mapping[str, str]) -> dict[str, str]:
    for role in chosen.values():
        if role not in ROLES:
            raise InputError(
                Message(
                    "unknown_role",
                    '"{role}" is not a meaning that a column can have.',
                    role=role,
                    fix=suggest(role, ROLES),
                )
            )
    return {compact(header): role for header, role in chosen.items()}


def read_header(cells: Sequence[str], chosen: Mapping[str, str]) -> list[WeightColumn]:
    """The columns, if these cells are the header of a weight table; else none."""
    roles = [chosen.get(compact(cell)) or _role(cell) for cell in cells]
    if cells and roles[0] in WEIGHTS and any(role == roles[0] for role in roles[1:]):
        roles[0] = "name"  # such as "PESO DE LA MAQUINARIA" above the names
    if not set(roles) & set(WEIGHTS) or sum(map(bool, cells)) < 2:
        return []
    if "weight" in roles and len(set(roles) & set(WEIGHTS)) == 2:
        roles[roles.index("weight")] = "unit_weight" if "total_weight" in roles else "total_weight"
    _settle_moments(roles)
    _settle_count(roles, cells, chosen)
    return [
        _with_unit(WeightColumn(index, cell, role))
        for index, (cell, role) in enumerate(zip(cells, roles, strict=True))
        if cell
    ]


def _role(header: str) -> str:
    if header.strip().lower() == "weight_t":
        return "unit_weight"  # as in a design file
    text = folded_words(re.sub(r"[(\[].*?[)\]]", " ", header))
    if re.search(r"/\s*m|%", header):
        return "ignore"  # a rate or a share
    weight = has_word(_WEIGHT, text)
    in_kilograms = weight and re.search(r"[a-z.][ _,]+((in|en) )?kgs?\.?$", header.lower())
    axis = None if in_kilograms else _first(_AXIS_WORDS, re.sub(r"\bx (?=\w\w+g\b|kg\b)", "", text))
    if short := _first(_SHORT_MOMENTS, text):
        return MOMENTS[short]
    if has_word(r"mom|mto\b", text) or (weight and axis):
        return MOMENTS[axis] if axis else "moment"
    if weight:
        each = has_word(r"unit|each|ud\b", folded_words(header))
        return "unit_weight" if each else "total_weight" if has_word("total", text) else "weight"
    if text == "total":
        return "total_weight"
    return axis or next((role for role, pattern in _TEXT_WORDS.items() if has_word(pattern, text)), "ignore")


def _first(patterns: Mapping[str, str], text: str) -> str | None:
    return next((axis for axis, pattern in patterns.items() if has_word(pattern, text)), None)


def _settle_moments(roles: list[str]) -> None:
    """Moments whose headers do not name their axes are in the same order as the centres."""
    axes = [role for role in roles if role in AXES]
    indices = [index for index, role in enumerate(roles) if role.endswith("moment")]
    named = {roles[index] for index in indices}
    if "moment" not in named and len(named) == len(indices):
        return
    for order, index in enumerate(indices):
        before = roles[index - 1]
        axis = axes[order] if len(axes) == len(indices) else before
        roles[index] = MOMENTS.get(axis, "ignore")


def _settle_count(roles: list[str], cells: Sequence[str], chosen: Mapping[str, str]) -> None:
    """A "No." counts the units where it follows the names; before them, it numbers the rows."""
    if "unit_weight" in roles and "quantity" not in roles:
        for index in range(roles.index("name") + 1 if "name" in roles else 1, len(cells)):
            if compact(cells[index]) in _COUNTS and compact(cells[index]) not in chosen:
                roles[index] = "quantity"


def _with_unit(column: WeightColumn) -> WeightColumn:
    stored = "t" if column.role in WEIGHTS else "m" if column.role in AXES else ""
    if not stored:
        return column
    bracketed = re.findall(r"[(\[]([^/)\]]*)", column.header)
    parts = folded_words(column.header).split()
    endings = [" ".join(parts[start:]) for start in range(1, len(parts))]
    unit = next(filter(None, (find_unit(text, stored) for text in (*bracketed, *endings, *parts[1:]))), None)
    return replace(column, unit=unit.name, factor=unit.factor) if unit else column


def header_problems(columns: Sequence[WeightColumn]) -> Iterator[Message]:
    for role in NUMERIC:
        if len(headers := [column.header for column in columns if column.role == role]) > 1:
            fix = Message(
                "choose_meanings",
                'Say what each is with --column, such as --column "HEADER=ignore".',
                on_page="Choose the meaning of each in the reading options.",
            )
            yield Message(
                "same_meaning", "{headers:quoted and} seem to mean the same.", headers=headers, fix=fix
            )
    for column in columns:
        if column.role == "lcg_m" and has_word(_FROM_ELSEWHERE, folded_words(column.header)):
            yield Message(
                "other_lcg_origin",
                '"{header}" is not measured from the aft perpendicular. Convert the column to metres '
                "forward of the aft perpendicular.",
                header=column.header,
            )
