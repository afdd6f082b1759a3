"""Results on their way from a forked process to the one that started it.

The fork has each object at the same address as its parent. So an object of ours that is older
than the fork is sent as its address alone, and arrives as the very object, not as a copy.
"""

import gc
import io
import os
import pickle
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import compress
from typing import Any

PACKAGE = __name__.partition(".")[0]
LENGTH = 8  # bytes for a parcel's length


class Parcels:
    """Make it just before the fork. The sender never waits: a pipe carries only the lengths."""

    def __init__(self, stack: ExitStack, keeps_identity: bool) -> None:
        reader, writer = os.pipe()
        self._reader = stack.enter_context(os.fdopen(reader, "rb", buffering=0))
        self._writer = stack.enter_context(os.fdopen(writer, "wb", buffering=0))
        self._store = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        # They are held here, so that no address is used again.
        self._inherited = _our_objects() if keeps_identity else {}

    def only_send(self) -> None:
        """So that sending fails if the receiver has died."""
        self._reader.close()

    def only_receive(self) -> None:
        """So that receiving ends when the sender does."""
        self._writer.close()

    def send(self, result: object) -> None:
        start = self._store.tell()
        _Packer(self._store, self._inherited).dump(result)
        self._store.flush()
        self._writer.write((self._store.tell() - start).to_bytes(LENGTH))

    def received(self) -> Iterator[Any]:
        start = 0
        while length := int.from_bytes(self._reader.read(LENGTH)):
            parcel = os.pread(self._store.fileno(), length, start)
            yield _Unpacker(io.BytesIO(parcel), self._inherited).load()
            start += length


def _our_objects() -> dict[int, object]:
    objects = gc.get_objects()
    kinds = list(map(type, objects))
    ours = {kind for kind in set(kinds) if str(kind.__module__).startswith(PACKAGE)}
    return {id(each): each for each in compress(objects, map(ours.__contains__, kinds))}


class _Packer(pickle.Pickler):
    def __init__(self, file: Any, inherited: dict[int, object]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._inherited = inherited

    def persistent_id(self, each: object) -> int | None:
        return id(each) if id(each) in self._inherited else None


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: Any, inherited: dict[int, object]) -> None:
        super().__init__(file)
        self._inherited = inherited

    def persistent_load(self, address: int) -> object:
        return self._inherited[address]
