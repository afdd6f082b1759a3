"""The command line. The stages are imported when a command runs, so that --help is quick."""

import gc
import io
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

PASSES, REFUSED, FAILS = 0, 2, 3
GARBAGE_THRESHOLD = 200_000  # a design makes millions of objects that last, and few cycles

app = typer.Typer(
    help="Designs a reinforced concrete building to Eurocodes 2 and 8, from its model.",
    epilog="Exit status: 0 everything passes; 3 something fails or is not designed; 2 refused.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Input = Annotated[Path, typer.Argument(metavar="INPUT", help="A model, or a project.toml.")]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="OUT", help="The folder to write.")]
Only = Annotated[
    str,
    typer.Option(
        metavar="NAMES",
        help="Write only these, with commas between: results, report, drawings, schedule, ifc, "
        "viewer, opensees.",
    ),
]
Storeys = Annotated[
    str,
    typer.Option(
        metavar="HEIGHTS",
        help="For DXF plans: storey heights in metres from the bottom, such as 4.5,3,3.",
    ),
]
Language = Annotated[
    str, typer.Option(metavar="en|el", help="Of the report and the drawings: English or Greek.")
]


@app.command()
def design(
    source: Input,
    output: Output = Path("out"),
    only: Only = "",
    storeys: Storeys = "",
    language: Language = "",
    propose: Annotated[
        bool, typer.Option("--propose", help="Add the structure that the model lacks.")
    ] = False,
    resize: Annotated[
        bool, typer.Option("--resize", help="Enlarge members until the checks pass.")
    ] = False,
) -> None:
    """Analyse and design the building, and write drawings, schedule and report."""
    from . import terminal

    with _refusals(), terminal.progress() as show:
        from .commission import design_and_write
        from .dxf_table import storey_heights
        from .outputs import chosen_outputs
        from .project import load_project

        wanted = chosen_outputs(only.replace(",", " ").lower().split())
        project = load_project(source, storey_heights(storeys), language)
        outcomes = design_and_write(project, output, wanted, propose, resize, show)
    terminal.print_outcomes(outcomes, output)
    raise typer.Exit(PASSES if all(each.status == "pass" for each in outcomes) else FAILS)


@app.command()
def inspect(source: Input, output: Output = Path("out"), storeys: Storeys = "") -> None:
    """Read and idealise the model only, and write results.json and model.html.

    For DXF plans it also writes overlay.pdf, which shows what was recognised.
    """
    from . import terminal

    with _refusals():
        with terminal.progress() as show:
            from .dxf_table import storey_heights
            from .job import inspect, refuse_errors
            from .outputs import write_inspection
            from .project import load_project

            project = load_project(source, storey_heights(storeys))
            show("ingest")
            found = inspect(project)
            show("viewer")
            write_inspection(found, project, output)
        terminal.print_inspection(found, output)
        refuse_errors(tuple(notice for block in found for notice in block.notices))


@app.command()
def init(
    source: Annotated[Path, typer.Argument(metavar="INPUT", help="A model.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The project file to write.")
    ] = Path("project.toml"),
    storeys: Storeys = "",
) -> None:
    """Write a commented project file for a model. It never overwrites a file."""
    from . import terminal

    with _refusals(), terminal.progress() as show:
        from .dxf_table import storey_heights
        from .starter import write_starter

        show("ingest")
        path = output / "project.toml" if output.is_dir() else output
        write_starter(source, storey_heights(storeys), path)
    typer.echo(f"Written {path}. Confirm the site and the guesses in it, then design it.")


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A results.json, or its folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Another.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print it as JSON.")] = False,
) -> None:
    """List the members that were moved, resized, added, removed or reinforced differently."""
    with _refusals():
        from .diff import compare

        difference = compare(old, new)
    typer.echo(json.dumps(difference.as_json(), indent=1) if as_json else str(difference))


@contextmanager
def _refusals() -> Iterator[None]:
    from ..model.notices import Refusal

    try:
        yield
    except Refusal as refusal:
        typer.echo(f"Error: {' '.join(str(refusal).splitlines())}", err=True)
        raise typer.Exit(REFUSED) from None


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"Armatura {version('armatura')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # a console may not have Greek letters
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    gc.set_threshold(GARBAGE_THRESHOLD)
    # The matrices are small, and the other core is better used by a second process.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app()
    except SystemExit as ending:
        if not isinstance(ending.code, int):
            raise
        # Every file is closed by now, and Python would take seconds to free a tower's objects.
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, AttributeError):  # a closed pipe, or no console
                stream.flush()
        os._exit(ending.code)
