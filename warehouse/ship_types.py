"""Ship types and features, each declared once."""

from dataclasses import dataclass

from warehouse.fixes import term_hint
from warehouse.messages import Message, Term
from warehouse.words import listed


@dataclass(frozen=True)
class ShipType:
    name: str
    label: str
    plural: str
    spanish: str
    family: str  # a type with few ships also uses the others of its family
    capacity: str  # the field by which an owner orders such a ship
    aliases: tuple[str, ...] = ()

    @property
    def term(self) -> Term:
        return Term(self.name, self.label)


SHIP_TYPES: dict[str, ShipType] = {}


def _declare(
    name: str, label: str, plural: str, spanish: str, family: str, capacity: str, aliases: str = ""
) -> str:
    SHIP_TYPES[name] = ShipType(name, label, plural, spanish, family, capacity, listed(aliases))
    return name


# fmt: off
TANKER = _declare("tanker", "Oil tanker", "tankers", "Petrolero", "full", "deadweight_t",
    "crude tanker, crude oil tanker, crude carrier, crude oil carrier, product tanker, product carrier, "
    "oil products tanker, shuttle tanker, bunker tanker, asphalt tanker, bitumen tanker, VLCC, ULCC, "
    "Suezmax, Aframax, buque tanque, petrolero de crudo, petrolero de productos, "
    "crude, products, COT, product oil tanker, "
    "oiler, tankship, bunkering tanker, clean tanker, dirty tanker, prod tanker, CPP tanker, asphalt "
    "carrier, bitumen carrier, tanquero, buque cisterna, asfaltero, petroleiro, navio-tanque, aliviador, "
    "petroleiro de produtos, navio de produtos, petrolero shuttle, "
    "oil carrier, shuttle")
CHEMICAL_TANKER = _declare("chemical_tanker", "Chemical tanker", "chemical tankers", "Quimiquero",
    "full", "deadweight_t",
    "chemical, chemical carrier, chemical products tanker, chemical oil tanker, "
    "chemical oil products tanker, petrolero quimiquero, "
    "chem, chem tanker, chem oil tanker, chem products tanker, parcel tanker, químico, quimiqueiro, buque "
    "tanque químico, buque tanque quimiquero, transporte de productos químicos, navio-tanque químico, navio "
    "de produtos químicos, petroleiro químico, "
    "petroquimiquero, buque cisterna para productos químicos")
BULK_CARRIER = _declare("bulk_carrier", "Bulk carrier", "bulk carriers", "Granelero", "full", "deadweight_t",
    "bulk, bulker, dry bulk, dry bulk carrier, ore carrier, VLOC, Capesize, Newcastlemax, Kamsarmax, "
    "Supramax, Ultramax, bulkcarrier, mineralero, B/C, wood chip carrier, chip carrier, "
    "Cape, bulk cargo, cement carrier, log carrier, Valemax, granel, carga a granel, graneles "
    "sólidos, cementero, graneleiro, mineraleiro, cimenteiro")
GAS_CARRIER = _declare("gas_carrier", "Gas carrier", "gas carriers", "Gasero", "cargo", "cargo_volume_m3",
    "gas, gas tanker, liquefied gas carrier, LNG, LPG, LNG carrier, LPG carrier, LNG tanker, LPG tanker, "
    "LNGC, VLGC, ethylene carrier, ethane carrier, LNG bunker, metanero, butanero, buque tanque LNG, "
    "liquefied gas tanker, liquefied natural gas carrier, liquefied petroleum gas carrier, LNG bunkering "
    "tanker, LEG carrier, VLEC, MGC, ammonia carrier, GNL, GLP, gas licuado, propanero, buque tanque GNL, "
    "buque tanque GLP, buque tanque gasero, gaseiro, metaneiro, gás liquefeito, "
    "transporte de gas licuado")
CONTAINER = _declare("container", "Container ship", "container ships", "Portacontenedores", "cargo", "teu",
    "container carrier, boxship, fully cellular container, porta contenedores, ULCV, ULCS, CNTR, "
    "reefer container, "
    "cellular, container feeder, contenedores, contenedor, portacontenedor, contenerero, porta-contêineres, "
    "porta-contêiner, porta-containers, porta-contentores, conteineiro, "
    "cont ship")
GENERAL_CARGO = _declare("general_cargo", "General cargo ship", "general cargo ships", "Carga general",
    "cargo", "deadweight_t",
    "dry cargo, multipurpose, multi-purpose, multipurpose cargo, MPP, MPV, open hatch cargo, "
    "carguero, multipropósito, "
    "gen cargo, general cargo carrier, tweendecker, singledecker, break bulk, freighter, general cargo with "
    "ro-ro facility, palletised cargo, polivalente, carga seca, carga geral, cargueiro, multiuso, "
    "multi purpose carrier, multipurpose carrier, semi-container")
REEFER = _declare("reefer", "Reefer", "reefers", "Frigorífico", "cargo", "deadweight_t",
    "refrigerated cargo, refrigerated, refrigerated carrier, "
    "reefer cargo, reefer carrier, carga refrigerada, frigorifero")
RORO = _declare("roro", "Ro-ro", "ro-ros", "Buque de carga rodada", "decked", "deadweight_t",
    "ro-ro cargo, roll-on roll-off, con-ro, ro-ro container, container ro-ro cargo, "
    "ro-ro freight, ro-lo, rolón, carga rolante")
CAR_CARRIER = _declare("car_carrier", "Car carrier", "car carriers", "Transporte de coches",
    "decked", "gross_tonnage",
    "vehicle carrier, PCC, PCTC, pure car carrier, pure car and truck carrier, cochero, "
    "car and truck carrier, ro-ro vehicle carrier, ro-ro car carrier, portacoches, transporte de vehículos, "
    "portavehículos, porta-carros, porta-veículos, transporte de veículos")
FERRY = _declare("ferry", "Ferry", "ferries", "Transbordador", "decked", "gross_tonnage",
    "ropax, ro-pax, ro-ro passenger, passenger ferry, car ferry, ro-ro ferry, ferri, cruise ferry, "
    "passenger ro-ro (vehicles), "
    "passenger ro-ro cargo, passenger car ferry, vehicle ferry, ferryboat, ro-ro pasaje, ferry de "
    "pasajeros, ro-ro passageiros")
CRUISE = _declare("cruise", "Cruise ship", "cruise ships", "Crucero", "decked", "gross_tonnage",
    "cruise liner, passenger cruise, "
    "expedition cruise, crucero de pasajeros, cruzeiro")
AHTS = _declare("ahts", "AHTS", "AHTS vessels", "Remolcador de anclas y suministro", "work", "bollard_pull_t",
    "AHT, anchor handler, anchor handling tug, anchor handling tug supply, anchor handling supply, "
    "offshore tug supply, tug supply, anclero, remolcador de anclas, "
    "anchor handling, manejo de anclas, manuseio de âncoras, rebocador de manuseio de âncoras")
PSV = _declare("psv", "Platform supply vessel", "platform supply vessels", "Buque de suministro",
    "work", "deadweight_t",
    "supply, offshore supply, suministro a plataformas, apoyo a plataformas, "
    "platform supply, supridor, suprimento, apoio a plataformas")
OFFSHORE = _declare("offshore", "Other offshore vessel", "other offshore vessels", "Buque offshore",
    "work", "deadweight_t",
    "offshore support, OSV, offshore construction, diving support, OCV, SOV, ERRV, cable layer, pipe layer, "
    "apoyo offshore, "
    "drillship, drilling ship, DSV, CSV, CSOV, PLSV, MPSV, OSRV, cable laying, pipe laying, well "
    "stimulation, standby safety, subsea construction, cablero, perforación, navio-sonda, apoio marítimo, "
    "apoio offshore")
TUG = _declare("tug", "Tug", "tugs", "Remolcador", "work", "bollard_pull_t",
    "tugboat, tug boat, harbour tug, harbor tug, escort tug, ASD tug, tractor tug, remolcador de puerto, "
    "remolcador de altura, remolcador de escolta, salvage tug, pusher tug, terminal tug, ocean tug, towboat, "
    "pusher, pushboat, towing, empujador, rebocador, rebocador portuário, empurrador")
FISHING = _declare("fishing", "Fishing vessel", "fishing vessels", "Pesquero", "fishing", "cargo_volume_m3",
    "fishing boat, trawler, stern trawler, factory trawler, longliner, purse seiner, seiner, pesca, "
    "arrastrero, palangrero, cerquero, tuna longliner, arrastrero por popa, palangrero de superficie, "
    "palangrero de fondo, "
    "beam trawler, side trawler, wet fish trawler, shrimp trawler, shrimper, troller, gillnetter, jigger, "
    "squid jigger, pole and line, tuna pole and line, long liner, crabber, fish catching, cañero, potero, "
    "camaronero, pesqueiro, arrastão, traineira, cercador, espinheleiro, palangreiro, "
    "purse seine, longline, trawl, troll, gillnet, arrastre, cerco, palangre, arrasto")
TUNA_SEINER = _declare("tuna_seiner", "Tuna seiner", "tuna seiners", "Atunero", "fishing", "cargo_volume_m3",
    "tuna, tuna purse seiner, atunero cerquero, "
    "tuna clipper, atuneiro, atuneiro cercador")
OTHER = _declare("other", "Other type", "ships of other types", "Otro", "other", "deadweight_t",
    "otra, "
    "outro")
# fmt: on

FEATURES: dict[str, str] = {
    "diesel_electric": "Diesel-electric",
    "dual_fuel": "Dual fuel",
    "geared": "Cargo cranes",
    "heavy_lift": "Heavy lift",
    "ice_class": "Ice class",
    "icebreaking": "Icebreaking",
    "lng": "LNG carrier",
    "lpg": "LPG carrier",
    "open_hatch": "Open hatch",
    "ore_carrier": "Ore carrier",
    "river_sea": "River-sea",
    "self_unloader": "Self-unloader",
    "shuttle": "Shuttle tanker",
    "stainless_tanks": "Stainless tanks",
    "twin_screw": "Twin screw",
}


def unknown_type(text: str, nearest: str | None = None) -> Message:
    types = [ship_type.term for ship_type in SHIP_TYPES.values()]
    hint = term_hint(nearest or text, types) or Message(
        "ship_types", "The types are: {types:key}.", types=types
    )
    other = Message("use_other_type", 'If no type fits, use "{other:key}".', other=SHIP_TYPES[OTHER].term)
    return Message(
        "unknown_type", '"{text}" is not a known ship type.', text=text, fix=hint.replace(fix=other)
    )
