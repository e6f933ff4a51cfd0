"""Matches words and names, whatever their letter case and spacing."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from metaframe import unknown
from metaframe_openpit.formats.sheets.cells import Cell

FILLERS = {"de", "da", "do", "of", "the"}
YES = {"yes", "y", "true", "1", "sim", "s", "verdadeiro"}
NO = {"no", "n", "false", "0", "nao", "falso"}
OUT_OF_SERVICE = re.compile(
    r"(em |in |under )?(manutencao|maintenance)|(quebrad|parad|inativ)[oa]|indisponivel|inoperante"
    r"|broken|down|unavailable|inactive|out of service"
)
TOTAL = re.compile(r"((sub|grand) ?)?tota(l|ls|is)\b.*|sum|soma|average|mean|media( ponderada)?")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """`Produção_Máx.` gives `producao max`."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def key(text: str) -> str:
    """What is left to compare of a heading: `Tempo de ciclo` gives `tempociclo`."""
    sign = text[0] if text.startswith(("+", "-", "<", ">")) else ""  # As in the size +6.3 mm.
    return sign + "".join(word for word in plain(text).split() if word not in FILLERS)


def is_total(text: str) -> bool:
    return TOTAL.fullmatch(plain(text)) is not None


def yes_or_no(cell: Cell) -> bool:
    text = cell.read()
    word = plain(text) if text.isalpha() else re.sub(r"[.,]0{1,2}$", "", text)
    if word not in YES and word not in NO:
        raise cell.error(f"write yes or no (sim or não), not {text[:40]!r}")
    return word in YES


def look_like_availability(texts: Iterable[str]) -> bool:
    """Mostly yes and no, or with a word for a breakdown. Ones alone, or zeros, may be figures."""
    words = [plain(text) for text in texts if text]
    answers = [word for word in words if word in YES or word in NO]
    is_yes_or_no = 2 * len(answers) > len(words) and set(answers) not in ({"0"}, {"1"})
    return is_yes_or_no or any(map(OUT_OF_SERVICE.fullmatch, words))


class Names:
    """Finds a name as it is written or, if only one fits, in other letter case and spacing."""

    def __init__(self, what: str, names: Iterable[str]) -> None:
        self.what, self.names = what, dict.fromkeys(names)
        self._alike: dict[str, list[str]] = {}
        for name in self.names:
            self._alike.setdefault(_loosely(name), []).append(name)

    def find(self, text: str) -> str | None:
        if text in self.names:
            return text
        alike = self._alike.get(_loosely(text), [])
        return alike[0] if len(alike) == 1 else None

    def read(self, cell: Cell) -> str:
        if (name := self.find(cell.read())) is None:
            raise cell.error(unknown(self.what, cell.text, self.names))
        return name

    def read_or(self, cell: Cell, removal: str) -> str:
        """Where the name may be of something just deleted, the nearest one is a poor guess."""
        if (name := self.find(cell.read())) is None:
            mend = f"spell it as the table of {self.what}s does, or if it is gone, {removal}"
            raise cell.error(f"unknown {self.what} {cell.text[:80]!r}; {mend}")
        return name


def _loosely(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
