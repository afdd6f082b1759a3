"""How the design offers work that could be done side by side. The pipeline decides who does it."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

Result = TypeVar("Result")


class Share(Protocol):
    """Does each task, and returns their results in order. Put the longest first.

    A task may run in another process. So its result must pickle, and it must change nothing but
    caches. Objects of our own classes that existed beforehand come back as themselves.
    """

    def __call__(self, tasks: Sequence[Callable[[], Result]], /) -> list[Result]: ...


def in_turn(tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    return [task() for task in tasks]
