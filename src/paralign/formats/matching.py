"""Finds the sentences of a saved file in the text that they came from, and puts them in its place.

They are found by their words. So the text may since have gained or lost sentences, or be split differently.
"""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate, groupby

from paralign.errors import InputError
from paralign.formats.readers.values import excerpt
from paralign.formats.sentences import described

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from paralign.formats.places import Sentence
    from paralign.text.document import Document

    # A sentence of the saved file, the number of its line, and whether its row is checked.
    Saved = tuple[Sentence, int, bool]


class _Original:
    """A sentence as it was first read, and the `parts` that the user made of it, which are usually one.

    `key` is its text without spaces, and `start` and `stop` are where that was found in `_Text.letters`.
    It `matters` if the user has checked or changed it. The others only help to find those.
    """

    __slots__ = ("key", "line", "matters", "parts", "start", "stop", "text")

    def __init__(self, saved: Sequence[Saved]) -> None:
        self.parts, self.line = [sentence for sentence, _, _ in saved], saved[0][1]
        self.text = self.parts[0].get("original", self.parts[0]["text"])
        self.key = _letters(self.text)
        self.matters = any(is_checked or "original" in sentence for sentence, _, is_checked in saved)
        self.start = self.stop = -1


class _Text:
    """`letters` is the text without spaces, and `starts` has each sentence's start in it, then its end."""

    def __init__(self, document: Document) -> None:
        self.sentences = described(document)
        keys = [_letters(sentence["text"]) for sentence in self.sentences]
        self.letters, self.starts = "".join(keys), [0, *accumulate(map(len, keys))]
        self.bounds = set(self.starts)
        self.unique: dict[str, int] = {}  # The start of each sentence, or -1 if it occurs again.
        for key, start in zip(keys, self.starts, strict=False):
            self.unique[key] = -1 if key in self.unique else start

    def number_at(self, position: int) -> int:
        return bisect_right(self.starts, position) - 1


def revised(document: Document, saved: Sequence[Saved], name: str) -> list[Sentence]:
    """The sentences of `document`, with those checked or changed in the file `name` in their places.

    Those are the very objects of `saved`, which are given their numbers and places in `document`.
    """
    text, originals = _Text(document), list(_originals(saved, name))
    _find_in_order(text, originals)
    following = [len(text.letters)]
    for original in reversed(originals):
        following.append(original.start if original.start >= 0 else following[-1])
    reached = 0
    for original, limit in zip(originals, following[-2::-1], strict=True):
        if original.start < 0 and original.matters and not _find_between(text, original, reached, limit):
            raise InputError(
                f"{name}: line {original.line}: {excerpt(original.text)} is not at its place in "
                f"{document.name or 'the text'}; give the texts that the file was made from, in that order"
            )
        reached = max(reached, original.stop)
    return _spliced(text, [original for original in originals if original.matters])


def _letters(text: str) -> str:
    return "".join(text.split())


def _originals(saved: Sequence[Saved], name: str) -> Iterator[_Original]:
    def number(item: Saved) -> list[int]:
        return item[0]["indices"][:1]

    groups: list[list[Saved]] = []
    for _, same in groupby(sorted(saved, key=number), number):
        items = list(same)
        if sum(item[0].get("original") != "" for item in items) == 1:
            items.sort(key=lambda item: item[0].get("part", ""))
        for k, item in enumerate(items):
            if k and item[0].get("original") == "":
                groups[-1].append(item)
            else:
                groups.append([item])
    for group in groups:
        # Each cut adds a digit to the names of two parts, so together they make a whole.
        depths = [len(sentence.get("part", "")) for sentence, _, _ in group]
        if sum(1 << max(depths) - depth for depth in depths) != 1 << max(depths):
            raise InputError(f"{name}: line {group[0][1]}: the other part of a cut sentence is missing")
        yield _Original(group)


def _find_in_order(text: _Text, originals: Sequence[_Original]) -> None:
    """Finds each one that follows the last, is as far from it as it was, or occurs only once."""
    reached, last_number, shift = 0, -1, 0
    for original in originals:
        numbers = original.parts[0]["indices"]
        places = [text.unique.get(original.key, -1)]
        if numbers and 0 <= numbers[0] + shift < len(text.sentences):
            places.insert(0, text.starts[numbers[0] + shift])
        if not numbers or numbers[0] <= last_number + 1:
            places.insert(0, reached)
        start = next((at for at in places if at >= reached and text.letters.startswith(original.key, at)), -1)
        if start >= 0:
            original.start, original.stop = start, (reached := start + len(original.key))
            if numbers:
                last_number, shift = numbers[-1], text.number_at(reached - 1) - numbers[-1]


def _find_between(text: _Text, original: _Original, start: int, stop: int) -> bool:
    """Looks between its neighbours for it as it was or as it was corrected, and last by its offsets."""
    for key in (original.key, _letters("".join(part["text"] for part in original.parts))):
        at = text.letters.find(key, start, stop)
        while at >= 0 and not (at in text.bounds and at + len(key) in text.bounds):
            at = text.letters.find(key, at + 1, stop)
        if at >= 0:
            original.start, original.stop = at, at + len(key)
            return True
    # Whoever corrects a segment in the file itself leaves no record of what it was.
    numbers, offsets = original.parts[0]["indices"], original.parts[0].get("offsets")
    if numbers and offsets and numbers[-1] < len(text.sentences) and "original" not in original.parts[0]:
        first, last = text.sentences[numbers[0]], text.sentences[numbers[-1]]
        span = text.starts[numbers[0]], text.starts[numbers[-1] + 1]
        if (first["offsets"][0], last["offsets"][1]) == tuple(offsets) and start <= span[0] < span[1] <= stop:
            original.start, original.stop = span
            original.parts[0]["original"] = " ".join(
                x["text"] for x in text.sentences[numbers[0] : numbers[-1] + 1]
            )
            return True
    return False


def _spliced(text: _Text, originals: Sequence[_Original]) -> list[Sentence]:
    result: list[Sentence] = []
    number, reached = 0, 0  # The next sentence of the text, and the next of its letters.

    def take(stop: int, stop_number: int) -> None:
        """Adds the text up to the letter `stop`, which is in the sentence `stop_number`."""
        for k in range(number, min(stop_number + 1, len(text.sentences))):
            start, end = text.starts[k : k + 2]
            if k < stop_number and start >= reached:
                result.append(text.sentences[k])
            elif max(start, reached) < min(end, stop):
                result.append(_piece(text.sentences[k], max(reached - start, 0), min(end, stop) - start))

    for original in originals:
        first, last = text.number_at(original.start), text.number_at(original.stop - 1)
        take(original.start, first)
        here = text.sentences[first]
        for k, part in enumerate(original.parts):
            part["indices"] = list(range(first, last + 1))
            part["offsets"] = here["offsets"][0], text.sentences[last]["offsets"][1]
            for field in ("chapter", "paragraph", "heading", "aside", *(() if k else ("blanks",))):
                part.pop(field, None)  # type: ignore[misc]
                if field in here:
                    part[field] = here[field]  # type: ignore[literal-required]
            result.append(part)
        reached = original.stop
        number = last + 1 if reached == text.starts[last + 1] else last
    take(len(text.letters), len(text.sentences))
    return result


def _piece(sentence: Sentence, start: int, stop: int) -> Sentence:
    """The part of `sentence` from one of its letters up to another, where spaces are not counted."""
    text = sentence["text"]
    places = [k for k, character in enumerate(text) if not character.isspace()]
    piece = sentence.copy()
    piece["text"] = text[places[start] : places[stop - 1] + 1]
    if start:
        piece["glued"] = places[start] == places[start - 1] + 1
        piece["verse"] = text[places[start] - 1] == "\n"
    return piece
