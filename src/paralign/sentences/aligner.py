"""The aligner as users call it."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.sentences.engine import Engine
from paralign.sentences.model import Model
from paralign.sentences.pairs import Pair
from paralign.sentences.remarks import WARNINGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    import os
    from collections.abc import Iterable
    from typing import Any, Literal, Self, TypeVar, overload

    from paralign.lexicon.dictionary import DictionaryLike
    from paralign.sentences.alignment import Alignment
    from paralign.sentences.links import Links
    from paralign.sentences.scoring import PairScorer

    AnyAligner = TypeVar("AnyAligner", bound="Aligner")
    OrderedMethod = Literal["default", "length", "gale-church", "champollion", "fast-champollion"]


class Aligner:
    """Aligns sentences. Many threads may align with one at the same time.

    Pickle it to pass it between processes that run one version of paralign. To keep what it learned, use
    `save`, whose files every later version opens.

    dictionary: a `Dictionary`, a path, a list of those, a mapping or (source, target) pairs.
    method: "default", "length", "gale-church", "champollion", "fast-champollion" or "coefficients".
        The last gives `Links`, which may cross, and the others give an `Alignment`.
    passes: how often the texts are searched. By default it is as often as that helps.
    max_bead: the most sentences on one side of a bead, up to 6.
    threads: all cores by default. The result does not depend on it.
    reorder: also pairs text that has moved, and lets a side skip a caption. The result is then `Links`.
    """

    _scorer: PairScorer | None = None  # This is kept, since a caller may score one pair at a time.

    def __init__(
        self,
        *,
        dictionary: DictionaryLike | None = None,
        method: str = "default",
        passes: int | None = None,
        max_bead: int = 6,
        threads: int | None = None,
        reorder: bool = False,
    ) -> None:
        self._engine = Engine(
            dictionary=dictionary,
            method=method,
            passes=passes,
            max_bead=max_bead,
            threads=threads,
            reorder=reorder,
        )

    def align(
        self, source: Iterable[str], target: Iterable[str], *, anchors: Iterable[tuple[int, int]] = ()
    ) -> Alignment | Links:
        """Aligns the sentences of `source` with those of `target`.

        Each of `anchors` is the numbers of a source and a target sentence that must share a bead.
        Texts that seem unrelated get low scores and a `UserWarning`.
        """
        return _warned(self._engine.run([Pair(source, target, anchors)]).alignments)[0]

    def align_many(self, pairs: Iterable[tuple[Iterable[str], Iterable[str]]]) -> list[Alignment | Links]:
        """Aligns (source, target) `pairs` in the same two languages, each helped by what the others teach."""
        return list(self._engine.run([Pair(source, target) for source, target in pairs]).alignments)

    def fit(self, pairs: Iterable[tuple[Iterable[str], Iterable[str]]]) -> Self:
        """Learns from (source, target) `pairs`, for later calls. It adds to what is already known."""
        learned = self._engine.run([Pair(source, target) for source, target in pairs]).model()
        known = self._engine.model
        self._engine = self._engine.replace(model=learned if known is None else known.merged(learned))
        return self

    def score(self, pairs: Iterable[tuple[str, str]]) -> list[float]:
        """For each of `pairs`, a source and a target sentence, the probability that it is a translation.

        After `fit` or `load` a score comes from the model alone, whatever the other pairs are. Otherwise
        each pair is judged by what the others teach, which takes some hundreds, and nothing is kept.
        A blank side, or the same words on both sides, scores 0.
        """
        from paralign.sentences.scoring import PairScorer, checked_pairs

        engine, listed, scorer = self._engine, checked_pairs(pairs), self._scorer
        if engine.model is None:
            from paralign.sentences.self_scoring import SelfScorer, sample_of

            return SelfScorer(engine, sample_of(listed)).score(listed, engine.n_threads)
        if scorer is None or scorer.model is not engine.model:
            scorer = self._scorer = PairScorer(engine.model)
        return scorer.score(listed, engine.n_threads)

    def lexicon(self) -> list[tuple[str, str, float]]:
        """The learned word translations as (source, target, score from 0 to 1), best first."""
        return self._fitted().translations()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes what was learned to `path`. Options and the dictionary are not part of it."""
        self._fitted().save(path)

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        *,
        dictionary: DictionaryLike | None = None,
        method: str = "default",
        passes: int | None = None,
        max_bead: int = 6,
        threads: int | None = None,
        reorder: bool = False,
    ) -> Self:
        """An aligner that starts from the model that was saved at `path`.

        `dictionary`, `method`, `passes`, `max_bead`, `threads` and `reorder` are as for `Aligner`.
        """
        options: dict[str, Any] = {
            "dictionary": dictionary,
            "method": method,
            "passes": passes,
            "max_bead": max_bead,
            "threads": threads,
            "reorder": reorder,
        }
        # A subclass may take fewer options or have other defaults, so it gets only those that were changed.
        defaults = Aligner.__init__.__kwdefaults__ or {}
        changed = {name: value for name, value in options.items() if value is not defaults[name]}
        return with_model(cls(**changed), Model.load(path))

    def _fitted(self) -> Model:
        if self._engine.model is None:
            raise InputError("the aligner has learned nothing yet; call fit() first")
        return self._engine.model


def engine_of(aligner: Aligner) -> Engine:
    return aligner._engine


def with_model(aligner: AnyAligner, model: Model | None) -> AnyAligner:
    """A copy of `aligner` that knows `model` and nothing else."""
    other = object.__new__(type(aligner))
    vars(other).update(vars(aligner), _engine=aligner._engine.replace(model=model))
    return other


if TYPE_CHECKING:

    @overload
    def align(
        source: Iterable[str],
        target: Iterable[str],
        *,
        anchors: Iterable[tuple[int, int]] = (),
        dictionary: DictionaryLike | None = None,
        method: OrderedMethod = "default",
        passes: int | None = None,
        max_bead: int = 6,
        threads: int | None = None,
        reorder: Literal[False] = False,
    ) -> Alignment: ...
    @overload
    def align(
        source: Iterable[str],
        target: Iterable[str],
        *,
        anchors: Iterable[tuple[int, int]] = (),
        dictionary: DictionaryLike | None = None,
        method: str = "default",
        passes: int | None = None,
        max_bead: int = 6,
        threads: int | None = None,
        reorder: bool = False,
    ) -> Alignment | Links: ...


def align(
    source: Iterable[str],
    target: Iterable[str],
    *,
    anchors: Iterable[tuple[int, int]] = (),
    dictionary: DictionaryLike | None = None,
    method: str = "default",
    passes: int | None = None,
    max_bead: int = 6,
    threads: int | None = None,
    reorder: bool = False,
) -> Alignment | Links:
    """Aligns the sentences of `source` with those of `target`, in any two languages.

    anchors: pairs of a source and a target sentence that must share a bead, by their numbers from 0.
    dictionary: a `Dictionary`, a path, a list of those, a mapping or (source, target) pairs.
    method: "default", "length", "gale-church", "champollion", "fast-champollion" or "coefficients".
        The last gives `Links`, which may cross, and the others give an `Alignment`.
    passes: how often the texts are searched. By default it is as often as that helps.
    max_bead: the most sentences on one side of a bead, up to 6.
    threads: all cores by default. The result does not depend on it.
    reorder: also pairs text that has moved, and lets a side skip a caption. The result is then `Links`.

    Texts that seem unrelated get low scores and a `UserWarning`.
    """
    engine = Engine(
        dictionary=dictionary,
        method=method,
        passes=passes,
        max_bead=max_bead,
        threads=threads,
        reorder=reorder,
    )
    return _warned(engine.run([Pair(source, target, anchors)]).alignments)[0]


def _warned(alignments: list[Alignment]) -> list[Alignment]:
    for note in alignments[0].notes:
        if note.startswith(WARNINGS):
            import warnings

            warnings.warn(note, stacklevel=3)
    return alignments
