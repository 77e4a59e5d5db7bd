"""The ``paralign`` command.

Each command is a module here with ``add_arguments(parser)`` and ``run(args) -> int``. Only the one that
is called is imported. ``paralign-hunalign`` passes through this file too, so it imports little.
"""

from __future__ import annotations

import sys

from paralign import __version__
from paralign.cli import terminal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# Each task, its commands, and what each does.
_TASKS = {
    "align texts with their translations": {
        "align": "align two texts, sentence by sentence",
        "batch": "align many pairs of texts, learning one model over all of them",
        "stream": "align pairs of documents as they come, from JSON Lines or bitextor",
    },
    "work with an alignment": {
        "convert": "rewrite an alignment or a translation memory in another format",
        "score": "give each sentence pair the probability that it is a translation",
        "filter": "drop bad sentence pairs by rule",
        "detect-mt": "score aligned documents for machine translation",
        "evaluate": "score an alignment against a gold one",
    },
    "find the translations among many documents": {
        "corpus": "turn a folder of documents into a parallel corpus",
        "pair": "separate documents by language and pair them",
        "verify": "find the best parallel fragment of each candidate pair",
    },
    "study the words of two texts": {
        "lexicon": "extract word translations",
        "cognates": "list the character sequences that are typical of two texts",
        "anchors": "find corresponding places in two running texts",
    },
}
COMMANDS = {name: summary for commands in _TASKS.values() for name, summary in commands.items()}

_WORDS = """\
An alignment is a list of beads. A bead is one or more sentences and the sentences that translate them,
with a score: the probability that it is right. Untranslated text is a bead with one empty side.

The command 'anchors' finds corresponding places and prints them; aligning does not need it. The option
'align --anchors FILE' goes the other way: it tells the aligner which places you know to correspond.
"""

_EXAMPLES = """\
examples:
  paralign align book.en.txt book.es.txt > book.tsv
  paralign align book.en.epub book.es.epub -o book.html     a page in which to read and correct it
  paralign corpus documents -o corpus

'paralign COMMAND --help' lists a command's options."""


def main(argv: Sequence[str] | None = None) -> int:
    return terminal.run_program(_dispatch, argv)


def _dispatch(argv: Sequence[str]) -> int:
    from paralign.cli.options import Parser

    if not argv or argv[0] not in COMMANDS:
        return _without_command(argv)
    name = argv[0]
    command = __import__(f"paralign.cli.{name.replace('-', '_')}", fromlist=["run"])
    summary = COMMANDS[name]
    parser = Parser(f"paralign {name}", f"{summary[0].upper()}{summary[1:]}.")
    command.add_arguments(parser)
    status: int = command.run(parser.parse_intermixed(argv[1:]))
    return status


def _without_command(argv: Sequence[str]) -> int:
    listing = "".join(
        f"to {task}:\n" + "".join(f"  {name:<11}{summary}\n" for name, summary in commands.items()) + "\n"
        for task, commands in _TASKS.items()
    )
    usage = (
        "usage: paralign COMMAND [options]\n       paralign --version\n\n"
        "Align texts with their translations, in any two languages, with no language resources.\n\n"
        f"{listing}{_WORDS}\n{_EXAMPLES}"
    )
    if not argv:
        print(usage, file=sys.stderr)
        return terminal.BAD_USAGE
    if argv[0] == "help" and len(argv) > 1:
        return _dispatch([argv[1], "--help"])
    if argv[0] in ("-h", "--help", "help", "--version"):
        print(f"paralign {__version__}" if argv[0] == "--version" else usage)
        return 0

    from difflib import get_close_matches

    nearest = get_close_matches(argv[0], COMMANDS, n=1)
    advice = f"did you mean '{nearest[0]}'?" if nearest else "'paralign --help' lists them"
    terminal.complain(f"'{argv[0]}' is not a command; {advice}")
    return terminal.BAD_USAGE
