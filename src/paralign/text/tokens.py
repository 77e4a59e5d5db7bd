"""Sentences to flat arrays of token ids."""

from __future__ import annotations

from paralign._core import text as kernel
from paralign._core.common import Vocabulary
from paralign.text import characters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class Tokens:
    """A tokenised text. Sentence k is ``ids[offsets[k]:offsets[k + 1]]``, ids being those of `vocabulary`.

    A token is a folded word or number, a punctuation mark, a Chinese or Japanese character, or two
    neighbouring clusters of a script like Thai.

    For each sentence, `lengths` has its size in letters without spaces (an ideograph counts as three),
    and `openings` (below 4) and `closings` (below 14) class the way in which it starts and ends.
    `starts` and `stops`, if asked for, are each token's offsets in ``"\\n".join(sentences)``.
    For each word id, `cases` has the bit 1 if the word occurred with a first letter in lower case, and the
    bit 2 if it occurred with any other first letter after a word or a comma, and so inside a sentence.
    """

    __slots__ = (
        "cases",
        "closings",
        "ids",
        "lengths",
        "offsets",
        "openings",
        "starts",
        "stops",
        "vocabulary",
    )

    def __init__(
        self, sentences: Sequence[str], vocabulary: Vocabulary | None = None, *, spans: bool = False
    ) -> None:
        """Tokenises `sentences`, adding their words to `vocabulary` if one is given."""
        self.vocabulary = Vocabulary() if vocabulary is None else vocabulary
        columns = kernel.cut(sentences, characters.fold, self.vocabulary, spans)
        self.ids, self.offsets, self.lengths, self.openings, self.closings = columns[:5]
        self.starts, self.stops, self.cases = columns[5:]

    def __len__(self) -> int:
        """The number of sentences."""
        return len(self.lengths)
