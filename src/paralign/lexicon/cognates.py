"""Words of two texts that are spelt the same, or nearly."""

from __future__ import annotations

from array import array

from paralign._core.anchors import NgramIndex, cognate_weights, homograph_weights
from paralign._core.common import Table, renumber
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign._core.common import Vocabulary
    from paralign.settings import Settings

_WORDS_A_TASK = 2000

# Folded letters by the Latin one that they are compared as. Letters that languages spell one sound with
# count as one, and those under NUL are passed over.
_COMPARED_AS = {
    "\0": "hхъь",
    "a": "аяα",
    "b": "бβ",
    "c": "kqzзкцчћκζχ",
    "d": "дђџδ",
    "e": "еэєε",
    "f": "фφ",
    "g": "гґγ",
    "i": "yjжиыіјηιυ",
    "l": "лљλ",
    "m": "мμ",
    "n": "нњν",
    "o": "оοω",
    "p": "пπψ",
    "r": "рρ",
    "s": "сшщσ",
    "t": "тτθ",
    "u": "ую",
    "v": "wв",
    "x": "ξ",
}


def _respelling() -> array[int]:
    points = array("i", range(0x500))
    for latin, letters in _COMPARED_AS.items():
        for letter in letters:
            points[ord(letter)] = ord(latin)
    return points


_RESPELLING = _respelling()


class Spellings:
    """Compares the words of two vocabularies. `stems` has what `Vocabulary.stems` gives for each."""

    def __init__(
        self,
        source: Vocabulary,
        target: Vocabulary,
        stems: Sequence[tuple[Vocabulary, array[int]]],
        twins: array[int],
    ) -> None:
        """For each source word, `twins` has the same word of the target, or -1."""
        self._words, self._twins = (source, target), twins
        self._sizes, self._stem_of = [len(own) for own, _ in stems], [stem_of for _, stem_of in stems]

    def counts(self, settings: Settings, n_threads: int, *, only_same: bool = False) -> Table:
        """Pseudo-counts for the pairs of stems whose words are the same or, unless `only_same`, cognates."""
        source, target = self._words
        n_parts = 0 if only_same else 1 + min(min(len(source), len(target)) // _WORDS_A_TASK, 7)

        def similar(part: int) -> tuple[array[int], array[int], array[float]]:
            index = NgramIndex(source, target, settings.shortest_cognate, _RESPELLING, part, n_parts)
            return index.similar(settings.least_dice)

        sources, targets, dice = array("i"), array("i"), array("f")
        for found in map_threads(similar, range(n_parts), n_threads):
            sources, targets, dice = sources + found[0], targets + found[1], dice + found[2]
        counts = cognate_weights(dice, settings.cognate_count)
        counts += homograph_weights(
            source, settings.shortest_cognate, settings.homograph_count, settings.short_homograph_count
        )
        return Table(
            self._sizes[0],
            self._sizes[1],
            renumber(sources, self._stem_of[0]) + self._stem_of[0],
            renumber(targets + self._twins, self._stem_of[1]),
            counts,
            largest=True,
        )


def cognates(source: Vocabulary, target: Vocabulary, settings: Settings, n_threads: int = 1) -> Table:
    """Pseudo-counts for the pairs of stems whose words are homographs or cognates."""
    stems = map_threads(lambda words: words.stems(settings.stem_length), (source, target), n_threads)
    return Spellings(source, target, stems, source.ids_in(target)).counts(settings, n_threads)
