"""The probability that a lone pair of sentences is a translation, from a model alone."""

from __future__ import annotations

from array import array
from math import sqrt

from paralign._core.aligner import KnownStems, PairJudge, PairSide
from paralign._core.common import Table, renumber
from paralign.lexicon.cognates import cognates
from paralign.settings import Settings
from paralign.text.tokens import Tokens
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from paralign.sentences.model import Model

    TextPair = tuple[str, str]

_PAIRS_A_TASK = 1000
_WHOLE_WORDS = Settings(stem_length=0)  # Cognates of stems would depend on the other pairs' words.


class ScoreSettings:
    __slots__ = ()

    doubt = 1.5  # Each stem is taken to have had this many occurrences without a translation.
    most_found = 0.9  # No stem is more surely explained by its entries than this.
    unseen_tokens = (
        300.0  # These are added to the model's tokens, so that a tiny model's words are not common.
    )
    leniency = 0.6  # If the other side's words were all unknown, they would excuse this share of a miss.
    reach = 0.2  # Two tokens this share of a sentence apart count half in the near gain.
    common_rate = 1 / 300  # A word with a larger share of the tokens is common; the others are content.
    foreign_rate = 0.001  # A word with this share of the other language's tokens may be untranslated.
    foreign_excess = 20.0  # It is, if its share there is this many times that in its own language.
    spread = 0.6  # The roots of two lengths differ by this much, until the model knows better.
    spread_beads = 20.0  # That guess counts for this many beads.


# A pair's log odds are the sum of its signs, each times its first weight plus its second over the root of the
# number of tokens. ``python bench/pair_scores.py fit`` fits them. They stand in the kernel's order.
#
# Common words, content words and marks each have five signs, summed over both sides. `count` is their number.
# `miss` is the log probability that a true pair explains none of them, and `gain` is what they win back by
# their translations on the other side. `near gain` favours translations at like places in the sentence.
# `alike` is for cognates that the lexicon lacks. `untranslated` counts common words of the wrong language,
# and `copied` the words that stand on both sides beyond half of all. `misfit` is of the lengths, and
# `endings` is 1 if the final marks differ. `weaker` is the lesser side's misses and near gains. The
# `strongest` near gain of each side, their `squares` and their `runs` over neighbours discount a shared name.
WEIGHTS = (
    ("common count", -0.018, 0.493),
    ("common gain", -0.167, 0.455),
    ("common near gain", 0.712, 0.262),
    ("common miss", -0.137, 2.874),
    ("common alike", -1.038, 1.039),
    ("content count", -0.018, 0.449),
    ("content gain", 0.028, -0.000),
    ("content near gain", 0.681, -0.950),
    ("content miss", 0.215, 1.025),
    ("content alike", -0.060, 1.339),
    ("mark count", 0.109, -0.905),
    ("mark gain", -0.103, -0.739),
    ("mark near gain", 0.689, 0.192),
    ("mark miss", 0.380, -0.183),
    ("mark alike", 0.277, 0.391),
    ("unknown count", 0.041, -0.633),
    ("unknown alike", -0.063, 2.925),
    ("numbers found", 1.770, -3.691),
    ("numbers missed", -0.702, -2.290),
    ("untranslated", -0.539, -0.824),
    ("copied", -1.157, -0.638),
    ("misfit", -0.623, 0.471),
    ("endings", 0.060, -0.864),
    ("weaker", 0.061, 1.047),
    ("strongest", 0.482, -1.524),
    ("squares", -0.138, 0.265),
    ("runs", -0.110, 0.039),
    ("constant", 1.193, -0.306),
)
_WEIGHTS = array("f", [row[1] for row in WEIGHTS]), array("f", [row[2] for row in WEIGHTS])
_SETTINGS = ScoreSettings()


class PairScorer:
    """A `model`, laid out for scoring. A pair's score depends on no other pair. Threads may share one."""

    def __init__(self, model: Model) -> None:
        self.model = model
        lexicon = model.lexicon
        self._table = _without_phrases(model)
        self._known = [
            KnownStems(stems, totals, linked, Settings.stem_length, _SETTINGS)
            for stems, totals, linked in zip(
                lexicon.vocabularies, lexicon.totals, self._table.margins(), strict=True
            )
        ]
        n_source, n_target, n_beads, deviation = model.length_counts()
        self._ratio = n_target / n_source if min(n_source, n_target) >= 1 else 1.0
        # A variance of v for each letter is one of v / 4 for the root of the length.
        guessed = _SETTINGS.spread_beads * _SETTINGS.spread**2
        self._spread = sqrt((deviation / 4 + guessed) / (n_beads + _SETTINGS.spread_beads))

    def __reduce__(self) -> tuple[type[PairScorer], tuple[Model]]:
        return PairScorer, (self.model,)

    def score(self, pairs: Sequence[TextPair], n_threads: int) -> list[float]:
        def part(start: int) -> array[float]:
            return self.judge(pairs[start : start + _PAIRS_A_TASK]).probabilities(*_WEIGHTS)

        parts = map_threads(part, range(0, len(pairs), _PAIRS_A_TASK), n_threads)
        return [score for scores in parts for score in scores]

    def known_shares(self, pairs: Sequence[TextPair]) -> tuple[float, float]:
        """How much of the model's languages' running text is made of words that `pairs` have too.

        The first share takes the pairs as they stand, and the second takes them the other way round.
        """
        lexicon = self.model.lexicon
        stems = [
            Tokens([pair[side] for pair in pairs]).vocabulary.stems(Settings.stem_length)[0]
            for side in (0, 1)
        ]

        def share(language: int, side: int) -> float:
            known, totals = lexicon.vocabularies[language], lexicon.totals[language]
            ids = [k for k in stems[side].ids_in(known) if k >= 0 and known[k].isalpha()]
            return sum([totals[k] for k in ids]) / (sum(totals) + 1)

        return min(share(0, 0), share(1, 1)), min(share(0, 1), share(1, 0))

    def judge(self, pairs: Sequence[TextPair]) -> PairJudge:
        source, target = Tokens([pair[0] for pair in pairs]), Tokens([pair[1] for pair in pairs])
        return PairJudge(
            PairSide(source, self._known[0], self._known[1], _SETTINGS),
            PairSide(target, self._known[1], self._known[0], _SETTINGS),
            self._table,
            cognates(source.vocabulary, target.vocabulary, _WHOLE_WORDS),
            self._ratio,
            self._spread,
            _SETTINGS,
        )


def checked_pairs(pairs: Iterable[TextPair]) -> list[TextPair]:
    checked: list[TextPair] = []
    for pair in pairs:
        sides = () if isinstance(pair, str | dict) else tuple(pair)
        if len(sides) != 2 or not isinstance(sides[0], str) or not isinstance(sides[1], str):
            raise TypeError(f"pair {len(checked) + 1} must be (source, target), each a str")
        checked.append((sides[0], sides[1]))
    return checked


def _without_phrases(model: Model) -> Table:
    """The lexicon's table, less a dictionary's phrases. They are not looked for, so they would be misses."""
    table = model.lexicon.table
    kept = [
        array("i", [-1 if " " in word else k for k, word in enumerate(stems.words())])
        for stems in model.lexicon.vocabularies
    ]
    rows, columns, counts = table.entries()
    return Table(table.n_rows, table.n_columns, renumber(rows, kept[0]), renumber(columns, kept[1]), counts)
