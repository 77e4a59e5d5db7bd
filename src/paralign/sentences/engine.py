"""The aligner as the rest of the package uses it. `Aligner` is the public face of an `Engine`."""

from __future__ import annotations

from array import array

from paralign import __version__
from paralign._core.aligner import N_COUNTS
from paralign.errors import InputError
from paralign.lexicon.matching import Matcher
from paralign.sentences import outcome
from paralign.sentences.bitext import Bitext
from paralign.sentences.mending import mend
from paralign.sentences.passes import Passes
from paralign.sentences.remarks import contradictions
from paralign.settings import Settings
from paralign.threads import n_cores

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from paralign.lexicon.dictionary import Dictionary, DictionaryLike
    from paralign.sentences.alignment import Alignment
    from paralign.sentences.model import Model
    from paralign.sentences.pairs import Pair

METHODS = ("default", "length", "gale-church", "champollion", "fast-champollion", "coefficients")
_SENTENCES_A_THREAD = 500  # With fewer than this, another thread costs more than it saves.


class Outcome:
    """One alignment for each pair, `notes` on the run as a whole, and the way to `learn` a model."""

    __slots__ = ("_learn", "alignments", "notes")

    def __init__(self, alignments: list[Alignment], notes: list[str], learn: Callable[[bool], Model]) -> None:
        self.alignments, self.notes, self._learn = alignments, notes, learn

    def model(self, *, spelt: bool = True) -> Model:
        """Learned from these pairs. One that no user will see or save need not be `spelt`."""
        return self._learn(spelt)


class Engine:
    """The checked options of an `Aligner`, with its model. Copies are made by `replace`; none is changed."""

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
        if method not in METHODS:
            raise InputError(f"{method!r} is not a method; choose from {', '.join(METHODS)}")
        if reorder and method != "default":
            raise InputError(f"only the default method can reorder, not {method!r}")
        for name, value in (("passes", passes), ("max_bead", max_bead), ("threads", threads)):
            if value is not None and range(value).stop < 1:
                raise InputError(f"{name} must be at least 1, not {value}")
        self.method, self.passes, self.max_bead, self.threads = method, passes, min(max_bead, 6), threads
        self.reorder, self.settings = bool(reorder), Settings()
        self.model: Model | None = None
        self.dictionary: Dictionary | None = None
        self.matcher: Matcher | None = None
        if dictionary is not None:
            from paralign.lexicon.dictionary import as_dictionary

            self.dictionary = as_dictionary(dictionary)
        if self.dictionary is not None:
            self.matcher = Matcher(self.dictionary, self.settings.stem_length)

    @property
    def n_threads(self) -> int:
        return self.threads or n_cores()

    def replace(self, **changes: object) -> Engine:
        other = object.__new__(Engine)
        vars(other).update(vars(self), **changes)
        return other

    def run(self, pairs: Sequence[Pair], progress: Callable[[float], object] | None = None) -> Outcome:
        if self.method != "default":
            return self._run_published(pairs)
        result = self._run_default(pairs, progress, reorder=self.reorder, remarks=True)
        if any(pair.anchors for pair in pairs):
            free = self._run_default(
                [pair.without_anchors() for pair in pairs], None, reorder=False, remarks=False
            )
            for pair, alignment, other in zip(pairs, result.alignments, free.alignments, strict=True):
                alignment.notes += tuple(contradictions(pair, other))
        return result

    def run_default(self, pairs: Sequence[Pair], progress: Callable[[float], object] | None) -> Outcome:
        """Ordered alignments by the default method, whatever the options are, to learn from."""
        return self._run_default(pairs, progress, reorder=False, remarks=False)

    def _run_default(
        self,
        pairs: Sequence[Pair],
        progress: Callable[[float], object] | None,
        *,
        reorder: bool,
        remarks: bool,
    ) -> Outcome:
        settings, model = self.settings, self.model
        n_sentences = sum(len(pair.source) + len(pair.target) for pair in pairs)
        n_threads = min(self.n_threads, 1 + n_sentences // _SENTENCES_A_THREAD)
        bitext = Bitext(pairs, self.matcher, model.lexicon if model else None, settings, n_threads)
        known = model.counts if model else array("d", [0]) * N_COUNTS
        passes = Passes(bitext, known, self.max_bead, settings, n_threads)
        passes.run(self.passes, progress)
        passes.judge()
        if self.passes != 1:
            if passes.believed_share() < settings.poor_share:
                bitext.find_cognates(settings, n_threads)
                bitext.hear_names(settings)
            mend(passes)
            if passes.gain <= settings.enough_gain and passes.believed_share() < settings.enough_share:
                from paralign.sentences.starts import restart

                if restart(passes):
                    mend(passes)
        if reorder:
            from paralign.sentences.captions import skip_captions
            from paralign.sentences.linking import links
            from paralign.sentences.reordering import rearranged

            passes = skip_captions(rearranged(passes, settings.reordering_rounds))
            # Callers that may reorder take any beads; `Outcome` names the usual kind.
            results: list[Any] = links(passes, self.signature())
        else:
            results = outcome.alignments(passes, self.signature(), find_moves=remarks and self.passes != 1)
        if progress:
            progress(1.0)

        def model_of(spelt: bool) -> Model:
            from paralign.sentences import teaching

            return teaching.model_of(passes, spelt=spelt)

        return Outcome(results, bitext.notes, model_of)

    def _run_published(self, pairs: Sequence[Pair]) -> Outcome:
        from paralign.lexicon.dictionary import Dictionary
        from paralign.sentences.methods import align_by

        def model(spelt: bool = True) -> Model:
            return self.run_default(pairs, None).model(spelt=spelt)

        def learned() -> Dictionary:
            known = model() if self.model is None else self.model.merged(model())
            return Dictionary([entry[:2] for entry in known.translations() if entry[2] >= 0.1])

        alignments = align_by(
            self.method,
            pairs,
            self.dictionary,
            learned,
            max_bead=self.max_bead,
            n_threads=self.n_threads,
            signature=self.signature(),
        )
        return Outcome(alignments, [], model)

    def signature(self) -> str:
        n_entries = 0 if self.dictionary is None else len(self.dictionary)
        return (
            f"paralign:{__version__}|method:{self.method}|passes:{self.passes or 'auto'}"
            f"|max-bead:{self.max_bead}|dictionary:{n_entries}|model:{'yes' if self.model else 'no'}"
            + ("|reorder:yes" if self.reorder else "")
        )
