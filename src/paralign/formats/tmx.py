"""TMX 1.4, for translation memories: the full header, no byte-order mark, and no unit with one side."""

from __future__ import annotations

from collections.abc import Iterable

from paralign import __version__
from paralign.formats.destination import Destination
from paralign.formats.markup import escape, two_sided_in_xml
from paralign.formats.pairs import SentencePair, score_text, utf8
from paralign.formats.streams import open_output

# Trados's cloud import refuses a longer segment.
_LONGEST_SEGMENT = 2000

_START = """\
<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="paralign" creationtoolversion="{version}" segtype="sentence" o-tmf="paralign"
          adminlang="en" srclang="{language}" datatype="plaintext">
    <prop type="x-signature">{signature}</prop>
  </header>
  <body>
"""
_END = b"  </body>\n</tmx>\n"


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    source_lang, target_lang = destination.language_tags()
    start = _START.format(version=__version__, language=source_lang, signature=escape(destination.signature))
    n_long = 0
    with open_output(destination.output) as stream:
        stream.write(utf8(start))
        for pair in two_sided_in_xml(pairs, "tmx", destination.notes):
            source, target = escape(pair.source), escape(pair.target)
            n_long += max(len(pair.source), len(pair.target)) > _LONGEST_SEGMENT
            unit = (
                f"    <tu>\n{_properties(pair)}"
                f'      <tuv xml:lang="{source_lang}"><seg>{source}</seg></tuv>\n'
                f'      <tuv xml:lang="{target_lang}"><seg>{target}</seg></tuv>\n'
                "    </tu>\n"
            )
            stream.write(utf8(unit))
        stream.write(_END)
    if n_long:
        destination.notes.append(
            f"warning: units with a segment of over {_LONGEST_SEGMENT:,} characters, "
            f"which some translation tools refuse: {n_long:,}"
        )
    destination.notes.extend(
        f"warning: translation tools expect a code of two letters where one exists (es, not spa): {code}"
        for code in (source_lang, target_lang)
        if len(code.partition("-")[0]) > 2
    )


def _properties(pair: SentencePair) -> str:
    source, target = pair.documents or ("", "")
    values = {"score": score_text(pair.score), "source-document": source, "target-document": target}
    return "".join(
        f'      <prop type="x-{name}">{escape(value)}</prop>\n' for name, value in values.items() if value
    )
