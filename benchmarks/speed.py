"""Every figure of speed and memory, beside its baseline from the same run.

    python benchmarks/speed.py MODEL [NAME ...]

MODEL is the IFC file of a real building. The names choose among the benchmarks: solver, sections,
model, resize, tower, furniture and help. It needs the `oracles` and `benchmarks` extras.
"""

import argparse
import json
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
import sections
import solver
from processes import ARMATURA, measured
from tower import tower, write_furnished

MESH_ALL = """
import sys, ifcopenshell, ifcopenshell.geom as geom
model = ifcopenshell.open(sys.argv[1])
shapes = geom.iterator(geom.settings(), model, 1)
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""
OPEN_ONLY = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1])"
ROUNDS = 5
LAYOUT = "{:<44}{:>12}{:>12}{:>9}  {}"


def row(work, ours, baseline=None, unit="s", target=""):
    figures = (
        f"{value:,.{2 * (value < 100)}f} {unit}" if value else "" for value in (ours, baseline)
    )
    ratio = f"{ours / baseline:.3g}" if baseline else ""
    print(LAYOUT.format(work, *figures, ratio, target), flush=True)


def taking_turns(*works):
    """The median time of each, and its answers. A shared machine's speed drifts by the minute."""
    seconds, answers = ([[] for _ in works] for _ in range(2))
    for _, (index, work) in product(range(ROUNDS), enumerate(works)):
        start = time.perf_counter()
        answers[index].append(work())
        seconds[index].append(time.perf_counter() - start)
    return np.median(seconds, axis=1), answers


def job(command, model, scratch, *flags):
    """The usage, and results.json."""
    out = Path(tempfile.mkdtemp(dir=scratch))
    usage = measured(*ARMATURA, command, model, "-o", out, *flags)
    return usage, json.loads((out / "results.json").read_text(encoding="utf-8"))


def print_stages(usage, results):
    shares = {name: seconds / usage.seconds for name, seconds in results["timings_s"].items()}
    print("  of which", ", ".join(f"{name} {share:.0%}" for name, share in shares.items()))


def time_solver(model, scratch):
    (ours, theirs), ((found, *_), (expected, *_)) = taking_turns(solver.ours, solver.opensees)
    np.testing.assert_allclose(found.periods, expected.periods, rtol=1e-6)
    np.testing.assert_allclose(found.axial, expected.axial, atol=1e-6 * np.abs(found.axial).max())
    row("Solve 10,230 members | OpenSeesPy", ours, theirs, target="ratio ≤ 1/3")


def time_sections(model, scratch):
    row("Biaxial sections | structuralcodes", *sections.rates(), unit="/s", target="ratio ≥ 200")


def time_model(model, scratch):
    (baseline, _), (_, jobs) = taking_turns(
        lambda: measured(sys.executable, "-c", MESH_ALL, model),
        lambda: job("design", model, scratch),
    )
    whole, reading = np.median([(u.seconds, r["timings_s"]["ingest"]) for u, r in jobs], axis=0)
    row("Read the model | mesh it all", reading, baseline, target="ratio ≤ 1/3")
    row("The whole job | mesh it all", whole, baseline, target="ratio ≤ 4")
    print_stages(*jobs[-1])


def time_resize(model, scratch):
    usage, results = job("design", model, scratch, "--resize")
    row(f"The whole job with --resize: {results['status']}", usage.seconds, target="≤ 120 s")


def time_tower(model, scratch):
    (low, _), (high, results) = (
        job("design", tower(storeys).write(scratch / f"tower-{storeys}.ifc"), scratch)
        for storeys in (3, 30)
    )
    row("The whole job: 30 storeys | 3", high.seconds, low.seconds, "s", "≤ 150 s, ratio ≤ 13")
    row("Its memory", high.megabytes, low.megabytes, "MB", "≤ 2,000 MB, ratio ≤ 10")
    print_stages(high, results)


def time_furniture(model, scratch):
    path = write_furnished(tower(3, bays=3), scratch / "furnished.ifc", megabytes=100)
    baseline = measured(sys.executable, "-c", OPEN_ONLY, path)
    usage, _ = job("inspect", path, scratch)
    row("Inspect 100 MB of furniture | only open it", usage.seconds, baseline.seconds)


def time_help(model, scratch):
    (ours, bare), _ = taking_turns(
        lambda: measured(*ARMATURA, "--help"), lambda: measured(sys.executable, "-c", "")
    )
    row("armatura --help | start Python", ours, bare, target="≤ 0.3 s")


BENCHMARKS = {
    "solver": time_solver,
    "sections": time_sections,
    "model": time_model,
    "resize": time_resize,
    "tower": time_tower,
    "furniture": time_furniture,
    "help": time_help,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", type=Path)
    parser.add_argument("names", nargs="*", choices=[*BENCHMARKS, []])
    arguments = parser.parse_args()
    print(LAYOUT.format("Work | baseline", "Armatura", "Baseline", "Ratio", "Target"))
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.names or BENCHMARKS:
            BENCHMARKS[name](arguments.model, Path(scratch))


if __name__ == "__main__":
    main()
