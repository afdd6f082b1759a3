import pypdfium2
import pytest
from reportlab.pdfgen.canvas import Canvas

from armatura.export import fonts


@pytest.mark.parametrize("name", ["Ισόγειο", "Этаж 2", "标高 3 Térreo", "1階 フロア", "지상 1층"])
def test_a_name_in_any_script_is_read_back_from_a_pdf(name, tmp_path):
    canvas = Canvas(str(tmp_path / "name.pdf"))
    line = canvas.beginText(50, 500)
    for font, run in fonts.runs(name):
        line.setFont(font, 12)
        line.textOut(run)
    canvas.drawText(line)
    canvas.save()
    page = pypdfium2.PdfDocument(tmp_path / "name.pdf")[0]
    assert page.get_textpage().get_text_range() == name


def test_only_what_dejavu_lacks_falls_back():
    assert fonts.runs("Ø8 标高", fonts.BOLD) == ((fonts.BOLD, "Ø8 "), ("STSong-Light", "标高"))


def test_a_character_that_no_font_holds_is_spelt_out():
    assert fonts.runs("a\n\u0915") == ((fonts.REGULAR, "a <U+0915>"),)


def test_an_ideograph_is_one_em_wide():
    assert fonts.width("标高", 10) == pytest.approx(20)
