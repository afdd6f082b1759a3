"""A long list of results.json, which need never be in memory whole."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from .members import Json

Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Rows(Generic[Item]):
    """A row for each item, made as it is read."""

    row_of: Callable[[Item], Json]
    items: Sequence[Item]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows | list) and list(self) == list(other)

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Json]:
        return map(self.row_of, self.items)
