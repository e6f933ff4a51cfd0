"""Other headings and words for the columns that only an hourly mine has."""

import re
from collections.abc import Sequence
from typing import Any

from metaframe.tables import Cell, column

MATERIALS = {"minério": "ore", "estéril": "waste"}

FACE_LIMIT = (
    "limite de lavra, limite de produção, taxa de lavra máxima, taxa máxima de lavra, "
    "lavra máxima, vazão máxima, vazão máx, extração máxima"
)
CYCLE = "round trip, round trip time, duração do ciclo, ciclo médio, tempo médio de ciclo"
IN_SERVICE = re.compile(
    r"ok|disponivel|(ativ|liberad)[oa]|operando|operante|operacional|em (operacao|servico)"
    r"|available|active|working|operating|operational|in (service|operation)"
)
OUT_OF_SERVICE = re.compile(
    r"(em |in |under )?(manutencao|maintenance)|(quebrad|parad|inativ)[oa]|indisponivel|inoperante"
    r"|broken|down|unavailable|inactive|out of service"
)


def available_column() -> Any:
    return column(
        synonyms="in service, active, disponível, ativo, ativa",
        fallbacks="status, operating, operational, in operation, working, situação, em operação, "
        "operando, operante, operacional, em serviço, liberado, liberada",
        read=_is_in_service,
        detect=_detect_outages,
        default=True,
    )


def _is_in_service(cell: Cell) -> bool:
    if OUT_OF_SERVICE.fullmatch(cell.words):
        return False
    return IN_SERVICE.fullmatch(cell.words) is not None or cell.yes_or_no()


def detect_goals(cells: Sequence[Cell]) -> str | None:
    """A grade needs no goal, so a column of goals under an unknown heading could be missed."""
    has_figures = any(cell.text[:1].isdigit() for cell in cells)
    return "may hold the goals; if so, use the heading 'Goal'" if has_figures else None


def _detect_outages(cells: Sequence[Cell]) -> str | None:
    """Notice a column that says what is out of service, so that no plan puts that to work."""
    words = [cell.words for cell in cells if cell.text]
    answers = [cell.words for cell in cells if cell.is_yes_or_no]
    # A column with only ones, or only zeros, may hold figures.
    is_yes_or_no = 2 * len(answers) > len(words) and set(answers) not in ({"0"}, {"1"})
    if is_yes_or_no or any(map(OUT_OF_SERVICE.fullmatch, words)):
        return "seems to say what is in service; call it 'Available', with yes for what can work"
    return None
