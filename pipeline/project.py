"""A project: a model, and the settings that it is designed with."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from ..design.annexes import BUNDLED, Annex, annex_from, bundled
from ..design.basis import Basis
from ..design.resizing.limits import Limits
from ..design.settings import Settings
from ..export.languages import known_language
from ..export.title import Title
from ..ingest import Drawn, is_dxf, read_drawn
from ..ingest.options import Options
from ..model.notices import Notice, Refusal
from .decisions.tables import Add, Override
from .paths import ProjectFolder
from .project_file import FORMAT, Job, ProjectFile, Reporting
from .register import read_registers
from .toml_file import TomlFile

Written = TypeVar("Written", Add, Override)


@dataclass(frozen=True)
class Project:
    source: Path
    basis: Basis
    job: Job
    options: Options
    language: str = "en"
    report: Reporting = field(default_factory=Reporting)
    limits: Limits = field(default_factory=Limits)
    file: Path | None = None  # None for a bare model
    add: tuple[Add, ...] = ()
    override: tuple[Override, ...] = ()
    notices: tuple[Notice, ...] = ()  # of what was assumed in reading the project file
    drawn: Drawn | None = field(default=None, compare=False, repr=False)  # set by `opened`

    def amended(
        self,
        add: Iterable[Add | Mapping[str, Any]] = (),
        override: Iterable[Override | Mapping[str, Any]] = (),
    ) -> "Project":
        """With further entries, each given by the keys of its table in the project file."""
        return replace(
            self,
            add=(*self.add, *_entries(Add, add, len(self.add))),
            override=(*self.override, *_entries(Override, override, len(self.override))),
        )

    def opened(self) -> "Project":
        """With its source read, so that it and its amendments do not read it again."""
        return self if self.drawn else replace(self, drawn=read_drawn(self.source, self.options))

    @property
    def title(self) -> Title:
        plans = self.options.plans
        named = (each.file for each in (plans.foundation, *plans.storeys) if each and each.file)
        checksum = hashlib.sha256()
        for file in dict.fromkeys((self.source, *named)):
            checksum.update(file.read_bytes())
        return Title(
            project=self.job.name or self.source.stem,
            **self.job.model_dump(exclude={"name", "title_block"}),
            title_block=Path(self.job.title_block) if self.job.title_block else None,
            source=self.source.name,
            checksum=checksum.hexdigest(),
            version=version("armatura"),
            preliminary=not self.basis.settings.site.given,
            language=self.language,
            depth=self.report.depth,
            worked=self.report.members,
        )


def _entries(
    table: type[Written], entries: Iterable[Written | Mapping[str, Any]], before: int
) -> Iterator[Written]:
    for number, entry in enumerate(entries, before + 1):
        place = f"[[{table.__name__.lower()}]] {number}"
        if isinstance(entry, Mapping):
            entry = TomlFile(place, [], dict(entry)).validated(table.model_validate, table)
        yield entry.written_at(place)


def load_project(
    path: str | os.PathLike[str], storeys: Sequence[float] = (), language: str = ""
) -> Project:
    """Read a project file, or wrap a bare model in the default settings.

    `storeys` are the heights in metres, from the bottom, of a building that DXF plans show.
    `language` takes the place of the project file's.
    """
    project = _load(Path(path))
    plans = replace(project.options.plans, heights=tuple(storeys) or project.options.plans.heights)
    if not is_dxf(project.source) and (
        plans.heights or plans.storeys or plans.layers or plans.unit
    ):
        message = f"--storeys and [dxf] are for DXF plans, not {project.source.name}. Remove them."
        raise Refusal("not-plans", message)
    language = known_language((language or project.language).strip().lower())
    return replace(project, options=replace(project.options, plans=plans), language=language)


def _load(path: Path) -> Project:
    if path.suffix.lower() != ".toml":
        return Project(path, Basis(Settings(), annex_from({})), Job(), Options())
    file = TomlFile.read(path)
    written = file.values.get("format", FORMAT)
    if isinstance(written, int) and written > FORMAT:
        raise Refusal(
            "project-file",
            f"{path.name} has format {written}, and this version reads up to {FORMAT}. "
            "Upgrade Armatura.",
        )
    settings = file.validated(ProjectFile.model_validate, ProjectFile)
    folder = ProjectFolder(path, list(file.notices))
    plans = settings.dxf.plans(folder.locate, not settings.site.given)
    registers = read_registers(folder.locate(settings.names)) if settings.names else {}
    return Project(
        source=folder.locate(settings.source),
        basis=Basis(settings, _annex(settings.annex, file, folder)),
        job=_job(settings.project, folder),
        options=replace(settings.model.options, plans=plans, registers=registers),
        language=settings.language,
        report=settings.report,
        limits=settings.resize,
        file=path,
        add=tuple(e.written_at(file.place(("add", i))) for i, e in enumerate(settings.add)),
        override=tuple(
            e.written_at(file.place(("override", i))) for i, e in enumerate(settings.override)
        ),
        notices=tuple(dict.fromkeys(folder.notices)),
    )


def _job(job: Job, folder: ProjectFolder) -> Job:
    if not job.title_block:
        return job
    from ..export.drawings import read_title_block  # the drawing libraries are slow to import

    read_title_block(file := folder.locate(job.title_block))  # refuse it before the design
    return job.model_copy(update={"title_block": str(file)})


def _annex(name: str, project: TomlFile, folder: ProjectFolder) -> Annex:
    if name.strip().lower() in BUNDLED:
        return annex_from(bundled(name.strip().lower()))
    if not name.strip().lower().endswith(".toml"):
        raise Refusal(
            "project-file",
            f'{project.place(["annex"])}: there is no annex "{name}". Use {" or ".join(BUNDLED)}, '
            "or the path of your own .toml file.",
        )
    file = TomlFile.read(folder.locate(name))
    folder.notices += file.notices
    return file.validated(annex_from, Annex)
