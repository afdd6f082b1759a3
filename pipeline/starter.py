"""Write a first project file for a model, with what was guessed and what must be confirmed."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from urllib.parse import quote

from .. import ingest
from ..ingest.dxf import Survey, survey_dxf
from ..ingest.options import PlanChoice
from ..model.building import Building
from ..model.notices import Notice, Refusal, name_some
from .paths import relative
from .project import Project, load_project
from .project_file import FORMAT
from .register import names_text
from .schema import schema_text

BASES = {
    "name": "",
    "shape": "guessed from its shapes",
    "unsure": "its name does not say whether it is concrete",
    "switched off": "frozen or switched off",
}
SETTINGS = """\
annex = "recommended" # or "greece"

[project]
name = {name}
engineer = ""

# Confirm the site, and remove the # marks. Until then every document says PRELIMINARY.
[site]
# agR_g = 0.16 # reference peak ground acceleration. An annex with zones also takes zone = "Z1".
# ground = "B" # A to E, EN 1998-1 Table 3.1
importance = "II"

[materials]
# concrete = "C25/30" # {grades}

[loads]
category = "A" # of use, EN 1991-1-1 Table 6.1: A is dwellings, B is offices

[soil]
# allowable_kPa = 200 # confirm it from the ground report. {footings}
"""
EXAMPLE = """
# To decide about a member yourself, give its name, storey, grid position, layer or material:
# [[override]]
# members = [{name}]
# section_mm = [400, 400]"""
MOST_DOUBTS = 5
WIDTH = 100


def write_starter(source: Path, storeys: Sequence[float], path: Path) -> None:
    """Beside the file go its schema and the members' names. Never overwrites a file."""
    if source.suffix.lower() == ".toml":
        raise Refusal("not-a-model", f"{source} is a project file already. Give the model.")
    if path.suffix.lower() != ".toml":
        raise Refusal("cannot-write", f"A project file's name ends in .toml, and {path} does not.")
    if path.exists():
        raise _in_the_way(path)
    project = load_project(source, storeys)
    survey = None
    if ingest.is_dxf(project.source):
        survey = survey_dxf(project.source, project.options, lenient=True)
        drawn = ingest.Drawn(survey.source, survey)
    else:
        drawn = ingest.read_drawn(project.source, project.options)
    blocks, doubts = _read(drawn, project)
    schema = _free_name(path, "schema", schema_text())
    files = {schema: schema_text()}
    lines = [
        f"#:schema ./{quote(schema.name)}",
        *_comment(f"Check this file, then run: armatura design {path.name}"),
        *_found(blocks, doubts),
        f"format = {FORMAT}",
        f"source = {_quoted(relative(project.source, path.parent))}",
    ]
    if blocks and all(storey.height for storey in (survey.storeys if survey else ())):
        names = _free_name(path, "names", text := names_text(blocks))
        files[names] = text
        lines.append(f"names = {_quoted(names.name)} # so that they hold when the model is revised")
    lines.append(_settings(project, blocks))
    lines += _dxf_table(survey) if survey else ()
    lines = "\n".join(lines).rstrip().split("\n")
    lines += [EXAMPLE.format(name=_quoted(c.id)) for b in blocks[:1] for c in b.columns[:1]]
    _write(path, "\n".join(lines) + "\n")
    for file, text in files.items():
        if not file.exists():
            _write(file, text)


def _read(drawn: ingest.Drawn, project: Project) -> tuple[tuple[Building, ...], list[Notice]]:
    """A model that has no frame yet gets a project, to which one can be added."""
    try:
        blocks = drawn.assembled(project.options)
    except Refusal as refusal:
        if not (drawn.source.parts or drawn.survey):
            raise
        return (), [refusal.notice] if drawn.source.parts else list(drawn.source.notices)
    doubts = (notice for block in blocks for notice in block.notices if notice.severity != "info")
    return blocks, list({notice.code: notice for notice in doubts}.values())


def _found(blocks: Sequence[Building], doubts: Sequence[Notice]) -> Iterator[str]:
    for block in blocks:
        counts = Counter(member.kind for member in block.members.values())
        members = ", ".join(f"{n} {kind}{'s' * (n > 1)}" for kind, n in counts.items())
        storeys = [f"{n} = {s.name} ({s.elevation:+.2f})" for n, s in enumerate(block.storeys, 1)]
        own = any(notice.code == "grid-inferred" for notice in block.notices)
        axes = " ".join(axis.name for axis in block.grid)
        yield "#"
        yield from _comment(f"Found{block.block and f' in block {block.block}'}: {members}.")
        yield from _comment(f"Storeys, by the floor on top: {name_some(storeys)}.")
        yield from _comment(f"Grid, {'drawn through the columns' if own else 'as drawn'}: {axes}")
    if doubts:
        yield "#\n# To confirm (armatura inspect shows them all, in full):"
    for notice in doubts[:MOST_DOUBTS]:
        yield from _comment(f"- {notice.message}", most=2)
    if not blocks or any(notice.severity == "error" for notice in doubts):
        yield "# Add what is missing with [[add]], or let armatura design --propose do it."
    yield ""


def _settings(project: Project, blocks: Sequence[Building]) -> str:
    members = [member for block in blocks for member in block.members.values()]
    grades = sorted({member.material.fck for member in members if member.material.fck})
    stated = ", ".join(f"{fck:g}" for fck in grades)
    footed = any(member.kind == "footing" for member in members)
    return SETTINGS.format(
        name=_quoted(project.source.stem),
        grades=f"in place of the model's, which states fck = {stated} MPa"
        if grades
        else "the model states no grade, so confirm this one",
        footings="The model's footings are checked." if footed else "Footings are proposed for it.",
    )


def _comment(text: str, most: int = 3) -> list[str]:
    """A model's names may hold anything, and a comment may not."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(
        plain, WIDTH, initial_indent="# ", subsequent_indent="#   ", max_lines=most
    )


def _free_name(path: Path, what: str, text: str) -> Path:
    """One that is not taken, or that has this text already."""
    stems = (path.stem + (f"-{number}" if number > 1 else "") for number in count(1))
    files = (path.with_name(f"{stem}.{what}.json") for stem in stems)
    return next(
        f for f in files if not f.exists() or (f.is_file() and f.read_bytes() == text.encode())
    )


def _write(path: Path, text: str) -> None:
    try:
        with path.open("x", encoding="utf-8", errors="replace", newline="\n") as file:
            file.write(text)
    except FileExistsError as error:
        raise _in_the_way(path) from error
    except OSError as error:
        message = f"Cannot write {path}: {error.strerror}. Choose another place with -o."
        raise Refusal("cannot-write", message) from error


def _in_the_way(path: Path) -> Refusal:
    return Refusal("cannot-write", f"{path} exists already. Edit it, or name another with -o.")


def _dxf_table(survey: Survey) -> Iterator[str]:
    yield "# armatura inspect writes overlay.pdf, which numbers the plans and shows what was read."
    yield "[dxf]"
    if survey.source.parts:
        yield f'unit = "{survey.unit}" # judged from the columns: mm, cm, m, in or ft'
    else:
        yield '# unit = "cm" # no columns were found: give the unit, and map their layer below'
    if survey.foundation and survey.foundation.plan:
        yield f"foundation = {{ plan = {survey.foundation.plan} }}"
    if survey.storeys:
        yield "\n# From the bottom. A plan shows a storey's columns and the floor on top of them."
        yield '# Repeat a table for a plan that repeats. Add file = "other.dxf" for another file.'
        for storey in survey.storeys:
            yield from _storey(storey)
    yield from _layers(survey)


def _storey(storey: PlanChoice) -> Iterator[str]:
    yield "[[dxf.storeys]]"
    if storey.name:
        yield f"name = {_quoted(storey.name)}"
    if storey.plan:
        yield f"plan = {storey.plan}"
    if storey.height:
        yield f"height_m = {storey.height:g}\n"
    else:
        yield "# height_m = 3.0 # the drawing does not say: give it, and remove the first #\n"


def _layers(survey: Survey) -> Iterator[str]:
    yield "# column, wall (concrete), infill (masonry), beam, slab, void, stair, footing, grid,"
    yield "# text (only its labels are read), ignored, or auto (each entity by its shape)"
    yield "[dxf.layers]"
    for name, (role, basis) in survey.layers.items():
        remark = "" if role == "auto" else BASES.get(basis, "")
        yield f'{_quoted(name)} = "{role}"' + (f" # {remark}" if remark else "")


def _quoted(text: str) -> str:
    """JSON's strings are TOML's, but for the delete character."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
