"""The kinds of script that decide how the names of two texts can be compared."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.tokens import Tokens

# WESTERN is Latin, Greek and Cyrillic, which cognates.py compares by spelling. NONE is what has no sound to
# go by: numbers, punctuation, and scripts whose tokens are not words.
WESTERN, HAN, OTHER, NONE = range(4)
_N_SAMPLES = 40


def script_of(word: str) -> int:
    first = word[0]
    if not first.isalpha():
        return NONE
    if first < "\u0530":
        return WESTERN
    if "\u3400" <= first <= "\u9fff":
        return HAN
    is_unspaced = "\u0e00" <= first <= "\u109f" or "\u1780" <= first <= "\u17ff"
    return NONE if is_unspaced or len(word) == 1 else OTHER


def unlike_scripts(source: Tokens, target: Tokens) -> tuple[int, int] | None:
    """The kinds of the two texts' scripts, if their names are to be compared by sound."""
    samples = _sample(source), _sample(target)
    kinds = [max((NONE, WESTERN, HAN, OTHER), key=list(map(script_of, words)).count) for words in samples]
    if kinds[0] == kinds[1] == OTHER:
        letters = [set("".join(words)) for words in samples]
        return (OTHER, OTHER) if 2 * len(letters[0] & letters[1]) < min(map(len, letters)) else None
    return None if NONE in kinds or kinds[0] == kinds[1] else (kinds[0], kinds[1])


def _sample(tokens: Tokens) -> list[str]:
    """Some words of a text. Hiragana is passed over, so that Japanese counts as Han."""
    words = map(tokens.vocabulary.__getitem__, tokens.ids[:: 1 + len(tokens.ids) // _N_SAMPLES])
    return [word for word in words if word[0].isalpha() and not "\u3040" <= word[0] <= "\u309f"]
