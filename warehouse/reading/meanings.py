"""What one header means, on its own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, lru_cache
from itertools import product

from warehouse.fields import AT_A_DRAUGHT, DESIGN, FIELDS, ITEM_FIELDS, LOADED, SUMMER, Field
from warehouse.identity import IDENTITY
from warehouse.messages import Term
from warehouse.reading.item_headers import FIELD_OF_ROLE, item_role
from warehouse.reading.lcg import ORIGIN_TERMS, ORIGINS, split_origin
from warehouse.reading.options import IGNORE
from warehouse.units import find_unit
from warehouse.words import compact, fold, listed, words

EXCLUDED_REASON = Field("excluded_reason", "Excluded because", "Motivo de exclusión", "text")
SHIP_COLUMNS = FIELDS | {EXCLUDED_REASON.name: EXCLUDED_REASON}
ITEM_COLUMNS = {name: FIELDS[name] for name in IDENTITY} | ITEM_FIELDS
# Only a table of designs has this column, so `understand` does not know its headers.
PARENT = Field(
    "parent",
    "Parent ship",
    "Buque padre",
    "text",
    aliases=listed("parent vessel, parent name, parent IMO, basis ship, basis vessel, padre, buque madre"),
    second_best=listed("buque base, barco base"),  # without another name column, this is the ship's own name
)
COLUMNS = SHIP_COLUMNS | ITEM_COLUMNS | {PARENT.name: PARENT}
CAPACITY = ("cargo_volume_m3", "teu")
_LABELS = {
    IGNORE: "Ignore this column",
    **{name: field.label for name, field in COLUMNS.items()},
    **{origin: f"LCG, {ORIGIN_TERMS[origin].label}" for origin in ORIGINS},
}
MEANINGS = list(_LABELS)  # all that a user can say a column holds, besides several fields in one cell

# Headers that may mean several fields ("-" is something else). A unit or a second name may settle them.
_AMBIGUOUS = {
    "length, L, eslora, len, comprimento": ("lpp_m", "loa_m"),
    "d": ("depth_m", "draught_m"),
    "H, height": ("depth_m", "-"),
    "P": ("power_kw", "depth_m"),
    "W": ("lightship_t", "beam_m", "-"),
    "V": ("speed_kn", "cargo_volume_m3"),
    "weight, peso": ("lightship_t", "deadweight_t", "displacement_t"),
    "tonnage, tonelaje": ("gross_tonnage", "deadweight_t"),
    "capacity, cargo capacity, volume, capacidad, capacidad de carga, volumen, capacidade": CAPACITY,
    "main engine, engine, propulsion, motor, motor principal": ("power_kw", "engine_rpm"),
}
_SYNONYMS = {
    r"(?:light|lt) ?(?:ship|weight|wt)(?: weight| wt)?": "lightship",
    r"dead ?(?:weight|wt)|dwt": "deadweight",
    r"drafts?": "draught",
    r"breadth|width": "beam",
    r"displ?": "displacement",
    r"despl|desplaz": "desplazamiento",
    r"td": "design draught",
    r"ts": "scantling draught",
    r"me": "main engine",
    r"engines|eng": "engine",
    r"mm ?pp|motores principales": "motor principal",
    r"over all": "overall",
    r"maximum|maxim[ao]": "max",
    r"scant": "scantling",
    r"center": "centre",
    r"wt": "weight",
    r"dk": "deck",
    r"betw|btw|btwn|bet": "between",
    r"perps?|perpend|perpendicular(?:es)?": "perpendiculars",
    r"p(?= rosca| en rosca| muerto| acero| maquinaria| equipo)": "peso",
    r"cub|cta|cbta": "cubierta",
    r"ppal|pral": "principal",
    r"sup": "superior",
    r"compr?": "comprimento",
}
_FILLERS = frozenset(
    listed(
        "of, the, to, at, in, on, from, and, de, del, la, el, a, al, en, y, desde, ship, vessel, s, buque, "
        "moulded, molded, mld, trazado, approx, abt, aprox, above, abv, baseline, bl, keel, sobre, quilla, "
        "abl, condition, condicion, do, da, dos, das, ao, em, moldado, moldada"
    )
)
# A header with one of these is about something else than the ship at its summer draught.
_CONTRARY = re.compile(
    r"\b(?:ballast|lastr[eo]|air|aereo|winter|invierno|tropical|fresh|aux\w*|generators?|generador\w*|thrusters?|"
    r"propellers?|helices?|cranes?|gruas?|hatch\w*|escotillas?|waterline|wl|flotacion|net|neto|former|ex|ratio)\b"
)
_LIGHT = re.compile(r"\b(?:light\w*|rosca|leve)\b")
_LOADED = re.compile(r"\b(?:load|loaded|laden|carga|departure|arrival|salida|llegada|deadweight|dwt)\b")
_ENGINE = re.compile(r"\b(?:engines?|motor\w*|machinery|maquinaria|owner|armador)\b")
_NO_POWER = re.compile(r"\b(?:no\.? of|number|engine (?:model|maker))\b")
_WHICH = r"(design|scant(?:ling)?|summer|max|oa|bp|pp|main|upper)"
_EITHER = re.compile(rf"(?i)\b{_WHICH}\.? ?/ ?{_WHICH}\b\.?")
_NO_RATIO = re.compile(r"(?i:[LD]/W ?[(\[]\D+[)\]]|L/S\b.*)|.*/ ?t")  # "L/W (MT)", "DWT/t"
_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_BRACKET = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
# Most cells that are tried as headers are such words, and little of the work applies to them.
_BARE_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+")
_TIMES = re.compile(r"\s*[×*/]\s*|\s+[xX]\s+|(?<=[A-Zpd])x(?=[A-Zd])")


@dataclass(frozen=True)
class Meaning:
    fields: tuple[str, ...]  # more than one: it may be any of them
    unit: str = ""  # as written
    rank: int = 0  # of two columns for one field, the lower is taken
    origin: str = ""  # of an LCG
    remark: str = ""  # words in brackets that were not understood
    parts: tuple["Meaning", ...] = ()  # of a header such as "L x B x D"; it has no fields of its own

    @property
    def field(self) -> str | None:
        return self.fields[0] if len(self.fields) == 1 and not self.remark else None


def meaning_term(meaning: str) -> Term:
    """What a column holds: one of MEANINGS, or fields that share a cell, such as "lpp_m,beam_m,depth_m"."""
    parts = meaning.split(",")
    if len(parts) > 1 and set(parts) <= set(COLUMNS):
        return Term(meaning, " × ".join(COLUMNS[name].symbol or COLUMNS[name].label for name in parts))
    return Term(meaning, _LABELS.get(meaning, meaning))


def _keys(text: str) -> tuple[str, str]:
    """Two keys by which headers are compared: their letters, and their words in any order."""
    if _BARE_WORD.fullmatch(text) and not _synonyms().match(word := text.lower()):
        return f"={word}", word
    spaced = " ".join(words(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)))  # YearBuilt
    joined = re.sub(r"(?<=\b\w) (?=\w\b)", "", spaced)  # O/A
    joined = re.sub(r"\b(?:98|100) %", "", joined)  # of a tank, or of the MCR
    joined = _synonyms().sub(lambda found: list(_SYNONYMS.values())[(found.lastindex or 1) - 1], joined)
    kept = [word for word in joined.split() if word not in _FILLERS] or joined.split()
    return f"={compact(text)}", " ".join(sorted(set(kept)))


@cache
def _synonyms() -> re.Pattern[str]:
    each = "|".join(f"({pattern})" for pattern in _SYNONYMS)
    return re.compile(rf"\b(?:{each})\b")


@cache
def _vocabulary(items: bool) -> Mapping[str, Meaning]:
    known = {} if items else dict(_at_each_draught())
    for field in (ITEM_COLUMNS if items else SHIP_COLUMNS).values():
        known |= {key: Meaning((field.name,), rank=2) for name in field.last_resort for key in _keys(name)}
        known |= {key: Meaning((field.name,), rank=1) for name in field.second_best for key in _keys(name)}
        names = filter(None, (field.label, field.spanish, field.symbol, *field.aliases))
        known |= {key: Meaning((field.name,)) for name in names for key in _keys(name)}
        known[_keys(field.name)[0]] = Meaning((field.name,), field.unit if "_" in field.name else "")
    if not items:
        for headers, fields in _AMBIGUOUS.items():
            known |= {key: Meaning(fields) for name in listed(headers) for key in _keys(name)}
    return known


def _at_each_draught() -> Iterator[tuple[str, Meaning]]:
    """Such as "Summer DWT", "Cb at design draught" and "Desplazamiento al calado de verano"."""
    for name, draught in product(AT_A_DRAUGHT, SUMMER + DESIGN + LOADED):
        field, meaning = FIELDS[name], Meaning((name,), rank=int(draught not in SUMMER))
        for term, noun in product((field.label, field.spanish, field.symbol), ("", "draught", "calado")):
            in_order, in_any_order = _keys(f"{term} {draught} {noun}")
            yield in_order if term == "T" else in_any_order, meaning  # "Design (t)" is not a draught


def _named(text: str, items: bool) -> Meaning | None:
    if not items and re.fullmatch(r"\W*D\W*(?i:m(?:ou?)?lde?d?)?\W*", text):  # a small d is often the draught
        return Meaning(("depth_m",))
    return next((_vocabulary(items)[key] for key in _keys(text) if key in _vocabulary(items)), None)


def _named_twice(text: str, items: bool) -> Meaning | None:
    """Such as "Manga / Beam", "Length (LOA)" and "Draught, d"."""
    parts = words(text)
    for cut in range(1, len(parts)):
        left, right = _named(" ".join(parts[:cut]), items), _named(" ".join(parts[cut:]), items)
        if left and right and (both := tuple(name for name in left.fields if name in right.fields)):
            return Meaning(both, rank=max(left.rank, right.rank))
    return None


def without_unit(header: str) -> Iterator[tuple[str, str]]:
    """Each way to split a header into a name and what may be its unit."""
    for bracket in reversed(list(_BRACKET.finditer(header))):
        before, after = header[: bracket.start()], header[bracket.end() :]
        yield f"{before} {after}", bracket[1]
        yield f"{before} {after}", " ".join(word for word in words(bracket[1]) if word not in _FILLERS)
        if len(inside := re.split(r"[,;]", bracket[1], maxsplit=1)) == 2:
            yield from ((f"{before} ({rest}) {after}", unit) for unit, rest in (inside, inside[::-1]))
    for gap in list(re.finditer(r"[\s_,/]+|(?=%)", header.strip()))[-3:]:
        yield header.strip()[: gap.start()], header.strip()[gap.end() :]
    yield header, ""


def fits(unit: str, name: str) -> bool:
    return name in COLUMNS and COLUMNS[name].numeric and find_unit(unit, COLUMNS[name].unit) is not None


def _simple(header: str, items: bool) -> Meaning | None:
    if header in (ITEM_COLUMNS if items else SHIP_COLUMNS):
        return Meaning((header,), COLUMNS[header].unit)
    if _BARE_WORD.fullmatch(header):
        meaning = _named(header, items)
        return meaning and replace(meaning, unit=meaning.unit or _own_unit(header, meaning.fields[0]))
    # "Lightship KG" is a centre and "Lightship (kg)" a weight, so only a bracket is tried before the whole.
    splits = [(name, unit) for name, unit in without_unit(header) if compact(unit)]
    order = [*splits, (header, "")] if _BRACKET.search(header) else [(header, ""), *splits]
    for name, unit in order:
        meaning = _named(name, items) or _named_twice(name, items)
        if meaning and (fields := tuple(f for f in meaning.fields if not unit or fits(unit, f))):
            return replace(
                meaning, fields=fields, unit=unit.strip() or meaning.unit or _own_unit(name, fields[0])
            )
    return None


def _own_unit(header: str, name: str) -> str:
    """Headers such as "BHP" and "Power / CV" are their own unit."""
    return next((word for word in words(header) if name == "power_kw" and fits(word, name)), "")


def _lcg(header: str, items: bool) -> Meaning | None:
    if items or _BARE_WORD.fullmatch(header):
        return None
    rest, origin = split_origin(header)
    meaning = None if origin is None else _simple(rest, items)
    return replace(meaning, origin=origin or "") if meaning and meaning.field == "lightship_lcg_m" else None


def _of_an_item(header: str, items: bool) -> Meaning | None:
    """The other words that weight tables use, such as "Gewicht [kg]". Longer headers may mean more."""
    for name, unit in without_unit(header) if items else ():
        field = FIELD_OF_ROLE.get(item_role(name) or "") if len(words(name)) == 1 else None
        if field and (not unit or fits(unit, field)):
            return Meaning((field,), unit.strip(), rank=1)
    return None


def _several(header: str, items: bool) -> Meaning | None:
    """Such as "Dimensions (LBP x B x D), m". Whether it is a ratio or a product shows in the cells."""
    if items or not _TIMES.search(header):
        return None
    if both := _EITHER.search(header):  # "Draught design/scantling (m)", "Length OA/BP"
        each = [_simple(header.replace(both[0], which), items) for which in both.groups()]
        return Meaning((), parts=tuple(filter(None, each))) if all(each) else None
    if _NO_RATIO.fullmatch(header) and (weight := _simple(header, items)) and fits("t", weight.fields[0]):
        return weight
    for name, unit in without_unit(header):
        if unit and not (fits(unit, "beam_m") or (fits(unit, "lightship_t") and _BRACKET.search(header))):
            continue
        untitled = re.sub(r"(?i)^\W*(?:(?:main|principal\w*|dimensi\w+|dims)\b\W*)+", "", name)
        for text in (*_BRACKET.findall(name), untitled):
            parts = [_simple(part, items) for part in _TIMES.split(text.strip())]
            found = tuple(replace(part, unit=part.unit or unit) for part in parts if part)
            if len(found) == len(parts) > 1 and not _one_name_twice(found):
                return Meaning((), parts=found if _of_one_kind(found) else ())
    return None


def _of_one_kind(parts: tuple[Meaning, ...]) -> bool:
    """Whether they are what people put in one cell: lengths, weights, or an engine's power and speed."""
    stored = {COLUMNS[part.fields[0]].unit for part in parts}
    units_fit = all(fits(part.unit, part.fields[0]) for part in parts if part.unit)
    return units_fit and stored in ({"m"}, {"t"}, {"kW", "rpm"})


def _one_name_twice(parts: tuple[Meaning, ...]) -> bool:
    """Whether they are like "Manga / Beam", which is one dimension; "D x d" is two."""
    shared = set(parts[0].fields) & set(parts[-1].fields)
    return len(parts) == 2 and bool(shared) and ("depth_m", "draught_m") not in (p.fields for p in parts)


def _with_remark(header: str, items: bool) -> Meaning | None:
    """A known name with unknown words in brackets: they may be a unit, or may change the meaning."""
    for bracket in _BRACKET.finditer(header):
        meaning = _simple(header.replace(bracket[0], " "), items) or _simple(_BRACKET.sub(" ", header), items)
        if meaning and not contradicts(bracket[1], meaning):
            harmless = len(meaning.fields) == 1 and COLUMNS[meaning.fields[0]].unit in ("", "TEU")
            return replace(meaning, rank=2, remark="" if harmless else " ".join(_BRACKET.findall(header)))
    return None


def contradicts(text: str, meaning: Meaning) -> bool:
    """Whether words beside a header show that its column is not the field that the header names."""
    by_field = {
        "draught_m": _LIGHT,
        "displacement_t": _LIGHT,
        "power_kw": _NO_POWER,
        "lightship_kg_m": _LOADED,
        "lightship_lcg_m": _LOADED,
        **dict.fromkeys(("name", "ship_type", "builder", "year_built", "speed_kn"), _ENGINE),
    }
    patterns = [_CONTRARY, *(by_field[name] for name in meaning.fields if name in by_field)]
    return any(pattern.search(fold(text)) for pattern in patterns)


@lru_cache(maxsize=20_000)
def understand(header: str, items: bool = False) -> Meaning | None:
    """The meaning of a header in a table of ships, or of items; None if it has none that is known."""
    if len(header) > 120 or not compact(header) or re.search("[$€£√]", header):  # "$/LDT" is a price
        return None
    header = " ".join(header.translate(_WIDE_BRACKETS).split())
    for reader in (_several, _simple, _lcg, _of_an_item, _with_remark):
        if meaning := reader(header, items):
            return meaning if meaning.fields or meaning.parts else None
    return None


def resembles(header: str, items: bool) -> str | None:
    """The field of which an unknown header may be a misspelling, or a longer name."""
    known = {
        key: m.field for key, m in _vocabulary(items).items() if len(key) > 2 and key[0] != "=" and m.field
    }
    key = _keys(_BRACKET.sub(" ", header[:120]))[1]
    named = {known[word] for word in key.split() if word in known and COLUMNS[known[word]].unit}
    near = [known[match] for match in get_close_matches(key, known, n=1, cutoff=0.82)]
    name = named.pop() if len(named) == 1 else next(iter(near), None)
    return None if not name or "/" in header or contradicts(header, Meaning((name,))) else name
