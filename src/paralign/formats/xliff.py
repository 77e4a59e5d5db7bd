"""XLIFF 1.2, for translation tools: a file element for each pair of documents, and no unit with one side."""

from __future__ import annotations

from itertools import chain, count, groupby

from paralign import __version__
from paralign.formats.markup import escape, two_sided_in_xml
from paralign.formats.pairs import score_text, utf8
from paralign.formats.streams import open_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from paralign.formats.destination import Destination
    from paralign.formats.pairs import SentencePair

_START = b"""\
<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
"""
_FILE_START = """\
  <file original="{name}" source-language="{source}" target-language="{target}" datatype="plaintext">
    <header>
      <tool tool-id="paralign" tool-name="paralign" tool-version="{version}"/>
      <note from="paralign">Aligned with {other}</note>
      <note from="paralign">{signature}</note>
    </header>
    <body>
"""
_FILE_END = b"    </body>\n  </file>\n"


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    source, target = destination.language_tags()
    default = destination.names[0] or "source", destination.names[1] or "target"
    files = groupby(
        two_sided_in_xml(pairs, "xliff", destination.notes),
        lambda pair: pair.documents or default,
    )
    signature, ids = escape(destination.signature), count(1)
    with open_output(destination.output) as stream:
        stream.write(_START)
        # The schema wants one file element even if there are no units.
        for names, units in chain([next(files, (default, iter(())))], files):
            fields = {"source": source, "target": target, "version": __version__, "signature": signature}
            stream.write(utf8(_FILE_START.format(name=escape(names[0]), other=escape(names[1]), **fields)))
            stream.writelines(utf8(_unit(pair, next(ids))) for pair in units)
            stream.write(_FILE_END)
        stream.write(b"</xliff>\n")


def _unit(pair: SentencePair, number: int) -> str:
    approval, state = (' approved="yes"', "final") if pair.is_checked else ("", "translated")
    context = ""
    if score := score_text(pair.score):
        context = (
            '        <context-group purpose="information">'
            f'<context context-type="x-score">{score}</context></context-group>\n'
        )
    return (
        f'      <trans-unit id="{number}"{approval} xml:space="preserve">\n'
        f"        <source>{escape(pair.source)}</source>\n"
        f'        <target state="{state}">{escape(pair.target)}</target>\n'
        f"{context}      </trans-unit>\n"
    )
