"""Find an instance and a config by path or by shipped name, and recognise the problem."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from metaframe.config.config_file import read_config
from metaframe.config.suggestions import file_with_stem, instances_near, what_file_is
from metaframe.core.components import LocalSearch, Search
from metaframe.core.errors import InputError, unknown
from metaframe.core.optional import implements
from metaframe.core.optional.readers import SupportsConvert, SupportsRecognise
from metaframe.core.problem import Reader
from metaframe.io.files import read_bytes
from metaframe.io.sheets.suffixes import suffix_hint
from metaframe.io.shell import quoted
from metaframe.plugins.entries import ProblemEntry
from metaframe.plugins.registry import Registry


def is_path(name: str | Path) -> bool:
    """Tell a path from a name. A bare word is a name, unless there is such a file."""
    return isinstance(name, Path) or Path(name).stem != name or Path(name).is_file()


def read_users_config(path: Path, registry: Registry) -> dict[str, Any]:
    """Read a config file. If that fails, say what else the path may stand for."""
    try:
        return read_config(path, registry)
    except InputError:
        problems = registry.problems.values()
        if not path.exists() and any(path.stem in each.shipped_configs() for each in problems):
            cause = f"no such file; for the shipped config, use --config {path.stem}"
            raise InputError(cause, file=path) from None
        if is_instance(path, registry):
            cause = "this is an instance, not a config; name it without --config"
            raise InputError(cause, file=path) from None
        raise


def named_config(name: str, problem: ProblemEntry, registry: Registry) -> dict[str, Any]:
    """Return one of the problem's shipped configs, or else a search with its defaults."""
    shipped = registry.configs_of(problem)
    if name in shipped:
        return read_config(shipped[name], registry)
    if name in (names := _config_names(problem, registry)):
        return {"search": name}
    for base in registry.lineage(problem.name)[1:]:
        if name in base.shipped_configs():
            cause = f"{name!r} is a config for {base.name}, but not for {problem.name}"
            raise InputError(f"{cause}; choose from {', '.join(names)}", "--config")
    if name in (problem.samples or {}):
        raise InputError(f"{name!r} is an instance; name it without --config", "--config")
    if file := file_with_stem(name):
        raise InputError(f"unknown config {name!r}; did you mean {str(file)!r}?", "--config")
    raise InputError(unknown("config", name, names), "--config")


def _config_names(problem: ProblemEntry, registry: Registry) -> list[str]:
    searches = [e for kind in (Search, LocalSearch) for e in registry.available(kind, problem.name)]
    return [*problem.shipped_configs(), *(entry.name for entry in searches)]


def find_instance(
    name: str | Path | None, problem: ProblemEntry | None, registry: Registry
) -> tuple[Path, ProblemEntry]:
    """Return the instance's file and its problem. With no name, it is the first sample."""
    options = [problem] if problem else list(registry.problems.values())
    samples = {
        sample: (path, option)
        for option in options
        for sample, path in (option.samples or {}).items()
    }
    if name is None:
        if not samples:
            owner = problem.name if problem else "no installed problem"
            raise InputError(f"name an instance: {owner} has {'no' if problem else 'a'} sample")
        return next(iter(samples.values()))
    path = Path(name)
    if str(name) in samples and not is_path(name):
        if path.is_dir():
            warning = "%s is taken for the shipped sample; for the folder, write ./%s"
            logging.getLogger("metaframe").warning(warning, name, name)
        return samples[str(name)]
    if not path.exists():
        if any(str(name) in _config_names(option, registry) for option in options):
            raise InputError(f"this is a config, not an instance; use --config {name}", file=path)
        if file := file_with_stem(path, {each for option in options for each in option.suffixes}):
            raise InputError(f"no such file; did you mean {str(file)!r}?", file=path)
        if not is_path(name):
            raise InputError(f"no such file, and {unknown('sample', name, samples)}", file=path)
        read_bytes(path)  # Raises, with the nearest file's name.
    return path, problem or recognise(path, options)


def recognise(path: Path, problems: list[ProblemEntry]) -> ProblemEntry:
    """Find a file's problem by its suffix. If several share it, go by the file's content."""
    suffix = _suffix(path)
    matches = [problem for problem in problems if suffix in problem.suffixes]
    if not matches and suffix == ".py":
        advice = f"write INSTANCE --plugin {path}"
        raise InputError(f"this is code, not an instance; {advice}", file=path)
    if not matches:
        known = [each for problem in problems for each in problem.suffixes]
        listed = ", ".join(dict.fromkeys(filter(None, known)))
        cause = what_file_is(path) or suffix_hint(path, known) or instances_near(path, known)
        other = f"choose from {listed}, name the problem with --problem, or a reader with --plugin"
        raise InputError(cause or f"unknown file type {suffix!r}; {other}", file=path)
    if len(matches) == 1:
        return matches[0]
    from metaframe.io.sheets.reading.problem_name import problem_and_tables

    with without_warnings():
        name, tables = problem_and_tables(path)
    name = name.lower()
    if named := [problem for problem in matches if problem.name.lower() == name]:
        return named[0]
    claims = {problem.name: _claims(problem, tables) for problem in matches}
    matches = [problem for problem in matches if claims[problem.name] is not False] or matches
    if len(matches) == 1:
        return matches[0]
    errors = {problem.name: _read_error(problem, path) for problem in matches}
    readers = [problem for problem in matches if errors[problem.name] is None]
    if len(readers) == 1:
        return readers[0]
    if name and not readers:
        cause = unknown("problem", name, [problem.name for problem in matches])
        raise InputError(what_file_is(path) or cause, file=path)
    if not readers and len(claimed := [each for each in matches if claims[each.name]]) == 1:
        return claimed[0]
    details = "".join(f"\n  as {name}: {why or 'readable'}" for name, why in errors.items())
    cause = f"cannot tell its problem; name it with --problem{details}"
    raise InputError((not readers and why_unread(path, problems)) or cause, file=path)


def why_unread(path: Path, problems: Iterable[ProblemEntry]) -> str | None:
    """Say what a file or a folder that could not be read is, if it is no instance at all."""
    suffixes = [suffix for problem in problems for suffix in problem.suffixes]
    is_other = path.is_dir() or path.suffix.lower() not in suffixes
    return what_file_is(path) or (instances_near(path, suffixes) if is_other else None)


def is_instance(path: Path, registry: Registry) -> bool:
    """Tell whether any installed problem can read this file."""
    problems = [each for each in registry.problems.values() if _suffix(path) in each.suffixes]
    return any(_read_error(each, path) is None for each in problems)


def why_not_its_own(path: Path, reader: Reader, problems: list[ProblemEntry]) -> str | None:
    """Say so if a file that a reader has refused is an instance that it could convert."""
    own = next((each for each in problems if type(reader) is each.reader), None)
    if not (own and implements(reader, SupportsConvert)):
        return None
    with suppress(InputError), without_warnings():
        source = recognise(path, problems)
        if source is not own and reader.convert(source.reader().read(path)) is not None:
            new = f"{path.stem}_{own.name}{own.suffixes[0]}"
            command = f"metaframe convert {quoted(str(path))} {quoted(new)}"
            found = f"this file is for {source.name!r}, not for {own.name!r}"
            return f"{found}; to convert it, run: {command} --problem {own.name}"
    return None


@contextmanager
def without_warnings() -> Iterator[None]:
    """Hide what a reader says about a file that is only being tried, and may not be its own."""
    before = logging.root.manager.disable
    logging.disable(max(before, logging.WARNING))
    try:
        yield
    finally:
        logging.disable(before)


def _suffix(path: Path) -> str:
    return "" if path.is_dir() else path.suffix.lower()


def _claims(problem: ProblemEntry, tables: set[str]) -> bool | None:
    """Ask a problem whether a file with these tables is its own. None is no answer."""
    reader = problem.reader() if hasattr(problem.reader, "recognises") else None
    return bool(reader.recognises(tables)) if implements(reader, SupportsRecognise) else None


def _read_error(problem: ProblemEntry, path: Path) -> str | None:
    try:
        with without_warnings():
            problem.reader().read(path)
    except Exception as error:  # The file is likely someone else's, so anything can happen.
        return str(error) or repr(error)
    return None
