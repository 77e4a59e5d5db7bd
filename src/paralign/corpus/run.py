"""What the stages of one run share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from paralign.corpus.folder import CorpusFolder, digest
from paralign.corpus.library import Library
from paralign.sentences.aligner import Aligner

if TYPE_CHECKING:
    from paralign.executors import Workers


class Run:
    """`key` stands for `aligner` in the names of checkpoints."""

    def __init__(
        self, library: Library, folder: CorpusFolder, aligner: Aligner, executor: Workers | None
    ) -> None:
        self.library, self.folder, self.aligner, self.executor = library, folder, aligner, executor
        self.key = _key_of(aligner)


def _key_of(aligner: Aligner) -> str:
    """A digest of all in `aligner` that shapes its results."""
    parts: list[object] = [aligner._signature()]
    if aligner._dictionary is not None:
        parts += [aligner._dictionary.sources, aligner._dictionary.targets]
    if aligner._model is not None:
        lexicon = aligner._model.lexicon
        parts += [vocabulary.words() for vocabulary in lexicon.vocabularies]
        parts += [numbers.tobytes() for numbers in (*lexicon.table.entries(), *lexicon.totals)]
        parts.append(aligner._model.counts.tobytes())
    return digest(*parts)
