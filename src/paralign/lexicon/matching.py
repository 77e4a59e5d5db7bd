"""Finds a dictionary's entries in two texts."""

from __future__ import annotations

from paralign._core.common import renumber
from paralign._core.text import add_phrases, count_found
from paralign.text.tokens import Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from paralign._core.common import Vocabulary
    from paralign.lexicon.dictionary import Dictionary


class Terms:
    """A text as the units that are matched: stems, and a dictionary's phrases after their first word.

    Sentence k is ``ids[offsets[k]:offsets[k + 1]]``. A `stem_length` of 0 keeps words whole.
    `stem_of` has the stem of each word of the tokens.
    """

    __slots__ = ("ids", "offsets", "stem_of", "vocabulary")

    def __init__(self, tokens: Tokens, stem_length: int) -> None:
        self.vocabulary: Vocabulary
        self.ids: array[int]
        self.vocabulary, self.stem_of = tokens.vocabulary.stems(stem_length)
        self.ids, self.offsets = renumber(tokens.ids, self.stem_of), tokens.offsets


class Matches:
    """``sources[k]`` translates as ``targets[k]``: term ids, or -1 for what does not occur.

    `note` tells the user how many entries occur.
    """

    __slots__ = ("note", "sources", "targets")

    def __init__(self, sources: array[int], targets: array[int], note: str) -> None:
        self.sources, self.targets, self.note = sources, targets, note


class Matcher:
    """A dictionary, tokenised once for any number of texts."""

    def __init__(self, dictionary: Dictionary, stem_length: int) -> None:
        self._name, self._n_entries = dictionary.name, len(dictionary)
        self._entries = Terms(Tokens(dictionary.sources + dictionary.targets), stem_length)

    def match(self, source: Terms, target: Terms) -> Matches:
        """Adds the phrases that occur to the two texts, and looks each entry up, both ways round."""
        n = self._n_entries
        in_source, in_target = self._find(source), self._find(target)
        n_forward = count_found(in_source[:n], in_target[n:])
        n_backward = count_found(in_source[n:], in_target[:n])
        # Several dictionaries may have been joined, and not all the same way round.
        forward, backward = 3 * n_forward >= n_backward, 3 * n_backward > n_forward
        sources = in_source[0 if forward else n : 2 * n if backward else n]
        targets = in_target[n : 2 * n if forward else n] + in_target[: n if backward else 0]
        n_found = min(
            n, max(n_forward, n_backward) if forward and backward else count_found(sources, targets)
        )
        note = f"{self._name}: {n:,} entries read, {n_found:,} occur in the texts"
        if n_backward > n_forward:
            note += "; its columns are the other way round, and were swapped"
        return Matches(sources, targets, note)

    def _find(self, text: Terms) -> array[int]:
        ids = renumber(self._entries.ids, self._entries.vocabulary.ids_in(text.vocabulary))
        text.ids, text.offsets, found = add_phrases(
            text.vocabulary, text.ids, text.offsets, ids, self._entries.offsets
        )
        return found
