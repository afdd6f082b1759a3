"""Open an IFC file, or say why it cannot be opened."""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import ifcopenshell

from ...model.notices import Notice, Refusal
from ..encodings import decoded, page_assumed
from ..limits import check_file_size
from .entities import EXPORT_AGAIN

SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4X3": "IFC4X3_ADD2", "IFC4X": "IFC4X3_ADD2", "IFC4": "IFC4"}
SIGNATURES = {
    b"%PDF": "a PDF",
    b"AC10": "a DWG drawing",
    b"<?xml": "XML",
    b"\xd0\xcf\x11\xe0": "a program's own format, such as Revit's",
}
USUAL_PAGE = "cp1252"  # where the names fit no one code page
SAMPLE = 20_000  # bytes of names, by which the code page is judged
_parser_log: Callable[[], str] = ifcopenshell.get_log


def open_ifc(path: Path) -> tuple[ifcopenshell.file, tuple[Notice, ...]]:
    """With what was assumed in reading it."""
    text, notices = _step_text(path.name, _contents(path))
    _parser_log()  # which clears it
    try:
        file = ifcopenshell.file.from_string(text)
        projects = file.by_type("IfcProject")
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise Refusal("damaged-file", f"{path.name} cannot be parsed. {EXPORT_AGAIN}") from error
    _refuse_if_incomplete(path.name)
    if not projects:
        raise Refusal("damaged-file", f"{path.name} has no IfcProject. {EXPORT_AGAIN}")
    return file, notices


def _contents(path: Path) -> bytes:
    if path.is_dir():
        raise Refusal("not-a-file", f"{path} is a folder. Name the IFC file in it.")
    try:
        check_file_size(path.name, path.stat().st_size)
        data = path.read_bytes()
    except FileNotFoundError:
        raise Refusal("missing-file", f"{path} does not exist. Check the path.") from None
    except OSError as error:
        message = f"{path} cannot be read ({error.strerror}). Check the path and its permissions."
        raise Refusal("unreadable-file", message) from error
    return _unzipped(path.name, data) if data.startswith(b"PK") else data


def _unzipped(name: str, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = [
                entry
                for entry in archive.namelist()
                if entry.lower().endswith(".ifc") and not entry.startswith("__MACOSX")
            ]
            if len(models) == 1:
                check_file_size(f"{name}/{models[0]}", archive.getinfo(models[0]).file_size)
                return archive.read(models[0])  # which stops at the size that is stated
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        message = f"{name} is a damaged or encrypted archive. Unpack it, or copy it again."
        raise Refusal("damaged-file", message) from error
    message = f"{name} is an archive with {len(models)} IFC files, not one. Name the model itself."
    raise Refusal("not-ifc", message)


def _step_text(name: str, data: bytes) -> tuple[str, tuple[Notice, ...]]:
    text, notices = _decoded(name, data)
    text = text.strip("\0\x1a \t\r\n")
    if not text:
        raise Refusal("empty-file", f"{name} is empty. {EXPORT_AGAIN}")
    start = text.find("ISO-10303-21;")
    if start < 0:
        known = (f": it is {what}" for mark, what in SIGNATURES.items() if data.startswith(mark))
        raise Refusal("not-ifc", f"{name} is not an IFC file{next(known, '')}. {EXPORT_AGAIN}")
    if "END-ISO-10303-21" not in text:
        message = f"{name} is cut short: its closing line is missing. Copy or export it again."
        raise Refusal("truncated-file", message)
    # The format is ASCII, but some programs write other letters raw, which the parser drops.
    text = text[start:] if text.isascii() else re.sub(r"[^\x00-\x7f]+", _escaped, text[start:])
    if "IFCPRODUCTDEFINITIONSHAPE(*" in text:  # "derived" written for "unset" stops the mesher
        text = re.sub(r"(?<=[(,])\*(?=[,)])", "$", text)
    return _with_known_schema(name, text), notices


def _decoded(name: str, data: bytes) -> tuple[str, tuple[Notice, ...]]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace"), ()
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8-sig"), ()
    names = list(dict.fromkeys(each for each in data.split(b"'") if not each.isascii()))
    try:
        page = decoded(b"\n".join(names)[:SAMPLE])[1] or USUAL_PAGE
    except UnicodeDecodeError:
        page = USUAL_PAGE
    number = data.count(b"\n", 0, data.find(names[0])) + 1
    message = page_assumed(name, page, number, " ".join(names[0].decode(page, "replace").split()))
    return data.decode(page, "replace"), (Notice("code-page", "warning", message),)


def _escaped(letters: re.Match[str]) -> str:
    return "\\X4\\" + letters[0].encode("utf-32-be").hex().upper() + "\\X0\\"


def _with_known_schema(name: str, text: str) -> str:
    """The library knows a schema by one name only, and programs use several."""
    stated = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", text, re.IGNORECASE)
    schema = stated[1].upper() if stated else "none"
    known = next((to for prefix, to in SCHEMAS.items() if schema.startswith(prefix)), None)
    if stated is None or known is None:
        raise Refusal("unknown-schema", f"{name} has the schema {schema!r}. {EXPORT_AGAIN}")
    return text[: stated.start(1)] + known + text[stated.end(1) :]


def _refuse_if_incomplete(name: str) -> None:
    """The parser skips what it cannot read, and a member could go with it."""
    log = _parser_log()
    # At a word that it does not know, it stops, or takes a list for shorter than it is.
    if odd := re.search(r"token (.{1,40}?) at offset|with name '(?!IFC)(\w{1,40})", log, re.I):
        message = f"{name} is damaged: {odd[1] or odd[2]!r} is not a number or a name. "
        raise Refusal("damaged-file", message + EXPORT_AGAIN)
    if missing := re.findall(r"reference (#\d+) .*not found", log):
        message = f"{name} is damaged: it refers to {missing[0]}, which it lacks. {EXPORT_AGAIN}"
        raise Refusal("damaged-file", message)
