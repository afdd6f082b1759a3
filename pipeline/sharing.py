"""Sharing work with a second process.

The second process is a fork. It needs no copy of the design and does not import the user's
script again. Its failures are not reported: the first process does whatever it left undone, so
an error is raised just as it would be in one process.
"""

import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from itertools import chain
from typing import Any, BinaryIO, NoReturn, TypeVar

from .parcels import Parcels

Result = TypeVar("Result")

TICKET = 4  # bytes for a task's number
MOST_TASKS = 1024  # whose tickets fit in the smallest pipe

_is_sharing = False


def share(
    tasks: Sequence[Callable[[], Result]],
    on_start: Callable[[int], None] = lambda _: None,
    is_worth_it: bool = True,
    keeps_identity: bool = True,
) -> list[Result]:
    """A `design.sharing.Share`. Each task must be safe to run again.

    This process does the first task, and then each takes the next when it is free. `on_start`
    is called in this process, once with the number of each task. Where copies of older objects
    will do in the results, `keeps_identity=False` saves the search for them.
    """
    results: dict[int, Result] = {}
    if is_worth_it and len(tasks) > 1 and can_fork():
        with ExitStack() as stack:
            results = dict(_shared(tasks, on_start, keeps_identity, stack))
    for number, task in enumerate(tasks):
        if number not in results:
            on_start(number)
            results[number] = task()
    return [results[number] for number in range(len(tasks))]


class Sharer:
    """A `design.sharing.Share` that also takes chores, whose effect this process must keep.

    It does them during the next sharing, while the second process starts on the tasks.
    """

    def __init__(self, is_worth_it: bool) -> None:
        self._is_worth_it = is_worth_it
        self._chores: list[Callable[[], object]] = []

    def meanwhile(self, chore: Callable[[], object]) -> None:
        self._chores.append(chore)

    def __call__(self, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
        if not self._chores:
            return share(tasks, is_worth_it=self._is_worth_it)
        everything: list[Callable[[], Any]] = [self._do_chores, *tasks]
        return share(everything, is_worth_it=self._is_worth_it)[1:]

    def _do_chores(self) -> None:
        while self._chores:
            self._chores.pop(0)()


def can_fork() -> bool:
    """macOS can fork, but its system libraries may then crash.

    Another thread may hold a lock that the fork would wait on for ever. The terminal's spinner
    holds only the console's, which the fork does not use.
    """
    if sys.platform != "linux" or _is_sharing:
        return False
    others = set(threading.enumerate()) - {threading.current_thread()}
    is_alone = all(type(thread).__module__ == "rich.live" for thread in others)
    return is_alone and len(os.sched_getaffinity(0)) > 1


def _shared(
    tasks: Sequence[Callable[[], Result]],
    on_start: Callable[[int], None],
    keeps_identity: bool,
    stack: ExitStack,
) -> Iterator[tuple[int, Result]]:
    """The results of this process, and then those that the other has sent."""
    global _is_sharing
    try:
        queue = _queue(range(1, min(len(tasks), MOST_TASKS)), stack)
        parcels = Parcels(stack, keeps_identity)
        _start_second(tasks, queue, parcels, stack)
    except OSError:  # with no memory or no files to spare, work alone
        return
    _is_sharing = True
    stack.callback(_stop_sharing)
    for number in chain([0], _taken(queue)):
        on_start(number)
        yield number, tasks[number]()
    for number, result in parcels.received():
        on_start(number)
        yield number, result


def _stop_sharing() -> None:
    global _is_sharing
    _is_sharing = False


def _queue(numbers: Sequence[int], stack: ExitStack) -> BinaryIO:
    """A pipe of tickets. Whichever process reads a ticket has the task to itself."""
    reader, writer = os.pipe()
    with os.fdopen(writer, "wb") as tickets:
        tickets.write(b"".join(number.to_bytes(TICKET) for number in numbers))
    return stack.enter_context(os.fdopen(reader, "rb", buffering=0))


def _taken(queue: BinaryIO) -> Iterator[int]:
    while ticket := queue.read(TICKET):
        yield int.from_bytes(ticket)


def _start_second(
    tasks: Sequence[Callable[[], Any]], queue: BinaryIO, parcels: Parcels, stack: ExitStack
) -> None:
    """`stack` ends the process."""
    # Ctrl-C stays blocked in the fork: this process hears it, and ends the other.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of threads: see `can_fork`
            if not (process := os.fork()):
                _work(tasks, queue, parcels)
        stack.callback(_end, process)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    parcels.only_receive()


def _work(tasks: Sequence[Callable[[], Any]], queue: BinaryIO, parcels: Parcels) -> NoReturn:
    global _is_sharing
    try:
        _is_sharing = True
        gc.freeze()  # the collector writes to each object that it visits, which copies its page
        parcels.only_send()
        sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1, closefd=False)
        for number in _taken(queue):
            parcels.send((number, tasks[number]()))
    finally:
        os._exit(0)


def _end(process: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):  # the user's program may reap its own
        os.kill(process, signal.SIGKILL)
        os.waitpid(process, 0)
