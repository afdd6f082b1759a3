"""What every sheet carries: the frame, the title block, the key and the stamps."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..title import Title
from .drafting.figures import (
    LARGE,
    MEDIUM,
    SMALL,
    Box,
    Figure,
    Layer,
    Line,
    Text,
    View,
    text_width,
)
from .drafting.layout import COLUMN, Page
from .drafting.sheet import Blank, Entry, Sheet, TitleBlock, scales_of
from .drafting.tables import PADDING, Strip, paragraph, shorten, stack
from .job import Job
from .wording import Wording

BLOCK_HEIGHT = 38.0
STAMP_HEIGHT = 8.0
CHECKSUM_SHOWN = 12  # hexadecimal digits: enough to tell two models apart


@dataclass(frozen=True)
class Draft:
    """A packed page, before it has a number."""

    page: Page
    subject: str
    name: str
    key: Sequence[str] = ()


def corner_height(key: Sequence[str], job: Job) -> float:
    """What a page must keep free for the title block, both stamps and this key."""
    block = job.own_title_block.height if job.own_title_block else BLOCK_HEIGHT
    return block + 2 * STAMP_HEIGHT + sum(strip.height for strip in _key(key)) + 2 * PADDING


def finish(
    draft: Draft, number: str, job: Job, title: Title, building_fails: bool, notes_sheet: str
) -> Sheet:
    words, page = job.words, draft.page
    members = (member for detail in page.details for member in detail.members)
    stamps = [(words.preliminary, words.because_site, Layer.CAUTION)] if title.preliminary else []
    if building_fails or any(job.status(member) == "fail" for member in members):
        reason = words.because_building if building_fails else words.because_members
        stamps.append((words.not_for_construction, reason.format(sheet=notes_sheet), Layer.FAILURE))

    blank = job.own_title_block or _standard_blank(words)
    block = page.paper.corner(blank.height)
    figures: list[Figure] = [Line(Layer.FRAME, page.paper.frame.corners, True)]
    top = block.top
    for stamp, reason, layer in stamps:
        box = Box(block.left, top + PADDING, block.right - PADDING, top + STAMP_HEIGHT)
        middle = (box.bottom + box.top) / 2
        figures += [
            Line(layer, box.corners, True),
            Text(stamp, (box.left + 2, middle), 0, 0, LARGE, layer, True),
            Text(reason, (box.right - 2, middle), 1, layer=layer),
        ]
        top = box.top
    key = _key(draft.key)
    top += PADDING + sum(strip.height for strip in key)
    margin = [View(tuple(figures), None, page.paper.frame)]
    margin += [view.moved((block.left, top)) for view in stack(key)]
    return Sheet(
        number,
        draft.name,
        draft.subject,
        page.paper,
        tuple(page.details),
        tuple(margin),
        _filled_in(blank, draft, number, title),
        tuple(stamp for stamp, _, _ in stamps),
        title.project,
    )


def _key(key: Sequence[str]) -> list[Strip]:
    return [strip for note in key for strip in paragraph(note, COLUMN - 2 * PADDING)]


def _standard_blank(words: Wording) -> Blank:
    cells = (
        ("PROJECT", words.project, Box(0, 28, 125, 38), LARGE),
        ("ENGINEER", words.engineer, Box(125, 28, 180, 38), MEDIUM),
        ("ADDRESS", words.address, Box(0, 19, 70, 28), MEDIUM),
        ("CLIENT", words.client, Box(70, 19, 125, 28), MEDIUM),
        ("SIGNATURE", words.signature, Box(125, 19, 180, 28), MEDIUM),
        ("DRAWING", words.drawing, Box(0, 8, 145, 19), LARGE),
        ("SHEET", words.sheet, Box(145, 8, 180, 19), LARGE),
        ("MODEL", words.model, Box(0, 0, 80, 8), SMALL),
        ("VERSION", words.program, Box(80, 0, 97, 8), SMALL),
        ("SCALE", words.scale, Box(97, 0, 125, 8), SMALL),
        ("SIZE", words.size, Box(125, 0, 137, 8), SMALL),
        ("DATE", words.date, Box(137, 0, 164, 8), SMALL),
        ("REVISION", words.revision, Box(164, 0, 180, 8), SMALL),
    )
    form: list[Figure] = [Line(Layer.FRAME, Box(0, 0, COLUMN, BLOCK_HEIGHT).corners, True)]
    entries = []
    for tag, caption, box, height in cells:
        at = box.left + PADDING, box.bottom + (box.height - 3.2) / 2
        form += [Line(Layer.RULES, box.corners, True), Text(caption, (at[0], box.top - 1.9), 0)]
        lettering = Text("", at, 0, 0, height, bold=height == LARGE)
        entries.append(Entry(tag, lettering, box.width - 2 * PADDING))
    return Blank(tuple(form), tuple(entries), COLUMN, BLOCK_HEIGHT)


def _filled_in(blank: Blank, draft: Draft, number: str, title: Title) -> TitleBlock:
    values = {
        "PROJECT": title.project,
        "ENGINEER": title.engineer,
        "ADDRESS": title.address,
        "CLIENT": title.client,
        "DRAWING": draft.name,
        "SHEET": number,
        "MODEL": f"{title.checksum[:CHECKSUM_SHOWN]}  {title.source}".strip(),
        "VERSION": title.version,
        "SCALE": scales_of(draft.page.details),
        "SIZE": draft.page.paper.name,
        "DATE": title.date,
        "REVISION": title.revision,
    }
    entries = []
    for tag, lettering, room in blank.entries:
        value, bold = values.get(tag, ""), lettering.bold
        heights = [lettering.height, *(h for h in (LARGE, MEDIUM, SMALL) if h < lettering.height)]
        height = next((h for h in heights if text_width(value, h, bold) <= room), heights[-1])
        text = shorten(value, room, height, bold)
        entries.append((tag, lettering._replace(text=text, height=height)))
    frame = draft.page.paper.frame
    return TitleBlock(blank.form, tuple(entries), (frame.right - blank.width, frame.bottom))
