"""Standard paper, and the packing of details and tables on it."""

from bisect import insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

from .figures import Box, Layer, Text, View, box_of
from .tables import Strip, stack

GUTTER = 10.0  # mm between details
INSET = 5.0  # mm from the frame to anything drawn
LOOK_AHEAD = 14  # details: any further, and a floor's would be scattered through the set
WORTH_SHUFFLING = 1.03  # how much fuller a sheet must get, to have its details out of order
COLUMN = 180.0  # mm: the width of a title block (ISO 7200), and of a column of text

# Which form of a detail to try first: as it was drawn, the lowest, or the narrowest.
PREFERENCES: tuple[Callable[[Box], float], ...] = (
    lambda box: 0.0,
    lambda box: round(box.height),
    lambda box: round(box.width),
)


class Paper(NamedTuple):
    name: str
    width: float
    height: float

    @property
    def frame(self) -> Box:
        """ISO 5457: a 20 mm filing margin, and 10 mm elsewhere."""
        return Box(20, 10, self.width - 10, self.height - 10)

    @property
    def room(self) -> Box:
        return self.frame.grown(-INSET)

    def corner(self, height: float) -> Box:
        """The bottom right of the frame, which is kept for the title block and what is over it."""
        frame = self.frame
        return Box(frame.right - COLUMN, frame.bottom, frame.right, frame.bottom + height)


A3, A2, A1, A0 = PAPERS = (
    Paper("A3", 420, 297),
    Paper("A2", 594, 420),
    Paper("A1", 841, 594),
    Paper("A0", 1189, 841),
)


class Form(NamedTuple):
    """One arrangement of a detail's views."""

    views: tuple[View, ...]
    box: Box
    width: float
    height: float


@dataclass(frozen=True)
class Detail:
    """Views that stay together. It shows `members`, and is to be built `copies` times.

    One that only explains bars which are counted elsewhere has no copies.
    """

    views: tuple[View, ...]
    members: tuple[str, ...] = ()
    storeys: tuple[int, ...] = ()
    copies: int = 1
    variants: tuple[tuple[View, ...], ...] = ()  # the same views, arranged in other ways

    @cached_property
    def box(self) -> Box:
        return box_of(self.views)

    @cached_property
    def forms(self) -> list[Form]:
        boxes = ((views, box_of(views)) for views in (self.views, *self.variants))
        return [Form(views, box, box.width, box.height) for views, box in boxes]

    @property
    def marks(self) -> set[str]:
        """Of the bars that it names."""
        texts = (each for view in self.views for each in view.figures if type(each) is Text)
        return {text.text for text in texts if text.layer is Layer.MARK}

    def hung_at(self, left: float, top: float, form: Form | None = None) -> "Detail":
        views, box = form[:2] if form else (self.views, self.box)
        by = left - box.left, top - box.top
        return replace(self, views=tuple([view.moved(by) for view in views]), variants=())


class Page:
    """A sheet being filled from the top left, with `kept` mm left free in its corner."""

    def __init__(self, paper: Paper, kept: float) -> None:
        self.paper = paper
        self.corner = paper.corner(kept)
        self.details: list[Detail] = []

    def take(self, detail: Detail) -> bool:
        space = _Space(self.paper.room, self.corner, (other.box for other in self.details))
        for form in detail.forms:
            if spot := space.take(form.width, form.height):
                self.details.append(detail.hung_at(spot.left, spot.top, form))
                return True
        return False

    def centre(self) -> None:
        """Move a lone detail towards the middle of the sheet, as far as the corner lets it."""
        room, clear = self.paper.room, self.corner.grown(GUTTER / 2)
        for area in (room, room._replace(right=clear.left), room._replace(bottom=clear.top)):
            if (moved := self._centred_in(area)) and not moved.box.meets(clear):
                self.details = [moved]
                return

    def take_aside(self, strips: Sequence[Strip], width: float) -> bool:
        """Put strips over the title block, and a lone detail in the middle of what is left."""
        room, left = self.paper.room, self.paper.room.right - width
        moved = self._centred_in(room._replace(right=self.corner.left - GUTTER / 2))
        if not moved or room.top - sum(strip.height for strip in strips) < self.corner.top + INSET:
            return False
        views = tuple(view.moved((left, room.top)) for view in stack(strips))
        self.details = [moved, Detail(views, copies=0)]
        return True

    def _centred_in(self, area: Box) -> Detail | None:
        (detail,) = self.details
        across, up = area.width - detail.box.width, area.height - detail.box.height
        is_room = min(across, up) >= 0
        return detail.hung_at(area.left + across / 2, area.top - up / 2) if is_room else None


class _Space:
    """The room on a sheet, less what is taken."""

    def __init__(self, room: Box, corner: Box, taken: Iterable[Box] = ()) -> None:
        self.room = room
        self._obstacles = [corner]  # from left to right
        self._tops = [room.top]  # from which a detail may hang, the lowest first
        for box in taken:
            self._add(box)

    def take(self, width: float, height: float) -> Box | None:
        """The highest free place, and then the farthest left."""
        margin, (first, lowest, last, _) = GUTTER / 2, self.room
        for top in reversed(self._tops):
            if top - height < lowest:
                break
            left, low, high = first, top - height - margin, top + margin
            for start, bottom, end, upper in self._obstacles:
                if bottom < high and low < upper and left + width + margin > start:
                    left = left if left > end + GUTTER else end + GUTTER
                    if left + width > last:
                        break
            if left + width <= last:
                return self._add(Box(left, top - height, left + width, top))
        return None

    def _add(self, box: Box) -> Box:
        insort(self._obstacles, box)
        if box.bottom - GUTTER not in self._tops:
            insort(self._tops, box.bottom - GUTTER)
        return box


def fits(detail: Detail, paper: Paper, kept: float) -> bool:
    sizes = ((form.width, form.height) for form in detail.forms)
    return any(_Space(paper.room, paper.corner(kept)).take(*size) for size in sizes)


def pack(details: Sequence[Detail], kept: float) -> list[Page]:
    """Fill A1 sheets nearly in order, looking ahead to fill gaps. Then cut each to size."""
    waiting, pages = list(details), []
    while waiting:
        page, batch = None, waiting[:1]
        if paper := next((p for p in (A1, A0) if fits(waiting[0], p, kept)), None):
            page, batch = _fullest(waiting, paper, kept)
            least = sum(min(f.width * f.height for f in each.forms) for each in batch)
            for smaller in PAPERS[: PAPERS.index(paper)]:
                if least > smaller.room.width * smaller.room.height:
                    continue
                trial, held = _fullest(batch, smaller, kept)
                if len(held) == len(batch):
                    page = trial
                    break
        pages.append(page or _off_the_roll(waiting[0], kept))
        done = set(map(id, batch))
        waiting = [each for each in waiting if id(each) not in done]
    return pages


def _fullest(details: Sequence[Detail], paper: Paper, kept: float) -> tuple[Page, list[Detail]]:
    """The best of a few ways to fill one sheet. It holds the first detail, if that fits."""
    page, room, most = Page(paper, kept), paper.room, 0.0
    best: dict[int, tuple[Form, Box]] = {}
    preferences = PREFERENCES if any(each.variants for each in details) else PREFERENCES[:1]
    ranked = cache(lambda n, rank: sorted(details[n].forms, key=lambda form: rank(form.box)))
    for order, preference in product(dict.fromkeys(map(tuple, _orders(details))), preferences):
        placed: dict[int, tuple[Form, Box]] = {}
        space = _Space(room, page.corner)
        for n in order:
            if n > LOOK_AHEAD + len(placed):
                continue
            for form in ranked(n, preference):
                if spot := space.take(form.width, form.height):
                    placed[n] = form, spot
                    break
        area = sum(details[n].box.width * details[n].box.height for n in placed)
        if 0 in placed and (area > WORTH_SHUFFLING * most or len(placed) == len(details)):
            best, most = placed, area
        if len(best) == len(details):
            break
    page.details = [details[n].hung_at(at.left, at.top, form) for n, (form, at) in best.items()]
    return page, [details[n] for n in sorted(best)]


def _orders(details: Sequence[Detail]) -> Iterator[list[int]]:
    near, far = list(range(len(details)))[1:LOOK_AHEAD], range(LOOK_AHEAD, len(details))
    yield [0, *near, *far]
    for sign, size in product((-1, 1), ("height", "width")):
        ranks = {n: round(sign * getattr(details[n].box, size)) for n in (0, *near)}
        yield [0, *sorted(near, key=ranks.__getitem__), *far]
        yield [*sorted(ranks, key=ranks.__getitem__), *far]


def _off_the_roll(detail: Detail, kept: float) -> Page:
    """Nothing is left off for want of a standard sheet."""
    width, height = detail.box.width + 2 * COLUMN, detail.box.height + kept + 5 * GUTTER
    page = Page(Paper("–", round(width), round(height)), kept)
    page.take(detail)
    return page


def pour(strips: Sequence[Strip], paper: Paper, kept: float) -> list[Page]:
    """Run strips down the columns of as many sheets as they need."""
    pages: list[Page] = []
    columns = _columns(paper, kept, pages)
    column = next(columns)
    top = column.top
    for index, strip in enumerate(strips):
        run = [strip]
        if top - _height_kept_together(strips, index) < column.bottom:
            column = next(columns)
            top = column.top
            run = [strip.header, strip] if strip.header else run
        for part in run:
            view = part.view(COLUMN).hung_at(column.left, top)
            pages[-1].details.append(Detail((view,), part.members))
            top -= part.height
    return pages


def _height_kept_together(strips: Sequence[Strip], index: int) -> float:
    height = strips[index].height
    if strips[index].keep_with_next and index + 1 < len(strips):
        height += _height_kept_together(strips, index + 1)
    return height


def _columns(paper: Paper, kept: float, pages: list[Page]) -> Iterator[Box]:
    room = paper.room
    count = int((room.width + INSET) // (COLUMN + INSET))
    pitch = (room.width - COLUMN) / (count - 1)
    while True:
        pages.append(Page(paper, kept))
        corner = pages[-1].corner.grown(INSET / 2)
        for n in range(count):
            column = room._replace(left=room.left + n * pitch, right=room.left + n * pitch + COLUMN)
            yield column._replace(bottom=corner.top) if column.meets(corner) else column
