"""Cuts the manual's pictures from the example's documents. It needs the `test` extra."""

import tempfile
from pathlib import Path

import pypdfium2
from PIL.Image import Quantize

from armatura.export.drawings import draw_design, write_pdf
from armatura.export.report import write_report
from armatura.pipeline import load_project, run

HERE = Path(__file__).parent
EXAMPLE = HERE.parents[1] / "examples" / "apartments" / "project.toml"
POINTS = 72 / 25.4  # to a millimetre
MARGIN = 3.0  # mm
COLOURS = 48
PAGE_PIXELS = 900
# Each picture's kind of sheet, and its width in pixels.
PICTURES = {"plan": ("plan", 1700), "beam": ("beams", 1800), "column": ("columns", 1000)}


def is_telling(detail):
    """Above the ground, and of several spans or storeys."""
    return detail.copies and len(detail.members) > 2 * detail.copies and max(detail.storeys) >= 0


def save(bitmap, name, method=Quantize.MEDIANCUT):
    picture = bitmap.to_pil().convert("RGB").quantize(COLOURS, method)
    picture.save(HERE / f"{name}.png", optimize=True)


def picture_report(outcome, title):
    """The page on which the calculation of a beam starts."""
    with tempfile.TemporaryDirectory() as folder:
        write_report(outcome, title, path := Path(folder) / "report.pdf")
        document = pypdfium2.PdfDocument(path.read_bytes())
    page = next(p for p in document if "effective flange of" in p.get_textpage().get_text_range())
    # This method keeps the few green words green.
    save(page.render(PAGE_PIXELS / page.get_width()), "report", Quantize.FASTOCTREE)


def picture_sheets(sheets):
    for name, (subject, pixels) in PICTURES.items():
        found = ((s, d) for s in sheets if s.subject == subject for d in s.details)
        sheet, detail = next((s, d) for s, d in found if is_telling(d))
        box, paper = detail.box.grown(MARGIN), sheet.paper
        crop = box.left, box.bottom, paper.width - box.right, paper.height - box.top
        with tempfile.TemporaryDirectory() as folder:
            write_pdf([sheet], path := Path(folder) / "sheet.pdf")
            document = pypdfium2.PdfDocument(path.read_bytes())
        bitmap = document[0].render(pixels / (POINTS * box.width), crop=[POINTS * c for c in crop])
        save(bitmap, name)


if __name__ == "__main__":
    project = load_project(EXAMPLE)
    outcome = run(project)
    picture_sheets(draw_design(outcome, project.title))
    picture_report(outcome, project.title)
