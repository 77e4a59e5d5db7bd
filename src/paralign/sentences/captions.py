"""Finds the captions, page numbers and scraps that interrupt a sentence, so that a bead may skip them."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right

from paralign._core.aligner import Path, interruptions, omit_to, search_box

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.passes import Passes

_LONGEST = 2  # The most sentences in a caption.
_WIDEST = 7  # The most sentences in a bead.
_SCRAP_LETTERS = 1  # A scrap has at most this many letters and digits.
_MOST_BEADS = 12  # A caption is not looked for where it would take more beads than this to surround it.


class _Suspect:
    """The `sentences` of one `side` that may be a caption, and the rungs of the beads round them."""

    __slots__ = ("first", "last", "sentences", "side")

    def __init__(self, side: int, sentences: range, first: int, last: int) -> None:
        self.side, self.sentences, self.first, self.last = side, sentences, first, last

    def orders(self, path: Path, *, skip: bool) -> list[list[int]]:
        spans = map(range, path.cell(self.first), path.cell(self.last))
        skipped = self.sentences if skip else ()
        return [[k for k in span if side != self.side or k not in skipped] for side, span in enumerate(spans)]


def skip_captions(passes: Passes) -> Passes:
    """Passes over the bitext without its captions, or `passes` themselves if it has none."""
    old, bitext, settings = passes.path, passes.bitext, passes.settings
    found = _captions(passes, _suspects(passes))
    if not found:
        return passes
    skipped = [{k for caption in found if caption.side == side for k in caption.sentences} for side in (0, 1)]
    orders = [
        array("i", [k for k in range(n) if k not in own])
        for n, own in zip(bitext.corners[-1], skipped, strict=True)
    ]
    corners = [(bisect_left(orders[0], i), bisect_left(orders[1], j)) for i, j in bitext.corners]
    new = passes.over(bitext.part(orders, corners, pinned=True), orders)
    done = 0
    for caption in found:
        new.path.follow(old, done, caption.first)
        begun, (i, j) = len(new.path), old.cell(caption.last)
        omit_to(new.path, bisect_left(orders[0], i), bisect_left(orders[1], j))
        new.path.open_range(begun, len(new.path), settings.collapse_radius)
        done = caption.last
    new.path.follow(old, done, len(old))
    for corner in corners:
        new.path.fix(*corner)
    new.search()
    new.learn(new.path)
    new.judge()
    return new


def _suspects(passes: Passes) -> list[_Suspect]:
    """The sentences that follow an unfinished one, alone and with the next."""
    path, bitext, suspects = passes.path, passes.bitext, []
    for side, text in enumerate((bitext.source, bitext.target)):
        starts = interruptions(path, text, side)
        rungs = path.between((0, 0), bitext.corners[-1])[side] if starts else array("i")
        pinned = set(bitext.pins[side])
        for start in starts:
            for stop in range(start + 1, min(start + _LONGEST, text.n_sentences - 1) + 1):
                first, last = bisect_right(rungs, start - 1) - 1, bisect_right(rungs, stop)
                if last - first > _MOST_BEADS or any(map(path.is_fixed, range(first + 1, last))):
                    break
                if pinned.isdisjoint(range(start, stop)):
                    first -= not path.is_fixed(first)
                    last += not path.is_fixed(last)
                    suspects.append(_Suspect(side, range(start, stop), first, last))
    return suspects


def _captions(passes: Passes, suspects: list[_Suspect]) -> list[_Suspect]:
    """The suspects without which their beads score enough better, in order. No two share a bead."""
    if not suspects:
        return []
    orders, corners = (array("i"), array("i")), [(0, 0)]
    for suspect in suspects:
        for skip in (False, True):
            for order, sentences in zip(orders, suspect.orders(passes.path, skip=skip), strict=True):
                order.extend(sentences)
            corners.append((len(orders[0]), len(orders[1])))
    settings, texts = passes.settings, (passes.bitext.source, passes.bitext.target)
    scorer = passes.over(passes.bitext.part(orders, corners), orders).scorer(_WIDEST)
    leads = []
    for k, suspect in enumerate(suspects):
        start, middle, stop = corners[2 * k : 2 * k + 3]
        side, path = suspect.side, Path(*middle)
        lead = search_box(scorer, path, *stop) - search_box(scorer, Path(*start), *middle)
        join = middle[side] + suspect.sentences.start - passes.path.cell(suspect.first)[side]
        cost = settings.caption_cost
        if texts[side].is_continued(suspect.sentences.stop):
            first = suspect.sentences.start
            goes_on = texts[side].is_continued(first) and not _is_scrap(passes, side, first)
            cost = settings.resumed_cost if goes_on else settings.broken_cost
        lead -= cost + settings.second_caption_cost * (len(suspect.sentences) - 1)
        if lead > 0 and all(path.cell(rung)[side] != join for rung in range(len(path) + 1)):
            leads.append((-lead, k))
    found = []
    taken: set[int] = set()
    for _, k in sorted(leads):
        beads = range(suspects[k].first, suspects[k].last)
        if taken.isdisjoint(beads):
            taken.update(beads)
            found.append(suspects[k])
    return sorted(found, key=lambda caption: caption.first)


def _is_scrap(passes: Passes, side: int, position: int) -> bool:
    half, origins = passes.bitext.halves[side], passes.bitext.origins
    sentence = half.sentences[half.sentence(origins[side][position] if origins else position)]
    return sum(map(str.isalnum, sentence)) <= _SCRAP_LETTERS
