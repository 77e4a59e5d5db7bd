"""EPUB 3, for reading: each paragraph and then its translation, in plain blocks that any reader can show."""

from __future__ import annotations

import hashlib
import io
import os
import uuid
import zipfile
from itertools import groupby

from paralign.formats.markup import direction_of, escape
from paralign.formats.moves import SIDE_NAMES, moves_of
from paralign.formats.pairs import utf8
from paralign.formats.passages import Passage, passages_of
from paralign.formats.sentences import joined, sides_of
from paralign.formats.streams import open_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    from paralign.formats.destination import Destination
    from paralign.formats.pairs import SentencePair
    from paralign.formats.places import Sentence, Sides

_CHARACTERS_A_FILE = (
    80_000  # Older readers refuse a file of over 300 kB, and a character may take three bytes.
)
_LONGEST_LABEL = 80  # characters of each language in the table of contents
_DEEPEST_HEADING = 6
# The format demands a date. A fixed one lets the same texts give the same bytes.
_MODIFIED = "2000-01-01T00:00:00Z"

_CONTAINER = """\
<?xml version="1.0" encoding="UTF-8"?>
<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="book/package.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>
"""
_PACKAGE = """\
<?xml version="1.0" encoding="UTF-8"?>
<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:identifier id="id">{identifier}</dc:identifier>
<dc:title>{title}</dc:title>
{languages}<meta property="dcterms:modified">{modified}</meta>
<meta name="generator" content="{signature}"/>
</metadata>
<manifest>
<item id="contents" href="contents.xhtml" media-type="application/xhtml+xml" properties="nav"/>
<item id="style" href="style.css" media-type="text/css"/>
{items}</manifest>
<spine>
{spine}</spine>
</package>
"""
_PAGE = """\
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" {language}>
<head><title>{title}</title><link rel="stylesheet" href="style.css"/></head>
<body>
{body}</body>
</html>
"""
# It sets no colour of text and no font, which the reader's own settings should decide.
_STYLE = """\
.passage { margin: 0 0 1.1em; }
p { margin: 0 0 0.35em; text-indent: 0; }
h1, h2, h3, h4, h5, h6 { margin: 0.4em 0; page-break-after: avoid; }
h1 { font-size: 1.4em; }
h2 { font-size: 1.2em; }
.target { margin-left: 0.3em; padding-left: 0.8em; border-left: 2px solid #999; }
.target[dir="rtl"] { margin: 0 0.3em 0 0; padding: 0 0.8em 0 0; border: 0; border-right: 2px solid #999; }
.remark { font-size: 0.8em; font-style: italic; }
nav ol { list-style: none; }
"""


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    rows = [sides_of(pair) for pair in pairs if not pair.is_blank]
    book = _Book(rows, destination.language_tags(), _title(destination.names))
    parts = {f"part{k + 1}.xhtml": book.part(k) for k in range(len(book.parts))}
    digest = hashlib.sha256(utf8("".join(parts.values()))).digest()
    package = _PACKAGE.format(
        identifier=uuid.UUID(bytes=digest[:16], version=4).urn,
        title=escape(book.title),
        languages="".join(f"<dc:language>{tag}</dc:language>\n" for tag in dict.fromkeys(book.tags)),
        modified=_MODIFIED,
        signature=escape(destination.signature),
        items="".join(f'<item id="{x}" href="{x}" media-type="application/xhtml+xml"/>\n' for x in parts),
        spine="".join(f'<itemref idref="{name}"/>\n' for name in parts),
    )
    files = {"package.opf": package, "contents.xhtml": book.contents(), "style.css": _STYLE, **parts}
    # The archive is made in memory, since in a pipe its first entry would not have the form that is required.
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/epub+zip")
        archive.writestr(zipfile.ZipInfo("META-INF/container.xml"), _CONTAINER, zipfile.ZIP_DEFLATED)
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(f"book/{name}"), utf8(content), zipfile.ZIP_DEFLATED)
    with open_output(destination.output) as stream:
        stream.write(packed.getbuffer())


def _title(names: Sequence[str]) -> str:
    stems = (os.path.splitext(name.removesuffix(".gz"))[0] for name in names)
    return " / ".join(dict.fromkeys(stem for stem in stems if escape(stem).strip())) or "Parallel text"


class _Book:
    """The passages, shared out among `parts`, each of which is a file."""

    def __init__(self, rows: Sequence[Sides], tags: tuple[str, str], title: str) -> None:
        self.tags, self.title = tags, title
        moves = moves_of(rows)
        self._passages = passages_of(rows)
        self.parts = _parts(self._passages)
        self._links = {k: f"part{n + 1}.xhtml#p{k}" for n, part in enumerate(self.parts) for k in part}
        self._directions = [direction_of(x["text"] for row in rows for x in row[side]) for side in (0, 1)]
        self._remarks: dict[int, list[str]] = {}
        passage_of = {row: k for k, passage in enumerate(self._passages) for row in passage.rows}
        for move in moves:
            here = passage_of[move.rows[0]]
            there = 0 if move.after is None else passage_of[move.after]
            if here != there:
                name, where = SIDE_NAMES[move.side], "before" if move.after is None else "after"
                self._remark(here, f"In the {name}, text that starts here stands {where}", there)
                self._remark(there, f"At this place the {name} has text that is shown in", here)

    def _remark(self, k: int, words: str, other: int) -> None:
        link = f'<a href="{self._links[other]}">{"an earlier" if other < k else "a later"} passage</a>'
        self._remarks.setdefault(k, []).append(f'<p class="remark" {_language("en")}>{words} {link}.</p>\n')

    def part(self, number: int) -> str:
        return self._page("".join(self._passage(k) for k in self.parts[number]))

    def _page(self, body: str) -> str:
        return _PAGE.format(language=_language(self.tags[0]), title=escape(self.title), body=body)

    def _passage(self, k: int) -> str:
        sides = "".join(
            f'<div class="{name}" {_language(self.tags[side])} dir="{self._directions[side]}">\n'
            f"{''.join(_paragraphs(sentences))}</div>\n"
            for side, name in enumerate(("source", "target"))
            if (sentences := self._passages[k].sides[side])
        )
        return f'<div class="passage" id="p{k}">\n{sides}{"".join(self._remarks.get(k, ()))}</div>\n'

    def contents(self) -> str:
        """The headings, nested by level. A book without any lists its parts by their first words."""
        chosen = [k for k, passage in enumerate(self._passages) if passage.level and not self._is_listed(k)]
        chosen = chosen or [part[0] for part in self.parts if part]
        entries = [(self._passages[k].level, self._links[k], self._label(self._passages[k])) for k in chosen]
        if chosen[:1] != [0]:
            entries.insert(0, (_DEEPEST_HEADING, "part1.xhtml", escape(self.title)))
        items: list[str] = []
        open_levels: list[int] = []
        for level, link, label in entries:
            while len(open_levels) > 1 and level <= open_levels[-2]:
                open_levels.pop()
                items.append("</li></ol>")
            if open_levels and level <= open_levels[-1]:
                open_levels[-1] = level
                items.append("</li>")
            else:
                open_levels.append(level)
                items.append("<ol>")
            items.append(f'\n<li><a href="{link}">{label}</a>')
        return self._page(f'<nav epub:type="toc">{"".join(items)}{"</li></ol>" * len(open_levels)}</nav>\n')

    def _is_listed(self, k: int) -> bool:
        """Whether this heading is a line of printed contents: untranslated, with nothing under it."""
        passage, following = self._passages[k], self._passages[k + 1 : k + 2]
        return not all(passage.sides) and any(0 < other.level <= passage.level for other in following)

    def _label(self, passage: Passage) -> str:
        labels: dict[str, str] = {}
        for side, sentences in enumerate(passage.sides):
            heading = [sentence for sentence in sentences if "heading" in sentence]
            text = joined(heading or sentences)
            if passage.level and not heading and len(text) > _LONGEST_LABEL:
                continue
            text = escape(text if len(text) <= _LONGEST_LABEL else text[:_LONGEST_LABEL].rstrip() + "…")
            if text.strip():
                labels.setdefault(text, f"<span {_language(self.tags[side])}>{text}</span>")
        return " / ".join(labels.values()) or "…"


def _parts(passages: Sequence[Passage]) -> list[list[int]]:
    """A part starts at each heading that follows text, and wherever the last one has grown too long."""
    parts: list[list[int]] = [[]]
    size = 0
    for k, passage in enumerate(passages):
        if k and ((passage.level and not passages[k - 1].level) or size > _CHARACTERS_A_FILE):
            parts.append([])
            size = 0
        parts[-1].append(k)
        size += sum(len(sentence["text"]) for side in passage.sides for sentence in side)
    return parts


def _paragraphs(sentences: Sequence[Sentence]) -> Iterator[str]:
    for (_, level), group in groupby(sentences, lambda x: (x.get("paragraph"), x.get("heading"))):
        tag = f"h{min(level, _DEEPEST_HEADING)}" if level else "p"
        lines = joined(group, as_verse=True).split("\n")
        yield f"<{tag}>{'<br/>'.join(map(escape, lines))}</{tag}>\n"


def _language(tag: str) -> str:
    return f'lang="{tag}" xml:lang="{tag}"'
