"""A text and its sentences."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import overload

    Base = Sequence[str]
else:
    Base = object


class Document(Base):
    """A sequence of sentences that remembers where they came from.

    `text` is the decoded file, or the text drawn from its markup; `markup` is the HTML as read, or None.
    `format` is that of the file, such as "plain", "HTML", "EPUB", "PDF" or "SRT".
    `paragraphs` has the numbers of the sentences that start one, and is empty for one sentence a line.
    `headings` has a (sentence number, level from 1) for each heading, in order.
    `asides` has ranges of sentence numbers that are not the work's own text, such as a licence.
    `times` is None, or for subtitles each sentence's (start, stop) in seconds.
    `verse` maps the number of each sentence in verse to the offsets in it at which a verse line starts.
    `language` is the one that the markup declares, or None. For a web page, `alternates` has the (language,
    address) of each translation that it links to, and `menus` the ranges of its navigation and footers.
    `notes` are lines for the user on what was guessed or decided, each starting with `name`.
    """

    __slots__ = (
        "_bounds",
        "alternates",
        "asides",
        "format",
        "headings",
        "language",
        "markup",
        "menus",
        "name",
        "notes",
        "paragraphs",
        "sentences",
        "text",
        "times",
        "verse",
    )

    def __init__(
        self,
        text: str,
        sentences: list[str],
        bounds: Sequence[int] | None = None,
        paragraphs: Sequence[int] = (),
    ) -> None:
        """`bounds` has each sentence's start and stop in turn. Without it the sentences are the lines."""
        self.text, self.sentences, self.paragraphs, self._bounds = text, sentences, paragraphs, bounds
        self.name, self.format = "", "plain"
        self.notes: list[str] = []
        self.markup: str | None = None
        self.headings: Sequence[tuple[int, int]] = ()
        self.asides: Sequence[range] = ()
        self.times: Sequence[tuple[float, float]] | None = None
        self.verse: dict[int, tuple[int, ...]] = {}
        self.language: str | None = None
        self.alternates: Sequence[tuple[str, str]] = ()
        self.menus: Sequence[range] = ()

    def spans(self) -> list[tuple[int, int]]:
        """Each sentence's start and stop in `text`, in characters.

        A sentence is that slice, except that in running text its wrapped lines are joined, and what `notes`
        count as left out is missing.
        """
        if self._bounds is not None:
            return list(zip(self._bounds[::2], self._bounds[1::2], strict=True))
        spans, start = [], 0
        for line in self.sentences:
            stop = start + len(line)
            spans.append((start, stop))
            start = stop + (2 if self.text.startswith("\r\n", stop) else 1)
        return spans

    def __len__(self) -> int:
        return len(self.sentences)

    def __iter__(self) -> Iterator[str]:
        return iter(self.sentences)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: int) -> str: ...
        @overload
        def __getitem__(self, index: slice) -> list[str]: ...

    def __getitem__(self, index: int | slice) -> str | list[str]:
        return self.sentences[index]

    def __repr__(self) -> str:
        return f"<Document {self.name!r} of {len(self)} sentences>"
