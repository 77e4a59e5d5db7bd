"""Text that is the same on both sides.

In texts of two languages it is no translation, and no evidence of one.
"""

from __future__ import annotations

from array import array

from paralign._core.anchors import copied_sentences
from paralign._core.common import renumber

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from paralign.sentences.halves import Half

_LEAST_LETTERS = (
    150  # A shorter run may be a title or a quotation that the translator kept, and may be paired.
)
_WHOLLY = 2  # A sentence with a lower flag is copied only in the main. It is no evidence, but may be paired.
_N_SAMPLES = 200  # Whether the languages differ is judged by this many tokens of the text that is not copied.
_FEWEST_WORDS = 12  # With less text of its own than this on either side, the two are versions of one text.
_SAME_LANGUAGE = 0.5  # So they are if each has this share of its own words somewhere in the other.


def mark_copies(source: Half, target: Half, elsewhere: Sequence[array[int]]) -> None:
    """Sets each half's `copied` flags, and adds the long runs of copied sentences to its `copies`.

    For each side, `elsewhere` has each word's id on the other, or -1.
    """
    halves = source, target
    source.copied, target.copied = copied_sentences(
        source.tokens.ids,
        source.tokens.offsets,
        array("i", source.starts),
        renumber(target.tokens.ids, elsewhere[1]),
        target.tokens.offsets,
        array("i", target.starts),
        len(source.tokens.vocabulary),
    )
    if not any(source.copied) and not any(target.copied):
        return
    for pair in range(len(source.starts) - 1):
        spans = [range(*half.starts[pair : pair + 2]) for half in halves]
        if not any(
            any(half.copied[span.start : span.stop]) for half, span in zip(halves, spans, strict=True)
        ):
            continue
        is_one_language = min(map(_shared_words, halves, spans, elsewhere)) >= _SAME_LANGUAGE
        for half, span in zip(halves, spans, strict=True):
            if is_one_language:
                half.copied[span.start : span.stop] = array("B", bytes(len(span)))
                continue
            for run in _runs(half, span):
                if sum(map(str.isalpha, "".join(half.sentences[run.start : run.stop]))) >= _LEAST_LETTERS:
                    half.copies |= {k for k in run if half.copied[k] == _WHOLLY} - half.asides - half.pinned


def _shared_words(half: Half, span: range, elsewhere: array[int]) -> float:
    """The share of the words outside the copies that the other side has too."""
    tokens = half.tokens
    own = [k for k in span[:: 1 + len(span) // _N_SAMPLES] if not half.copied[k] and k not in half.asides]
    ids = [word for k in own for word in tokens.ids[tokens.offsets[k] : tokens.offsets[k + 1]]]
    words = [word for word in ids[:: 1 + len(ids) // _N_SAMPLES] if tokens.vocabulary[word][0].isalpha()]
    return sum(elsewhere[word] >= 0 for word in words) / len(words) if len(words) >= _FEWEST_WORDS else 1


def _runs(half: Half, span: range) -> Iterator[range]:
    """The runs of copied sentences. Blank ones do not end a run."""
    flags, stop = half.copied[span.start : span.stop].tobytes(), 0
    while (start := flags.find(_WHOLLY, stop)) >= 0:
        stop = start
        while stop < len(span) and (flags[stop] or not half.tokens.lengths[span[stop]]):
            stop += 1
        yield span[start:stop]
