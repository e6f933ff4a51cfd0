"""The tables of a mine and their columns, in English and Portuguese."""

from collections.abc import Iterable

from metaframe_openpit.formats.sheets.tables import Column
from metaframe_openpit.formats.sheets.words import key

FORMAT = 1

REQUIRED = ("Faces", "Loaders", "Trucks", "Goals", "Quality")
ALIASES = {
    "Faces": "face, frentes, frente, frentes de lavra",
    "Loaders": "loader, shovels, carregadeiras, carregadeira, escavadeiras, equipamentos de carga",
    "Trucks": "truck, fleet, caminhões, caminhão, frota",
    "Goals": "goal, targets, production, metas, meta, produção, metas de produção, objetivos",
    "Quality": "quality goals, qualidade, metas de qualidade, parâmetros de qualidade",
    "Compatibility": "compatibilities, compatibilidade, compatibilidades",
    "Cycle times": "cycle time, cycle minutes, cycles, tempos de ciclo, tempo de ciclo, ciclos",
    "About": "",
}
TABLES = {
    key(each): name for name in ALIASES for each in [name, *ALIASES[name].split(", ")] if each
}

FACE_WORDS = "face, faces, face name, frente, frentes, frente de lavra, nome da frente"
LOADER_WORDS = "loader, loaders, loader name, shovel, carregadeira, carregadeiras, escavadeira"
TRUCK_WORDS = "truck, trucks, truck name, caminhão, caminhões, nome do caminhão"
MATERIALS = {"ore": "ore", "minerio": "ore", "waste": "waste", "esteril": "waste"}


def _rates(english: str, portuguese: str) -> str:
    """The many ways to say a highest or a lowest rate."""
    short, nouns = english[:3], ("taxa", "produção", "produtividade", "capacidade", "ritmo")
    limits = short, english, f"{portuguese}a", f"{portuguese}o"
    spellings = [
        f"{noun} {limit}" for noun in (*nouns, "ritmo de lavra", "rate") for limit in limits
    ]
    spellings += [f"{a} {b}" for a in (short, english) for b in ("rate", "production", "output")]
    return ", ".join([*limits, *spellings])


def _goal(unit: str) -> list[Column]:
    under = "under weight, peso abaixo, peso falta, peso por falta, peso desvio negativo"
    over = "over weight, peso acima, peso excesso, peso por excesso, peso desvio positivo"
    low = "minimum, lower limit, mínimo, mínima, limite inferior, teor mínimo, produção mínima"
    high = "maximum, upper limit, máximo, máxima, limite superior, teor máximo, produção máxima"
    return [
        Column("goal", "Goal", "target, meta, alvo, objetivo, teor meta", unit, required=True),
        Column("min", "Min", low, unit),
        Column("max", "Max", high, unit),
        Column("weight_under", "Weight under", under),
        Column("weight_over", "Weight over", over),
    ]


def grade_columns(names: Iterable[str]) -> list[Column]:
    return [
        Column(f"grades.{name}", name, f"grade {name}, {name} grade, teor {name}", "%", True)
        for name in names
    ]


def _count(*plurals: str) -> Column:
    """Only plurals, since `Nº do caminhão` is a truck's name."""
    words = (
        "number",
        "no",
        "n",
        "num",
        "número",
        "nr",
        "quantity",
        "qty",
        "quantidade",
        "qtd",
        "qtde",
    )
    nouns = *plurals, "units", "unidades", "equipamentos"
    stand_ins = ", ".join(["quant", *(f"{word} {noun}" for word in words for noun in nouns)])
    return Column("count", "Count", "quantity, qty, quantidade, qtd, qtde", stand_ins=stand_ins)


AVAILABLE = Column(
    "available",
    "Available",
    "in service, active, disponível, ativo, ativa",
    stand_ins="status, operating, operational, in operation, working, situação, em operação, "
    "operando, operante, operacional, em serviço, liberado, liberada",
)
UNIT = Column("unit", "Unit", "units, unidade")
MAX_RATE = _rates("maximum", "máxim")

FACES = [
    Column("name", "Name", f"nome, {FACE_WORDS}", required=True),
    Column("material", "Material", "type, tipo, tipo de material", required=True),
    AVAILABLE,
    Column("max_rate", "Max rate", MAX_RATE, "t/h"),
    Column("cycle_minutes", "Cycle time", "cycle, cycle minutes, ciclo, tempo de ciclo", "min"),
]
LOADERS = [
    Column("name", "Name", f"nome, {LOADER_WORDS}", required=True),
    _count("loaders", "shovels", "carregadeiras", "escavadeiras"),
    AVAILABLE,
    Column("min_rate", "Min rate", _rates("minimum", "mínim"), "t/h"),
    Column("max_rate", "Max rate", MAX_RATE, "t/h", required=True),
    Column("locked_to", "Locked to", "locked, locked to face, frente fixa, fixa em, travada em"),
]
TRUCKS = [
    Column("name", "Name", f"nome, {TRUCK_WORDS}", required=True),
    _count("trucks", "caminhões"),
    AVAILABLE,
    Column("capacity", "Capacity", "payload, capacidade, capacidade de carga", "t", required=True),
    Column(
        "max_utilization",
        "Max utilization",
        "max utilisation, maximum utilization, maximum utilisation, utilization, utilisation, "
        "utilização, utilização máxima, utilização máx, taxa de utilização, "
        "taxa máxima de utilização, taxa de utilização máxima",
        "%",
        stand_ins="UF, UF máxima, UF máx, utilização física, fator de utilização",
    ),
    Column("weight", "Weight", "cost, peso, custo"),
    Column("loaders", "Loaders", "compatible loaders, carregadeiras, carregadeiras compatíveis"),
]
GOALS = [Column("name", "Material", "name, nome, type, tipo", required=True), *_goal("t/h"), UNIT]
QUALITY = [
    Column("name", "Grade", "name, parameter, element, nome, teor, parâmetro, elemento", "", True),
    *_goal("%"),
    UNIT,
]
