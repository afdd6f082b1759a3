"""Writes a project as a file that gives the same result with no flag."""

import os
from collections.abc import Iterator, MutableMapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import BaseModel

from ..model.notices import Refusal
from .paths import ProjectFolder, relative
from .project import Project
from .project_file import FORMAT
from .toml_file import TomlFile

LONGEST_LINE = 100
HEADING = "What follows was written by Armatura. Edit or delete any entry, and design again."


def save_project(project: Project, path: str | os.PathLike[str]) -> None:
    """Write the project, with what `propose` and `resize` added to it. No file is overwritten."""
    path = Path(path)
    text = project_text(project, path.parent)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        message = f"Cannot write {path}: {error.strerror}. Choose another name or folder."
        raise Refusal("project-file", message) from error


def project_text(project: Project, folder: Path) -> str:
    """The engineer's own file with its comments, for that folder, and then the further entries."""
    if project.file:
        document = tomlkit.parse("\n".join(TomlFile.read(project.file).lines))
        for table, key in _paths(document):
            table[key] = relative(ProjectFolder(project.file).locate(table[key]), folder)
    else:
        document = tomlkit.document()
        document.update(format=FORMAT, source=relative(project.source, folder))
    if project.language != document.get("language", "en"):
        document["language"] = project.language
    if heights := project.options.plans.heights:
        document.setdefault("dxf", {})["heights_m"] = list(heights)
    tables = []
    for name, entries in (("add", project.add), ("override", project.override)):
        written = document.get(name, ())
        further = [_keys(entry) for entry in entries[len(written) :]]
        if isinstance(written, tomlkit.items.Array):  # written inline, it cannot go on as tables
            written.extend(further)
        else:
            tables += [_table(name, keys) for keys in further]
    parts = [tomlkit.dumps(document).strip(), *([f"# {HEADING}"] if tables else []), *tables]
    return "\n\n".join(parts) + "\n"


def _paths(document: MutableMapping[str, Any]) -> Iterator[tuple[MutableMapping[str, Any], str]]:
    plans = document.get("dxf", {})
    places = [
        (document, "source"),
        (document, "names"),
        (document.get("project", {}), "title_block"),
    ]
    places += [(each, "file") for each in (plans.get("foundation", {}), *plans.get("storeys", ()))]
    if document.get("annex", "").lower().endswith(".toml"):
        places.append((document, "annex"))
    return ((table, key) for table, key in places if table.get(key))


def _keys(entry: BaseModel) -> dict[str, Any]:
    keys = entry.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    keys |= {"proposed": keys.pop("proposed")} if "proposed" in keys else {}
    return {key: _whole(value) if key.endswith("_mm") else value for key, value in keys.items()}


def _whole(value: Any) -> Any:
    if isinstance(value, list):
        return [_whole(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _table(name: str, keys: dict[str, Any]) -> str:
    lines = [f"[[{name}]]"]
    for key, value in keys.items():
        line = f"{key} = {_inline(value)}"
        lines += [line] if len(line) <= LONGEST_LINE else _wrapped(key, value, line)
    return "\n".join(lines)


def _inline(value: Any) -> str:
    holder = tomlkit.array()
    holder.append(value)
    return holder.as_string()[1:-1]


def _wrapped(key: str, value: Any, line: str) -> Sequence[str]:
    if not isinstance(value, list):
        return [line]
    rows = ["   "]
    for item in map(_inline, value):
        if len(rows[-1]) + len(item) + 2 > LONGEST_LINE:
            rows.append("   ")
        rows[-1] += f" {item},"
    return [f"{key} = [", *rows, "]"]
