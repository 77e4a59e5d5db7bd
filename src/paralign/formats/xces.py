"""OPUS's XCES: a file of links, beside one XML document of sentences for each language.

The sentences are not tokenised, which OPUS calls raw.
"""

from __future__ import annotations

import os
from collections.abc import Iterable

from paralign.formats.destination import Destination
from paralign.formats.markup import escape
from paralign.formats.pairs import SentencePair, score_text, utf8
from paralign.formats.sentences import sides_of
from paralign.formats.streams import open_output

_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'
_LINKS_START = """\
<!DOCTYPE cesAlign PUBLIC "-//CES//DTD XML cesAlign//EN" "">
<cesAlign version="1.0">
<linkGrp targType="s" fromDoc="{}" toDoc="{}">
"""
_LINKS_END = b"</linkGrp>\n</cesAlign>\n"


class _Text:
    """Numbers the sentences of one side. Those of one document share a ``div`` that names it."""

    def __init__(self) -> None:
        self._n_sentences = 0
        self._document: str | None = None

    def add(self, sentences: Iterable[str], document: str) -> tuple[str, bytes]:
        """The ids of those `sentences` that have text, and their XML."""
        ids, lines = [], []
        for sentence in filter(str.strip, map(escape, sentences)):
            if document != self._document:
                lines += [self._closing(), f'<div source="{escape(document)}">\n' if document else "<div>\n"]
                self._document = document
            self._n_sentences += 1
            ids.append(f"s{self._n_sentences}")
            lines.append(f'<s id="{ids[-1]}">{sentence}</s>\n')
        return " ".join(ids), utf8("".join(lines))

    def end(self) -> bytes:
        return utf8(self._closing() + "</text>\n")

    def _closing(self) -> str:
        return "" if self._document is None else "</div>\n"


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    links_path, *paths = destination.paths
    names = [escape(os.path.basename(path)) for path in paths]
    texts = _Text(), _Text()
    with open_output(links_path) as links, open_output(paths[0]) as source, open_output(paths[1]) as target:
        streams = source, target
        links.write(utf8(_DECLARATION + _LINKS_START.format(*names)))
        for stream in streams:
            stream.write(utf8(_DECLARATION + "<text>\n"))
        for pair in pairs:
            ids = []
            sides = ([sentence["text"] for sentence in side] for side in sides_of(pair))
            for text, stream, sentences, name in zip(
                texts, streams, sides, pair.documents or ("", ""), strict=True
            ):
                own, content = text.add(sentences, name)
                ids.append(own)
                stream.write(content)
            if any(ids):
                score = score_text(pair.score)
                certainty = f' certainty="{score}"' if score else ""
                links.write(utf8(f'<link xtargets="{";".join(ids)}"{certainty}/>\n'))
        links.write(_LINKS_END)
        for text, stream in zip(texts, streams, strict=True):
            stream.write(text.end())
        # A full disk must show before any file is replaced, or a new one would stand beside an old one.
        links.flush()
        source.flush()
