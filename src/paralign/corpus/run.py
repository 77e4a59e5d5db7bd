"""What the stages of one run share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from paralign.corpus.folder import CorpusFolder, digest
from paralign.corpus.library import Library
from paralign.sentences.engine import Engine

if TYPE_CHECKING:
    from paralign.executors import Workers


class Run:
    """`key` stands for `engine` in the names of checkpoints."""

    def __init__(
        self, library: Library, folder: CorpusFolder, engine: Engine, executor: Workers | None
    ) -> None:
        self.library, self.folder, self.engine, self.executor = library, folder, engine, executor
        self.key = _key_of(engine)


def _key_of(engine: Engine) -> str:
    """A digest of all in `engine` that shapes its results."""
    parts: list[object] = [engine.signature()]
    if engine.dictionary is not None:
        parts += [engine.dictionary.sources, engine.dictionary.targets]
    if engine.model is not None:
        lexicon = engine.model.lexicon
        parts += [vocabulary.words() for vocabulary in lexicon.vocabularies]
        parts += [numbers.tobytes() for numbers in (*lexicon.table.entries(), *lexicon.totals)]
        parts.append(engine.model.counts.tobytes())
    return digest(*parts)
