"""Rules that reject sentence pairs, after Antonova and Misyurev (2011)."""

from __future__ import annotations

import math
import pickle
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from itertools import islice
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paralign._core.filters import N_SCRIPTS
from paralign.errors import InputError
from paralign.filters.copies import NearCopies
from paralign.filters.segments import LATIN, Alphabet, Traits

# A pair is rejected for the first rule that it breaks, in this order.
RULES = ("empty", "score", "length", "ratio", "copy", "script", "duplicate")
DUPLICATE_KEYS = {"pair": slice(0, 2), "source": slice(0, 1), "target": slice(1, 2)}

_CHUNK = 4096  # This many pairs are judged at once.
_SPOOL = 32 << 20  # This many bytes of pairs wait in memory; more go to a temporary file.
_OWN_SHARE = 0.15  # A script is a side's own if it has this share of the side's letters.
_OWN_EXCESS = 2  # It must also have this many times its share on the other side.

# A row is a source, a target, a score or None, and whatever else the caller wants carried along.
Row = tuple[Any, ...]


class FilteredPair(NamedTuple):
    """A sentence pair, with the name of the rule that rejects it, or None if it is kept."""

    source: str
    target: str
    score: float | None
    reason: str | None


@dataclass(frozen=True)
class Rules:
    """The options of `filter_pairs`, checked."""

    min_score: float = 0.5
    min_ratio: float = 0.5
    max_words: int = 100
    unique: str = "pair"
    lowercase: bool = False
    skip: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if unknown := self.skip.difference(RULES):
            raise InputError(f"no rule is called {min(unknown)!r}; the rules are {', '.join(RULES)}")
        if self.unique not in DUPLICATE_KEYS:
            raise InputError(f"unique must be one of {', '.join(DUPLICATE_KEYS)}, not {self.unique!r}")
        if math.isnan(self.min_score):
            raise InputError("the least score must be a number")
        if not 0 <= self.min_ratio <= 1:
            raise InputError(f"the least length ratio must be from 0 to 1, not {self.min_ratio}")
        if not self.max_words >= 1:
            raise InputError(f"the most words must be at least 1, not {self.max_words}")


def filter_pairs(
    pairs: Iterable[tuple[str, str] | tuple[str, str, float | None]],
    *,
    min_score: float = Rules.min_score,
    min_ratio: float = Rules.min_ratio,
    max_words: int = Rules.max_words,
    unique: str = Rules.unique,
    lowercase: bool = False,
    skip: Iterable[str] = (),
) -> Iterator[FilteredPair]:
    """Yields each of `pairs`, a ``(source, target)`` or ``(source, target, score)``, with its verdict.

    The reason for a rejection is one of these rules, and `skip` names those to switch off:

    - ``empty``: a side is blank.
    - ``score``: the pair has a score, and it is below `min_score`.
    - ``length``: a side has more than `max_words` words.
    - ``ratio``: the shorter side has less than `min_ratio` of the longer side's words, and of its letters.
    - ``copy``: the sides differ only in case, spaces and punctuation, or in a few words of a sentence.
    - ``script``: a side has letters of the other's script. Latin may stand beside a side's own letters.
    - ``duplicate``: another pair has the same text and a better score, or the same score and comes
      first. `unique` says what is compared: the ``pair``, the ``source`` or the ``target``.

    `lowercase` lowers the kept pairs, and makes duplicates of those that differ only in case.

    `pairs` is read once. To find the best of each duplicate all of it is read before anything is
    yielded; the text then waits in a temporary file. Without that rule memory is constant.
    """
    skipped = frozenset([skip] if isinstance(skip, str) else skip)
    rules = Rules(min_score, min_ratio, max_words, unique, lowercase, skipped)
    rows = (_as_row(pair, number) for number, pair in enumerate(pairs, 1))
    return (FilteredPair(row[0], row[1], row[2], reason) for row, reason in judge(rows, rules))


def judge(rows: Iterable[Row], rules: Rules) -> Iterator[tuple[Row, str | None]]:
    """Each row with the reason to reject it, as `filter_pairs` describes."""
    chunks = _judge_chunks(iter(rows), rules)
    if "duplicate" not in rules.skip:
        chunks = _reject_duplicates(chunks, rules)
    for chunk, reasons in chunks:
        for row, reason in zip(chunk, reasons, strict=True):
            if rules.lowercase and reason is None:
                row = (row[0].lower(), row[1].lower(), *row[2:])
            yield row, reason


def _as_row(pair: Sequence[Any], number: int) -> Row:
    if isinstance(pair, str) or len(pair) not in (2, 3) or not all(isinstance(s, str) for s in pair[:2]):
        raise TypeError(f"pair {number} must be (source, target) or (source, target, score)")
    score = None if len(pair) == 2 or pair[2] is None else float(pair[2])
    if score is not None and math.isnan(score):
        raise InputError(f"pair {number}: the score is not a number")
    return pair[0], pair[1], score


_Judged = Iterator[tuple[list[Row], list[str | None]]]


def _judge_chunks(rows: Iterator[Row], rules: Rules) -> _Judged:
    """Applies the rules that look at one pair. Each side's script is that of the text read so far."""
    alphabet, near_copies = Alphabet(), NearCopies()
    n_letters = np.zeros((2, N_SCRIPTS), np.int64)
    while chunk := list(islice(rows, _CHUNK)):
        source, target = (alphabet.measure([row[side] for row in chunk]) for side in (0, 1))
        n_letters += source.n_letters, target.n_letters
        broken = {
            "empty": [not row[0].strip() or not row[1].strip() for row in chunk],
            "score": [row[2] is not None and row[2] < rules.min_score for row in chunk],
            "length": np.maximum(source.n_words, target.n_words) > rules.max_words,
            "ratio": np.maximum(_ratio(source.n_words, target.n_words), _ratio(source.sizes, target.sizes))
            < rules.min_ratio,
            "copy": (source.codes == target.codes) | near_copies.find(source, target),
            "script": _in_wrong_script(source, target, n_letters),
        }
        reasons: list[str | None] = [None] * len(chunk)
        for rule in reversed(broken):
            if rule not in rules.skip:
                for k in np.flatnonzero(np.asarray(broken[rule])).tolist():
                    reasons[k] = rule
        yield chunk, reasons


def _ratio(source: NDArray[Any], target: NDArray[Any]) -> NDArray[np.float64]:
    """The smaller of two sizes over the larger, or 1 if both are 0."""
    larger = np.maximum(source, target)
    return np.where(larger > 0, np.minimum(source, target) / np.maximum(larger, 1), 1.0)


def _in_wrong_script(source: Traits, target: Traits, n_letters: NDArray[np.int64]) -> NDArray[np.bool_]:
    shares = n_letters / np.maximum(n_letters.sum(axis=1, keepdims=True), 1)
    owned = (shares >= _OWN_SHARE) & (shares > _OWN_EXCESS * shares[::-1])
    # Names and addresses are written in Latin letters in every language.
    owned[:, LATIN] = False
    own = [np.uint64(sum(1 << script for script in np.flatnonzero(side).tolist())) for side in owned]
    wrong = np.zeros(len(source.scripts), bool)
    for side, scripts in enumerate((source.scripts, target.scripts)):
        wrong |= scripts & own[1 - side] != 0
        if own[side]:
            wrong |= scripts == np.uint64(1 << LATIN)
    return wrong


def duplicate_digest(source: str, target: str, rules: Rules) -> bytes:
    """Sixteen bytes that duplicates have in common."""
    text = "\n".join(
        [side.strip().replace("\n", " ") for side in (source, target)[DUPLICATE_KEYS[rules.unique]]]
    )
    text = text.lower() if rules.lowercase else text
    return blake2b(text.encode("utf-8", "surrogatepass"), digest_size=16).digest()


def _reject_duplicates(chunks: _Judged, rules: Rules) -> _Judged:
    """Rejects all but the best of equal pairs, remembering a digest and a score for each."""
    digests, scores, n_chunks = bytearray(), array("d"), 0
    with SpooledTemporaryFile(_SPOOL) as spool:
        for chunk, reasons in chunks:
            for row, reason in zip(chunk, reasons, strict=True):
                if reason is None:
                    digests += duplicate_digest(row[0], row[1], rules)
                    scores.append(-math.inf if row[2] is None else row[2])
            try:
                pickle.dump((chunk, reasons), spool)
            except OSError as error:
                raise InputError(f"cannot write a temporary file: {error.strerror or error}") from None
            n_chunks += 1
        is_best = iter(_best_of_each(np.frombuffer(digests, np.uint64).reshape(-1, 2), np.asarray(scores)))
        spool.seek(0)
        for _ in range(n_chunks):
            chunk, reasons = pickle.load(spool)
            yield chunk, [reason or (None if next(is_best) else "duplicate") for reason in reasons]


def _best_of_each(digests: NDArray[np.uint64], scores: NDArray[np.float64]) -> NDArray[np.bool_]:
    order = np.lexsort((-scores, digests[:, 1], digests[:, 0]))
    ordered = digests[order]
    is_best = np.ones(len(order), bool)
    is_best[order[1:]] = (ordered[1:] != ordered[:-1]).any(axis=1)
    return is_best
