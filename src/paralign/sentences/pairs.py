"""A text and its translation, checked."""

from __future__ import annotations

from paralign.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

_HEADINGS_SKEW = 3  # If one side has this many times the headings of the other, they say nothing.


class Pair:
    """`source` and `target` are lists of sentences, and `paragraphs` has, for each, those that start one.

    `anchors` are a source and a target sentence, in order, that must share a bead. With `walls`, no bead
    reaches across a blank sentence. `kept` are beads, in order, that come back unchanged with the score 1;
    the position of an empty side means nothing.

    A side that is a `Document` brings its `headings`, `asides` and `times`.
    """

    __slots__ = ("anchors", "asides", "headings", "kept", "paragraphs", "source", "target", "times", "walls")

    def __init__(
        self,
        source: Iterable[str],
        target: Iterable[str],
        anchors: Iterable[tuple[int, int]] = (),
        *,
        walls: bool = False,
        kept: Iterable[tuple[range, range]] = (),
    ) -> None:
        self.source, self.target, self.walls = (
            _sentences(source, "source"),
            _sentences(target, "target"),
            walls,
        )
        self.paragraphs: tuple[Sequence[int], ...] = (
            getattr(source, "paragraphs", ()),
            getattr(target, "paragraphs", ()),
        )
        texts = source, target
        self.asides: list[Sequence[range]] = [getattr(text, "asides", ()) for text in texts]
        self.times: list[Sequence[tuple[float, float]] | None] = [
            getattr(text, "times", None) for text in texts
        ]
        self.headings = [[first for first, _ in getattr(text, "headings", ())] for text in texts]
        if max(map(len, self.headings)) > _HEADINGS_SKEW * min(map(len, self.headings)):
            self.headings = [[], []]
        self.kept = list(kept)
        # range() takes any kind of whole number and nothing else.
        self.anchors = sorted({(range(i).stop, range(j).stop) for i, j in anchors})
        for k, (i, j) in enumerate(self.anchors):
            if not (0 <= i < len(self.source) and 0 <= j < len(self.target)):
                raise InputError(f"the anchor {(i, j)} is outside the texts")
            if k and j < self.anchors[k - 1][1]:
                raise InputError(f"the anchors {self.anchors[k - 1]} and {(i, j)} cross")

    def without_anchors(self) -> Pair:
        other = object.__new__(Pair)
        for name in self.__slots__:
            setattr(other, name, [] if name == "anchors" else getattr(self, name))
        return other

    def leader(self, bead: tuple[range, range], side: int) -> int | None:
        """The sentence that stands for one side of a kept bead in the search.

        It is the longest of a pair's.
        """
        text = self.target if side else self.source
        return max(bead[side], key=lambda k: len(text[k].strip())) if all(bead) else None

    def pins(self) -> list[tuple[int, int]]:
        """The anchors, and one for each kept pair. Anchors that would cross one of those are dropped."""
        pins = [(self.leader(bead, 0) or 0, self.leader(bead, 1) or 0) for bead in self.kept if all(bead)]
        fitting = [(i, j) for i, j in self.anchors if all((i - x) * (j - y) > 0 for x, y in pins)]
        return sorted(pins + fitting)


def _sentences(text: Iterable[str], side: str) -> list[str]:
    if isinstance(text, str | bytes | bytearray):
        raise TypeError(f"the {side} must be a sequence of sentences, not one {type(text).__name__}")
    sentences = list(getattr(text, "sentences", text))
    if not all(issubclass(kind, str) for kind in set(map(type, sentences))):
        wrong = next(sentence for sentence in sentences if not isinstance(sentence, str))
        raise TypeError(f"a sentence of the {side} is {type(wrong).__name__}, not str")
    return sentences
