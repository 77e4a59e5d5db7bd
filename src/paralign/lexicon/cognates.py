"""Words of two texts that are spelt the same, or nearly."""

from __future__ import annotations

from array import array

from paralign._core.anchors import NgramIndex, cognate_weights, homograph_weights
from paralign._core.common import Table, renumber
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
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


def cognates(source: Vocabulary, target: Vocabulary, settings: Settings, n_threads: int = 1) -> Table:
    """Pseudo-counts for the pairs of stems whose words are homographs or cognates."""
    (source_stems, source_stem_of), (target_stems, target_stem_of) = map_threads(
        lambda words: words.stems(settings.stem_length), (source, target), n_threads
    )
    n_parts = 1 + min(min(len(source), len(target)) // _WORDS_A_TASK, 7)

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
        len(source_stems),
        len(target_stems),
        renumber(sources, source_stem_of) + source_stem_of,
        renumber(targets, target_stem_of) + renumber(source.ids_in(target), target_stem_of),
        counts,
        largest=True,
    )
