"""What the tasks of one run share, and what each is given."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from paralign.corpus.checkpoints import Checkpoints, digest, name_of
from paralign.corpus.inputs import Inputs
from paralign.documents.choosing import Languages
from paralign.filters.rules import Rules
from paralign.sentences.engine import Engine
from paralign.sentences.model import Model

BOILERPLATE, LANGUAGE, MACHINE = "boilerplate", "language", "machine"
OWN_RULES = (BOILERPLATE, LANGUAGE)  # Unlike those of `filter`, these rules need whole documents.


class Batch(NamedTuple):
    """The sites in the buckets from `start` up to `stop`, or only one `site` of them, and their size."""

    start: int
    stop: int
    size: int
    site: str | None = None


@dataclass
class Job:
    """The fields from `runs` on are filled in as the stages end.

    `runs` are the checkpoints that hold the pages, with their `size` and the digest `content`.
    `table` is the checkpoint
    of a user's document pairs, if there are any. `languages` and `model` are those of a crawl's sample.
    """

    inputs: Inputs
    checkpoints: Checkpoints
    engine: Engine
    input: str
    encoding: str | None
    examples: tuple[str, str]
    codes: tuple[str, str]
    rules: Rules
    skipped: frozenset[str]
    drop_machine: bool
    learn: bool
    runs: list[str] = field(default_factory=list)
    content: str = ""
    size: int = 0
    table: str = ""
    languages: Languages | None = None
    model: Model | None = None
    _engine_key: str = ""

    def __post_init__(self) -> None:
        self._engine_key = _key_of(self.engine)

    def name(self, stage: str, batch: Batch) -> str:
        """The checkpoint of a batch's "pairs", its "beads", their "model" or their "verdicts"."""
        origins: list[object] = [self.content, self._engine_key, batch]
        origins += (
            [self.table]
            if self.table
            else [[self.inputs.spellings(name) for name in self.examples], self.codes]
        )
        if stage != "pairs":
            origins.append(BOILERPLATE in self.skipped)
        if stage == "verdicts":
            rules = vars(self.rules) | {"skip": sorted(self.skipped | self.rules.skip)}
            origins += [rules, self.drop_machine]
        return name_of(stage, *origins)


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
