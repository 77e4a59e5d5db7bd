"""The side of the HTML report: a map of the path, and the places that a reviewer should look at."""

from __future__ import annotations

from itertools import groupby

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    from paralign.formats.pairs import SentencePair

DOUBTFUL = 0.7  # A bead below this score starts a doubtful region.
BRIDGE = 2  # Doubtful beads with no more than this many others between them are one region.
_MOST_RINGS = 25
_MOST_ANCHORS = 40  # More would hide the path.
_SIZE = 1000  # The map's side in its own units; anything finer is not drawn.
_N_JUMPS = 50


class Step:
    """A row of the report, and the corners (source, target) between which it takes the path."""

    __slots__ = ("is_alone", "is_doubtful", "row", "score", "start", "stop")

    def __init__(self, row: int, start: tuple[int, int], stop: tuple[int, int], pair: SentencePair) -> None:
        self.row, self.start, self.stop = row, start, stop
        self.is_alone, self.is_doubtful = is_alone(pair), is_doubtful(pair)
        self.score = 0 if self.is_doubtful and pair.score != pair.score else pair.score


def steps_of(pairs: Iterable[SentencePair]) -> Iterator[Step]:
    i = j = 0
    for row, pair in enumerate(pairs):
        # Pairs that do not say where they come from are counted as they come.
        source, target = pair.indices or ([i] * bool(pair.source.strip()), [j] * bool(pair.target.strip()))
        start = min(source, default=i), min(target, default=j)
        i, j = max(source, default=i - 1) + 1, max(target, default=j - 1) + 1
        yield Step(row, start, (i, j), pair)


def is_alone(pair: SentencePair) -> bool:
    return not (pair.source.strip() and pair.target.strip())


def is_doubtful(pair: SentencePair) -> bool:
    return not pair.is_checked and (pair.is_edited or round(pair.score, 3) < DOUBTFUL)


def doubtful_regions(steps: Sequence[Step]) -> list[list[Step]]:
    """Groups of doubtful beads, the one with the most expected errors first."""
    regions: list[list[Step]] = []
    for step in steps:
        if step.is_doubtful:
            if not regions or step.row - regions[-1][-1].row > BRIDGE + 1:
                regions.append([])
            regions[-1].append(step)
    return sorted(regions, key=lambda region: -sum(1 - step.score for step in region))


def untranslated_stretches(steps: Sequence[Step]) -> list[list[Step]]:
    """Runs of beads with one side, the longest first."""
    runs = [list(run) for alone, run in groupby(steps, lambda step: step.is_alone) if alone]
    return sorted(runs, key=len, reverse=True)


def render(
    steps: Sequence[Step],
    regions: list[list[Step]],
    anchors: Sequence[tuple[int, int]],
) -> str:
    sizes = max((x.stop[0] for x in steps), default=0), max((x.stop[1] for x in steps), default=0)
    stretches = untranslated_stretches(steps)
    doubts = [(region, f"lowest {min(step.score for step in region):.2f}") for region in regions]
    gaps = [(run, f"{len(run):,} in all" if len(run) > 1 else "") for run in stretches]
    return (
        f"<aside>\n<h2>Path</h2>\n{_map(steps, regions, stretches, anchors, sizes)}"
        '<p class="key"><span class="anchors">● anchor</span> <span class="gaps">▬ untranslated</span> '
        '<span class="doubts">○ doubtful</span></p>\n'
        f"{_list('doubts', 'Doubtful regions', doubts)}"
        f"{_list('gaps', 'Untranslated stretches', gaps)}</aside>\n"
    )


def _list(name: str, title: str, places: list[tuple[list[Step], str]]) -> str:
    items = "".join(
        f'<li><a href="#b{run[0].row}"><span>{_where(run)}</span> '
        f'<span class="muted">{remark}</span></a></li>\n'
        for run, remark in places
    )
    remark = "" if places else "None."
    return f'<h2>{title}</h2>\n<p class="muted">{remark}</p>\n<ol id="{name}">\n{items}</ol>\n'


def _where(run: list[Step]) -> str:
    """The run's sentences, counted from 1: those of the source, unless it has none."""
    for side, name in enumerate(("source", "target")):
        steps = [step for step in run if step.start[side] < step.stop[side]]
        if steps:
            first, last = min(s.start[side] for s in steps) + 1, max(s.stop[side] for s in steps)
            return f"{name} {first}" if first == last else f"{name} {first}–{last}"
    return ""


def _map(
    steps: Sequence[Step],
    regions: list[list[Step]],
    stretches: list[list[Step]],
    anchors: Sequence[tuple[int, int]],
    sizes: tuple[int, int],
) -> str:
    """The source runs to the right and the target down. Every part of the map is a link into the text."""

    def place(i: float, j: float) -> tuple[int, int]:
        return round(_SIZE * i / max(sizes[0], 1)), round(_SIZE * j / max(sizes[1], 1))

    def line(shown: Iterable[Step]) -> str:
        moves, pen = [], None
        for step in shown:
            start, stop = place(*step.start), place(*step.stop)
            if start != pen or stop != pen:
                moves.append(("" if start == pen else "M{} {}".format(*start)) + "L{} {}".format(*stop))
            pen = stop
        return "".join(moves)

    spaced = anchors[:: len(anchors) // _MOST_ANCHORS + 1]
    dots = "".join("M{} {}h0".format(*place(i + 0.5, j + 0.5)) for i, j in spaced)
    width = _SIZE // _N_JUMPS
    first_rows = {min(place(*step.start)[0] // width, _N_JUMPS - 1): step.row for step in reversed(steps)}
    jumps = "".join(
        f'<a href="#b{row}" tabindex="-1">'
        f'<rect class="jump" x="{k * width}" width="{width}" height="{_SIZE}"/></a>'
        for k, row in first_rows.items()
    )
    rings = "".join(
        '<a href="#b{}"><circle cx="{}" cy="{}" r="24"><title>{}</title></circle></a>'.format(
            region[0].row, *place(*region[len(region) // 2].start), _where(region)
        )
        for region in regions[:_MOST_RINGS]
    )
    return (
        f'<svg class="map" viewBox="-60 -60 {_SIZE + 90} {_SIZE + 90}" '
        'aria-label="The path through both texts">'
        f'<rect class="field" width="{_SIZE}" height="{_SIZE}"/>'
        f'<text y="-20">source →</text><text x="{_SIZE}" y="-20" text-anchor="end">{sizes[0]:,}</text>'
        '<g transform="rotate(90)"><text y="48">target →</text>'
        f'<text x="{_SIZE}" y="48" text-anchor="end">{sizes[1]:,}</text></g>\n'
        f'<path class="anchors" d="{dots}"/>\n<path class="path" d="{line(steps)}"/>\n'
        f'<path class="gaps" d="{line(step for run in stretches for step in run)}"/>\n'
        f"{jumps}\n{rings}</svg>\n"
    )
