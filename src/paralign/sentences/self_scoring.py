"""Scores pairs of sentences with what the others among them teach.

A model that had learned a wrong pair would vouch for it. So the pairs are dealt into folds, and each fold is
scored by a model of the rest. A second round learns only from the pairs that the first found likely.
"""

from __future__ import annotations

from zlib import crc32

from paralign.sentences.pairs import Pair
from paralign.sentences.scoring import PairScorer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from paralign.sentences.engine import Engine
    from paralign.sentences.model import Model
    from paralign.sentences.scoring import TextPair

_N_FOLDS = 4
_SAMPLE_CHARACTERS = 8_000_000  # This much text is learned from, at most.
_PAIR_OVERHEAD = 50  # A pair counts for this many characters besides its text.
_LONGEST_TAUGHT = 4000  # A pair of more characters says little about any one word.
_LIKELY = 0.5
FEWEST_PAIRS = 200  # With fewer than these, the scores rest on little but spelling, numbers and lengths.


def sample_of(pairs: Iterable[TextPair]) -> list[TextPair]:
    """Distinct pairs from all over `pairs`, of bounded size. They are chosen by their hashes."""
    sample: dict[TextPair, int] = {}
    size, step = 0, 1
    for pair in pairs:
        code = _hash(pair[0] + pair[1])
        if code % step or pair in sample or _size(pair) > _LONGEST_TAUGHT:
            continue
        if pair[0].strip() and pair[1].strip() and pair[0] != pair[1]:
            sample[pair] = code
            size += _size(pair)
        if size > _SAMPLE_CHARACTERS:
            step *= 2
            sample = {kept: code for kept, code in sample.items() if code % step == 0}
            size = sum(map(_size, sample))
    return list(sample)


class SelfScorer:
    """Learns from a `sample` of pairs, with the dictionary and threads of `engine`."""

    def __init__(self, engine: Engine, sample: Sequence[TextPair]) -> None:
        self._engine = engine.replace(method="default", passes=1, max_bead=1, model=None)
        self._learn(sample)
        scores = self.score(sample, engine.n_threads)
        self.likely = [pair for pair, score in zip(sample, scores, strict=True) if score >= _LIKELY]
        self._learn(self.likely)

    def score(self, pairs: Sequence[TextPair], n_threads: int) -> list[float]:
        scores, folds = [0.0] * len(pairs), list(map(_fold, pairs))
        for fold, scorer in enumerate(self._scorers):
            places = [k for k, own in enumerate(folds) if own == fold]
            for k, score in zip(places, scorer.score([pairs[k] for k in places], n_threads), strict=True):
                scores[k] = score
        return scores

    def model(self) -> Model:
        """What all the `likely` pairs teach, for scoring others."""
        return self._model_of(self.likely, spelt=True)

    def _learn(self, pairs: Sequence[TextPair]) -> None:
        folds = list(map(_fold, pairs))
        self._scorers = [
            PairScorer(self._model_of([pair for pair, own in zip(pairs, folds, strict=True) if own != fold]))
            for fold in range(_N_FOLDS)
        ]

    def _model_of(self, pairs: Sequence[TextPair], *, spelt: bool = False) -> Model:
        anchors = [(k, k) for k in range(len(pairs))]
        texts = Pair([pair[0] for pair in pairs], [pair[1] for pair in pairs], anchors)
        return self._engine.run_default([texts], None).model(spelt=spelt)


def _hash(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


def _fold(pair: TextPair) -> int:
    """Pairs with one source share a fold, so that a repeated mistake does not teach itself."""
    return _hash(pair[0].strip().lower()) % _N_FOLDS


def _size(pair: TextPair) -> int:
    return len(pair[0]) + len(pair[1]) + _PAIR_OVERHEAD
