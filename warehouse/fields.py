"""The fields of a ship, each declared once.

Columns, header matching, checks, form widgets and the glossary are all derived from these.
"""

from dataclasses import dataclass
from typing import Literal

from warehouse.ship_types import SHIP_TYPES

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

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def numeric(self) -> bool:
        return self.kind in ("integer", "number")


# fmt: off
FIELDS: dict[str, Field] = {field.name: field for field in (
    Field("name", "Name", "Nombre", "text"),
    Field("imo", "IMO number", "Número IMO", "integer", bounds=(1_000_000, 9_999_999)),
    Field("ship_type", "Ship type", "Tipo de buque", "choice", choices=tuple(SHIP_TYPES)),
    Field("status", "Status", "Estado", "choice", choices=("built", "design"),
          meaning="A design study is an estimate, and stays out of fits unless asked for"),
    Field("year_built", "Year built", "Año de construcción", "integer", bounds=(1850, 2100)),
    Field("builder", "Builder", "Astillero", "text"),
    Field("loa_m", "Length overall", "Eslora total", unit="m", symbol="LOA", bounds=(3, 520), decimals=2),
    Field("lpp_m", "Length between perpendiculars", "Eslora entre perpendiculares", unit="m", symbol="Lpp",
          bounds=(3, 500), decimals=2),
    Field("beam_m", "Beam", "Manga", unit="m", symbol="B", bounds=(1, 130), decimals=2, meaning="Moulded"),
    Field("depth_m", "Depth to main deck", "Puntal a la cubierta principal", unit="m", symbol="D",
          bounds=(0.5, 70), decimals=2, meaning="Moulded"),
    Field("upper_depth_m", "Depth to upper deck", "Puntal a la cubierta superior", unit="m", symbol="Du",
          bounds=(0.5, 80), decimals=2, meaning="To the uppermost continuous deck, where that is higher"),
    Field("draught_m", "Draught", "Calado", unit="m", symbol="T", bounds=(0.3, 40), decimals=2,
          meaning="Summer or scantling; deadweight and displacement are at this draught"),
    Field("deadweight_t", "Deadweight", "Peso muerto", unit="t", symbol="DWT", bounds=(0.1, 1_000_000)),
    Field("displacement_t", "Displacement", "Desplazamiento", unit="t", symbol="Δ", bounds=(1, 1_200_000)),
    Field("lightship_t", "Lightship weight", "Peso en rosca", unit="t", symbol="W", bounds=(0.5, 300_000)),
    Field("lightship_basis", "Lightship basis", "Origen del peso en rosca", "choice",
          choices=("stated", "by_difference", "estimated"),
          meaning="By difference is displacement less deadweight"),
    Field("lightship_kg_m", "Lightship KG", "KG del peso en rosca", unit="m", symbol="KG", bounds=(0.1, 60),
          decimals=2, meaning="Above the baseline"),
    Field("lightship_lcg_m", "Lightship LCG", "XG del peso en rosca", unit="m", symbol="LCG",
          bounds=(0.5, 400), decimals=2, meaning="Forward of the aft perpendicular"),
    Field("steel_t", "Steel weight", "Peso de acero", unit="t", bounds=(0.1, 300_000)),
    Field("outfit_t", "Outfit weight", "Peso de equipo y habilitación", unit="t", bounds=(0.01, 100_000),
          meaning="With accommodation"),
    Field("machinery_t", "Machinery weight", "Peso de maquinaria", unit="t", bounds=(0.01, 50_000)),
    Field("block_coefficient", "Block coefficient", "Coeficiente de bloque", symbol="Cb", bounds=(0.2, 1),
          decimals=3),
    Field("speed_kn", "Service speed", "Velocidad", unit="kn", symbol="v", bounds=(1, 70), decimals=1),
    Field("power_kw", "Installed power", "Potencia", unit="kW", symbol="P", bounds=(5, 300_000),
          meaning="All main engines; all main generator engines if diesel-electric"),
    Field("engine_rpm", "Engine speed", "Revoluciones del motor", unit="rpm", symbol="rpm",
          bounds=(30, 6000)),
    Field("gross_tonnage", "Gross tonnage", "Arqueo bruto", symbol="GT", bounds=(1, 600_000)),
    Field("cargo_volume_m3", "Cargo volume", "Volumen de carga", unit="m³", symbol="V", bounds=(1, 1_200_000),
          meaning="Holds, tanks or fish wells"),
    Field("teu", "Container capacity", "Capacidad de contenedores", "integer", unit="TEU",
          bounds=(1, 50_000)),
    Field("crew", "Crew", "Tripulación", "integer", bounds=(1, 5000), meaning="Sometimes berths"),
    Field("bollard_pull_t", "Bollard pull", "Tiro a punto fijo", unit="t", symbol="BP", bounds=(0.5, 700)),
    Field("high_tensile_pct", "High-tensile steel", "Acero de alta resistencia", unit="%", bounds=(0, 100)),
    Field("features", "Features", "Características", "text",
          meaning="Words separated by semicolons. A missing word means only that the source did not say so"),
    Field("confidence", "Confidence", "Fiabilidad", "choice", choices=("high", "medium", "low"),
          meaning="High: lightship, deadweight and displacement all printed and in balance. "
                  "Medium: not checkable. Low: a register, second-hand, or repaired"),
    Field("source", "Source", "Fuente", "text"),
    Field("note", "Note", "Nota", "text"),
)}
# fmt: on
