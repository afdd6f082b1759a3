"""results.json as text."""

import json
import math
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from .members import Json
from .rows import Rows

DIGITS = 9  # significant: enough for a georeferenced site, and free of round-off
UNBOUNDED = 999.0  # stands for an infinite ratio, which JSON cannot hold
AS_THEY_ARE = frozenset({str, int, bool, type(None)})
LISTS = (list, tuple, Rows)

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def write_json(results: Json, path: Path) -> None:
    """A line for each member, bar or notice: small, and easy to search and compare."""
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        for index, (key, value) in enumerate(results.items()):
            file.write(f"{',' if index else '{'}\n {_encode(key)}: ")
            if isinstance(value, list | Rows) and value:
                file.writelines(
                    f"{',' if row else '['}\n  {_encode(_plain(item))}"
                    for row, item in enumerate(value)
                )
                file.write("\n ]")
            else:
                file.write(_encode(_plain(value)))
        file.write("\n}\n")


def _plain(value: Any) -> Any:
    """A large model has millions of values, so the commonest kinds take no call of their own."""
    if isinstance(value, dict):
        plain = value.copy()
        for key, item in value.items():
            if (kind := type(item)) not in AS_THEY_ARE:
                plain[key] = _rounded(item) if kind is float else _plain(item)
        return plain
    if isinstance(value, LISTS):
        return [item if type(item) in AS_THEY_ARE else _plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    return _rounded(value) if isinstance(value, float) else value


@lru_cache(maxsize=1 << 16)
def _rounded(value: float) -> float | None:
    if math.isfinite(value):
        return round(value, 4) if abs(value) > 1e5 else float(f"{value:.{DIGITS}g}") + 0.0
    return None if math.isnan(value) else math.copysign(UNBOUNDED, value)
