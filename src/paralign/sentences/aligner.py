"""The aligner as users call it."""

from __future__ import annotations

from array import array

from paralign import __version__
from paralign._core.rates import N_COUNTS
from paralign.errors import InputError
from paralign.lexicon.matching import Matcher
from paralign.sentences import outcome
from paralign.sentences.bitext import Bitext
from paralign.sentences.model import Model
from paralign.sentences.pairs import Pair
from paralign.sentences.passes import Passes
from paralign.settings import Settings
from paralign.threads import n_cores

TYPE_CHECKING = False
if TYPE_CHECKING:
    import os
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any, Self

    from paralign.lexicon.dictionary import Dictionary, DictionaryLike
    from paralign.sentences.alignment import Alignment

METHODS = ("default", "length", "gale-church", "champollion", "fast-champollion", "coefficients")
_SENTENCES_A_THREAD = 500  # below which another thread costs more than it saves


class Outcome:
    """One alignment for each pair, `notes` on the run as a whole, and the way to `learn` a model."""

    __slots__ = ("_learn", "alignments", "notes")

    def __init__(self, alignments: list[Alignment], notes: list[str], learn: Callable[[bool], Model]) -> None:
        self.alignments, self.notes, self._learn = alignments, notes, learn

    def model(self, *, spelt: bool = True) -> Model:
        """Learned from these pairs. One that no user will see or save need not be `spelt`."""
        return self._learn(spelt)


class Aligner:
    """Aligns sentences. It can be pickled, and many threads may align with one at the same time.

    dictionary: a `Dictionary`, a path, a list of those, a mapping or (source, target) pairs.
    method: "default", or the name of a published method.
    passes: how often the texts are searched. The first learns nothing; the default is as many as help.
    max_bead: the most sentences on one side of a bead, up to 6.
    threads: all cores by default. The result does not depend on it.
    """

    def __init__(
        self,
        *,
        dictionary: DictionaryLike | None = None,
        method: str = "default",
        passes: int | None = None,
        max_bead: int = 6,
        threads: int | None = None,
    ) -> None:
        if method not in METHODS:
            raise InputError(f"{method!r} is not a method; choose from {', '.join(METHODS)}")
        for name, value in (("passes", passes), ("max_bead", max_bead), ("threads", threads)):
            if value is not None and range(value).stop < 1:
                raise InputError(f"{name} must be at least 1, not {value}")
        self._method, self._passes, self._max_bead, self._threads = method, passes, min(max_bead, 6), threads
        self._settings = Settings()
        self._model: Model | None = None
        self._dictionary: Dictionary | None = None
        self._matcher: Matcher | None = None
        if dictionary is not None:
            from paralign.lexicon.dictionary import as_dictionary

            self._dictionary = as_dictionary(dictionary)
        if self._dictionary is not None:
            self._matcher = Matcher(self._dictionary, self._settings.stem_length)

    def align(
        self, source: Iterable[str], target: Iterable[str], *, anchors: Iterable[tuple[int, int]] = ()
    ) -> Alignment:
        """Aligns two sequences of sentences. Each of `anchors` is two sentence numbers that share a bead.

        Texts that seem unrelated get low scores and a `UserWarning`.
        """
        return _warned(self._run([Pair(source, target, anchors)]).alignments)[0]

    def align_many(self, pairs: Iterable[tuple[Iterable[str], Iterable[str]]]) -> list[Alignment]:
        """Aligns (source, target) pairs in the same two languages, each helped by what the others teach."""
        return self._run([Pair(source, target) for source, target in pairs]).alignments

    def fit(self, pairs: Iterable[tuple[Iterable[str], Iterable[str]]]) -> Self:
        """Learns from (source, target) pairs, for later calls. It adds to what is already known."""
        learned = self._run([Pair(source, target) for source, target in pairs]).model()
        self._model = learned if self._model is None else self._model.merged(learned)
        return self

    def lexicon(self) -> list[tuple[str, str, float]]:
        """The learned word translations as (source, target, score from 0 to 1), best first."""
        return self._fitted().translations()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes what was learned. Options and the dictionary are not part of it."""
        self._fitted().save(path)

    @classmethod
    def load(cls, path: str | os.PathLike[str], **options: Any) -> Self:
        """An aligner that starts from a saved model. `options` are those of `Aligner`."""
        return cls(**options)._with_model(Model.load(path))

    def _fitted(self) -> Model:
        if self._model is None:
            raise InputError("the aligner has learned nothing yet; call fit() first")
        return self._model

    def _with_model(self, model: Model | None) -> Self:
        other = object.__new__(type(self))
        vars(other).update(vars(self), _model=model)
        return other

    def _run(self, pairs: Sequence[Pair], progress: Callable[[float], object] | None = None) -> Outcome:
        if self._method != "default":
            return self._run_published(pairs)
        return self._run_default(pairs, progress)

    def _run_default(self, pairs: Sequence[Pair], progress: Callable[[float], object] | None) -> Outcome:
        settings, model = self._settings, self._model
        n_sentences = sum(len(pair.source) + len(pair.target) for pair in pairs)
        n_threads = min(self._threads or n_cores(), 1 + n_sentences // _SENTENCES_A_THREAD)
        bitext = Bitext(pairs, self._matcher, model.lexicon if model else None, settings, n_threads)
        known = model.counts if model else array("d", [0]) * N_COUNTS
        passes = Passes(bitext, known, self._max_bead, settings, n_threads)
        passes.run(self._passes, progress)
        alignments = outcome.alignments(passes, self._signature(), settings)
        return Outcome(alignments, bitext.notes, lambda spelt: outcome.model(passes, settings, spelt=spelt))

    def _run_published(self, pairs: Sequence[Pair]) -> Outcome:
        from paralign.lexicon.dictionary import Dictionary
        from paralign.sentences.methods import align_by

        def model(spelt: bool = True) -> Model:
            return self._run_default(pairs, None).model(spelt=spelt)

        def learned() -> Dictionary:
            known = model() if self._model is None else self._model.merged(model())
            return Dictionary([entry[:2] for entry in known.translations() if entry[2] >= 0.1])

        alignments = align_by(
            self._method,
            pairs,
            self._dictionary,
            learned,
            max_bead=self._max_bead,
            n_threads=self._threads or n_cores(),
            signature=self._signature(),
        )
        return Outcome(alignments, [], model)

    def _signature(self) -> str:
        n_entries = 0 if self._dictionary is None else len(self._dictionary)
        return (
            f"paralign:{__version__}|method:{self._method}|passes:{self._passes or 'auto'}"
            f"|max-bead:{self._max_bead}|dictionary:{n_entries}|model:{'yes' if self._model else 'no'}"
        )


def align(
    source: Iterable[str], target: Iterable[str], *, anchors: Iterable[tuple[int, int]] = (), **options: Any
) -> Alignment:
    """Aligns two sequences of sentences in any two languages. `options` are those of `Aligner`."""
    return _warned(Aligner(**options)._run([Pair(source, target, anchors)]).alignments)[0]


def _warned(alignments: list[Alignment]) -> list[Alignment]:
    if outcome.UNRELATED in alignments[0].notes:
        import warnings

        warnings.warn(outcome.UNRELATED, stacklevel=3)
    return alignments
