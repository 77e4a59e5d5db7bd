"""In a play or a transcript, joins each speaker's name to the start of the speech."""

from __future__ import annotations

from array import array
from bisect import bisect_left

_MAX_CHARACTERS = 32  # A name has at most this many characters,
_MAX_WORDS = 3  # and this many words.
_MIN_SHARE = 0.25  # In a play, names that recur start at least this share of the paragraphs,
_MIN_SPEECHES = 4  # and at least this many.
_MIN_SPOKEN = 0.6  # This share of them are followed by a sentence with a final mark.
_N_SAMPLED = 32
_NAME_ENDS = (".", ":", "：", "．", "。")
_SPEECH_ENDS = ".!?…。！？।؟-—"
_EMPHASIS = "_*"


def joined(
    text: str, bounds: array[int], firsts: array[int], headings: list[tuple[int, int]]
) -> tuple[array[int], array[int]]:
    """The sentences' `bounds` and the paragraphs' `firsts` after joining. Any other text is left as it is."""
    needed = max(_MIN_SPEECHES, _MIN_SHARE * len(firsts))
    if len(firsts) < needed or not _may_be_a_play(text, bounds, firsts):
        return bounds, firsts
    short = [k for k in firsts if bounds[2 * k + 1] - bounds[2 * k] <= _MAX_CHARACTERS]
    openings = [text[bounds[2 * k] : bounds[2 * k + 1]] for k in short]
    names = {opening for opening in set(openings) if _is_name(opening)}
    turns: dict[str, list[int]] = {name: [] for name in names}
    for k, opening in zip(short, openings, strict=True):
        if opening in names and 2 * k + 2 < len(bounds):
            turns[opening].append(k)
    cast = [sentences for sentences in turns.values() if len(sentences) > 1]
    named = {k for sentences in cast for k in sentences}
    if len(cast) < 2 or len(named) < needed:
        return bounds, firsts
    starts = bounds[::2]
    titles = {bisect_left(starts, start) for start, _ in headings}
    speaking = {k for k in named if k + 1 not in named and not titles.intersection((k, k + 1))}
    n_spoken = sum(text[bounds[2 * k + 3] - 1] in _SPEECH_ENDS for k in speaking)
    if len(speaking) < needed or n_spoken < _MIN_SPOKEN * len(speaking):
        return bounds, firsts
    # Someone who speaks once is known by standing in the same paragraph as the speech, or by capitals.
    paragraphs = set(firsts)
    for name, sentences in turns.items():
        if (
            len(sentences) == 1
            and sentences[0] + 1 not in paragraphs
            and sentences[0] not in titles
            and (name.isupper() or name.istitle())
        ):
            speaking.add(sentences[0])
    return _without_breaks(bounds, paragraphs, speaking)


def joined_at(
    text: str, bounds: array[int], firsts: array[int], speeches: list[int]
) -> tuple[array[int], array[int]]:
    """As `joined`, where markup says that the paragraphs at the offsets `speeches` start with a name."""
    starts, paragraphs = bounds[::2], set(firsts)
    openings = [k for k in [bisect_left(starts, speech) for speech in speeches] if k + 1 < len(starts)]
    speaking = {
        k for k in openings if k + 1 not in paragraphs and _is_name(text[starts[k] : bounds[2 * k + 1]])
    }
    return _without_breaks(bounds, paragraphs, speaking)


def _without_breaks(
    bounds: array[int], paragraphs: set[int], speaking: set[int]
) -> tuple[array[int], array[int]]:
    kept, numbers = array("i"), array("i")
    for k in range(len(bounds) // 2):
        if k - 1 in speaking:
            kept[-1] = bounds[2 * k + 1]
        else:
            if k in paragraphs:
                numbers.append(len(kept) // 2)
            kept.extend(bounds[2 * k : 2 * k + 2])
    return kept, numbers


def _may_be_a_play(text: str, bounds: array[int], firsts: array[int]) -> bool:
    """A quick look at some of the paragraphs, since most texts are no plays."""
    sample = firsts[:: len(firsts) // _N_SAMPLED | 1]
    short = [
        text[bounds[2 * k] : bounds[2 * k + 1]]
        for k in sample
        if bounds[2 * k + 1] - bounds[2 * k] <= _MAX_CHARACTERS
    ]
    return sum(map(_is_name, short)) >= _MIN_SHARE / 2 * len(sample)


def _is_name(opening: str) -> bool:
    name = opening.strip(_EMPHASIS)
    return (
        (name.isupper() or name.endswith(_NAME_ENDS))
        and (name[0].isalpha() or name[:-1].strip("0123456789. ").istitle())
        and not (
            name[0].islower() or name.endswith(("!", "?", "..")) or "," in name or name[0] in "\"'“‘«„—-(["
        )
        and bool(name.strip("IVXL."))
        and len(name.split()) <= _MAX_WORDS
    )
