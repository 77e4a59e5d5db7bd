"""Beads with their text, which is what the text formats hold."""

from __future__ import annotations

from paralign._core import formats as columns
from paralign.formats.places import Places
from paralign.text.document import Document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence

    from paralign.formats.places import Place, Sides
    from paralign.formats.table import BeadTable, Numbers

# Where `str.splitlines` breaks. The kernel `segments` has the same set, and a test compares them.
_LINE_BREAKS = dict.fromkeys(map(ord, "\n\v\f\r\x1c\x1d\x1e\x85\u2028\u2029"), " ")
_BREAKS_AND_TAB = {**_LINE_BREAKS, ord("\t"): " "}


class SentencePair:
    """A bead's two segments and its score, which is NaN if there is none.

    Where they are known, these hold a value for the source and one for the target: `indices`, the sentence
    numbers; `offsets`, the start and stop in characters, or None for an empty side; `places`; `documents`,
    the names; and `sentences`, those that are not blank. A person has approved a pair that `is_checked`, and
    has changed which sentences are in one that `is_edited`.
    """

    __slots__ = (
        "documents",
        "indices",
        "is_checked",
        "is_edited",
        "offsets",
        "places",
        "score",
        "sentences",
        "source",
        "target",
    )

    def __init__(
        self,
        source: str,
        target: str,
        score: float,
        *,
        indices: tuple[Sequence[int], Sequence[int]] | None = None,
        offsets: tuple[tuple[int, int] | None, tuple[int, int] | None] | None = None,
        places: tuple[Place, Place] | None = None,
        documents: tuple[str, str] | None = None,
    ) -> None:
        self.source, self.target, self.score = source, target, score
        self.indices, self.offsets, self.places, self.documents = indices, offsets, places, documents
        self.sentences: Sides | None = None
        self.is_checked = self.is_edited = False

    @property
    def is_blank(self) -> bool:
        return not (self.source.strip() or self.target.strip())


class Joiner:
    """Joins the sentences of one text into segments, one for each bead."""

    def __init__(self, text: Sequence[str]) -> None:
        if isinstance(text, str | bytes):
            raise TypeError("a text is a sequence of sentences, not one string")
        self.document = text if isinstance(text, Document) else Document("", list(text))
        self._spans: list[tuple[int, int]] | None = None
        # Chinese and Japanese sentences follow each other without a space, and must not gain one.
        self.is_glued = b""
        if len(self.document.paragraphs):
            spans = self._spans = self.document.spans()
            self.is_glued = bytes([k > 0 and spans[k - 1][1] == span[0] for k, span in enumerate(spans)])

    def column(self, side: Numbers, *, keep_tabs: bool = False) -> bytes:
        """UTF-8 with a line for each bead."""
        all_sentences = self.document.sentences
        sentences = [all_sentences[k] for k in side.numbers]
        is_glued = self.is_glued and bytes([self.is_glued[k] for k in side.numbers])
        column = columns.segments(utf8("\n".join([*sentences, ""])), side.offsets, is_glued, keep_tabs)
        if column is None:  # A sentence has a line feed in it.
            text = "".join([sentence.replace("\n", " ") + "\n" for sentence in sentences])
            column = columns.segments(utf8(text), side.offsets, is_glued, keep_tabs)
            assert column is not None
        return column

    def texts(self, side: Numbers) -> list[str]:
        return self.column(side, keep_tabs=True).decode().split("\n")[:-1]

    def span(self, numbers: Sequence[int]) -> tuple[int, int] | None:
        if self._spans is None:
            self._spans = self.document.spans()
        return (self._spans[min(numbers)][0], self._spans[max(numbers)][1]) if numbers else None


def pairs_of(
    beads: BeadTable,
    source: Sequence[str],
    target: Sequence[str],
    *,
    documents: tuple[str, str] | None = None,
) -> Iterator[SentencePair]:
    """A pair for each bead. Offsets into a plain list of sentences are those of its lines, joined by LF."""
    sources, targets = Joiner(source), Joiner(target)
    source_places, target_places = Places(sources.document), Places(targets.document)
    for chunk in beads.chunks():
        texts = zip(sources.texts(chunk.source), targets.texts(chunk.target), chunk, strict=True)
        for source_text, target_text, (source_numbers, target_numbers, score) in texts:
            yield SentencePair(
                source_text,
                target_text,
                score,
                indices=(source_numbers, target_numbers),
                offsets=(sources.span(source_numbers), targets.span(target_numbers)),
                places=(source_places.of(source_numbers), target_places.of(target_numbers)),
                documents=documents,
            )


def two_sided(
    pairs: Iterable[SentencePair], format: str, notes: list[str], written: Callable[[str], str] = str
) -> Iterator[SentencePair]:
    """The pairs that have text on both sides once it is `written`. At the end `notes` counts the others."""
    n_left_out = 0
    for pair in pairs:
        if written(pair.source).strip() and written(pair.target).strip():
            yield pair
        elif not pair.is_blank:
            n_left_out += 1
    if n_left_out:
        notes.append(f"{format} holds only pairs; untranslated segments left out: {n_left_out:,}")


def one_line(text: str, *, keep_tabs: bool = False) -> str:
    """`text` with a space for each line break of any kind, and for each tab."""
    return text if text.isprintable() else text.translate(_LINE_BREAKS if keep_tabs else _BREAKS_AND_TAB)


def utf8(text: str) -> bytes:
    """Half a surrogate pair, which UTF-8 cannot hold, becomes U+FFFD."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace").encode()


def score_text(score: float) -> str:
    """Three places, or nothing for a missing score."""
    return "" if score != score else f"{score:z.3f}"
