"""Names that sound alike in two texts that share no script."""

from __future__ import annotations

from array import array
from collections import Counter
from itertools import accumulate
from math import exp, log

from anyascii import anyascii

from paralign._core.anchors import Ear, neighbours, spelt_runs
from paralign._core.common import Table, Vocabulary, count, renumber
from paralign._core.text import CAPITALISED_INSIDE
from paralign.lexicon.scripts import HAN, OTHER, WESTERN, script_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.settings import Settings
    from paralign.text.tokens import Tokens

_MOST_NAMES = (
    2000  # Only the commonest are compared with another alphabet, since each meets hundreds of words.
)
_N_BEST = 4  # A name may match this many words, for its inflected forms.
_RIVAL_MARGIN = 2.0  # A word that scores this much below the name's best has lost half its count.
_LEAST_COUNT = 0.15
_SURE_LETTERS = 6  # A shorter name may be spelt by a run of Chinese characters by chance.

# Spellings of one sound, in the order in which they are rewritten. C holds the place of the sounds ch and ts.
_RESPELT = (
    "kh:k gh:g ph:f th:t dh:d bh:b sch:s sh:s zh:z chr:kr ch:C ts:C tz:C "
    "ce:se ci:si cy:si c:k C:c qu:k x:ks ou:u"
)
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_VOWELS = "aeiou"
_FAMILIES = ("aeiouyjhvw", "pbf", "td", "kgqx", "szc", "lr", "mn")
_NEAR = "iy ij yj ei uv uw vw uo vb vf jc jz jg ck hk hg"  # These pairs are close, though of no one family.
# The scores of letters that face each other, that face nothing, and that stand in an ending.
_SAME_VOWEL, _SAME_LETTER, _SAME_FAMILY, _NEAR_SOUND, _OTHER_VOWEL, _OTHER_SOUND = (
    1.2,
    2.2,
    1.1,
    0.7,
    0.0,
    -3.0,
)
_VOWEL_GAP, _FICKLE_GAP, _FIRM_GAP = -0.4, -0.7, -2.5
_VOWEL_ENDING, _OTHER_ENDING = -0.25, -0.7


def _ear() -> Ear:
    family = {letter: k for k, letters in enumerate(_FAMILIES) for letter in letters}

    def likeness(x: str, y: str) -> float:
        if x == y:
            return _SAME_VOWEL if x in _VOWELS else _SAME_LETTER
        if x + y in _NEAR or y + x in _NEAR:
            return _NEAR_SOUND
        if x in _VOWELS and y in _VOWELS:
            return _OTHER_VOWEL
        return _SAME_FAMILY if family[x] == family[y] != 0 else _OTHER_SOUND

    table = array("f", [likeness(x, y) for x in _LETTERS for y in _LETTERS])
    return Ear(
        memoryview(table).cast("B").cast("f", (len(_LETTERS), len(_LETTERS))),
        array(
            "f", [_VOWEL_GAP if x in _VOWELS else _FIRM_GAP if family[x] else _FICKLE_GAP for x in _LETTERS]
        ),
        array("f", [_VOWEL_ENDING if x in _VOWELS else _OTHER_ENDING for x in _LETTERS]),
        bytes(map(family.__getitem__, _LETTERS)),
    )


_EAR = _ear()
_NUMBERS = bytes.maketrans(_LETTERS.encode(), bytes(range(len(_LETTERS))))
_NO_LETTERS = bytes(set(range(128)) - set(_LETTERS.encode()) - {ord("\n")})


class _Words:
    """A text's words, with the script and the frequency of each."""

    def __init__(self, tokens: Tokens) -> None:
        self.ids, self.words = tokens.ids, tokens.vocabulary.words()
        self.scripts = list(map(script_of, self.words))
        self.counts = count(tokens.ids, len(self.words))

    def of_script(self, script: int) -> list[int]:
        return [word for word, own in enumerate(self.scripts) if own == script]


def sound_counts(tokens: tuple[Tokens, Tokens], scripts: tuple[int, int], settings: Settings) -> Table:
    """Pseudo-counts for the pairs of stems whose words sound like one name. `scripts` are the texts' own."""
    side = int(scripts[1] == WESTERN or scripts[0] == HAN)  # The names are taken from this side.
    own, other = _Words(tokens[side]), _Words(tokens[1 - side])
    # A name has a capital inside a sentence, and never lacks it.
    cases = tokens[side].cases
    names = [
        word
        for word in own.of_script(scripts[side])
        if cases[word] == CAPITALISED_INSIDE and own.words[word][1:]
    ]
    has_case = scripts[side] == WESTERN
    found = list(
        _heard(own, names, other, settings.sound_bar + (0 if has_case else settings.caseless_bar), settings)
    )
    if has_case:
        found += _spelt(own, names, other, settings)
    stems = [text.vocabulary.stems(settings.stem_length) for text in tokens]
    ids = array("i", [entry[0] for entry in found]), array("i", [entry[1] for entry in found])
    rows, columns = renumber(ids[side], stems[0][1]), renumber(ids[1 - side], stems[1][1])
    counts = array("f", [settings.sound_count * entry[2] for entry in found])
    return Table(len(stems[0][0]), len(stems[1][0]), rows, columns, counts, largest=True)


def _heard(
    own: _Words, names: list[int], other: _Words, bar: float, settings: Settings
) -> Iterator[tuple[int, int, float]]:
    """Each name, a word of another script that sounds like it, and how likely that is no chance."""
    words = other.of_script(OTHER)
    if not words:
        return
    names = sorted(names, key=own.counts.__getitem__, reverse=True)[:_MOST_NAMES]
    spellings = _spoken([*map(own.words.__getitem__, names), *map(other.words.__getitem__, words)])
    offsets = array("i", accumulate(map(len, spellings), initial=0))
    found, scores = _EAR.nearest(b"".join(spellings).translate(_NUMBERS), offsets, len(names), _N_BEST)
    bar += settings.sound_crowd * log(len(words) + 1)
    for k, (place, score) in enumerate(zip(found, scores, strict=True)):
        if place >= 0 and score > bar - _RIVAL_MARGIN:
            name, word = names[k // _N_BEST], words[place]
            skew = abs(log((own.counts[name] + 1) / (other.counts[word] + 1)))
            share = 1 / (1 + exp(bar + skew - score) + exp(scores[k - k % _N_BEST] - score - _RIVAL_MARGIN))
            if share > _LEAST_COUNT:
                yield name, word, share


def _spoken(words: list[str]) -> list[bytes]:
    """Each word in small Latin letters, with one letter for one sound."""
    text = "\n".join(words)
    text = text.translate({ord(letter): anyascii(letter).replace("\n", "") for letter in set(text) - {"\n"}})
    letters = text.lower().encode().translate(None, _NO_LETTERS)
    for rule in _RESPELT.encode().split():
        old, new = rule.split(b":")
        letters = letters.replace(old, new)
    for letter in _LETTERS.encode():
        letters = letters.replace(bytes([letter, letter]), bytes([letter]))
    return letters.split(b"\n")


def _spelt(
    own: _Words, names: list[int], other: _Words, settings: Settings
) -> Iterator[tuple[int, int, float]]:
    """Like `_heard`, for Chinese characters. Their pinyin must spell a name, or two that stand together."""
    syllables, sounds = Vocabulary(), array("i", [-1]) * len(other.words)
    for word in other.of_script(HAN):
        sounds[word] = syllables.add(anyascii(other.words[word]).lower())
    if not len(syllables):
        return
    is_name = bytearray(len(own.words))
    for name in names:
        is_name[name] = 1
    parts: dict[str, tuple[int, ...]] = {own.words[name]: (name,) for name in names}
    for first, second in neighbours(own.ids, is_name):
        parts.setdefault(own.words[first] + own.words[second], (first, second))
    spellings = list(parts)
    for (number, *run), n_runs in Counter(
        spelt_runs(other.ids, sounds, syllables, Vocabulary(spellings))
    ).items():
        spelling = spellings[number]
        agreement = _agreement(n_runs, min(own.counts[name] for name in parts[spelling]))
        for name in parts[spelling]:
            for word in run:
                if word >= 0 and syllables[sounds[word]] in own.words[name]:
                    yield name, word, agreement**0.5 * min(1, len(spelling) / _SURE_LETTERS)
    # Many characters share one syllable, so a single one counts only if it is about as frequent as the name.
    for word, sound in enumerate(sounds):
        if sound >= 0 and len(alone := parts.get(syllables[sound], ())) == 1:
            yield (
                alone[0],
                word,
                settings.syllable_count * _agreement(other.counts[word], own.counts[alone[0]]),
            )


def _agreement(first: int, second: int) -> float:
    return min(first, second) / max(first, second)
