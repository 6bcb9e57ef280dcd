"""The fields of a ship, each declared once.

Columns, header matching, checks, form widgets and the glossary are all derived from these.
"""

from dataclasses import dataclass
from typing import Literal

from warehouse.fixes import term_hint
from warehouse.messages import Amount, Message, Term
from warehouse.ship_types import SHIP_TYPES
from warehouse.words import listed

Kind = Literal["text", "choice", "integer", "number"]
Value = str | int | float | None
Ship = dict[str, Value]  # one ship or design, by field name


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    spanish: str
    kind: Kind = "number"
    unit: str = ""
    symbol: str = ""
    bounds: tuple[float, float] | None = None  # outside these a value is impossible
    decimals: int = 0  # as shown; never as stored
    meaning: str = ""
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()  # headers that mean this field, besides its name, labels and symbol
    second_best: tuple[str, ...] = ()  # headers that are read only if no column has one of those above
    last_resort: tuple[str, ...] = ()  # weaker still: beside "Ship", "Design" is the designer's series

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def term(self) -> Term:
        return Term(self.name, self.label)

    def amount(self, value: float) -> Amount:
        """A value of this field for a message, rounded as the field is shown."""
        return Amount(value, self.unit, self.decimals)

    @property
    def numeric(self) -> bool:
        return self.kind in ("integer", "number")


# fmt: off
FIELDS: dict[str, Field] = {field.name: field for field in (
    Field("name", "Name", "Nombre", "text",
          aliases=listed(
              "ship name, nombre del buque, full name, name of fishing vessel, nombre de la embarcación, "
              "nombre del barco, nome, nome do navio, nome da embarcação"),
          second_best=listed(
              "ship, vessel, buque, barco, embarcación, embarcação, navío, reference ship, "
              "buque de referencia, buque base"),
          last_resort=listed(
              "project, proyecto, design, diseño, option, opción, alternative, alternativa, variant")),
    Field("imo", "IMO number", "Número IMO", "integer", bounds=(1_000_000, 9_999_999),
          aliases=listed(
              "IMO, IMO no, IMO nr, IMO #, nº IMO, OMI, número OMI, nº OMI, LR no, LR/IMO no, "
              "IMO/LR/IHS no, IMO-LR")),
    Field("ship_type", "Ship type", "Tipo de buque", "choice", choices=tuple(SHIP_TYPES),
          aliases=listed(
              "vessel type, tipo de barco, tipo de embarcación, tipo de navio, tipo de embarcação"),
          second_best=listed("type, tipo, category, categoría, kind")),
    Field("status", "Status", "Estado", "choice", choices=("built", "design"),
          meaning="A design study has estimated weights. It is left out of fitting unless you ask"),
    Field("year_built", "Year built", "Año de construcción", "integer", bounds=(1850, 2100),
          aliases=listed(
              "built, build year, year of construction, YOB, date of build, date built, construido, "
              "construcción, fecha de construcción, año const, yr built, blt, constr year, "
              "built in year, data de construção, ano de construção, construção"),
          second_best=listed(
              "year, año, yr, delivery, delivered, delivery year, delivery date, entrega, año de entrega, "
              "fecha de entrega, data de entrega")),
    Field("builder", "Builder", "Astillero", "text",
          aliases=listed("shipyard, yard, shipbuilder, built by, constructor, estaleiro")),
    Field("loa_m", "Length overall", "Eslora total", unit="m", symbol="LOA", bounds=(3, 520), decimals=2,
          aliases=listed(
              "length OA, overall, eslora máxima, length max, length total, Lt, Lmax, comprimento total, "
              "comprimento fora a fora, comprimento máximo")),
    Field("lpp_m", "Length between perpendiculars", "Eslora entre perpendiculares", unit="m", symbol="Lpp",
          bounds=(3, 500), decimals=2,
          aliases=listed(
              "LBP, length BP, length PP, length between PP, length between perps, eslora PP, "
              "eslora entre PP, eslora e/p, eslora e.p.p., EPP, E. entre perpendiculares, "
              "comprimento entre perpendiculares, comprimento entre PP, comprimento PP")),
    Field("beam_m", "Beam", "Manga", unit="m", symbol="B", bounds=(1, 130), decimals=2, meaning="Moulded",
          aliases=listed("Bm, Bmld, manga de diseño, boca"),
          second_best=listed(
              "beam max, beam extreme, beam overall, beam OA, BOA, manga máxima, manga total, "
              "manga fuera de forros, boca máxima, boca extrema")),
    Field("depth_m", "Depth to main deck", "Puntal a la cubierta principal", unit="m", symbol="D",
          bounds=(0.5, 70), decimals=2, meaning="Moulded",
          aliases=listed(
              "depth, puntal, Dm, Dmld, Dcp, depth main, depth at side, puntal principal, puntal C.P., "
              "depth amidships, puntal de construcción, pontal, pontal ao convés principal"),
          second_best=listed(
              "depth to freeboard deck, depth to bulkhead deck, puntal a la cubierta de francobordo")),
    Field("upper_depth_m", "Depth to upper deck", "Puntal a la cubierta superior", unit="m", symbol="Du",
          bounds=(0.5, 80), decimals=2, meaning="To the uppermost continuous deck, where that is higher",
          aliases=listed("depth upper, Dcs, Dsup, puntal superior, puntal C.S., pontal ao convés superior"),
          second_best=listed("depth to shelter deck, depth to weather deck")),
    Field("draught_m", "Draught", "Calado", unit="m", symbol="T", bounds=(0.3, 40), decimals=2,
          meaning="Summer or scantling; deadweight and displacement are at this draught",
          aliases=listed(
              "summer load draught, load line draught, Ts, d scantling, d summer"),
          second_best=listed(
              "load draught, mean draught, Td, Tmax, d design, calado medio")),
    Field("deadweight_t", "Deadweight", "Peso muerto", unit="t", symbol="DWT", bounds=(0.1, 1_000_000),
          aliases=listed(
              "DW, TDW, TPM, PM, DWAT, SDWT, deadweight tonnage, deadweight all told, "
              "toneladas de peso muerto, porte bruto, porte, TPB, toneladas de porte bruto")),
    Field("displacement_t", "Displacement", "Desplazamiento", unit="t", symbol="Δ", bounds=(1, 1_200_000),
          aliases=listed(
              "full load displacement, loaded displacement, load displacement, full displacement, "
              "desplazamiento a plena carga, desplazamiento en carga, deslocamento, "
              "deslocamento carregado, deslocamento a plena carga")),
    Field("lightship_t", "Lightship weight", "Peso en rosca", unit="t", symbol="W", bounds=(0.5, 300_000),
          aliases=listed(
              "lightship, LWT, LDT, LSW, LS, LW, PR, light displacement, light displacement tonnage, "
              "lightship displacement, lightship mass, rosca, desplazamiento en rosca, "
              "lightweight tonnage, L/S weight, WLS, lightship as built, inclined lightship, "
              "actual lightship, peso en rosca real, peso leve, deslocamento leve, navio leve")),
    Field("lightship_basis", "Lightship basis", "Origen del peso en rosca", "choice",
          choices=("stated", "inclined", "by_difference", "estimated"),
          meaning="Inclined is measured by an inclining experiment or a lightweight survey. "
                  "By difference is displacement minus deadweight",
          aliases=listed("basis")),
    Field("lightship_kg_m", "Lightship KG", "KG del peso en rosca", unit="m", symbol="KG", bounds=(0.1, 60),
          decimals=2, meaning="Above the baseline",
          aliases=listed(
              "VCG, ZG, lightship VCG, light KG, light VCG, vertical centre of gravity, KG en rosca, "
              "ZG en rosca, VCG en rosca, KG sobre LB, KG sobre línea base, VCG above base line")),
    Field("lightship_lcg_m", "Lightship LCG", "XG del peso en rosca", unit="m", symbol="LCG",
          bounds=(0.5, 400), decimals=2, meaning="Forward of the aft perpendicular",
          aliases=listed("XG, light LCG, longitudinal centre of gravity, XG en rosca, LCG en rosca")),
    Field("steel_t", "Steel weight", "Peso de acero", unit="t", bounds=(0.1, 300_000),
          aliases=listed(
              "steel, hull steel, hull steel weight, structure weight, Wst, Ws, acero, "
              "peso de la estructura, structural weight, net steel weight, peso de aceros, peso de aço")),
    Field("outfit_t", "Outfit weight", "Peso de equipo y habilitación", unit="t", bounds=(0.01, 100_000),
          meaning="With accommodation",
          aliases=listed(
              "outfit, outfitting, outfitting weight, outfit and equipment, Wo, equipo y habilitación, "
              "peso de equipo, E&O weight, peso de equipos")),
    Field("machinery_t", "Machinery weight", "Peso de maquinaria", unit="t", bounds=(0.01, 50_000),
          aliases=listed("machinery, Wm, maquinaria")),
    Field("block_coefficient", "Block coefficient", "Coeficiente de bloque", symbol="Cb", bounds=(0.2, 1),
          decimals=3,
          aliases=listed("block, block coeff, block coef, coef bloque, coeficiente de bloco")),
    Field("speed_kn", "Service speed", "Velocidad", unit="kn", symbol="v", bounds=(1, 70), decimals=1,
          aliases=listed(
              "speed, Vs, knots, kn, vel, velocidad de servicio, nudos, velocidade, velocidade de serviço"),
          second_best=listed(
              "design speed, trial speed, max speed, cruising speed, velocidad máxima, "
              "velocidad de pruebas, velocidad de crucero")),
    Field("power_kw", "Installed power", "Potencia", unit="kW", symbol="P", bounds=(5, 300_000),
          meaning="All main engines; all main generator engines if diesel-electric",
          aliases=listed(
              "power, MCR, SMCR, kW, MW, hp, bhp, CV, power MCR, total power, main power, engine power, "
              "main engine power, main engine output, engine output, main engine MCR, ME power, "
              "propulsion power, horsepower, pot, potencia instalada, potencia total, potencia propulsora, "
              "potencia del motor, potencia del motor principal, main engine total, "
              "total main engine power, total kW main engine, total propulsion, "
              "total propulsion power, potencia al freno, brake power"),
          second_best=listed("total installed power, potencia total instalada, shaft power, SHP")),
    Field("engine_rpm", "Engine speed", "Revoluciones del motor", unit="rpm", symbol="rpm",
          bounds=(30, 6000),
          aliases=listed(
              "main engine speed, main engine rpm, engine rpm, rpm at MCR, revolutions, revoluciones")),
    Field("gross_tonnage", "Gross tonnage", "Arqueo bruto", symbol="GT", bounds=(1, 600_000),
          aliases=listed("gross, gross tons, arqueo, arqueação bruta, arqueação"),
          second_best=listed("GRT, TRB, gross register tonnage, gross registered tonnage")),
    Field("cargo_volume_m3", "Cargo volume", "Volumen de carga", unit="m³", symbol="V", bounds=(1, 1_200_000),
          meaning="Holds, tanks or fish wells",
          aliases=listed(
              "hold volume, hold capacity, fish hold volume, fish hold capacity, fish hold, well volume, "
              "well capacity, fish well volume, cargo tank volume, cargo tank capacity, grain, "
              "grain capacity, cubas, capacidad de cubas, volumen de cubas, capacidad de bodegas, "
              "volumen de bodegas, capacidad de bodega, volumen de bodega, cargo hold capacity, "
              "cargo hold volume, cargo tanks, cargo holds, capacidad de tanques de carga, "
              "capacidade dos porões, capacidade do porão, volume dos porões"),
          second_best=listed("bale, bale capacity, liquid capacity, cubic capacity")),
    Field("teu", "Container capacity", "Capacidad de contenedores", "integer", unit="TEU",
          bounds=(1, 50_000),
          aliases=listed(
              "TEU, TEUs, TEU capacity, nominal TEU, no of TEUs, container intake, containers, "
              "contenedores")),
    Field("crew", "Crew", "Tripulación", "integer", bounds=(1, 5000),
          meaning="Some sources give the number of berths",
          aliases=listed(
              "complement, crew size, no of crew, number of crew, manning, tripulantes, nº de tripulantes, "
              "número de tripulantes, dotación, tripulação")),
    Field("bollard_pull_t", "Bollard pull", "Tiro a punto fijo", unit="t", symbol="BP", bounds=(0.5, 700),
          aliases=listed(
              "TPF, tiro, tracción a punto fijo, static bollard pull, bollard pull ahead, BP ahead, "
              "tração estática"),
          second_best=listed("max bollard pull")),
    Field("high_tensile_pct", "High-tensile steel", "Acero de alta resistencia", unit="%", bounds=(0, 100),
          aliases=listed("high tensile, HTS, HT steel")),
    Field("features", "Features", "Características", "text",
          meaning="Words separated by semicolons. A missing word means only that the source did not say so"),
    Field("confidence", "Confidence", "Fiabilidad", "choice", choices=("high", "medium", "low"),
          meaning="High: the source gives lightship, deadweight and displacement, and they agree. "
                  "Medium: cannot be checked. Low: from a register, second-hand, or corrected"),
    Field("source", "Source", "Fuente", "text",
          aliases=listed("data source"),
          second_best=listed("reference, referencia")),
    Field("note", "Note", "Nota", "text",
          aliases=listed("notes, remarks, remark, comments, comment, notas, observaciones, comentarios, "
                         "observações")),
)}

# A ship is of use without these. In a table, a doubt about one costs its cell or column, and never the ship.
MINOR = frozenset(listed(
    "imo, status, year_built, builder, lightship_basis, speed_kn, power_kw, engine_rpm, gross_tonnage, "
    "cargo_volume_m3, teu, crew, bollard_pull_t, high_tensile_pct, features, confidence, source, note"))

# These fields depend on the draught, and their headers may say which is meant: "DWT at summer draught".
AT_A_DRAUGHT = ("draught_m", "deadweight_t", "displacement_t", "block_coefficient")
SUMMER = listed("summer, scantling, scant, SSW, SLWL, verano, verão, escantillonado, escantillón")
DESIGN = listed("design, diseño, proyecto, projeto")
LOADED = listed("max, loaded, full load, plena carga, en carga, máxima carga")

# A table of itemised weights has these columns beside the identity of each item's ship.
ITEM_FIELDS: dict[str, Field] = {field.name: field for field in (
    Field("item", "Item", "Partida", "text",
          aliases=listed("item name, description, concepto, elemento, descripción")),
    Field("item_group", "Item group", "Grupo", "choice",
          choices=("steel", "machinery", "outfit", "accommodation"), aliases=listed("group, weight group")),
    Field("item_quantity", "Quantity", "Cantidad", bounds=(0.001, 1_000_000),
          aliases=listed("qty, ud, uds, unidades")),
    Field("item_weight_t", "Item weight", "Peso", unit="t", bounds=(0, 300_000), meaning="Of one unit",
          aliases=listed("weight, mass, unit weight, weight each, peso unitario")),
    Field("item_lcg_m", "Item LCG", "XG", unit="m", symbol="LCG", bounds=(-50, 520),
          meaning="Forward of the aft perpendicular"),
    Field("item_kg_m", "Item KG", "ZG", unit="m", symbol="KG", bounds=(-10, 200),
          meaning="Above the baseline", aliases=listed("VCG")),
    Field("item_tcg_m", "Item TCG", "YG", unit="m", symbol="TCG", bounds=(-70, 70),
          meaning="From the centreline"),
)}
# fmt: on


def choice_term(choice: str) -> Term:
    """A ship type, status, lightship basis, confidence or weight group."""
    if choice in SHIP_TYPES:
        return SHIP_TYPES[choice].term
    return Term(choice, "Design study" if choice == "design" else choice.replace("_", " ").capitalize())


def unknown_field(name: str) -> Message:
    hint = term_hint(name, (field.term for field in FIELDS.values()))
    return Message("unknown_field", '"{text}" is not a field of a ship.', text=name, fix=hint)


def not_a_choice(text: str, field: Field) -> Message:
    """For a field that has choices. `unknown_type` says more of a ship type."""
    choices = [choice_term(choice) for choice in field.choices]
    return Message(
        "unknown_choice",
        '"{text}" is not one of these: {choices:key}.',
        text=text,
        choices=choices,
        fix=term_hint(text, choices),
    )
