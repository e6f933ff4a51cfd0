"""Tell users what to do with a file of tables that cannot be read as it is."""

from collections.abc import Collection
from pathlib import Path


def suffix_hint(path: Path, known: Collection[str]) -> str | None:
    """Explain a lone CSV file, another kind of workbook or an archive. Other files give None.

    `known` has the suffixes that can be read. The empty one stands for a folder.
    """
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix in known:
        return None
    if suffix == ".csv" and "" in known:
        return "this is only one table; name the folder of tables, or the TOML file that uses it"
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods") and ".xlsx" in known:
        return "this kind of workbook is not read; save it as .xlsx"
    if suffix in (".zip", ".gz", ".tgz", ".bz2", ".xz", ".7z", ".rar"):
        return "this is an archive; unpack it first"
    return None
