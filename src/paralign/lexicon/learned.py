"""The lexicon that scores beads: what is known beforehand, and what a pass adds to it."""

from __future__ import annotations

from array import array

from paralign._core.aligner import Learner, LexiconCounts
from paralign._core.common import Table, add_at, renumber
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign._core.aligner import Path
    from paralign._core.common import Side, Vocabulary
    from paralign.lexicon.matching import Matches
    from paralign.settings import Settings

_EXAMPLES_A_TASK = 500


class Lexicon:
    """Link counts with the words that they are of, so that they can serve for other texts."""

    __slots__ = ("table", "totals", "vocabularies")

    def __init__(
        self,
        vocabularies: tuple[Vocabulary, Vocabulary],
        table: Table,
        totals: tuple[array[float], array[float]],
    ) -> None:
        self.vocabularies, self.table, self.totals = vocabularies, table, totals


def summed(
    vocabularies: tuple[Vocabulary, Vocabulary], tables: list[Table], lexicons: list[Lexicon]
) -> tuple[Table, tuple[array[float], array[float]]]:
    """The sum of `tables` of pseudo-counts over `vocabularies`, and of `lexicons` as far as they apply."""
    sizes = len(vocabularies[0]), len(vocabularies[1])
    rows, columns, values = array("i"), array("i"), array("f")
    for table in tables:
        more = table.entries()
        rows, columns, values = rows + more[0], columns + more[1], values + more[2]
    table = Table(*sizes, rows, columns, values)
    totals = table.margins()
    for lexicon in lexicons:
        ids = [lexicon.vocabularies[side].ids_in(vocabularies[side]) for side in (0, 1)]
        more = lexicon.table.entries()
        rows += renumber(more[0], ids[0])
        columns += renumber(more[1], ids[1])
        values += more[2]
        for side in (0, 1):
            add_at(totals[side], ids[side], lexicon.totals[side])
    return Table(*sizes, rows, columns, values) if lexicons else table, totals


def dictionary_counts(matches: Matches, n_sources: int, n_targets: int, settings: Settings) -> Table:
    """Pseudo-counts for a dictionary's entries. A word with many translations says less with each."""
    ones = array("f", [1]) * len(matches.sources)
    table = Table(n_sources, n_targets, matches.sources, matches.targets, ones, largest=True)
    table.temper(settings.dictionary_count, settings.dictionary_power)
    return table


def learn(
    source: Side, target: Side, path: Path, prior: LexiconCounts, settings: Settings, n_threads: int
) -> LexiconCounts:
    """`prior` plus the links between the words of the path's confident beads."""
    learner = Learner(source, target, path, prior, settings)
    n_tasks = 1 + learner.n_examples // _EXAMPLES_A_TASK
    # Frequent words come first and cost most, so the early ranges are the short ones.
    words = _ranges([source.n_words * k * k // n_tasks**2 for k in range(n_tasks + 1)])
    learner.gather(map_threads(lambda part: learner.nominate(*part), words, n_threads))
    examples = _ranges([learner.n_examples * k // n_tasks for k in range(n_tasks + 1)])
    for _ in range(settings.n_sweeps if learner.n_examples <= settings.sweep_examples else 1):
        learner.settle(map_threads(lambda part: learner.link(*part), examples, n_threads))
    return learner.counts()


def _ranges(bounds: list[int]) -> list[tuple[int, int]]:
    return [(bounds[k - 1], bounds[k]) for k in range(1, len(bounds))]
