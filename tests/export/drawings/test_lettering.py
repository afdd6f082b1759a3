"""Pages that are made apart, and lettered with the fonts of one file."""

import pickle

from armatura.export.drawings import draw, page_of, write_pages
from armatura.export.title import Title
from drawn_frame import cage, frame, verdicts
from sheet_reading import page_texts

# Among them are the first and last letters of a subset: ÿ, Ā, Ͼ and Ͻ.
NAMES = ("Ø (50%) ÿĀ", "Έργο ϽϾ Дом", "≤ 标高")


def test_pages_made_apart_keep_their_letters_in_one_file(tmp_path):
    building = frame(xs=(0, 5), ys=(0, 4), names=("Roof",))
    sets = (
        draw(building, cage(building), verdicts(building), (), (), Title(project=n)) for n in NAMES
    )
    pages = [pickle.dumps(page_of(sheets[n])) for n, sheets in enumerate(sets)]
    write_pages(map(pickle.loads, pages), tmp_path / "set.pdf")
    for name, text in zip(NAMES, page_texts(tmp_path / "set.pdf"), strict=True):
        assert name in text
