"""A document as it is filed: what the later stages need of it, in plain values."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from paralign.documents.labels import Label, label_of, normal_code, site_among
from paralign.filters.traces import find_traces
from paralign.text.document import Document


class Page(NamedTuple):
    """The fields up to `alternates` are those of `Label`. A page that could not be read has a `failure`.

    `bounds` is an array of each sentence's start and stop. `menus` has the numbers of the sentences that the
    markup puts in menus and footers. `traces` are those of machine translation, or None without markup.
    """

    name: str
    site: str
    declared: str
    folder: int
    alternates: Sequence[tuple[str, str]] = ()
    sentences: Sequence[str] = ()
    bounds: bytes = b""
    paragraphs: Sequence[int] = ()
    headings: Sequence[tuple[int, int]] = ()
    asides: Sequence[tuple[int, int]] = ()
    times: Sequence[tuple[float, float]] | None = None
    menus: Sequence[int] = ()
    traces: Sequence[str] | None = None
    notes: Sequence[str] = ()
    failure: str = ""

    def label(self) -> Label:
        return Label(self.name, self.site, self.declared, self.folder, self.alternates)

    def body(self) -> Sequence[int]:
        """The numbers of the sentences outside `menus`."""
        everything = range(len(self.sentences))
        return sorted(set(everything).difference(self.menus)) if self.menus else everything

    def text(self) -> Sequence[str]:
        return [self.sentences[k] for k in self.body()] if self.menus else self.sentences

    def document(self, kept: Sequence[int] | None = None) -> Document:
        """The page, or the sentences that are `kept` numbered afresh. Its `text` is not there."""
        if kept is None or kept == range(len(self.sentences)):
            document = Document("", list(self.sentences), array("i", self.bounds), self.paragraphs)
            document.headings, document.times = self.headings, self.times
            document.asides = [range(*aside) for aside in self.asides]
            return document
        places = {old: new for new, old in enumerate(kept)}
        paragraphs = sorted(places[k] for k in self.paragraphs if k in places)
        document = Document("", [self.sentences[k] for k in kept], None, paragraphs)
        document.headings = sorted((places[k], level) for k, level in self.headings if k in places)
        document.times = self.times and [self.times[k] for k in kept]
        asides = ([places[k] for k in range(*aside) if k in places] for aside in self.asides)
        document.asides = [range(aside[0], aside[-1] + 1) for aside in asides if aside]
        return document


def page_of(document: Document, name: str, folder: int, *, language: str = "", is_file: bool) -> Page:
    """`language` is what the crawl says of the page. Only a file keeps the notes on how it was read."""
    label = label_of(document, name, folder)
    notes: Any = [name + note.removeprefix(document.name) for note in document.notes] if is_file else ()
    return Page(
        name,
        "" if is_file else site_among(name, label.alternates),
        normal_code(language) or label.declared,
        folder,
        label.alternates,
        document.sentences,
        array("i", chain.from_iterable(document.spans())).tobytes(),
        list(document.paragraphs),
        [(sentence, level) for sentence, level in document.headings],
        [(aside.start, aside.stop) for aside in document.asides],
        document.times and [(start, stop) for start, stop in document.times],
        [k for menu in document.menus for k in menu],
        None if document.markup is None else find_traces(document.markup),
        notes,
    )
