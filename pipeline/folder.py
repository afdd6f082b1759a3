"""The output folder. A set of documents appears whole or not at all.

A list in the folder records what was written, with checksums. A later run removes what is on it
and has not been changed since, so no stale sheet stays. It leaves every other file alone.
"""

import hashlib
import json
import os
import secrets
import shutil
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

from ..model.notices import Refusal

WRITTEN = ".armatura.json"
SCRATCH = ".writing-"
ABANDONED = 24 * 3600  # s: a younger scratch folder may be another run's


@contextmanager
def staged(folder: Path, inputs: Collection[Path] = ()) -> Iterator[Path]:
    """Gives a scratch folder, whose files go into `folder` if the block finishes.

    The run's `inputs` are never removed, even if an earlier run wrote them.
    """
    # On Windows, files from a `tempfile` folder would stay closed to the user's colleagues.
    scratch = folder / f"{SCRATCH}{secrets.token_hex(4)}"
    try:
        _remove_abandoned(folder)
        (scratch / "new").mkdir(parents=True)
        yield scratch / "new"
        _swap(folder, scratch / "new", scratch / "old", inputs)
    except OSError as error:
        raise Refusal(
            "cannot-write",
            f"Cannot write to {folder}: {error.strerror or error}. Close any of its files that "
            "are open, free some space, or choose another folder.",
        ) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _remove_abandoned(folder: Path) -> None:
    """What a killed run was writing. If it had begun to move the earlier set, that must stay."""
    for scratch in folder.glob(f"{SCRATCH}*"):
        is_ours = [path.name for path in scratch.glob("*")] == ["new"]
        if is_ours and time.time() - scratch.stat().st_mtime > ABANDONED:
            shutil.rmtree(scratch, ignore_errors=True)


def refuse_strangers(folder: Path, names: Iterable[str]) -> None:
    """Raise if writing these files would replace one that is not ours."""
    earlier = _listed(folder)
    for name in names:
        if os.path.lexists(folder / name) and name not in earlier:
            raise Refusal(
                "cannot-write",
                f"{folder / name} is in the way, and Armatura did not write it. Move it, or "
                "choose another folder.",
            )


def _swap(folder: Path, new: Path, old: Path, inputs: Collection[Path]) -> None:
    fresh = _checksums(new)
    refuse_strangers(folder, fresh)
    read = [path for path in inputs if path.exists()]
    moves, staying = [], {}
    for name, written in _listed(folder).items():
        if not (path := folder / name).is_file():
            continue
        found = _checksum(path)
        is_edited, is_input = found != written, any(map(path.samefile, read))
        if found == fresh.get(name) or not (is_edited or is_input):
            moves.append((path, old / name))
        elif name in fresh:
            moves.append((path, _aside(path, "edited" if is_edited else "earlier")))
        else:
            staying[name] = written
    (new / WRITTEN).write_text(json.dumps(fresh | staying, indent=1), encoding="utf-8")
    moves += [(folder / WRITTEN, old / WRITTEN)] if (folder / WRITTEN).exists() else []
    moves += [(new / name, folder / name) for name in (*fresh, WRITTEN)]
    try:
        _move_all(moves)
    finally:
        inner = {p for move in moves for path in move for p in path.parents if folder in p.parents}
        for parent in sorted(inner, reverse=True):
            with suppress(OSError):  # only an empty one goes
                parent.rmdir()


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """All of them or none."""
    begun = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            source.replace(target)
    except BaseException:  # an interrupt too
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                target.replace(source)
        raise


def _aside(path: Path, why: str) -> Path:
    """A free name for a file that must make way and must not be lost."""
    number = 1
    while (kept := path.with_stem(f"{path.stem}.{why}-{number}")).exists():
        number += 1
    return kept


def _listed(folder: Path) -> dict[str, str]:
    try:
        listed = dict(json.loads((folder / WRITTEN).read_text(encoding="utf-8")))
        inside = folder.resolve()
        return {n: sha for n, sha in listed.items() if inside in (folder / n).resolve().parents}
    except (OSError, ValueError, TypeError):
        return {}


def _checksums(folder: Path) -> dict[str, str]:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    with ThreadPoolExecutor(2) as threads:  # hashing lets go of the interpreter's lock
        sums = list(threads.map(_checksum, files))
    return {p.relative_to(folder).as_posix(): sha for p, sha in zip(files, sums, strict=True)}


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
