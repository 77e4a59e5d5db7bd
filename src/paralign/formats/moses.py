"""Two files in which line k of one translates line k of the other."""

from __future__ import annotations

from collections.abc import Iterable

from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair, one_line, two_sided, utf8
from paralign.formats.streams import open_output


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    source_path, target_path = destination.paths
    with open_output(source_path) as source, open_output(target_path) as target:
        for pair in two_sided(pairs, "moses", destination.notes):
            source.write(utf8(one_line(pair.source) + "\n"))
            target.write(utf8(one_line(pair.target) + "\n"))
        # A full disk must show before either file is replaced, or a new side would stand beside an old one.
        source.flush()
