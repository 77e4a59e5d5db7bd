"""Word translations from aligned segments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from paralign._core.translations import COEFFICIENTS, LOGLIKE, Likeness
from paralign.anchors.running import running_text
from paralign.anchors.search import find_anchors
from paralign.errors import InputError
from paralign.sentences.engine import Engine
from paralign.sentences.pairs import Pair
from paralign.text.document import Document
from paralign.threads import map_threads, n_cores
from paralign.translations import segments
from paralign.translations.counting import Pairs, best_pairs
from paralign.translations.linking import linked_pairs
from paralign.translations.settings import SETTINGS
from paralign.translations.terms import find_terms
from paralign.translations.unspaced import join_characters
from paralign.translations.written import WordReader, Words

if TYPE_CHECKING:
    from paralign.lexicon.dictionary import DictionaryLike

MEASURES = ("links", "loglike", "coefficients")
SEGMENTS = ("beads", "anchors")


class Translation(NamedTuple):
    """Two words or terms, their score, and the numbers of segments that hold both and each."""

    source: str
    target: str
    score: float
    n_both: int
    n_source: int
    n_target: int


def extract_lexicon(
    source: Iterable[str],
    target: Iterable[str],
    *,
    aligned: bool = False,
    measure: str = "links",
    over: str = "beads",
    dictionary: DictionaryLike | None = None,
    threads: int | None = None,
) -> list[Translation]:
    """The translations of words and terms in the sentences of `source` and `target`, best first.

    aligned: sentence k translates sentence k. The two may then be iterators of any length, such as files.
    measure: "links" (from 0 to 1; finds terms too), "loglike" or "coefficients".
    over: counts over the aligner's "beads", or over the text between "anchors". The latter also takes a str.
    dictionary: helps to find the beads or the anchors. Its entries are not copied to the result.
    threads: the number of cores to use, all by default. The result does not depend on it.
    """
    for value, choices in ((measure, MEASURES), (over, SEGMENTS)):
        if value not in choices:
            raise InputError(f"{value!r} is not one of {', '.join(choices)}")
    if aligned and (over != "beads" or dictionary is not None):
        raise InputError("aligned lines are counted as they are, without anchors or a dictionary")
    engine = Engine(dictionary=dictionary, threads=threads)
    if over == "anchors":
        left, right = (
            running_text(text) if isinstance(text, str | Document) else "\n".join(text)
            for text in (source, target)
        )
        anchors = find_anchors(left, right, dictionary=engine.dictionary, threads=threads)
        counted = segments.of_anchors(left, right, anchors)
    elif isinstance(source, str) or isinstance(target, str):
        raise TypeError("a text is a sequence of sentences, not one str")
    elif aligned:
        counted = segments.of_lines(source, target, ("the source", "the target"))
    else:
        counted = segments.of_beads([Pair(source, target)], engine, [])
    return translations(counted, measure, threads or n_cores(), [])


def translations(
    counted: Iterable[tuple[str, str]], measure: str, n_threads: int, notes: list[str]
) -> list[Translation]:
    """Reads the pairs of segments once. Adds to `notes`."""
    source, target = _read(_chunks(counted, notes), n_threads)
    source, target = join_characters(source, target, n_threads)
    if measure == "links":
        found = _by_links(source, target, n_threads)
    else:
        # Nazar leaves out words that are seen once or twice.
        code, least = (LOGLIKE, 1) if measure == "loglike" else (COEFFICIENTS, 3)
        likeness = Likeness(source.keys, target.keys)
        pairs = best_pairs(
            source, target, n_threads, measure=code, least_both=1, least_count=least, likeness=likeness
        )
        found = _listed(pairs, source, target)
    found = [entry for entry in found if all(any(map(str.isalpha, word)) for word in entry[:2])]
    notes.append(f"segments counted: {source.n_segments:,}")
    return sorted(found, key=lambda entry: (-entry.score, -entry.n_both, entry.source, entry.target))


def _chunks(counted: Iterable[tuple[str, str]], notes: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    sources, targets, size, n_long = [], [], 0, 0
    for source, target in counted:
        if len(source) > SETTINGS.longest_segment or len(target) > SETTINGS.longest_segment:
            n_long += 1
        elif source.strip() and target.strip():
            sources.append(source)
            targets.append(target)
            size += len(source) + len(target)
            if size > SETTINGS.chunk_size:
                yield sources, targets
                sources, targets, size = [], [], 0
    yield sources, targets
    if n_long:
        notes.append(f"segments left out for having over {SETTINGS.longest_segment:,} characters: {n_long:,}")


def _read(chunks: Iterable[tuple[list[str], list[str]]], n_threads: int) -> list[Words]:
    readers = WordReader(), WordReader()
    for chunk in chunks:
        map_threads(lambda task: task[0].add(task[1]), list(zip(readers, chunk, strict=True)), n_threads)
    return map_threads(WordReader.words, readers, n_threads)


def _listed(pairs: Pairs, source: Words, target: Words) -> list[Translation]:
    sources = map(source.forms.__getitem__, pairs.sources.tolist())
    targets = map(target.forms.__getitem__, pairs.targets.tolist())
    numbers = pairs.scores, pairs.n_both, source.counts[pairs.sources], target.counts[pairs.targets]
    return list(map(Translation, sources, targets, *(column.tolist() for column in numbers)))


def _by_links(source: Words, target: Words, n_threads: int) -> list[Translation]:
    pairs, is_guess = linked_pairs(source, target, n_threads)
    terms = find_terms(source, target, pairs, n_threads)
    # A word that a whole term translates is not also given with a part of that term.
    parts = {
        (ours, theirs): term.n_both
        for term in terms
        if min(len(term.source.words), len(term.target.words)) == 1
        for ours in term.source.words
        for theirs in term.target.words
    }
    keys = zip(pairs.sources.tolist(), pairs.targets.tolist(), strict=True)
    is_part = SETTINGS.covered * pairs.n_both <= [parts.get(key, 0) for key in keys]
    words = [
        entry
        for entry in _listed(pairs.where(~is_guess & ~is_part), source, target)
        if entry.score >= SETTINGS.least_character_score or min(len(entry.source), len(entry.target)) > 1
    ]
    return words + [
        Translation(ours.form, theirs.form, score, n_both, ours.n_segments, theirs.n_segments)
        for ours, theirs, n_both, score in terms
    ]
