"""A text and its translation, checked."""

from __future__ import annotations

from paralign.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence


class Pair:
    """`source` and `target` are lists of sentences, and `paragraphs` has, for each, those that start one.

    `anchors` are a source and a target sentence, in order, that must share a bead. With `walls`, no bead
    reaches across a blank sentence.
    """

    __slots__ = ("anchors", "paragraphs", "source", "target", "walls")

    def __init__(
        self,
        source: Iterable[str],
        target: Iterable[str],
        anchors: Iterable[tuple[int, int]] = (),
        *,
        walls: bool = False,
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
        # range() takes any kind of whole number and nothing else.
        self.anchors = sorted({(range(i).stop, range(j).stop) for i, j in anchors})
        for k, (i, j) in enumerate(self.anchors):
            if not (0 <= i < len(self.source) and 0 <= j < len(self.target)):
                raise InputError(f"the anchor {(i, j)} is outside the texts")
            if k and j < self.anchors[k - 1][1]:
                raise InputError(f"the anchors {self.anchors[k - 1]} and {(i, j)} cross")


def _sentences(text: Iterable[str], side: str) -> list[str]:
    if isinstance(text, str | bytes | bytearray):
        raise TypeError(f"the {side} must be a sequence of sentences, not one {type(text).__name__}")
    sentences = list(getattr(text, "sentences", text))
    if not all(issubclass(kind, str) for kind in set(map(type, sentences))):
        wrong = next(sentence for sentence in sentences if not isinstance(sentence, str))
        raise TypeError(f"a sentence of the {side} is {type(wrong).__name__}, not str")
    return sentences
