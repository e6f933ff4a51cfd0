"""Other names that planners give to a mine's sheets and columns, in English and Portuguese."""

FACES = "face, frentes, frente, frentes de lavra"
LOADERS = "loader, shovels, carregadeiras, carregadeira, escavadeiras, equipamentos de carga"
TRUCKS = "truck, fleet, caminhões, caminhão, frota"
QUALITY = "quality goals, qualidade, metas de qualidade, parâmetros de qualidade"

FACE = "face, faces, face name, frente, frentes, frente de lavra, nome da frente"
LOADER = "loader, loaders, loader name, shovel, carregadeira, carregadeiras, escavadeira"
TRUCK = "truck, trucks, truck name, caminhão, caminhões, nome do caminhão"
_CODES = "identification, identificação, ID, tag, code, código, prefixo"
_MACHINES = f"equipment, equipamento, machine, máquina, unit, {_CODES}, model, modelo, type, tipo"
FACE_LABELS = f"location, local, origin, origem, source, bench, banco, polígono, área, {_CODES}"
LOADER_LABELS = f"excavator, pá carregadeira, equipamento de carga, {_MACHINES}, fleet, frota"
TRUCK_LABELS = f"vehicle, veículo, equipamento de transporte, {_MACHINES}, placa, fleet, frota"
MATERIAL = "type, tipo, tipo de material"
GRADE = "parameter, element, teor, parâmetro, elemento"
GRADE_OF_FACE = "grade {name}, {name} grade, teor {name}"
UNIT = "units, unidade"

GOAL = "target, meta, alvo, objetivo, teor meta"
MIN = "minimum, lower limit, mínimo, mínima, limite inferior, teor mínimo, produção mínima"
MAX = "maximum, upper limit, máximo, máxima, limite superior, teor máximo, produção máxima"
PLANNED = "aim, plan, planned, planejado, plano, desejado, teor desejado, meta de produção, nominal"
RATE = "rate, dig rate, loading rate, productivity, production, taxa, produtividade, produção"
CAPACITY = "payload, capacidade, capacidade de carga"
LOAD = "load, carga, carga útil, carga média, capacidade nominal, nominal payload, truck capacity"
FITTING_LOADERS = "compatible loaders, carregadeiras, carregadeiras compatíveis"
FITTING = "compatible shovels, compatible excavators, escavadeiras compatíveis"
UNDER = "under weight, peso abaixo, peso falta, peso por falta, peso desvio negativo"
OVER = "over weight, peso acima, peso excesso, peso por excesso, peso desvio positivo"
UTILIZATION = (
    "max utilisation, maximum utilization, maximum utilisation, utilization, utilisation, "
    "utilização, utilização máxima, utilização máx, taxa de utilização, "
    "taxa máxima de utilização, taxa de utilização máxima"
)
UF = "UF, UF máxima, UF máx, utilização física, fator de utilização"


def _rates(english: str, portuguese: str) -> list[str]:
    """Return the ways to say a highest or a lowest rate."""
    short, nouns = english[:3], ("taxa", "produção", "produtividade", "capacidade", "ritmo")
    limits = short, english, f"{portuguese}a", f"{portuguese}o"
    after = [f"{noun} {limit}" for noun in (*nouns, "ritmo de lavra", "rate") for limit in limits]
    before = [f"{a} {b}" for a in (short, english) for b in ("rate", "production", "output")]
    return [*limits, *after, *before]


MIN_RATE, MAX_RATE = _rates("minimum", "mínim"), _rates("maximum", "máxim")
