"""Turns the path through a bitext into each pair's alignment, and into a model."""

from __future__ import annotations

from array import array

from paralign._core.common import Table, Vocabulary, count, postings, renumber
from paralign.lexicon.learned import Lexicon
from paralign.sentences.alignment import Alignment
from paralign.sentences.model import Model
from paralign.sentences.relatedness import relatedness_of
from paralign.text.characters import spaced
from paralign.text.tokens import Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from paralign.sentences.bitext import Half
    from paralign.sentences.passes import Passes
    from paralign.settings import Settings

UNRELATED = "the texts do not seem to be translations of each other; check the files"


def alignments(passes: Passes, signature: str, settings: Settings) -> list[Alignment]:
    bitext, results = passes.bitext, []
    anchors = sorted(passes.anchors, reverse=True)
    source, target = bitext.halves
    for k in range(len(bitext.corners) - 1):
        start, stop = bitext.corners[k], bitext.corners[k + 1]
        source_rungs, target_rungs, scores = passes.path.between(start, stop, *settings.calibration)
        own = []
        while anchors and anchors[-1] < stop:
            i, j = anchors.pop()
            own.append((_sentence(source, i) - source.starts[k], _sentence(target, j) - target.starts[k]))
        notes = []
        relatedness = relatedness_of(passes, k, settings)
        if relatedness < 1:
            scores = array("f", [score * relatedness for score in scores])
            notes += [UNRELATED] if relatedness < 0.5 else []
        if source.kept is not None or target.kept is not None:
            source_rungs, target_rungs, scores = _with_blanks(
                _spans(source, k, start[0], source_rungs), _spans(target, k, start[1], target_rungs), scores
            )
        results.append(
            Alignment(source_rungs, target_rungs, scores, anchors=own, notes=notes, signature=signature)
        )
    return results


def _sentence(half: Half, position: int) -> int:
    if half.kept is None:
        return position
    return half.kept[position] if position < len(half.kept) else len(half.sentences)


def _spans(half: Half, pair: int, origin: int, rungs: array[int]) -> list[tuple[int, int] | None]:
    """Each bead's sentences, counting blank ones, or None; then an empty span at the pair's end."""
    first, n_sentences = half.starts[pair], half.starts[pair + 1] - half.starts[pair]
    spans = [
        (_sentence(half, origin + rungs[k - 1]) - first, _sentence(half, origin + rungs[k] - 1) - first + 1)
        if rungs[k] > rungs[k - 1]
        else None
        for k in range(1, len(rungs))
    ]
    return [*spans, (n_sentences, n_sentences)]


def _with_blanks(
    source: list[tuple[int, int] | None], target: list[tuple[int, int] | None], scores: Iterable[float]
) -> tuple[array[int], array[int], array[float]]:
    """Puts the blank sentences between beads into beads of their own, paired where both sides have one."""
    source_rungs, target_rungs, all_scores = array("i", [0]), array("i", [0]), array("f")
    upcoming = [_next_starts(spans) for spans in (source, target)]
    for k, score in enumerate([*scores, None]):
        while True:
            a, b = upcoming[0][k] > source_rungs[-1], upcoming[1][k] > target_rungs[-1]
            # A lone blank waits until its own side goes on, in case the other side comes to one too.
            if not ((a and b) or (a and source[k]) or (b and target[k])):
                break
            source_rungs.append(source_rungs[-1] + a)
            target_rungs.append(target_rungs[-1] + b)
            all_scores.append(1.0)
        if score is not None:
            for rungs, span in ((source_rungs, source[k]), (target_rungs, target[k])):
                rungs.append(span[1] if span else rungs[-1])
            all_scores.append(score)
    return source_rungs, target_rungs, all_scores


def _next_starts(spans: list[tuple[int, int] | None]) -> list[int]:
    starts, start = [], 0
    for span in reversed(spans):
        start = span[0] if span else start
        starts.append(start)
    return starts[::-1]


def model(passes: Passes, settings: Settings, *, spelt: bool) -> Model:
    """What the final path teaches. It is made of these texts alone, so that models can be summed.

    Most of the time goes to the spellings. Unless it is `spelt`, the stems stand in for them.
    """
    lexicon, counts = passes.own_counts()
    rows, columns, values = lexicon.table.entries(settings.least_saved_count)
    vocabularies, spellings, totals, ids = [], [], [], []
    for side, used in enumerate((rows, columns)):
        half = passes.bitext.halves[side]
        kept = sorted(set(used))
        new_ids = array("i", [-1]) * len(half.terms.vocabulary)
        for new, old in enumerate(kept):
            new_ids[old] = new
        ids.append(renumber(used, new_ids))
        vocabularies.append(Vocabulary(map(half.terms.vocabulary.__getitem__, kept)))
        spellings.append(_spellings(half, kept, settings.stem_length) if spelt else vocabularies[-1].words())
        totals.append(array("f", map(lexicon.totals[side].__getitem__, kept)))
    table = Table(len(totals[0]), len(totals[1]), ids[0], ids[1], values)
    kept_lexicon = Lexicon((vocabularies[0], vocabularies[1]), table, (totals[0], totals[1]))
    return Model(kept_lexicon, (spellings[0], spellings[1]), counts)


def _spellings(half: Half, terms: list[int], stem_length: int) -> list[str]:
    """For each term, its most frequent word as the text writes it."""
    tokens = Tokens(half.sentences, spans=True)
    text = "\n".join(half.sentences)
    n_words = len(tokens.vocabulary)
    frequencies, stem_of = count(tokens.ids, n_words), tokens.vocabulary.stems(stem_length)[1]
    commonest = {stem_of[word]: word for word in sorted(range(n_words), key=frequencies.__getitem__)}
    starts, places = postings(tokens.ids, array("i", range(len(tokens.ids) + 1)), n_words)

    def spelling(term: int) -> str:
        if term not in commonest:  # a phrase
            words = half.terms.vocabulary[term].split(" ")
            return spaced([spelling(half.terms.vocabulary.get(word)) for word in words])
        word = commonest[term]
        seen = places[starts[word] : min(starts[word] + 4, starts[word + 1])]
        return max(text[tokens.starts[k] : tokens.stops[k]] for k in seen)  # Lower case sorts last.

    return list(map(spelling, terms))
