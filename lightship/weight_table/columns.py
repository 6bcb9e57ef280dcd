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
CODES = ("code", "swbs", "sfi")
EXTENT = ("from_m", "to_m")
UNCERTAINTIES = ("uncertainty", "uncertainty_pct", "uncertainty_fraction")  # the first may be either
CENTRE_UNCERTAINTIES = ("lcg_uncertainty_m", "kg_uncertainty_m")
LENGTHS = (*AXES, *EXTENT, *CENTRE_UNCERTAINTIES)
ROLES = (
    *("name", "group", *CODES, "quantity", *WEIGHTS[1:], *AXES, *MOMENTS.values(), *EXTENT),
    *(*UNCERTAINTIES[1:], *CENTRE_UNCERTAINTIES, "weighed", "note", "ignore"),
)
NUMERIC = ("quantity", *WEIGHTS, *LENGTHS, *MOMENTS.values(), *UNCERTAINTIES)
ROLE_LABELS = {
    "name": "Name",
    "group": "Group",
    "code": "Code",
    "swbs": "SWBS code",
    "sfi": "SFI code",
    "quantity": "Quantity",
    "weight": "Weight",
    "unit_weight": "Weight of one",
    "total_weight": "Weight of the whole quantity",
    **{str(axis): label for axis, label in AXES.items()},
    **{MOMENTS[axis]: f"{label} moment" for axis, label in AXES.items()},
    "from_m": "Aft end of the extent",
    "to_m": "Forward end of the extent",
    "uncertainty": "Uncertainty, in per cent",
    "uncertainty_pct": "Uncertainty, in per cent",
    "uncertainty_fraction": "Uncertainty, as a fraction",
    "lcg_uncertainty_m": "Uncertainty of the LCG",
    "kg_uncertainty_m": "Uncertainty of the KG",
    "weighed": "Weighed",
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
_UNCERTAIN = r"uncertaint|incertidumbre|toleranc"
# The whole header must be one of these, since "LCG from AP" and "Supplied from" mean something else.
_END = r"((x|lcg|extent|extension) )?({})( (end|extent|limit|x))?( (from|of) ap)?( (m|mm|cm|ft))?"
_EXTENT_WORDS = {
    "from_m": _END.format("from|aft|start|min|xmin|xa|x1|desde|inicio|popa"),
    "to_m": _END.format("to|fwd|fore|forward|end|max|xmax|xf|x2|hasta|fin|proa"),
}
_CODE_WORDS = (
    r"((item|weight|group|cost) )?(codes?|codigo|cod|wbs)( (no|number|de peso|de partida|de grupo))?"
)
_COUNTS = ("n", "no", "nos", "nr", "num", "number", "numero", "#")
_FROM_ELSEWHERE = r"midship|amidship|maestra|seccion media|fp\b|ppr\b|for(e|ward) perp|proa|frame|cuaderna"
_FROM_ELSEWHERE_THAN_AP = r"midship|amidship|maestra|fp\b|ppr\b|frame|fr\b|cuaderna|#|date|fecha"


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
    _settle_codes_and_ends(roles, cells, chosen)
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
    if role := _code_or_extent(header, text) or _uncertainty(header, text):
        return role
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


def _code_or_extent(header: str, text: str) -> str | None:
    if has_word(r"name|descrip|title", text):
        return None
    if numbering := re.search(r"\b(?:e?(swbs)|(sfi))\b", folded_words(header)):
        return numbering[1] or numbering[2]
    if re.fullmatch(_CODE_WORDS, text):
        return "code"
    role = next((role for role, pattern in _EXTENT_WORDS.items() if re.fullmatch(pattern, text)), None)
    return "ignore" if role and has_word(_FROM_ELSEWHERE_THAN_AP, folded_words(header)) else role


def _uncertainty(header: str, text: str) -> str | None:
    if text in ("weighed", "pesado"):
        return "weighed"
    if not (has_word(_UNCERTAIN, text) or re.search(r"±|\+/-", header)):
        return None
    whole, axis = folded_words(header), _first(_AXIS_WORDS, re.sub(r"\bkg$", "", text))
    if axis or has_word(r"(of the|del) kg$", text):
        role = (axis or "kg_m").replace("_m", "_uncertainty_m")
        return role if role in CENTRE_UNCERTAINTIES and "%" not in header else "ignore"
    if has_word(r"(t|tonnes|kg|m|mm)\b", whole):
        return "ignore"
    return "uncertainty_pct" if has_word(r"pct|per ?cent|por ?ciento", whole) else "uncertainty"


def _settle_codes_and_ends(roles: list[str], cells: Sequence[str], chosen: Mapping[str, str]) -> None:
    """A lone "From" is no extent. Beside a column of SWBS or SFI codes, a "Code" is something else."""
    guessed = [index for index, cell in enumerate(cells) if compact(cell) not in chosen]
    lone = len(set(roles) & set(EXTENT)) == 1
    named = any(
        role in CODES[1:] or chosen.get(compact(cell)) == "code"
        for role, cell in zip(roles, cells, strict=True)
    )
    for index in guessed:
        if (lone and roles[index] in EXTENT and "_m" not in cells[index]) or (
            named and roles[index] == "code"
        ):
            roles[index] = "ignore"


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
    stored = "t" if column.role in WEIGHTS else "m" if column.role in LENGTHS else ""
    if not stored:
        return column
    bracketed = re.findall(r"[(\[]([^/)\]]*)", column.header)
    parts = folded_words(column.header).split()
    endings = [" ".join(parts[start:]) for start in range(1, len(parts))]
    unit = next(filter(None, (find_unit(text, stored) for text in (*bracketed, *endings, *parts[1:]))), None)
    return replace(column, unit=unit.name, factor=unit.factor) if unit else column


def header_problems(columns: Sequence[WeightColumn]) -> Iterator[Message]:
    for roles in (CODES, UNCERTAINTIES, *((role,) for role in NUMERIC if role not in UNCERTAINTIES)):
        if len(headers := [column.header for column in columns if column.role in roles]) > 1:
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
