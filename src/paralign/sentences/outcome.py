"""Turns the path through a bitext into each pair's alignment."""

from __future__ import annotations

from array import array
from bisect import bisect_right

from paralign.sentences.alignment import Alignment
from paralign.sentences.corridor import size_of
from paralign.sentences.findings import findings
from paralign.sentences.mending import doubted_runs
from paralign.sentences.remarks import MOVED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import TypeAlias

    from paralign.sentences.halves import Half
    from paralign.sentences.pairs import Pair
    from paralign.sentences.passes import Passes

    Ladder: TypeAlias = tuple[array[int], array[int], array[float]]
    Spans: TypeAlias = list[tuple[int, int] | None]

_TINY_SHARE = 0.12  # In a few lines, where little is ever sure, to believe this share more of them is much.
_DISPLACED = 0.5  # This share of that gain must be pairs out of order, and not only pairs that were missed.


def alignments(passes: Passes, signature: str, *, find_moves: bool) -> list[Alignment]:
    """With `find_moves`, a pair gets a note if much that is left over could be paired in another order."""
    bitext, results = passes.bitext, []
    anchors = sorted(passes.anchors, reverse=True)
    source, target = bitext.halves
    found = findings(passes)
    is_tiny = max(bitext.corners[-1]) < passes.settings.few_lines
    suspects = [k for k, finding in enumerate(found) if finding.has_leftovers or is_tiny]
    moved = _moved(passes, suspects, is_tiny) if find_moves and suspects else set()
    runs = doubted_runs(passes, islands=True) if moved else []
    boxes = [(passes.path.cell(first), passes.path.cell(last)) for first, last in runs]
    for k, (pair, finding) in enumerate(zip(bitext.pairs, found, strict=True)):
        start, stop = bitext.corners[k], bitext.corners[k + 1]
        if k in moved:
            finding.doubt(
                [box for box in boxes if start <= box[0] < stop], start, passes.settings.apart_score
            )
        own = []
        while anchors and anchors[-1] < stop:
            i, j = anchors.pop()
            own.append((source.sentence(i) - source.starts[k], target.sentence(j) - target.starts[k]))
        ladder = finding.source_rungs, finding.target_rungs, finding.scores
        if source.searched is not None or target.searched is not None:
            spans = _spans(source, k, start[0], ladder[0]), _spans(target, k, start[1], ladder[1])
            lengths = [half.tokens.lengths[half.starts[k] : half.starts[k + 1]] for half in bitext.halves]
            ladder = _with_unsearched(*spans, finding.scores, lengths)
        if pair.kept:
            ladder = _with_kept(ladder, pair)
        notes = [*finding.notes, MOVED] if k in moved else finding.notes
        results.append(Alignment(*ladder, anchors=own, notes=notes, signature=signature))
    return results


def _moved(passes: Passes, pairs: list[int], is_tiny: bool) -> set[int]:
    """Those of these pairs in which a first round of reordering would pair much more."""
    from paralign._core.aligner import n_believed
    from paralign.sentences.reordering import n_displaced, rearranged

    settings, corners = passes.settings, passes.bitext.corners

    def enough(pair: int) -> float:
        n_fewer = min(size_of((corners[pair], corners[pair + 1])))
        return _TINY_SHARE * n_fewer if is_tiny else max(settings.moved_share * n_fewer, settings.least_moved)

    # The note needs only a part of what has moved, so single sentences are sought nearby.
    thrifty = passes.copy()
    thrifty.settings = settings.replace(unpaired_cells=0)
    other, moved = rearranged(thrifty, 1, _DISPLACED * min(map(enough, pairs))), set()
    for k in pairs:
        start, stop = corners[k : k + 2]
        before, after = (sum(n_believed(path, start, stop)) / 2 for path in (passes.path, other.path))
        if after - before > enough(k) and n_displaced(other, start, stop) > _DISPLACED * enough(k):
            moved.add(k)
    return moved


def _spans(half: Half, pair: int, origin: int, rungs: array[int]) -> Spans:
    """Each bead's sentences, searched or not, or None; then an empty span at the pair's end."""
    first, n_sentences = half.starts[pair], half.starts[pair + 1] - half.starts[pair]
    spans = [
        (half.sentence(origin + rungs[k - 1]) - first, half.sentence(origin + rungs[k] - 1) - first + 1)
        if rungs[k] > rungs[k - 1]
        else None
        for k in range(1, len(rungs))
    ]
    return [*spans, (n_sentences, n_sentences)]


def _with_unsearched(
    source: Spans, target: Spans, scores: Iterable[float], lengths: list[array[float]]
) -> Ladder:
    """Gives each sentence between beads a bead of its own.

    Blank ones are paired where both sides have one.
    """
    source_rungs, target_rungs, all_scores = array("i", [0]), array("i", [0]), array("f")
    upcoming = [_next_starts(spans) for spans in (source, target)]
    for k, score in enumerate([*scores, None]):
        while True:
            a, b = upcoming[0][k] > source_rungs[-1], upcoming[1][k] > target_rungs[-1]
            if a and lengths[0][source_rungs[-1]]:
                b = False
            elif b and lengths[1][target_rungs[-1]]:
                a = False
            # A lone blank waits until its own side goes on, in case the other side comes to one too.
            elif not ((a and b) or (a and source[k]) or (b and target[k])):
                break
            source_rungs.append(source_rungs[-1] + a)
            target_rungs.append(target_rungs[-1] + b)
            all_scores.append(1.0)
        if score is not None:
            for rungs, span in ((source_rungs, source[k]), (target_rungs, target[k])):
                rungs.append(span[1] if span else rungs[-1])
            all_scores.append(score)
    return source_rungs, target_rungs, all_scores


def _next_starts(spans: Spans) -> list[int]:
    starts, start = [], 0
    for span in reversed(spans):
        start = span[0] if span else start
        starts.append(start)
    return starts[::-1]


def _with_kept(ladder: Ladder, pair: Pair) -> Ladder:
    """Gives each kept pair the sentences that its leaders stood for, and the score 1."""
    rungs, scores = ladder[:2], ladder[2]
    places = [bisect_right(rungs[0], pair.leader(bead, 0) or 0) for bead in pair.kept if all(bead)]
    for k, bead in zip(places, filter(all, pair.kept), strict=True):
        scores[k - 1] = 1
        for own, span in zip(rungs, bead, strict=True):
            own[k - 1], own[k] = span.start, span.stop
            before, after = k - 2, k + 1
            while before >= 0 and own[before] > span.start:
                own[before], before = span.start, before - 1
            while after < len(own) and own[after] < span.stop:
                own[after], after = span.stop, after + 1
    full = [k for k in range(len(scores)) if rungs[0][k] < rungs[0][k + 1] or rungs[1][k] < rungs[1][k + 1]]
    source, target = (array("i", [0, *(own[k + 1] for k in full)]) for own in rungs)
    return source, target, array("f", map(scores.__getitem__, full))
