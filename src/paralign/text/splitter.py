"""The sentence splitter: its lists of words, and the calls of its kernels."""

from __future__ import annotations

from array import array

from paralign._core import text as kernel
from paralign.text import kinds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

PARAGRAPH_BREAK = "\u2029"  # The kernels let no paragraph run over it.

# A short text is too little to learn abbreviations from, so the commonest are listed.
# These stand before names.
TITLES = (
    "mr mrs ms dr prof st mt rev gen col capt lt sgt sen rep gov hon messrs vs cf fig "
    "mme mlle mm sr sra srta dra av sig dott hr fr nr bzw ca vgl dhr mevr ул им св проф"
)
# These stand before numbers. Most short ones that end in a consonant are known by that shape alone.
_COUNTERS = (
    "no nos para paras approx appr aprox env sect chap vol suppl eq figs ref tel ext est sept "
    "abschn ziff anm bspw inkl kap parag apdo núm pág págs lett pct alin "
    "přibl ods odst písm cca pribl ust godz bek kb sz mom md hlm прибл табл рис стр гл арт παρ σελ άρθ"
)
# These go on from a quotation in scripts without case, as "he asked" does in English. A Chinese one is the
# last character of such a clause.
_QUOTATIVES = (
    "하고 라고 이라고 고 며 하며 라며 이라며 하면서 라면서 하는 라는 이라는 하자 دەپ دېدى دېگەن "
    "ብሎ ብላ ብለው ሲል ስትል ሲሉ አለ አለች አሉ என்று என என்றார் என்றான் என்றாள் అని ಎಂದು എന്ന് বলে कहकर असे भनेर "
    "说 說 问 問 道 答 喊 叫"
)


def word_lists(abbreviations: Iterable[str] = ()) -> kernel.WordLists:
    """The splitter's lists, with the user's `abbreviations`.

    Each word of one like "z. B." counts on its own.
    """
    from unicodedata import normalize

    if isinstance(abbreviations, str | bytes):
        raise TypeError("abbreviations must be a list of strings, not one string")
    words = []
    for abbreviation in abbreviations:
        *leading, last = abbreviation.split() or [""]
        words += [*[word for word in leading if word.endswith(".")], last]
    return kernel.WordLists(
        map(kinds.folded, TITLES.split()),
        map(kinds.folded, _COUNTERS.split()),
        filter(None, [kinds.folded(word) for word in words if not word[:1].isupper()]),
        [kinds.folded(word) for word in words if word[:1].isupper()],
        f"{_QUOTATIVES} {normalize('NFD', _QUOTATIVES)}".split(),
    )


_usual_lists: list[kernel.WordLists] = []


def split(
    text: str, running: kernel.Text, paragraphs: array[int], lists: kernel.WordLists | None
) -> tuple[array[int], array[int]]:
    """Each sentence's start and stop in turn, and the number of each paragraph's first sentence.

    `running` is `text` as the kernels take it, and `paragraphs` has starts and stops in turn.
    """
    if not (lists or _usual_lists):
        _usual_lists.append(word_lists())
    bounds, firsts = kernel.split(running, paragraphs, lists or _usual_lists[0])
    if not text.isascii() and any(vowel in text for vowel in kinds.UNMARKED):
        from paralign.text.unmarked import split_at_spaces

        return split_at_spaces(text, bounds, firsts)
    return bounds, firsts


def unwrapped(paragraphs: Iterable[str]) -> list[str]:
    """Each of `paragraphs` on one line, joined as the lines of a sentence are."""
    parts, bounds = [paragraph.strip() for paragraph in paragraphs], array("i", [0])
    for part in parts:
        bounds.extend([bounds[-1] + len(part)] * 2)
    joined, _ = kernel.unwrap(kinds.running("".join(parts)), bounds[:-1], array("i"), True)
    return joined.split("\n")[:-1]
