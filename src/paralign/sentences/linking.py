"""Turns the path through a rearranged bitext into each pair's links."""

from __future__ import annotations

import itertools
from array import array

from paralign._core.common import renumber
from paralign.sentences.findings import findings
from paralign.sentences.links import Link, Links

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.halves import Half
    from paralign.sentences.pairs import Pair
    from paralign.sentences.passes import Passes


def links(passes: Passes, signature: str) -> list[Links]:
    bitext, results = passes.bitext, []
    orders = bitext.origins or [array("i", range(n)) for n in bitext.corners[-1]]
    orders = [
        order if half.searched is None else renumber(order, half.searched)
        for order, half in zip(orders, bitext.halves, strict=True)
    ]
    for k, finding in enumerate(findings(passes)):
        sides = []
        for side, rungs in enumerate((finding.source_rungs, finding.target_rungs)):
            first, start, stop = (
                bitext.halves[side].starts[k],
                bitext.corners[k][side],
                bitext.corners[k + 1][side],
            )
            own = tuple([sentence - first for sentence in orders[side][start:stop]])
            sides.append([own[low:high] for low, high in itertools.pairwise(rungs)])
        found = list(map(Link, sides[0], sides[1], finding.scores))
        if sum(map(len, sides[0] + sides[1])) < len(bitext.pairs[k].source) + len(bitext.pairs[k].target):
            found = _with_unsearched(found, bitext.halves, k, bitext.pairs[k], passes.settings.caption_score)
        results.append(
            Links(_in_source_order(found), notes=finding.notes, signature=signature, calibrated=True)
        )
    return results


def _with_unsearched(
    found: list[Link], halves: list[Half], number: int, pair: Pair, caption_score: float
) -> list[Link]:
    """Adds what is in no link: the rest of kept beads, blank sentences, those set aside, and captions."""
    lengths = [half.tokens.lengths[half.starts[number] : half.starts[number + 1]] for half in halves]
    kept = {pair.leader(bead, 0): bead for bead in pair.kept if all(bead)}
    homes: list[dict[int, int]] = [{}, {}]
    for k, link in enumerate(found):
        if link.source and link.source[0] in kept:
            source, target = kept[link.source[0]]
            found[k] = Link(tuple(source), tuple(target), 1.0)
        else:
            found[k] = Link(
                _with_blanks(link.source, lengths[0]), _with_blanks(link.target, lengths[1]), link.score
            )
        homes[0].update(dict.fromkeys(found[k].source, k))
        homes[1].update(dict.fromkeys(found[k].target, k))
    # Blank sentences are paired if they stand as far after the same link.
    blanks: dict[tuple[int, int], list[tuple[int, ...]]] = {}
    for side, half in enumerate(halves):
        last = (-1, -1)
        for sentence, length in enumerate(lengths[side]):
            if sentence in homes[side]:
                last = homes[side][sentence], sentence
            elif length:
                score = caption_score if half.is_searched(half.starts[number] + sentence) else 1.0
                found.append(Link((), (sentence,), score) if side else Link((sentence,), (), score))
                last = len(found), sentence
            else:
                sides = blanks.setdefault((last[0], sentence - last[1]), [(), ()])
                if sides[side]:
                    sides = blanks.setdefault((-2 - side, sentence), [(), ()])
                sides[side] = (sentence,)
    return found + [Link(source, target, 1.0) for source, target in blanks.values()]


def _with_blanks(sentences: tuple[int, ...], lengths: array[float]) -> tuple[int, ...]:
    if len(sentences) < 2:
        return sentences
    return tuple([k for k in range(sentences[0], sentences[-1] + 1) if k in sentences or not lengths[k]])


def _in_source_order(found: list[Link]) -> list[Link]:
    """A link with no source follows the one that has the target sentence before it."""
    ordered = sorted((link for link in found if link.source), key=lambda link: link.source[0])
    alone = {link.target[0]: link for link in found if not link.source}
    result: list[Link] = []
    for link in [None, *ordered]:
        if link is not None:
            result.append(link)
        for sentence in (-1,) if link is None else link.target:
            while sentence + 1 in alone:
                result.append(alone.pop(sentence + 1))
                sentence = result[-1].target[-1]
    return result
