"""Compare words whatever their letter case, accents and spacing, in English and Portuguese."""

import re
import unicodedata
from functools import lru_cache

FILLERS = {"de", "da", "do", "of", "the"}
YES = {"yes", "y", "true", "1", "sim", "s", "verdadeiro"}
NO = {"no", "n", "false", "0", "nao", "falso"}
EMPTY_LIST = ("none", "nenhum", "nenhuma")
WHOLE_LIST = ("all", "any", "every", "todos", "todas", "qualquer", "ambos", "ambas", "both")
NO_VALUE = {"n a", "na", "n d", "nd", "nao se aplica", "not applicable", *EMPTY_LIST}
NO_LIMIT = {
    "no limit",
    "unlimited",
    "no max",
    "no maximum",
    "no min",
    "no minimum",
}
NO_LIMIT |= {
    "sem limite",
    "s limite",
    "ilimitado",
    "ilimitada",
    "livre",
    "sem maximo",
    "sem minimo",
}
INFINITE = ("inf", "infinity", "infinito", "\N{INFINITY}")
DASHES = ("-", "\N{EN DASH}", "\N{EM DASH}", "\N{MINUS SIGN}")
NOTES = {"note", "notes", "comment", "comments", "remarks", "description"}
NOTES |= {"nota", "notas", "obs", "observacao", "observacoes", "comentarios", "descricao"}
TOTAL = re.compile(r"((sub|grand) ?)?tota(l|ls|is)\b.*|sum|soma|average|mean|media( ponderada)?")
SUMMARY = re.compile(
    r"\b((sub)?tota(l|ls|is|le|les)|sum|soma|somatori[oa]|suma|summe|gesamt|overall|geral"
    r"|averages?|avg|mean|medias?|promedio|moyenne|(max|min)im(um|o))\b"
)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Keep only the words, in lower case and without accents: `Preço_Máx.` gives `preco max`."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Reduce a heading to what is compared: `Tempo de ciclo` gives `tempociclo`."""
    sign = text[0] if text.startswith(("+", "-", "<", ">")) else ""  # As in the size +6.3 mm.
    return sign + "".join(word for word in plain(text).split() if word not in FILLERS)


def is_total(text: str) -> bool:
    return TOTAL.fullmatch(plain(text)) is not None


def has_summary_word(text: str) -> bool:
    return SUMMARY.search(plain(text)) is not None


def stem(name: str) -> str:
    """Return what the names of a series share: `t#` for T1 and T02. Other names give nothing."""
    shape, numbers = re.subn(r" ?(\d+|^[a-z]$)", "#", plain(name))
    return shape if numbers else ""


def series_number(name: str) -> int:
    """Return the last number in a name, or 0."""
    return int(["0", *re.findall(r"\d{1,9}", name)][-1])


def is_blank(text: str) -> bool:
    """Tell whether a text is a way to write that there is no value, such as a dash or n/a."""
    return not text.strip("".join(DASHES)) or plain(text) in NO_VALUE


def is_no_limit(text: str) -> bool:
    return is_blank(text) or plain(text) in NO_LIMIT


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeio' else 'a'} {noun}"
