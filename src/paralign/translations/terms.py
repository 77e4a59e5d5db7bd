"""Multiword terms: repeated runs of words that are each other's best match, or that of a single word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from paralign._core.anchors import APART
from paralign.threads import map_threads
from paralign.translations.counting import Pairs, Units, best_pairs, largest
from paralign.translations.linking import mean_counts
from paralign.translations.repeats import find_repeats, sample_step
from paralign.translations.settings import SETTINGS
from paralign.translations.written import Words


class Phrase(NamedTuple):
    """One side of a term: its spelling, its words, and the number of segments that hold it."""

    form: str
    words: list[int]
    n_segments: int


class Term(NamedTuple):
    source: Phrase
    target: Phrase
    n_both: int
    score: float


def find_terms(source: Words, target: Words, lexicon: Pairs, n_threads: int) -> list[Term]:
    """`lexicon` has the word translations, which a term must agree with."""
    step = sample_step(source, target)
    sides = [(source, lexicon), (target, lexicon.turned())]
    left, right = map_threads(lambda side: _Runs(*side, step), sides, n_threads)
    forward = best_pairs(left.units, right.units, n_threads, least_both=SETTINGS.least_term_count)
    backward = best_pairs(right.units, left.units, n_threads, least_both=SETTINGS.least_term_count)
    best = largest(backward.sources, backward.scores, len(right.units.counts))
    mutual = forward.where(forward.scores >= np.maximum(best[forward.targets], SETTINGS.least_term_cosine))
    terms = []
    for run, other, n_both, score in _rows(mutual, left.units, right.units):
        ours, theirs = left.runs.words_of(run, source), right.runs.words_of(other, target)
        if left.agrees(ours, theirs) and right.agrees(theirs, ours):
            terms.append(Term(left.phrase(run), right.phrase(other), n_both, score))
    terms += left.for_single_words(right, n_threads)
    turned = right.for_single_words(left, n_threads)
    terms += [Term(term.target, term.source, term.n_both, term.score) for term in turned]
    return list(_best_first(terms))


def _best_first(terms: list[Term]) -> Iterator[Term]:
    """Leaves out a term if a better one has its source or its target."""

    def rank(term: Term) -> float:
        has_single_word = min(len(term.source.words), len(term.target.words)) == 1
        return -term.score / SETTINGS.term_margin ** (2 * has_single_word)

    sources, targets = set(), set()
    for term in sorted(terms, key=rank):
        if term.source.form not in sources and term.target.form not in targets:
            sources.add(term.source.form)
            targets.add(term.target.form)
            yield term


def _rows(pairs: Pairs, source: Units, target: Units) -> Iterator[tuple[int, int, int, float]]:
    scores = pairs.n_both / (mean_counts(pairs, source, target) + SETTINGS.doubt)
    return zip(*(column.tolist() for column in pairs._replace(scores=scores)), strict=True)


class _Runs:
    """One side's candidates for terms, and where they occur."""

    def __init__(self, words: Words, lexicon: Pairs, step: int) -> None:
        continues = words.joints != APART
        # A term does not start or end with a short, common word, unless it accounts for much of its use.
        shares = words.counts / max(words.n_segments, 1)
        is_short = np.array([len(form) <= SETTINGS.longest_function_word for form in words.forms], bool)
        needed = np.minimum(SETTINGS.function_word * shares * is_short, 0.5) * words.counts / step
        needed[[not any(map(str.isalpha, form)) for form in words.forms]] = np.inf
        runs = find_repeats(words, continues, step, SETTINGS.longest_term, SETTINGS.least_term_count, needed)
        self.runs = runs.where(
            (runs.lengths > 1)
            & (runs.bound < SETTINGS.most_bound)
            & (runs.counts >= runs.at_edges(needed, words))
        )
        self.units = Units(
            *self.runs.finder(words, continues).locate(words.offsets, 1, 2), len(self.runs.counts)
        )
        self.words, self._lexicon = words, lexicon
        self._translations = defaultdict(set)
        for word, translation in zip(lexicon.sources.tolist(), lexicon.targets.tolist(), strict=True):
            self._translations[word].add(translation)
        self._sureness = largest(lexicon.sources, lexicon.scores, len(words.counts))

    def phrase(self, run: int) -> Phrase:
        return Phrase(
            self.runs.form(run, self.words, SETTINGS.n_examples),
            self.runs.words_of(run, self.words),
            int(self.units.counts[run]),
        )

    def agrees(self, ours: list[int], theirs: list[int]) -> bool:
        """Whether a word of ours is linked to one of theirs, and neither end is surely linked elsewhere."""
        inside = [not self._translations[word].isdisjoint(theirs) for word in ours]
        return any(inside) and all(
            inside[end] or self._sureness[ours[end]] < SETTINGS.sure for end in (0, -1)
        )

    def for_single_words(self, other: _Runs, n_threads: int) -> list[Term]:
        """The runs that translate one word of `other` better than any single word does."""
        pairs = best_pairs(self.units, other.words, n_threads, least_both=SETTINGS.least_term_count)
        n_words = len(other.words.counts)
        cosines = self._lexicon.n_both / mean_counts(self._lexicon, self.words, other.words)
        # A run whose ends seldom occur without it need not beat the word that it holds. Any other must.
        is_tight = self.units.counts >= SETTINGS.tight * self.runs.at_edges(self.words.counts, self.words)
        margins = np.where(is_tight[pairs.sources], 1 / SETTINGS.term_margin, SETTINGS.term_margin)
        bars = largest(self._lexicon.targets, cosines, n_words)[pairs.targets] * margins
        pairs = pairs.where(pairs.scores >= np.maximum(bars, SETTINGS.least_term_cosine))
        terms = []
        for run, word, n_both, score in _rows(pairs, self.units, other.words):
            ours = self.runs.words_of(run, self.words)
            # Vegas, for instance, is a name within Las Vegas.
            is_name = self.words.keys.get(other.words.keys[word]) in ours
            if not is_name and self.agrees(ours, [word]):
                single = Phrase(other.words.forms[word], [word], int(other.words.counts[word]))
                terms.append(Term(self.phrase(run), single, n_both, score))
        return terms
