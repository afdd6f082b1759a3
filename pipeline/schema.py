"""The project file's JSON Schema, for editors. `python -m armatura.pipeline.schema` prints it."""

import json
import sys
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from .project_file import ProjectFile

DIALECT = "http://json-schema.org/draft-07/schema#"  # the latest that TOML editors all read
LIST_WORDS = {"prefixItems": "items", "minLength": "minItems", "maxLength": "maxItems"}
LISTS_OF_ONE = ("Add", "Override")  # where a value may stand for the list of itself


def project_schema() -> dict[str, Any]:
    schema = _for_toml(ProjectFile.model_json_schema(ref_template="#/definitions/{model}"))
    tables = schema.pop("$defs")
    texts = tomllib.loads(files(__package__).joinpath("descriptions.toml").read_text("utf-8"))
    for name, table in {"ProjectFile": schema, **tables}.items():
        own = texts.get(name, {})
        own = texts.get(own.get("as"), {}) | own
        for key, entry in table["properties"].items():
            if name in LISTS_OF_ONE and key not in ("line", "outline"):
                entry = _or_one(entry)
            if name == "Job":
                entry["type"] = ["string", "integer"]
            table["properties"][key] = ({"description": own[key]} if key in own else {}) | entry
    return {"$schema": DIALECT, "title": "Armatura project file", **schema, "definitions": tables}


@cache
def schema_text() -> str:
    """A line for each key."""

    def written(value: Any, depth: int, within: str = "", is_key: bool = False) -> str:
        if not isinstance(value, dict) or is_key:
            return json.dumps(value)
        lines = (
            f"{' ' * (depth + 1)}{json.dumps(key)}: "
            + written(each, depth + 1, key, within == "properties")
            for key, each in value.items()
        )
        return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"

    return written(project_schema(), 0) + "\n"


def _for_toml(node: Any, is_mapping: bool = False) -> Any:
    """TOML has no null. Titles and docstrings are the code's, not the user's."""
    if isinstance(node, list):
        return [_for_toml(each) for each in node if each != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    if is_mapping:
        return {key: _for_toml(each) for key, each in node.items()}
    names = LIST_WORDS if node.get("type") == "array" else {}
    kept = {
        names.get(key, key): _for_toml(each, key in ("properties", "$defs"))
        for key, each in node.items()
        if key not in ("title", "description")
        and not (key == "default" and (each is None or isinstance(each, dict)))
    }
    return kept.pop("anyOf")[0] | kept if len(kept.get("anyOf", ())) == 1 else kept


def _or_one(entry: dict[str, Any]) -> dict[str, Any]:
    any_length = isinstance(entry.get("items"), dict)
    return {"anyOf": [entry, entry["items"]]} if any_length else entry


if __name__ == "__main__":
    sys.stdout.write(schema_text())
