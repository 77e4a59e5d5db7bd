"""``paralign anchors``: corresponding places in two running texts."""

from __future__ import annotations

import argparse

from paralign.anchors.search import Anchor, search
from paralign.cli import options, terminal
from paralign.lexicon.dictionary import Dictionary, as_dictionary
from paralign.text.document import Document
from paralign.threads import n_cores

_EPILOG = """\
The columns are start and end in the source, start and end in the target, and the two pieces of text.
Offsets count the characters of the text as decoded, from 0; an end is the first character after.

examples:
  paralign anchors law.pt.txt law.es.txt --cognates
  paralign anchors novel.en.txt novel.zh.txt --learn"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    options.add_texts(parser)
    parser.add_argument("--cognates", action="store_true", help="also match typical character sequences")
    parser.add_argument("--learn", action="store_true", help="also match translations learned from the texts")
    options.add_dictionary(parser)
    options.add_encoding(parser)
    options.add_threads(parser)
    options.add_output(parser)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    options.protect_inputs([args.source, args.target, *args.dict], [args.output])
    source, target = options.texts_from(args, input="text")
    dictionary = options.dictionary_from(args)
    if args.learn:
        learned = _learned(source, target, dictionary, args.threads)
        dictionary = learned if dictionary is None else as_dictionary([dictionary, learned])
    anchors, notes = search(source.text, target.text, args.cognates, dictionary, args.threads or n_cores())
    rows = ((a, b, c, d, source.text[a:b], target.text[c:d]) for a, b, c, d in anchors)
    header = (*Anchor._fields, "source", "target") if args.header else None
    terminal.write_table(rows, args.output, header=header)
    terminal.show_notes([*notes, _summary(anchors)], quiet=args.quiet)
    return 0


def _learned(source: Document, target: Document, known: Dictionary | None, threads: int | None) -> Dictionary:
    from paralign.translations.extraction import extract_lexicon

    lexicon = extract_lexicon(source, target, dictionary=known, threads=threads)
    learned = Dictionary([entry[:2] for entry in lexicon])
    learned.name = "learned translations"
    return learned


def _summary(anchors: list[Anchor]) -> str:
    if len(anchors) < 2:
        return f"{'one anchor' if anchors else 'no anchors'}; --cognates, --learn or --dict may find more"
    covered = sum(anchor.source_end - anchor.source_start for anchor in anchors)
    distance = (anchors[-1].source_end - anchors[0].source_start - covered) / (len(anchors) - 1)
    return f"{len(anchors):,} anchors, with {distance:.1f} characters of the source between them on average"
