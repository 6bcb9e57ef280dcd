"""What a row is, by its name: a sum, a margin, the lightship, or a part of the deadweight."""

import re
from collections.abc import Sequence
from functools import lru_cache

from lightship.study.item_kinds import folded_words, has_word, is_load, says_only
from lightship.weight_table.lines import MOST_ROWS, WeightLine
from warehouse.weight_groups import GROUP_WORDS

_TOTAL = (
    r"(sub ?|sous )?total(es|s|e|t)?\b(?! flood)|sum\b|sumas?\b|somas?\b|(zwischen|gesamt)?summe\b|"
    r"gesamt(gewicht)?\b|(sub)?totaal\b|σ\b|sigma$"
)
# No item has a name like these; "lightweight" and "rosca" are also said of panels and bolts.
_SURELY_WHOLE = (
    r"light ?ship|empty ship|light (displacement|vessel|craft)|(peso|buque|desplazamiento) en rosca|"
    r"peso rosca|(peso|navio|deslocamento) leve|(navire|poids|deplacement) lege|leerschiff\w*|leeres schiff|"
    r"(schiffs)?leergewicht|(leeg|ledig) schip|nave (scarica|vacante)|lettskip\w*"
)
_WHOLE_SHIP = rf"{_SURELY_WHOLE}|light ?weight|rosca|^(ls|lsw|lwt|pr)$"
_STATES = (
    r"as|built|inclined|calculated|estimated|estimate|corrected|measured|new|old|condition|ship|vessel|"
    r"buque|en|t|tn|tonnes|%|grand|general"
)
_MARGIN = (
    r"margins?\b|margen(es|s)?\b|margem\b|marges?\b|margine\b|contingenc\w*|imprevistos|\w*zuschlag\b|"
    r"gewichtsreserve"
)
_MARGIN_IF_ALONE = r"allowances?|reserves?|reserva|growth"
_KINDS_OF_MARGIN = (
    r"design|build|building|builders?|construction|contract|detail|yard|shipyard|owners?|s|future|growth|"
    r"service|life|safety|diseno|proyecto|projeto|construccion|construcao|for|on|%"
)
_NOT_A_MARGIN = r"plate|plancha|chapa|line\b|linea|weld|solda|rolling|lamina|corrosion|bracket|girder|angle"
_WITH_MARGIN = (
    r"(with|w|without|inc|in[ck]l\w*|excl\w*|before|after|plus|no|con|sin|com|sem|avec|sans|mit|ohne) "
    rf"((the|a|design|\d+|%) )*({_MARGIN})|({_MARGIN}) (included|incl\w*|excluded)"
)
_WORDS_OF_A_SUM = "|".join((_WITH_MARGIN, _TOTAL, _WHOLE_SHIP, *GROUP_WORDS.values(), _STATES))
_JOINED = re.compile(r"(?i)[&+]|\b(?:and|y|e|et|und)\b")
_DEADWEIGHT = (
    r"dead ?weight|dwt|displacement|peso muerto|desplazamiento|porte( bruto)?|deslocamento|port en lourd|"
    r"deplacement|tragfahigkeit|zuladung|verdrangung|departure|arrival|(full load|"
    r"loaded)( ship)?|salida|llegada"
)
_CARRIED = (
    r"(crew|passengers?|pax|persons|effects|luggage|stores|provisions|cargo|payload|containers|holds?|"
    r"ballast|wb|fw|fo|do|lo|hfo|mdo|mgo|fuel|oil|water|sludge|sewage|bilge|tanks?|tk|constants?|catch|fish|"
    r"tripula\w+|pasaj\w+|passageiros|viveres|pertrechos|carga|bodegas?|lastre|lastro|combusti\w+|aceite|"
    r"agua|tanques?|equipage|cargaison|combustible|eau|besatzung|ladung|\w*wasser|\w*stoff|proviant)\b"
)
_SURELY_CARRIED = (
    r"(crew|passengers|provisions|payload|fuel oil|fresh water|tripula\w+|viveres|besatzung)\b(?!.*tan[kq])"
)
_FITTED = r"system|sistema|plant|pump|bomba|gear|equip|heat|treat|fixed|permanent|solid|fijo|struct|coat|unit"


def is_whole_ship(line: WeightLine) -> bool:
    return has_word(_WHOLE_SHIP, folded_words(line.name))


def is_the_lightship(line: WeightLine) -> bool:
    """Whether the row gives the weight of the whole lightship. "Lightweight panels" does not."""
    if not line.weight_t or line.is_item or not is_whole_ship(line) or is_margin(line):
        return False
    return has_word(_SURELY_WHOLE, folded_words(line.name)) or says_only_a_sum(line)


def says_only_a_sum(line: WeightLine) -> bool:
    return says_only(_WORDS_OF_A_SUM, line.name)


def is_margin(line: WeightLine) -> bool:
    return not line.stated_item and _margin_in(line.name) == "is"


def includes_margin(line: WeightLine) -> bool:
    """Such as "Outfit and margins" and "Steel incl. 5 % margin": an item, or the sum of its group."""
    return (
        _margin_in(line.name) == "has"
        and not is_whole_ship(line)
        and not says_only(f"{_WITH_MARGIN}|{_MARGIN}|{_TOTAL}|{_STATES}", line.name)
    )


@lru_cache(maxsize=MOST_ROWS)
def _margin_in(name: str) -> str:
    """ "is" if the name is that of a margin; "has" if it is that of something with its margin."""
    text = folded_words(name)
    if not has_word(f"{_MARGIN}|{_MARGIN_IF_ALONE}", text) or has_word(_NOT_A_MARGIN, text):
        return ""
    only_a_margin = f"{_MARGIN}|{_MARGIN_IF_ALONE}|{_KINDS_OF_MARGIN}"
    if not has_word(_MARGIN, text):
        return "is" if says_only(only_a_margin, name) else ""
    if has_word(f"{_WITH_MARGIN}|(?:{_WHOLE_SHIP}) final", text):
        return "has"
    # "Steel and outfit margin" and "Margin on steel and outfit" are margins.
    first, *others = _JOINED.split(name)
    joined = others and has_word(_MARGIN, folded_words(others[-1])) and says_only(only_a_margin, others[-1])
    return "has" if joined and not says_only(only_a_margin, first) else "is"


def named_pct(line: WeightLine) -> float | None:
    """The figure in a name such as "Margin, 5 %"."""
    match = re.search(r"(\d+(?:[.,]\d+)?) ?%", line.name)
    return float(match[1].replace(",", ".")) if match else None


def is_labelled_sum(line: WeightLine) -> bool:
    """Named as a sum, or not named at all; unless the figures have shown it to be an item."""
    return not (line.is_item or line.stated_item) and _names_a_sum(line.name)


@lru_cache(maxsize=MOST_ROWS)
def _names_a_sum(name: str) -> bool:
    if "∑" in name or not name.strip(" -–—=_"):
        return True
    return has_word(f"{_TOTAL}|{_WHOLE_SHIP}", folded_words(name)) or _margin_in(name) == "has"


def without_sum_words(name: str) -> str:
    """ "Total, decks" is the sum of "Decks"."""
    rest = (
        re.sub(rf"(?i)(?<!\w)(?:{_TOTAL})(?: (?:of|for|de)\b)?", "", name).replace("()", "").strip(" ,:-–∑")
    )
    return rest[:1].upper() + rest[1:]


def is_surely_a_sum(line: WeightLine, above: Sequence[WeightLine]) -> bool:
    """ "Total outfit" is surely a sum. "Paint (total)" and "Lightweight panels" may be items."""
    text = folded_words(line.name)
    headings = (folded_words(other.name) for other in above if other.weight_t is None)
    return (
        (says_only(f"{_WORDS_OF_A_SUM}|{_MARGIN}", line.name) and not includes_margin(line))
        or is_the_lightship(line)
        or has_word("sub ?total", text)
        or any(heading and says_only(f"{_TOTAL}|{re.escape(heading)}", line.name) for heading in headings)
    )


def is_plain(line: WeightLine) -> bool:
    return bool(line.weight_t) and not is_labelled_sum(line) and not is_margin(line)


def is_bare_total(line: WeightLine) -> bool:
    return bool(line.weight_t) and is_labelled_sum(line) and says_only(f"{_TOTAL}|{_STATES}", line.name)


def is_deadweight(line: WeightLine) -> bool:
    """Whether it is the deadweight as a whole, or the loaded ship."""
    text = folded_words(line.name)
    named = has_word(_DEADWEIGHT, text) and says_only(f"{_DEADWEIGHT}|{_TOTAL}|{_STATES}|items", line.name)
    return named and not is_whole_ship(line)


def is_surely_carried(line: WeightLine) -> bool:
    """Such as "Crew (12)" and "Fuel oil"; not "Tanks" or "Hold 2", which may be built."""
    return has_word(_SURELY_CARRIED, folded_words(line.name)) and says_only(_CARRIED, line.name)


def is_carried(line: WeightLine) -> bool:
    """Whether its name suggests a part of the deadweight, such as "No. 2 ballast tank" or "Crew (12)"."""
    text = folded_words(line.name)
    if not has_word(f"{_CARRIED}|{_DEADWEIGHT}|bunkers|consum", text):
        return False
    return is_deadweight(line) or is_load(line.name) or not has_word(_FITTED, text)
