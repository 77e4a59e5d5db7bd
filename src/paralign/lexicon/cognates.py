"""Words of two texts that are spelt the same, or nearly."""

from __future__ import annotations

from array import array

from paralign._core.ngrams import NgramIndex, cognate_weights, homograph_weights
from paralign._core.table import Table
from paralign._core.tokens import renumber

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign._core.vocabulary import Vocabulary
    from paralign.settings import Settings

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


def cognates(source: Vocabulary, target: Vocabulary, settings: Settings) -> Table:
    """Pseudo-counts for the pairs of stems whose words are homographs or cognates."""
    source_stems, source_stem_of = source.stems(settings.stem_length)
    target_stems, target_stem_of = target.stems(settings.stem_length)
    index = NgramIndex(source, target, settings.shortest_cognate, _RESPELLING)
    sources, targets, dice = index.similar(settings.least_dice)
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
